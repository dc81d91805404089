//! Questions in dehn's notation, and their replies.

use crate::call;
use crate::errors::{Failure, unsuitable};
use crate::payload::Payload;
use crate::settings::Settings;
use crate::structure::Structure;
use dehn::{Error, Outcome, Problem, QuestionKind, ReplyReport, counted};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use serde::Serialize;

/// A line of `dehn solve --json`, and what else a `Reply` needs.
#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    report: ReplyReport<'a>,
    area: Option<String>,
    /// Whether the answer is a list, even if it is one number.
    is_invariants: bool,
    /// Where its theorems are among those of the certificate.
    places: Vec<usize>,
}

#[derive(Serialize)]
struct Replies<'a> {
    lines: Vec<Line<'a>>,
    theorems: usize,
    /// Whether the certificate has a convergent system.
    has_system: bool,
    faults: &'a [String],
}

/// Answers these questions, or without any the problem's own. If there is a `count`, they must be
/// so many. The certificates are those of what was learnt, and then that of the answers.
#[pyfunction]
pub(crate) fn ask(
    py: Python<'_>,
    structure: &Structure,
    questions: Vec<PyBackedStr>,
    count: Option<usize>,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = structure.0.clone();
    call::run(py, settings, move |options, control| {
        let asked = match questions.is_empty() {
            true => None,
            false => Some(subject.asking(&questions, options, control)?),
        };
        let problem = asked.as_ref().unwrap_or(&subject.problem);
        vet(problem, count)?;
        let outcome = match subject.with_solver(options, |solver| solver.answer(problem, control)) {
            // The questions have changed the structure, so nothing that is known applies.
            Err(Error::Unsuitable(_)) => {
                dehn::Solver::forgetful(problem.clone(), options.clone()).solve(control)
            }
            outcome => outcome?,
        };
        let payload = Payload::of(&replies(problem, &outcome))?;
        let learnt = outcome.learnt.into_iter().map(|fact| fact.certificate);
        Ok(payload.with(learnt).with_bytes(outcome.certificate))
    })
}

fn vet(problem: &Problem, count: Option<usize>) -> Result<(), Failure> {
    match (problem.asked_count(), count) {
        (0, _) => Err(unsuitable("the text of this structure has no question, so give one")),
        (found, Some(count)) if found != count => Err(unsuitable(format!(
            "this is {}, and not {count}; `ask_all` takes a text with any number",
            counted(found, "question")
        ))),
        _ => Ok(()),
    }
}

fn replies<'a>(problem: &'a Problem, outcome: &'a Outcome) -> Replies<'a> {
    let mut places = 0..;
    let places: Vec<Option<usize>> = outcome
        .replies
        .iter()
        .map(|reply| reply.result.as_ref().ok().and_then(|_| places.next()))
        .collect();
    let deciding = (0..places.len()).filter(|number| outcome.is_deciding(*number));
    let line = |(report, number): (ReplyReport<'a>, usize)| {
        let reply = &outcome.replies[number];
        let summary = outcome.summary_of(number);
        let shown_by = match summary {
            Some(summary) if summary.holds == Some(true) => summary.parts.clone(),
            _ => number..number + 1,
        };
        let theorem = reply.result.as_ref().ok().filter(|_| summary.is_none());
        Line {
            report,
            area: theorem.and_then(|theorem| theorem.area.as_ref()).map(ToString::to_string),
            is_invariants: reply.abelian_invariants().is_some(),
            places: places[shown_by].iter().flatten().copied().collect(),
        }
    };
    let mut kinds = problem.question_kinds().zip(&places);
    Replies {
        lines: outcome.reports(problem).zip(deciding).map(line).collect(),
        theorems: places.iter().flatten().count(),
        has_system: kinds.any(|(kind, place)| kind == QuestionKind::Convergent && place.is_some()),
        faults: &outcome.faults,
    }
}
