//! Equational theories: completion on terms, and finite models.
//!
//! `saturation` is the completion loop. `prover` runs it to answer questions, and `complete` to find
//! a convergent system; `proof` and `claims` turn its lemmas into certificates.

mod bank;
mod choice;
mod claims;
mod complete;
mod fingerprints;
mod lemma;
mod models;
mod order;
mod passive;
mod proof;
mod prover;
mod redundancy;
mod rewriter;
mod saturation;
mod signature;
mod term;
mod theory;
mod trail;
mod tree;
mod unify;

#[cfg(test)]
mod tests;

use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy};
use crate::options::Method;
use crate::problem::Problem;
use choice::Family;
pub(crate) use choice::{Kind, Preference};
pub(crate) use complete::{Ending, Finding, Listener, Refusal, Run, Source, complete};
use dehn_format::Structure;
use prover::Tactic;
use saturation::Scoring;
use theory::Theory;

/// Tactics that solve different problems, with their names and shares of the time.
const TACTICS: [(&str, u64, Tactic); 4] = [
    (
        "unfailing completion",
        8,
        Tactic {
            family: Family::FreeInverse,
            flatten: false,
            scoring: Scoring {
                symbol: 7,
                variable: 6,
                shared: true,
                larger: 4,
                depth: 16,
                shallow: Some((4, 300)),
                prime: false,
            },
        },
    ),
    (
        "completion towards the goal",
        16,
        Tactic {
            family: Family::FreeInverse,
            flatten: true,
            scoring: Scoring {
                symbol: 3,
                variable: 4,
                shared: true,
                larger: 2,
                depth: 2,
                shallow: Some((6, 45)),
                prime: true,
            },
        },
    ),
    (
        "completion by size",
        5,
        Tactic {
            family: Family::FreeInverse,
            flatten: false,
            scoring: Scoring {
                symbol: 4,
                variable: 3,
                shared: false,
                larger: 2,
                depth: 3,
                shallow: Some((6, 24)),
                prime: true,
            },
        },
    ),
    (
        "completion in the path order",
        5,
        Tactic {
            family: Family::Path,
            flatten: true,
            scoring: Scoring {
                symbol: 3,
                variable: 4,
                shared: false,
                larger: 2,
                depth: 2,
                shallow: Some((4, 45)),
                prime: true,
            },
        },
    ),
];

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    if !matches!(problem.structure, Structure::Theory(..)) {
        return Vec::new();
    }
    let provers = TACTICS.map(|(name, weight, tactic)| {
        strategy(Method::Rewriting, name, weight, move |theory, budget, board| {
            prover::prove(theory, tactic, budget, board)
        })
    });
    [strategy(Method::Sat, "finite models", 9, models::search)].into_iter().chain(provers).collect()
}

fn strategy(
    method: Method,
    name: &'static str,
    weight: u64,
    run: impl Fn(&Theory, &mut Budget, &dyn Board) -> Result<(), Stop> + Send + Sync + 'static,
) -> Strategy {
    Strategy::new(method, name, weight, move |problem, budget, board| {
        let Structure::Theory(symbols, axioms) = &problem.structure else { return Ok(()) };
        run(&Theory::new(symbols, axioms, &problem.questions, budget)?, budget, board)
    })
}
