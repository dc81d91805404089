//! Strategies that answer a question from the answers to others, and join the proofs in a network.
//!
//! Each puts its smaller questions to the whole portfolio, through an `Oracle`. It may guess as it
//! likes, since the answers have proofs. `docs/methods/networks.md` describes them.

mod bounds;
mod chains;
mod conjugacy;
mod covers;
mod elements;
mod faithful;
mod homomorphisms;
mod image;
mod invariants;
mod isomorphism;
mod lagrange;
mod learning;
mod meet;
mod membership;
mod nielsen;
mod nilpotent;
mod oracle;
mod permutations;
mod presented;
mod recipes;
mod simplified;
mod subgroups;
#[cfg(test)]
mod tests;
mod vectors;

pub(crate) use faithful::FaithfulAction;
pub(super) use learning::learn;
pub(super) use oracle::Errand;
pub(crate) use presented::{Cosets, Effort, ShortPresentation};

use super::knowledge::Known;
use super::race::Race;
use crate::budget::Budget;
use crate::engines::{Board, Strategy, Submission, each_question};
use crate::model::is_direct;
use crate::model::plain::{model, presentation, relators, substitute, word, words};
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::v2::{Expression, Presentation, Proof, Question};
use itertools::Itertools;
use oracle::Oracle;
use recipes::{ONE_RELATOR, RECIPES, Recipe};

/// One question about a group.
struct Task<'a> {
    group: &'a Presentation,
    question: &'a Question,
}

/// The strategies for the race's own problem.
pub(super) fn strategies<'a>(race: &'a Race, known: &'a [&'a Known]) -> Vec<Strategy<'a>> {
    let recipes = RECIPES.iter().flat_map(|it| strategies_of(it, race, known, race.problem));
    recipes.chain(bounds::strategies(race)).chain(chains::strategy(race, known)).collect()
}

/// Those for a simplified presentation, which may have come down to one relator.
pub(super) fn after_tietze_moves<'a>(
    race: &'a Race,
    known: &'a [&'a Known],
    target: &'a Problem,
) -> Vec<Strategy<'a>> {
    strategies_of(&ONE_RELATOR, race, known, target)
}

/// One for the questions of version 1 that the recipe suits, which is late, and one for the others.
fn strategies_of<'a>(
    recipe: &'static Recipe,
    race: &'a Race,
    known: &'a [&'a Known],
    problem: &'a Problem,
) -> Vec<Strategy<'a>> {
    let is_allowed = race.errand.depth <= recipe.depth && !problem.is_symbolic();
    let Some(group) = problem.group().filter(|_| is_allowed) else { return Vec::new() };
    let suited = problem.questions.iter().positions(|question| (recipe.suits)(group, question));
    let (mut direct, others): (Vec<usize>, _) =
        suited.partition(|q| is_direct(&problem.questions[*q]));
    // Whoever asks a question of version 1 for one method wants just that method.
    direct.retain(|_| race.options.method == Method::Auto);
    let strategy = |(questions, is_late): (Vec<usize>, bool)| {
        let run = move |budget: &mut Budget, board: &dyn Board| {
            let mut oracle = Oracle::new(race, known, budget);
            let attempt = |number: usize, budget: &mut Budget| {
                let task = Task { group, question: &problem.questions[number] };
                if let Some(argument) = (recipe.search)(&task, &mut oracle, budget)? {
                    let proofs = vec![Proof::new(vec![number as u32], argument)];
                    board.submit(Submission {
                        proofs,
                        is_tentative: false,
                        method: Some(oracle.method),
                    });
                }
                Ok(())
            };
            let ending = each_question(questions.iter().copied(), budget, board, attempt);
            oracle.bequeath(board);
            ending
        };
        Strategy::new(race.options.method, recipe.name, recipe.weight, run).late_if(is_late)
    };
    [(others, false), (direct, true)]
        .into_iter()
        .filter(|(all, _)| !all.is_empty())
        .map(strategy)
        .collect()
}

/// The generators of the subgroup whose order is asked for.
fn subgroup_of(question: &Question) -> Option<&[Expression]> {
    match question {
        Question::ElementOrder(element) => Some(std::slice::from_ref(element)),
        Question::SubgroupOrder(subgroup) => Some(subgroup),
        _ => None,
    }
}

/// The element whose order is asked for.
fn element_of(question: &Question) -> Option<&Expression> {
    subgroup_of(question).filter(|subgroup| subgroup.len() == 1)?.first()
}
