//! What goes into a run of the portfolio, and what comes out.

use crate::engine::Method;
use dehn_check::Theorem;
use std::time::Duration;

/// What a search may use. Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub timeout: Duration,
    /// Bytes, for the engines' tables together.
    pub memory: u64,
    /// With one thread, a problem solved in time has the same certificate on every run.
    pub threads: usize,
    pub method: Method,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            timeout: Duration::from_secs(60),
            memory: 4 << 30,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            method: Method::Auto,
        }
    }
}

/// The result of `solve`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each question.
    pub replies: Vec<Reply>,
    /// The bytes of a `.dcert` file for the answered questions, if there are any.
    pub certificate: Option<Vec<u8>>,
    /// Bugs met on the way: proofs that the checker rejected, and engines that failed.
    /// They never affect an answer, and are worth reporting.
    pub faults: Vec<String>,
}

/// What became of one question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reply {
    /// What the checker verified, or why the answer is unknown.
    pub result: Result<Theorem, String>,
    /// The method that found the proof, or else the one that was asked for.
    pub method: Method,
    pub time: Duration,
}

impl Reply {
    /// `yes`, `no`, `unknown`, `infinite` or the digits of an order.
    pub fn answer(&self) -> String {
        self.result.as_ref().map_or("unknown".into(), |theorem| theorem.answer.to_string())
    }
}

/// The state of a run that is still going.
pub(crate) struct Progress {
    pub(crate) elapsed: Duration,
    pub(crate) answered: usize,
    /// How far the strategies have got.
    pub(crate) reports: String,
}
