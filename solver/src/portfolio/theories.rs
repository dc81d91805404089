//! Questions about a theory that has been met before.
//!
//! What is known answers most of them on the caller's thread, in less time than a race takes to start.

use super::{Known, Outcome, Reply, race};
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::engines::terms::TheoryKnowledge;
use crate::engines::{Strategy, proof_of};
use crate::error::Error;
use crate::locks::lock;
use crate::options::{Method, Options};
use crate::problem::Problem;
use dehn_format::v2::Question;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

/// The most that knowledge may spend on a question before the race.
const RECALL_TICKS: u64 = 10_000_000;
/// Unlike a prover's work, that of the kept completion also serves later questions.
const WEIGHT: u64 = 24;
/// It tries the goals after each spell of this many ticks.
const GROWTH_TICKS: u64 = 500_000;

pub(super) fn solve(
    problem: &Problem,
    options: &Options,
    grant: &Grant,
    known: &mut Known,
) -> Outcome {
    known.fit(grant.memory());
    let mut fault = None;
    if let Some(knowledge) = known.theory.as_ref().filter(|_| options.method == Method::Auto) {
        match catch_unwind(AssertUnwindSafe(|| recall(problem, &mut lock(knowledge), grant))) {
            Ok(Ok(Some(outcome))) if options.for_verify && outcome.uncovered_kind().is_some() => {}
            Ok(Ok(Some(outcome))) => return outcome,
            Ok(Err(Error::Rejected(error))) => {
                fault = Some(format!("the checker rejected a proof from what was known: {error}"));
            }
            Ok(_) => {}
            Err(_) => fault = Some("what was known of the theory failed".to_string()),
        }
    }
    let mut outcome = race(problem, options, grant, known);
    outcome.faults.extend(fault);
    learn(problem, &outcome, known);
    outcome
}

/// The outcome, if knowledge settles every question.
fn recall(
    problem: &Problem,
    knowledge: &mut TheoryKnowledge,
    grant: &Grant,
) -> Result<Option<Outcome>, Error> {
    let (symbols, axioms) = problem.structure.theory();
    let reading = knowledge.read(symbols, axioms).filter(|_| !problem.questions.is_empty());
    let Some(reading) = reading else { return Ok(None) };
    let budget = &mut Budget::new(grant);
    let mut methods = Vec::new();
    let mut proofs = Vec::new();
    for (number, question) in problem.questions.iter().enumerate() {
        let Question::Follows(goals) = question else { return Ok(None) };
        let answer =
            budget.within(RECALL_TICKS, |budget| knowledge.answer(&reading, goals, budget))?;
        let Some((method, argument)) = answer.flatten() else { return Ok(None) };
        methods.push(method);
        proofs.push(proof_of([number], argument));
    }
    let (bytes, theorems) = Certified::from_bytes(problem.certificate(proofs), grant)?.into_parts();
    let time = grant.elapsed();
    let replies = theorems
        .into_iter()
        .zip(methods)
        .map(|(theorem, method)| Reply::proved(theorem, method, time));
    Ok(Some(Outcome::new(replies.collect(), Some(bytes))))
}

/// Keeps the race's refutations, in place of what was known of any other theory.
fn learn(problem: &Problem, outcome: &Outcome, known: &mut Known) {
    let (symbols, axioms) = problem.structure.theory();
    known.theory.take_if(|knowledge| lock(knowledge).read(symbols, axioms).is_none());
    if known.theory.is_none() && known.room() > problem.bytes() {
        known.theory =
            TheoryKnowledge::new(symbols, axioms, &mut Budget::unlimited()).map(Mutex::new);
    }
    if let Some(mut knowledge) = known.theory.as_ref().map(lock)
        && let Some(reading) = knowledge.read(symbols, axioms)
        && let Some(Ok(certificate)) = outcome.certificate.as_deref().map(dehn_format::v2::decode)
    {
        certificate.proofs.iter().for_each(|proof| knowledge.learn(&reading, &proof.argument));
    }
}

/// The kept completions go on beside the provers.
pub(super) fn strategies<'a>(problem: &'a Problem, known: &[&'a Known]) -> Vec<Strategy<'a>> {
    let strategy = |knowledge: &'a Mutex<TheoryKnowledge>| {
        Strategy::new(Method::Rewriting, "the kept completion", WEIGHT, move |budget, board| {
            let mut knowledge = knowledge.try_lock().map_err(|_| Stop::gave_up("it is in use"))?;
            let (symbols, axioms) = problem.structure.theory();
            let Some(reading) = knowledge.read(symbols, axioms) else { return Ok(()) };
            loop {
                let can_grow = knowledge.grow(GROWTH_TICKS, budget)?;
                let mut is_wanted = false;
                for (number, question) in problem.questions.iter().enumerate() {
                    if let Question::Follows(goals) = question
                        && board.is_open(number)
                    {
                        is_wanted = true;
                        if let Some(argument) = knowledge.prove(&reading, goals, budget)? {
                            board.answer(number, argument);
                        }
                    }
                }
                if !(can_grow && is_wanted) {
                    return Ok(());
                }
            }
        })
    };
    let theories = known.iter().filter(|_| problem.presentation().is_none());
    theories.filter_map(|known| known.theory.as_ref()).map(strategy).collect()
}
