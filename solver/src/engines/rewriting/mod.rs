//! Knuth–Bendix completion on strings, for groups and monoids.
//!
//! `completion` is the search, on the automata of `index`. It leaves a `history`, from which `prover`
//! writes proofs. `answers` and `members` put the rules to work on questions, under the orders that
//! `precedence` proposes. `docs/methods/rewriting.md` describes the whole.

mod answers;
mod audit;
mod completion;
mod equation;
mod goals;
mod history;
mod index;
mod members;
mod order;
mod path;
mod powers;
mod precedence;
mod prover;
mod rules;
mod run;
mod setting;
mod systems;

#[cfg(test)]
mod tests;

use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy};
use crate::options::Method;
use crate::problem::Problem;
use answers::Agenda;
pub(crate) use audit::{Flaw, audit_system};
use dehn_format::{Question, StringOrder};
pub(crate) use precedence::Preference;
use precedence::{Shape, try_orders};
pub(crate) use systems::{Unfinished, complete, normal_forms};

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    let Some(presentation) = problem.presentation() else { return Vec::new() };
    let mut strategies = Vec::new();
    if problem.questions.iter().any(answers::suits) {
        strategies.push(Strategy::new(Method::Rewriting, "shortlex completion", 15, best_guess));
        if !presentation.relations.is_empty() {
            strategies.push(Strategy::new(
                Method::Rewriting,
                "completion in other orders",
                10,
                restarts,
            ));
        }
    }
    if problem.questions.iter().any(|question| matches!(question, Question::Member(..))) {
        strategies.push(Strategy::new(Method::Rewriting, "coset rewriting", 10, members::answer));
    }
    strategies
}

fn best_guess(problem: &Problem, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let agenda = Agenda::new(problem, board, budget)?;
    if agenda.is_free() {
        return agenda.decide_freely(budget);
    }
    agenda.answer(Shape::new(&agenda.setting).order(StringOrder::Shortlex, 0), budget)
}

fn restarts(problem: &Problem, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let agenda = Agenda::new(problem, board, budget)?;
    let attempt = |order, budget: &mut Budget| agenda.answer(order, budget);
    try_orders(&agenda.setting, &Preference::default(), true, budget, attempt)
}
