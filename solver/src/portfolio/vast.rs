//! Equalities of millions of letters, which get Dehn's algorithm before any model is read.

use super::outcome::{Outcome, Reply};
use super::race::Race;
use super::schedule::Schedule;
use crate::budget::{Budget, Grant};
use crate::certified::Certified;
use crate::engines::search::{prove_vast, vast_questions};
use crate::engines::{Board, Strategy, each_question, proof_of};
use crate::options::{Method, Options};
use crate::problem::Problem;

fn questions(problem: &Problem, options: &Options) -> Vec<usize> {
    let suits = matches!(options.method, Method::Auto | Method::Search) && !problem.is_symbolic();
    if suits { vast_questions(problem) } else { Vec::new() }
}

/// Answers those that it can.
pub(super) fn attempt(race: &Race) {
    let questions = questions(race.problem, race.options);
    if questions.is_empty() {
        return;
    }
    let run = |budget: &mut Budget, board: &dyn Board| {
        each_question(questions.iter().copied(), budget, board, |question, budget| {
            let argument = prove_vast(race.problem, question, budget)?;
            argument.into_iter().for_each(|argument| board.answer(question, argument));
            Ok(())
        })
    };
    let mut schedule = Schedule::new(race, 0);
    schedule.add(vec![Strategy::new(Method::Search, "Dehn's algorithm", 1, run)]);
    schedule.first_attempts_of(|_| u64::MAX);
}

/// The same for a problem with no other question, in half the memory. The checker decodes a copy of
/// the question, so the problem does without its own until that is gone.
pub(crate) fn solve_alone(
    problem: &mut Problem,
    options: &Options,
    grant: &Grant,
) -> Option<Outcome> {
    if problem.questions.len() > 1 || questions(problem, options).is_empty() {
        return None;
    }
    let budget = &mut Budget::new(&grant.sparing_memory(problem.bytes()));
    let argument = prove_vast(problem, 0, budget).ok()??;
    let bytes = problem.certificate(vec![proof_of([0], argument)]);
    problem.questions.clear();
    let certified = Certified::from_bytes(bytes.clone(), grant);
    let decoded = dehn_format::v2::decode(&bytes).expect("what was encoded decodes");
    problem.questions = decoded.questions;
    let (bytes, mut theorems) = certified.ok()?.into_parts();
    let reply = Reply::proved(theorems.pop()?, Method::Search, grant.elapsed());
    Some(Outcome::new(vec![reply], Some(bytes)).summarised(problem))
}
