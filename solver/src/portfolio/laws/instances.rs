//! Tries an identity at small values, so that a false one ends quickly.

use super::asker::{Asker, Verdict};
use crate::syntax::symbolic::{Claim, Exponent, Original, Tree};
use itertools::Itertools;
use std::ops::RangeInclusive;

/// The sums of the values that the first round tries, and those of the later rounds.
pub(super) const FIRST: RangeInclusive<usize> = 0..=2;
pub(super) const LATER: RangeInclusive<usize> = 0..=7;
/// The values of a sample, in turn. At 0 or 1 too many false guesses hold.
const SAMPLE: [usize; 2] = [3, 2];
/// The most assignments of one round, apart from those that give every name the same value.
const MAX_ASSIGNMENTS: usize = 24;

/// Values at which the checker has accepted a no to the one question, as in `n = 1, m = 0`.
pub(super) fn counterexample(
    goal: &Original,
    sums: RangeInclusive<usize>,
    asker: &mut Asker,
) -> Option<String> {
    let sides = goal.relations.iter().flat_map(|(left, right)| right.iter().chain([left]));
    let words = goal.questions.iter().flat_map(|claim| claim.words()).chain(sides);
    let names: Vec<String> = words.flat_map(Tree::variables).unique().collect();
    let assignments = assignments(names.len(), sums);
    let relations = |values: &&Vec<usize>| relations_at(goal, &names, values);
    // Where the relations are the same, the instances share a race.
    for (relations, chunk) in &assignments.iter().chunk_by(relations) {
        let chunk: Vec<_> = chunk.collect();
        let claim = |values: &&Vec<usize>| goal.questions[0].map(|x| instance(x, &names, values));
        let verdicts = asker.ask(goal.posing(relations, chunk.iter().map(claim).collect()));
        if let Some(place) = verdicts.iter().position(|verdict| *verdict == Verdict::No) {
            let mut values =
                names.iter().zip(chunk[place]).map(|(x, value)| format!("{x} = {value}"));
            return Some(if names.is_empty() { "every value".into() } else { values.join(", ") });
        }
    }
    None
}

/// The problem at one assignment, whose values are small but no special case.
pub(super) fn sample(problem: &Original) -> Original {
    let names = &problem.variables;
    let values: Vec<usize> = SAMPLE.into_iter().cycle().take(names.len()).collect();
    let claim = |claim: &Claim| claim.map(|word| instance(word, names, &values));
    let questions = problem.questions.iter().map(claim).collect();
    problem.posing(relations_at(problem, names, &values), questions)
}

fn relations_at(
    problem: &Original,
    names: &[String],
    values: &[usize],
) -> Vec<(Tree, Option<Tree>)> {
    let at = |tree: &Tree| instance(tree, names, values);
    problem.relations.iter().map(|(left, right)| (at(left), right.as_ref().map(at))).collect()
}

/// Values for so many names, with the smallest first.
fn assignments(names: usize, sums: RangeInclusive<usize>) -> Vec<Vec<usize>> {
    let with_sum = |sum| {
        let values = move |units: Vec<usize>| {
            (0..names).map(|name| units.iter().filter(|unit| **unit == name).count()).collect()
        };
        (0..names).combinations_with_replacement(sum).map(values)
    };
    let small = sums.clone().flat_map(with_sum).take(MAX_ASSIGNMENTS);
    small.chain(sums.map(|value| vec![value; names])).unique().collect()
}

fn instance(tree: &Tree, names: &[String], values: &[usize]) -> Tree {
    let put = |tree: Tree, (name, value): (&String, &usize)| {
        tree.with(name, &Exponent::Number((*value).into()))
    };
    names.iter().zip(values).fold(tree.clone(), put)
}
