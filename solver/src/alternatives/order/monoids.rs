//! Finds a rewriting system for a finite monoid whose rules have short proofs, and those proofs.
//!
//! The rules are proved from the shortest up, each by a search from both of its sides that may use
//! the rules before it.

use super::chains::Chain;
use super::elements::Elements;
use super::groups::ProvedSystem;
use super::powers::Letters;
use super::selection::LEMMA_LINES;
use super::systems::{Sides, System, candidates};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MAX_SYSTEMS: usize = 4;
const TICKS_PER_SYSTEM: u64 = 100_000_000;
/// The words that a search may reach. It gets more only if no rule is proved with fewer.
const REACHES: [usize; 4] = [1 << 8, 1 << 11, 1 << 14, 1 << 17];
const TICKS_PER_WORD: u64 = 250;
const BYTES_PER_WORD: usize = 300;

/// How a search came to a word.
struct Arrival {
    /// The place of the side that it started from.
    side: usize,
    /// The word before, and the equation between.
    from: Option<(Letters, usize)>,
}

/// Gives nothing if it finds no proof of at most that many lines.
pub(super) fn prove(
    elements: &Elements,
    relations: &[Sides],
    max_lines: usize,
    budget: &mut Budget,
) -> Result<Option<ProvedSystem>, Stop> {
    let guess = |system: &System| {
        let unproved = system.rules.iter().filter(|rule| place_of(rule, relations).is_none());
        system.lines() + (2 + LEMMA_LINES as usize) * unproved.count()
    };
    let systems = candidates(elements, &[], budget)?.into_iter().sorted_by_cached_key(guess);
    let systems = systems.filter(|system| guess(system) <= max_lines);
    let mut proved = Vec::new();
    for system in systems.unique_by(|system| system.rules.clone()).take(MAX_SYSTEMS) {
        let attempt =
            budget.within(TICKS_PER_SYSTEM, |budget| derive(system, relations, budget))?;
        proved.extend(attempt.flatten());
    }
    let lines = |ProvedSystem { system, lemmas, .. }: &ProvedSystem| {
        let proofs = lemmas.iter().map(|chain| chain.cited.len() + LEMMA_LINES as usize);
        system.lines() + proofs.sum::<usize>()
    };
    Ok(proved.into_iter().filter(|proved| lines(proved) <= max_lines).min_by_key(lines))
}

fn place_of([u, v]: &Sides, equations: &[Sides]) -> Option<usize> {
    equations.iter().position(|[x, y]| (x, y) == (u, v) || (x, y) == (v, u))
}

fn derive(
    system: System,
    relations: &[Sides],
    budget: &mut Budget,
) -> Result<Option<ProvedSystem>, Stop> {
    let mut equations = relations.to_vec();
    let mut lemmas = Vec::new();
    let mut open =
        system.rules.iter().filter(|rule| place_of(rule, relations).is_none()).collect_vec();
    open.sort_by_key(|[left, right]| left.len() + right.len());
    'rules: while !open.is_empty() {
        for (reach, place) in REACHES.into_iter().cartesian_product(0..open.len()) {
            if let Some(chain) = join(open[place], &equations, reach, budget)? {
                equations.push(open.remove(place).clone());
                lemmas.push(chain);
                continue 'rules;
            }
        }
        return Ok(None);
    }
    let cited = system.rules.iter().map(|rule| place_of(rule, &equations)).collect();
    Ok(Some(ProvedSystem { system, lemmas, cited }))
}

/// A chain between the two sides. Words that are short and near to a side are rewritten first.
fn join(
    sides: &Sides,
    equations: &[Sides],
    reach: usize,
    budget: &mut Budget,
) -> Result<Option<Chain>, Stop> {
    let starts = sides.iter().cloned().enumerate();
    let mut waiting: BinaryHeap<_> = starts.clone().map(|(_, w)| Reverse((0, 0, w))).collect();
    let mut arrivals: FxHashMap<Letters, Arrival> =
        starts.map(|(side, word)| (word, Arrival { side, from: None })).collect();
    while let Some(Reverse((_, steps, word))) = waiting.pop().filter(|_| arrivals.len() < reach) {
        budget.hold((BYTES_PER_WORD + 3 * size_of_val(&word[..])) * arrivals.len())?;
        budget.spend(TICKS_PER_WORD + 10 * (word.len() * equations.len()) as u64)?;
        let side = arrivals[&word].side;
        let moves = equations.iter().enumerate().flat_map(|(n, [u, v])| [(n, u, v), (n, v, u)]);
        for (cited, from, to) in moves {
            for at in (0..=word.len()).filter(|at| word[*at..].starts_with(from)) {
                budget.spend(TICKS_PER_WORD + 4 * (word.len() + to.len()) as u64)?;
                let next = [&word[..at], to, &word[at + from.len()..]].concat();
                match arrivals.get(&next) {
                    Some(other) if other.side == side => {}
                    Some(_) => {
                        let ends = if side == 0 { [word, next] } else { [next, word] };
                        return Ok(Some(through(ends, cited, &arrivals)));
                    }
                    None => {
                        waiting.push(Reverse((
                            3 * (steps + 1) + next.len(),
                            steps + 1,
                            next.clone(),
                        )));
                        arrivals.insert(next, Arrival { side, from: Some((word.clone(), cited)) });
                    }
                }
            }
        }
    }
    Ok(None)
}

/// The chain through two neighbouring words, one from each side.
fn through(ends: [Letters; 2], cited: usize, arrivals: &FxHashMap<Letters, Arrival>) -> Chain {
    let [first, second] = ends.map(|word| {
        let mut chain: Chain = Chain { words: vec![word], cited: Vec::new() };
        while let Some((word, cited)) = &arrivals[chain.end()].from {
            chain.words.push(word.clone());
            chain.cited.push(*cited);
        }
        chain
    });
    let mut first = first.reversed();
    first.words.extend(second.words);
    first.cited.extend([cited].into_iter().chain(second.cited));
    first
}
