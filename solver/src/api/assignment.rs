//! Values for the unknowns of an equation.

use crate::algebra::{Word, show};
use serde::{Serialize, Serializer};
use std::fmt;

/// A word for each of some unknowns, in the notation of problem files.
///
/// It displays as `X = a*b, Y = 1`, and serialises as a map.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assignment(pub(super) Vec<(String, String)>);

impl Assignment {
    pub(crate) fn new(unknowns: &[String], values: &[Word], names: &[String]) -> Assignment {
        let values = values.iter().map(|value| show(value, names));
        Assignment(unknowns.iter().cloned().zip(values).collect())
    }

    /// The value of the unknown with this name.
    pub fn get(&self, unknown: &str) -> Option<&str> {
        self.iter().find(|(name, _)| *name == unknown).map(|(_, value)| value)
    }

    /// Each unknown and its value, in the order of the question.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.0.iter().map(|(unknown, value)| (unknown.as_str(), value.as_str()))
    }
}

impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (number, (unknown, value)) in self.iter().enumerate() {
            let separator = if number == 0 { "" } else { ", " };
            write!(f, "{separator}{unknown} = {value}")?;
        }
        Ok(())
    }
}

impl Serialize for Assignment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
