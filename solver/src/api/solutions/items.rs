//! What a list of solutions is made of. Each serialises as a line of `dehn solutions --json`.

use crate::api::assignment::Assignment;
use crate::certified::Certified;
use crate::engines::equations::SolutionScope;
use crate::error::Unknown;
use num_bigint::BigUint;
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

/// One item in the list of an equation's solutions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SolutionEntry {
    /// The number of the equation among the problem's questions, from 0.
    pub question: usize,
    /// What was found.
    #[serde(flatten)]
    pub item: SolutionItem,
}

/// A solution, or a description of many.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum SolutionItem {
    /// One solution.
    #[non_exhaustive]
    Solution {
        /// A value for each unknown.
        #[serde(rename = "solution")]
        values: Assignment,
        /// That they solve the equation.
        #[serde(skip)]
        certificate: Certified,
    },
    /// Every solution of a linear equation.
    #[non_exhaustive]
    Formula {
        /// The unknown that is solved for, in terms of the others.
        #[serde(rename = "formula")]
        solved: Assignment,
        /// The unknowns that may have any value.
        free: Vec<String>,
        /// That it solves the equation, with a further generator for each unknown.
        #[serde(skip)]
        certificate: Certified,
    },
    /// Infinitely many solutions of an equation in one unknown.
    #[non_exhaustive]
    Family {
        /// The checker has accepted its members for −1, 0 and 1.
        family: ParametricWord,
    },
    /// It follows the last family.
    #[non_exhaustive]
    EndOfFamilies {
        /// Whether the families and the isolated solutions are known to be all.
        #[serde(rename = "families_complete")]
        complete: bool,
        /// How many solutions are in no family. They come next.
        #[serde(skip)]
        isolated: usize,
    },
}

/// The words u·vⁱ·w, for all integers i.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ParametricWord {
    /// What comes before the power.
    pub u: String,
    /// Its base.
    pub v: String,
    /// What comes after it.
    pub w: String,
    /// The unknown that has these values.
    #[serde(skip)]
    pub unknown: String,
    /// A name for i that the problem does not use.
    #[serde(skip)]
    pub parameter: String,
    /// The whole, such as `b*(a*b)^i`.
    #[serde(skip)]
    pub text: String,
}

/// How a list of solutions went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolutionSummary {
    /// The number of the equation among the problem's questions, from 0.
    pub question: usize,
    /// What was to be listed.
    pub scope: SolutionScope,
    /// How many single solutions were given.
    pub count: u64,
    /// Why there are no more.
    pub ending: SolutionsEnding,
}

/// Why a list of solutions has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolutionsEnding {
    /// It holds all that are in its scope. That is the solver's word, and has no certificate.
    Complete,
    /// There is no solution, by this certificate, which the checker has accepted.
    Unsolvable(Vec<u8>),
    /// The method finds no more, but there may be others.
    NotKnownComplete,
    /// The caller asked for no more.
    Declined,
    /// A limit was reached, or nothing lies within the bound.
    Unknown(Unknown),
}

impl SolutionSummary {
    /// Whether the list holds all that were asked for.
    pub fn is_complete(&self) -> bool {
        matches!(self.ending, SolutionsEnding::Complete | SolutionsEnding::Unsolvable(_))
    }

    /// The ending in words.
    pub fn reason(&self) -> String {
        match (&self.ending, self.scope) {
            (SolutionsEnding::Complete, SolutionScope::All) => "there are no others".into(),
            (SolutionsEnding::Complete, SolutionScope::Short) => "all the short ones".into(),
            (SolutionsEnding::Complete, SolutionScope::Within(bound)) => {
                format!("all with values of length at most {bound}")
            }
            (SolutionsEnding::Unsolvable(_), _) => "the equation is unsolvable".into(),
            (SolutionsEnding::NotKnownComplete, _) => "the list is not known to be complete".into(),
            (SolutionsEnding::Declined, _) => "stopped at the limit".into(),
            (SolutionsEnding::Unknown(unknown), _) => unknown.reason.clone(),
        }
    }

    /// A list that a limit has ended before its first solution.
    pub fn unknown(question: usize, scope: SolutionScope, why: Unknown) -> SolutionSummary {
        SolutionSummary { question, scope, count: 0, ending: SolutionsEnding::Unknown(why) }
    }
}

impl Serialize for SolutionSummary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("question", &self.question)?;
        map.serialize_entry("count", &self.count)?;
        map.serialize_entry("complete", &self.is_complete())?;
        map.serialize_entry("reason", &self.reason())?;
        map.end()
    }
}

/// The standard form of a quadratic equation. It is the solver's word, and no answer rests on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct QuadraticForm {
    /// The number of the equation among the problem's questions, from 0.
    pub question: usize,
    /// A product of commutators or of squares, and of conjugates of constants. It is to equal 1.
    #[serde(rename = "standard_form")]
    pub word: String,
    /// Whether it has commutators, and not squares.
    pub orientable: bool,
    /// The images of the unknowns that turn the equation's word into a conjugate of the form.
    pub automorphism: Assignment,
    /// By Lysenok and Myasnikov, a solvable equation has a solution with no longer value.
    #[serde(serialize_with = "in_decimal")]
    pub bound: BigUint,
}

fn in_decimal<S: Serializer>(number: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}
