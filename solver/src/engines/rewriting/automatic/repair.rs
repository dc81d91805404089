//! One round of the search: builds the acceptor and the multiplier, and learns from their failures.

use super::acceptor::Acceptor;
use super::alphabet::digits_of;
use super::failures::{Failure, Failures, equal_outputs};
use super::learning::{Learner, Lesson};
use super::multiplier::multiplier;
use super::reduction::Reading;
use crate::algebra::automata::Automaton;
use crate::budget::{Budget, Stop};

/// After this many failures in a row that teach nothing, one more is passed over each time.
const DULL_RUN: usize = 16;

pub(super) enum Round {
    /// It gives each accepted word just one image under each letter.
    Sound(Automaton),
    Failed,
}

/// Adds what it learns to the lessons.
pub(super) fn round(
    learner: &mut Learner,
    lessons: &mut Vec<Lesson>,
    reading: Reading,
    budget: &mut Budget,
) -> Result<Round, Stop> {
    let start = budget.used();
    let multiplier = budget.holding(learner.bytes(), |budget| {
        let acceptor = Acceptor::new(&learner.machine, budget)?;
        budget.holding(acceptor.bytes(), |budget| {
            multiplier(&learner.alphabet, &learner.machine, &acceptor, budget)
        })
    })?;
    // Another round costs about as much again, so failures are worth that long a search.
    let ticks = budget.used() - start;
    let mut failures = Failures::new(&multiplier, &learner.alphabet);
    let held = learner.bytes() + multiplier.bytes();
    let (mut first, mut latest) = (None, budget.used());
    let (mut dull, mut to_pass) = (0, 0);
    while let Some(failure) = budget.beside(held, |budget| failures.next(budget))? {
        let first = *first.get_or_insert(budget.used());
        if to_pass > 0 {
            to_pass -= 1;
            continue;
        }
        let known = lessons.len();
        for lesson in lessons_of(failure, &multiplier, budget)? {
            if learner.learn(&lesson, reading, budget)? {
                lessons.push(lesson);
            }
        }
        (dull, latest) =
            if lessons.len() > known { (0, budget.used()) } else { (dull + 1, latest) };
        to_pass = dull / DULL_RUN;
        let now = budget.used();
        if learner.is_stale || now - latest > ticks / 2 || now - first > 2 * ticks {
            break;
        }
    }
    drop(failures);
    Ok(if first.is_none() { Round::Sound(multiplier) } else { Round::Failed })
}

fn lessons_of(
    failure: Failure,
    multiplier: &Automaton,
    budget: &mut Budget,
) -> Result<Vec<Lesson>, Stop> {
    Ok(match failure {
        Failure::Missing(word, digits) => {
            digits_of(digits).map(|digit| Lesson::Product(word.clone(), digit)).collect()
        }
        Failure::Ambiguous(word) => {
            Vec::from_iter(equal_outputs(multiplier, &word, budget)?.map(Lesson::Equal))
        }
    })
}
