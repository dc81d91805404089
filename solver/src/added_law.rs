//! The laws of powers that a certificate adds to a problem, as they are shown.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A relation that was added to a problem with symbolic exponents, and why it holds.
///
/// It displays as a few lines, with the laws of each premise indented below it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AddedLaw {
    /// The relation, in the problem's own generators.
    pub relation: String,
    /// `conjugation`, `product` or `induction`.
    pub law: String,
    /// The name on which the induction runs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    /// What it follows from. Induction has two, the base and the step.
    pub premises: Vec<LawPremise>,
}

/// An equation that has a certificate of its own, which the checker has accepted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LawPremise {
    /// In the problem's own generators.
    pub equation: String,
    /// What was added for its proof alone.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub laws: Vec<AddedLaw>,
}

impl AddedLaw {
    /// The law in words, such as `induction on n`.
    pub(crate) fn title(&self, spell: fn(&str) -> String) -> String {
        match &self.variable {
            Some(variable) => format!("{} on {}", self.law, spell(variable)),
            None => format!("the {} law", self.law),
        }
    }

    /// Each premise, and the words that introduce it.
    pub(crate) fn introduced(&self) -> impl Iterator<Item = (&'static str, &LawPremise)> {
        let is_induction = self.variable.is_some();
        let roles = if is_induction { &["from the base", "and the step"][..] } else { &["from"] };
        roles.iter().copied().zip(&self.premises)
    }

    fn write(&self, f: &mut fmt::Formatter, indent: usize) -> fmt::Result {
        write!(f, "{}, by {}", self.relation, self.title(str::to_string))?;
        for (role, premise) in self.introduced() {
            write!(f, "\n{:indent$}  {role} {}", "", premise.equation)?;
            for law in &premise.laws {
                write!(f, "\n{:indent$}    using ", "")?;
                law.write(f, indent + 4)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for AddedLaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}
