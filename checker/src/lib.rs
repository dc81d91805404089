//! The checker: re-evaluates a certificate by the rules of `docs/format.md`.
#![forbid(unsafe_code)]

use dehn_format::{Question, Structure};
use num_bigint::BigUint;
use std::fmt;

/// What checking may cost.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Elementary steps.
    pub work: u64,
    /// Bytes.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { work: 1 << 34, memory: 1 << 32 }
    }
}

/// The answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    Yes,
    No,
    Infinite,
    Order(BigUint),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Answer::Yes => f.write_str("yes"),
            Answer::No => f.write_str("no"),
            Answer::Infinite => f.write_str("infinite"),
            Answer::Order(order) => write!(f, "{order}"),
        }
    }
}

/// A question and its verified answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    pub statement: String,
    pub answer: Answer,
    pub area: Option<BigUint>,
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A numbered condition of `docs/format.md` fails.
    Rejected { condition: &'static str, reason: String, place: String },
    /// The named limit was reached.
    Limit(&'static str),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl std::error::Error for Error {}

/// The theorems that a certificate proves, in the order of its questions.
pub fn check(_certificate: &[u8], _limits: Limits) -> Result<Vec<Theorem>, Error> {
    Err(Error::Limit("no rule is written yet"))
}

/// The text of a problem with this one question.
pub fn statement(_: &Structure, _: &Question, _: Limits) -> Result<String, Error> {
    Err(Error::Limit("no rule is written yet"))
}
