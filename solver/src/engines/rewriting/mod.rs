//! Knuth–Bendix completion on strings, for groups and monoids.
//!
//! `completion` is the search, through the critical `pairs` of `rules`. It leaves a `history`, from which `prover`
//! writes proofs. `answers` and `members` put the rules to work on questions, under the orders that
//! `precedence` proposes, and `convergent` keeps them. `rewriter` works with those of a certificate.
//! `extension` completes with the generators that `additions` proposes. `window` needs no completion:
//! it reduces long words by the moves of `braiding`, which `moves` proves.
//! `docs/methods/rewriting.md` describes the whole.
//! Where the rules never end, `automatic` looks for the automata that describe them.

mod additions;
mod answers;
mod audit;
mod automatic;
mod braiding;
mod completion;
mod convergent;
mod equation;
mod extension;
mod goals;
mod history;
mod index;
mod lanes;
mod members;
mod moves;
mod order;
mod pairs;
mod path;
mod powers;
mod precedence;
mod presentation;
mod prover;
mod reducer;
mod rewriter;
mod rules;
mod run;
mod window;
mod workspace;

#[cfg(test)]
mod tests;

pub(crate) use audit::{Flaw, audit_system};
pub(crate) use automatic::{AutomaticForms, strategy as automatic_strategy};
pub(crate) use convergent::{ConvergentSystem, Unfinished};
pub(crate) use order::{Inverses, Restraint};
pub(crate) use precedence::Preference;
pub(crate) use reducer::Reducer;
pub(crate) use rewriter::{Rewriter, Trail};

use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, Prior, Strategy};
use crate::model::{Goal, Model};
use crate::options::Method;
use answers::StringQuestions;
use dehn_format::v2::StringOrder;
use order::Order;
use precedence::{RelationGraph, try_orders};

/// If any order does much better than the best guess, one of the first few does as a rule.
const OTHER_ORDERS: Prior = Prior { first: 100, last: 25, patience: 20_000_000 };

type CompletionBody = fn(&Model, &mut Budget, &dyn Board) -> Result<(), Stop>;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let suits = model.asks(answers::suits);
    let has_relations = !model.presentation.relations.is_empty();
    let strategy = |name, weight, body: CompletionBody| {
        let run = move |budget: &mut Budget, board: &dyn Board| body(model, budget, board);
        Strategy::new(Method::Rewriting, name, weight, run).gauged(Gauge::Rules)
    };
    let asks_member = model.asks(|goal| matches!(goal, Goal::Member(..)));
    let all = [
        window::weight(model).map(|weight| strategy("braid moves", weight, window::answer)),
        suits.then(|| strategy("shortlex completion", 15, best_guess)),
        (suits && has_relations).then(|| {
            strategy("completion in other orders", 10, other_orders).with_prior(OTHER_ORDERS)
        }),
        extension::weight(model)
            .map(|weight| strategy("added generators", weight, extension::answer)),
        asks_member.then(|| strategy("coset rewriting", 10, members::answer)),
    ];
    all.into_iter().flatten().collect()
}

fn best_guess(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let questions = StringQuestions::new(model, board, budget)?;
    if questions.strings.is_free() {
        return questions.decide_freely(budget);
    }
    let order = RelationGraph::new(&questions.strings, budget)?.order(StringOrder::Shortlex, 0);
    answer_under(order, true, model, &questions, budget, board)
}

fn other_orders(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let questions = StringQuestions::new(model, board, budget)?;
    try_orders(&questions.strings, &Preference::default(), true, budget, |order, budget| {
        answer_under(order, false, model, &questions, budget, board)
    })
}

/// Completes under this order until no question is open, and keeps the rules if they converge.
fn answer_under(
    order: Order,
    is_only_order: bool,
    model: &Model,
    questions: &StringQuestions,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let Some(completion) = questions.complete(order, is_only_order, budget)? else { return Ok(()) };
    let mut system = ConvergentSystem::new(model, completion);
    let mut proofs = Vec::new();
    let outcome = system.decide(questions, &mut proofs, budget);
    // In this order, a system that is not kept is gone before the checker needs the room.
    board.learn(Box::new(system));
    board.offer_all(proofs);
    outcome
}
