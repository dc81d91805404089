//! What an unknown says: the limit that it met, what was learnt, how far the search got, and what to try.
//!
//! Only what was learnt is checked. The rest is the solver's word, and no answer rests on it.

mod advice;
mod clues;
mod learnt;
mod limits;
mod searched;

pub use advice::Advice;
pub(super) use clues::{Clues, Remains, Sampler};
pub use learnt::Learnt;
pub(super) use learnt::{Learning, at_least};
pub use limits::{Ceilings, Limit};

use super::race::{Note, Race};
use super::{Known, Outcome, composed, run_with, supervise};
use crate::budget::{Control, Grant};
use crate::error::{Cause, Unknown};
use crate::locks::lock;
use crate::options::{Method, Options};
use crate::problem::{Problem, QuestionKind};
use dehn_format::v2::Question;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Learning has one part in this many of the time, and at most `MOST_TIME`.
const TIME_PARTS: u32 = 200;
const MOST_TIME: Duration = Duration::from_millis(250);
/// Less is of little use, so it has this much if that is within one part in `SHORT_TIME_PARTS`.
const LITTLE_TIME: Duration = Duration::from_millis(20);
const SHORT_TIME_PARTS: u32 = 20;
/// Whoever interrupts a call waits no longer than this.
const TIME_AFTER_INTERRUPTION: Duration = Duration::from_millis(100);
/// Each attempt copies the structure and encodes it, which nothing interrupts.
const TICKS_PER_BYTE: u64 = 20;
const TICKS_PER_CHECKER_STEP: u64 = 4;

/// Why a question is unknown, and what to do about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What ended the search, with the value of any limit. The reply's reason starts with this.
    pub ending: String,
    /// That limit.
    pub limit: Option<Limit>,
    /// How far the main searches got, in words. None of it is checked.
    pub searched: Vec<String>,
    /// What to try, the likeliest to help first.
    pub advice: Vec<Advice>,
}

/// What a race has left behind.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) notes: Vec<Note>,
    pub(super) has_many_models: bool,
    pub(super) is_reducible: bool,
    pub(super) clues: Remains,
}

/// One or more unknown questions of one kind, with one reason.
struct Case<'a> {
    problem: &'a Problem,
    options: &'a Options,
    ceilings: &'a Ceilings,
    record: &'a Record,
    /// The strategies that had these questions until they stopped.
    notes: &'a [Note],
    learning: &'a Learning,
    why: &'a Unknown,
    kind: QuestionKind,
    /// The question, if the problem has no other of its kind.
    only: Option<&'a Question>,
}

/// Answers a caller's own questions. If one stays unknown, it learns what it can and diagnoses it.
pub(crate) fn inquire(
    problem: &Problem,
    options: &Options,
    grant: &Grant,
    known: &mut Known,
) -> Outcome {
    let ceilings = Ceilings::of_call(options, grant);
    let may_learn = problem.group().is_some() && !problem.is_symbolic();
    let moment = if may_learn { moment_of(grant.time_left()) } else { Duration::ZERO };
    let mut outcome = run_with(problem, options, &grant.sparing_time(moment), known);
    let Some(mut record) = outcome.record.take() else {
        diagnose(&mut outcome, problem, options, &ceilings);
        return outcome;
    };
    let mut learning = Learning::default();
    if may_learn {
        let clues = std::mem::take(&mut record.clues);
        let has_actions = clues.has_actions();
        learning = learn(&mut outcome, problem, (options, grant, moment), clues, known);
        learning.has_actions = has_actions;
    }
    diagnose_from(&mut outcome, problem, (options, &ceilings), &record, &learning);
    outcome.learnt = learning.facts;
    outcome
}

/// The part of this time that is set aside for learning.
fn moment_of(time: Duration) -> Duration {
    (time / TIME_PARTS).max(LITTLE_TIME.min(time / SHORT_TIME_PARTS)).min(MOST_TIME)
}

