//! Looks for a solution of any equation, by peeling letters off the unknowns.
//!
//! A best-first search applies substitutions and sets unknowns to 1, until it meets an equation that
//! is decided outright or has one unknown. It can only ever say yes.

use super::candidates::OneUnknownCandidates;
use super::equation::{EquationVerdict, FreeEquation, Values};
use super::exact::{abelian_obstruction, decide};
use super::moves::{EquationFrontier, NielsenMove, cancelling_moves};
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::Signed;

/// The work given to each equation that is met on the way.
const TICKS_PER_EQUATION: u64 = 300_000;
/// With no more generators than this, any of them may be peeled off, cancelling or not.
const MAX_PEELED_GENERATORS: usize = 4;
/// A power with an exponent of more bits is treated as a generator of its own.
const MAX_EXPONENT_BITS: u64 = 12;

/// Runs a search on the equation with its long powers abridged.
pub(super) fn abridged(
    equation: &FreeEquation,
    budget: &mut Budget,
    search: impl Fn(&FreeEquation, &mut Budget) -> Result<Values, Stop>,
) -> Result<Values, Stop> {
    let (abridged, letters) = abridge(equation);
    let values = search(&abridged, budget)?;
    values.iter().map(|value| value.substitute(|x| letters[x].clone())).collect()
}

/// The equation with a new generator for each long power, and what all its generators stand for.
fn abridge(equation: &FreeEquation) -> (FreeEquation, Vec<Word>) {
    let rank = equation.rank;
    let syllables = equation.word.syllables();
    let is_long = |x: Generator, n: &BigInt| x.is_below(rank) && n.bits() > MAX_EXPONENT_BITS;
    let long = syllables.iter().filter(|(x, n)| is_long(*x, n));
    let mut powers: Vec<Word> = long.map(|(x, n)| Word::syllable(*x, n.abs())).collect();
    powers.sort_unstable();
    powers.dedup();
    let added = powers.len() as u32;
    let word =
        syllables.iter().map(|(x, n)| match powers.binary_search(&Word::syllable(*x, n.abs())) {
            Ok(number) => (Generator::new(rank + number as u32), n.signum()),
            Err(_) => {
                (if x.is_below(rank) { *x } else { Generator::new(x.number() + added) }, n.clone())
            }
        });
    let abridged = FreeEquation { rank: rank + added, word: word.collect(), ..*equation };
    (abridged, Generator::first(rank).map(Word::generator).chain(powers).collect())
}

pub(super) fn explore(equation: &FreeEquation, budget: &mut Budget) -> Result<Values, Stop> {
    let rank = equation.rank;
    let generators = equation.generators();
    if equation.degrees(&equation.core()).len() == 1 {
        let found = solve_simple(equation, budget)?;
        return found.ok_or_else(|| Stop::gave_up("no candidate for the unknown is a solution"));
    }
    // What is left when all unknowns are 1 measures the distance to a solution.
    let cost = |word: &[Letter]| {
        let left = letters::reduce(
            word.iter().copied().filter(|letter| letter.generator().is_below(rank)),
        );
        word.len() + letters::core(&left).len()
    };
    let mut frontier = EquationFrontier::new(equation.core().spell()?, cost);
    let mut count: u64 = 0;
    while let Some((_, node)) = frontier.pop() {
        let word = frontier.word(node);
        let met = equation.with(Word::from_letters(word));
        if let Some(values) = attempt(&met, budget)? {
            return equation.pull_back(&frontier.path(node), values, budget);
        }
        let unknowns: Vec<Generator> = met.degrees(&met.word).into_keys().collect();
        if unknowns.len() > 1 && abelian_obstruction(&met).is_none() {
            let mut moves = cancelling_moves(word, rank, budget)?;
            moves.extend(other_moves(&unknowns, &generators));
            frontier.expand(node, moves, budget)?;
        }
        count += 1;
        if count.is_power_of_two() {
            budget.report(format!("{count} equations"));
        }
    }
    Err(Stop::gave_up("no substitution leads to a solution"))
}

/// The moves that erase an unknown, or that peel any generator off one.
fn other_moves(unknowns: &[Generator], generators: &[Generator]) -> Vec<NielsenMove> {
    let signed = |all: &[Generator]| Vec::from_iter(all.iter().flat_map(|x| x.letters()));
    let mut moves: Vec<NielsenMove> = unknowns.iter().copied().map(NielsenMove::Erase).collect();
    if generators.len() <= MAX_PEELED_GENERATORS {
        for x in signed(unknowns) {
            moves.extend(signed(generators).into_iter().map(|y| NielsenMove::Append(x, vec![y])));
        }
    }
    moves
}

/// A solution of an equation that a search has met, if a little work finds one.
pub(super) fn attempt(
    equation: &FreeEquation,
    budget: &mut Budget,
) -> Result<Option<Values>, Stop> {
    Ok(budget.within(TICKS_PER_EQUATION, |budget| solve_simple(equation, budget))?.flatten())
}

/// A solution, if the equation is decided outright or has one unknown.
fn solve_simple(equation: &FreeEquation, budget: &mut Budget) -> Result<Option<Values>, Stop> {
    match decide(equation, budget)? {
        Some(EquationVerdict::Solved(values)) => return Ok(Some(values)),
        Some(EquationVerdict::Refuted(_)) => return Ok(None),
        None => {}
    }
    let Some(candidates) = OneUnknownCandidates::of(equation, budget)? else { return Ok(None) };
    let mut values = None;
    candidates.solutions(budget, &mut |found| {
        values = Some(found);
        false
    })?;
    Ok(values)
}
