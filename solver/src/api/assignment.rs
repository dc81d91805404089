//! Values for the unknowns of an equation, or images of generators.

use super::word::NamedWord;
use crate::algebra::Word;
use serde::{Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// A word for each of some unknowns or generators.
///
/// It displays as `X = a*b, Y = 1`, and serialises as a map.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assignment(pub(super) Vec<(String, NamedWord)>);

impl Assignment {
    pub(crate) fn new(unknowns: &[String], values: &[Word], names: &[String]) -> Assignment {
        Assignment::sharing(unknowns, values, &names.into())
    }

    /// The same, for many assignments in one list of names.
    pub(super) fn sharing(unknowns: &[String], values: &[Word], names: &Arc<[String]>) -> Self {
        let values = values.iter().map(|value| NamedWord::new(value, names));
        Assignment(unknowns.iter().cloned().zip(values).collect())
    }

    /// The value of the unknown with this name.
    pub fn get(&self, unknown: &str) -> Option<&NamedWord> {
        self.iter().find(|(name, _)| *name == unknown).map(|(_, value)| value)
    }

    /// Each unknown and its value, in the order of the question.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &NamedWord)> {
        self.0.iter().map(|(unknown, value)| (unknown.as_str(), value))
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
