//! What comes out of a run of the portfolio.

use super::coverage;
use super::summary::Summary;
use super::unknown::{Diagnosis, Learnt, Record};
use crate::error::{Cause, Unknown};
use crate::options::Method;
use crate::problem::Problem;
use dehn_check::Theorem;
use std::sync::Arc;
use std::time::Duration;

/// The result of `solve`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each question.
    pub replies: Vec<Reply>,
    /// One for each question of several parts, such as `abelian`. Each part has a reply.
    pub summaries: Vec<Summary>,
    /// The bytes of a `.dcert` file for the answered questions, if there are any.
    pub certificate: Option<Vec<u8>>,
    /// If a question about a group is unknown, what the checker has accepted on the way. None of it
    /// was asked, or is in the certificate.
    pub learnt: Vec<Learnt>,
    /// Bugs met on the way: proofs that the checker rejected, and engines that failed.
    /// They never affect an answer, and are worth reporting.
    pub faults: Vec<String>,
    /// Where the text given to `Solver::ask` has another reading.
    pub warnings: Vec<String>,
    /// The problem with the laws that the certificate adds, if it adds any.
    pub(crate) restated: Option<Box<Problem>>,
    /// What the search left behind, until an unknown has been diagnosed from it.
    pub(super) record: Option<Box<Record>>,
}

impl Outcome {
    pub(super) fn new(replies: Vec<Reply>, certificate: Option<Vec<u8>>) -> Outcome {
        Outcome {
            replies,
            summaries: Vec::new(),
            certificate,
            learnt: Vec::new(),
            faults: Vec::new(),
            warnings: Vec::new(),
            restated: None,
            record: None,
        }
    }

    /// The problem that was solved, as the certificate states it. It differs only where laws of
    /// powers were added: it then has more relations, and may have other atoms.
    pub fn stated<'a>(&'a self, problem: &'a Problem) -> &'a Problem {
        self.restated.as_deref().unwrap_or(problem)
    }

    /// The name of a kind of question or proof in the certificate that `dehn-verify` does not cover.
    pub fn uncovered_kind(&self) -> Option<&'static str> {
        coverage::uncovered(&dehn_format::v2::decode(self.certificate.as_deref()?).ok()?)
    }
}

/// What became of one question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reply {
    /// What the checker verified, or why the answer is unknown.
    pub result: Result<Theorem, String>,
    /// The method that found the proof, or else the one that was asked for.
    pub method: Method,
    /// From the start of the call.
    pub time: Duration,
    /// The bare reason.
    pub(super) why: Option<Unknown>,
    /// Whether the searches had the question until they stopped.
    pub(super) was_searched: bool,
    pub(super) diagnosis: Option<Arc<Diagnosis>>,
}

impl Reply {
    pub(super) fn proved(theorem: Theorem, method: Method, time: Duration) -> Reply {
        Reply { result: Ok(theorem), method, time, why: None, was_searched: false, diagnosis: None }
    }

    pub(super) fn unknown(why: &Unknown, method: Method, time: Duration) -> Reply {
        let (result, why) = (Err(why.reason.clone()), Some(why.clone()));
        Reply { result, method, time, why, was_searched: false, diagnosis: None }
    }

    pub(super) fn after_search(self) -> Reply {
        Reply { was_searched: true, ..self }
    }

    /// For an unknown: the limit that it met, how far the search got, and what to try.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_deref()
    }

    /// Why the answer is unknown, if it is.
    pub fn cause(&self) -> Option<Cause> {
        self.why.as_ref().map(|why| why.cause)
    }

    /// `yes`, `no`, `unknown`, `infinite` or the digits of an order.
    pub fn answer(&self) -> String {
        self.result.as_ref().map_or("unknown".into(), |theorem| theorem.answer.to_string())
    }
}
