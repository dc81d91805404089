//! The engines. None imports another: they cooperate through reductions and through knowledge.

mod blocks;
mod cancellation;
pub(crate) mod collection;
pub(crate) mod congruences;
pub(crate) mod cosets;
pub(crate) mod equations;
pub(crate) mod lattices;
pub(crate) mod magnus;
pub(crate) mod nilpotent;
pub(crate) mod quotients;
pub(crate) mod rewriting;
mod sat;
pub(crate) mod search;
mod strategy;
pub(crate) mod terms;
pub(crate) mod transducers;

pub(crate) use strategy::{Board, Knowledge, Prior, Strategy, Submission};
use strategy::{QUESTION_ROUNDS, refute_each};
pub(crate) use strategy::{each_question, of_method, proof_of};

use crate::model::{Goal, Model};
use crate::options::Options;
use crate::problem::Problem;

/// The strategies that suit questions about words, the likeliest to be quick first.
pub(crate) fn on_words<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let magnus = magnus::strategies(model);
    let search = search::strategies(model);
    // The search starts with Dehn's algorithm, which takes linear time.
    let first = if model.long_question().is_some() { [search, magnus] } else { [magnus, search] };
    let mut rest = [
        quotients::strategies(model),
        cancellation::strategies(model),
        rewriting::strategies(model),
        cosets::strategies(model),
    ];
    if model.asks(|goal| matches!(goal, Goal::Index(_))) {
        rest.rotate_right(1);
    }
    // Lattices come last, so that a small abelian problem gets the least area that the others find.
    let last = [
        lattices::strategies(model),
        collection::strategies(model),
        nilpotent::strategies(model),
        congruences::strategies(model),
    ];
    first.into_iter().chain(rest).chain(last).flatten().collect()
}

/// The strategies for the other questions, which have terms or unknowns.
pub(crate) fn on_statement<'a>(problem: &'a Problem, options: &Options) -> Vec<Strategy<'a>> {
    if let Some(bound) = options.bound {
        return vec![equations::bounded_strategy(problem, bound)];
    }
    let all = terms::strategies(problem).into_iter().chain(equations::strategies(problem));
    of_method(options.method, all.collect())
}