fn learn(
    outcome: &mut Outcome,
    problem: &Problem,
    (options, grant, mut moment): (&Options, &Grant, Duration),
    clues: Remains,
    known: &Known,
) -> Learning {
    let open = problem.questions.iter().zip(&outcome.replies).filter(|(question, reply)| {
        // An equation is over a free group, of which there is nothing to learn.
        !matches!(question, Question::Exists(..))
            && reply.was_searched
            && reply.cause() != Some(Cause::Inapplicable)
    });
    let (unknown, replies): (Vec<&Question>, Vec<_>) = open.unzip();
    let Some(cause) = replies.first().map(|reply| reply.cause()) else {
        return Learning::default();
    };
    if let Some(work) = grant.work_limit() {
        moment = moment.min(moment_of(Duration::from_nanos(work)));
    }
    // Where there is time to spare only ticks end it, so that it learns the same on every machine.
    let mut timeout = grant.time_left().max(moment);
    if cause == Some(Cause::Cancelled) {
        moment = moment.min(TIME_AFTER_INTERRUPTION).min(grant.elapsed() / 4);
        timeout = moment;
    }
    let (ticks, bytes) = (moment.as_nanos() as u64, problem.bytes());
    let memory = grant.memory().saturating_sub((bytes + known.bytes()) as u64);
    if TICKS_PER_BYTE * bytes as u64 >= ticks || 4 * bytes as u64 >= memory {
        return Learning::default();
    }
    let mut options =
        Options { timeout, memory, method: Method::Auto, bound: None, ..options.clone() };
    options.limits.work = options.limits.work.min(ticks / TICKS_PER_CHECKER_STEP);
    let grant = Grant::new(&options, &Control::new());
    let host = Race::new(problem, &options, &grant, 0);
    let state = Mutex::new((clues, Learning::default()));
    supervise(&host, &grant, &|| {
        let (clues, learning) = &mut *lock(&state);
        *learning = composed::learn(&host, &[known], &unknown, std::mem::take(clues), ticks);
    });
    let learning = std::mem::take(&mut lock(&state).1);
    outcome.faults.extend(host.into_parts().1);
    learning
}

/// Gives each unknown its diagnosis, and a reason that says as much. It learns nothing.
pub(crate) fn diagnose(
    outcome: &mut Outcome,
    problem: &Problem,
    options: &Options,
    ceilings: &Ceilings,
) {
    let record = outcome.record.take().unwrap_or_default();
    diagnose_from(outcome, problem, (options, ceilings), &record, &Learning::default());
}

fn diagnose_from(
    outcome: &mut Outcome,
    problem: &Problem,
    (options, ceilings): (&Options, &Ceilings),
    record: &Record,
    learning: &Learning,
) {
    // There may be very many questions, but they come to few cases.
    let mut cases: Vec<(QuestionKind, Unknown, String, Arc<Diagnosis>)> = Vec::new();
    let questions = problem.questions.iter().zip(problem.question_kinds());
    for ((question, kind), reply) in questions.zip(&mut outcome.replies) {
        let Some(why) = reply.why.as_ref().filter(|why| why.cause != Cause::Needless) else {
            continue;
        };
        let known = cases.iter().position(|(other, same, ..)| *other == kind && same == why);
        let place = known.unwrap_or_else(|| {
            // With laws of powers the notes may be those of another race.
            let is_searched = reply.was_searched && !problem.is_symbolic();
            let notes = if is_searched { &record.notes[..] } else { &[] };
            let is_alone = problem.question_kinds().filter(|other| *other == kind).count() == 1;
            let only = is_alone.then_some(question);
            let case =
                Case { problem, options, ceilings, record, notes, learning, why, kind, only };
            let diagnosis = case.diagnosis(reply.time);
            let parts = [std::slice::from_ref(&diagnosis.ending), &diagnosis.searched].concat();
            cases.push((kind, why.clone(), parts.join("; "), Arc::new(diagnosis)));
            cases.len() - 1
        });
        let (.., reason, diagnosis) = &cases[place];
        (reply.result, reply.diagnosis) = (Err(reason.clone()), Some(diagnosis.clone()));
    }
}

impl Case<'_> {
    fn diagnosis(&self, time: Duration) -> Diagnosis {
        let ending = match self.why.cause {
            Cause::Cancelled => format!("{} after {}", self.why, Limit::Time(time)),
            _ => self.ceilings.explain(self.why),
        };
        let limit = self.ceilings.met_by(self.why);
        Diagnosis { ending, limit, searched: self.searched(), advice: self.advice() }
    }

    /// Why some strategy stopped, if one did for this cause.
    fn stop(&self, cause: Cause) -> Option<&Unknown> {
        self.notes.iter().filter_map(|note| note.ending.as_ref()).find(|why| why.cause == cause)
    }
}
