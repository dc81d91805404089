//! Best-first search among the equations that elementary substitutions x ↦ x·w lead to.
//!
//! These are Nielsen's moves, with w chosen to cancel what follows some occurrence of x. They serve
//! to shorten an equation, and, together with x ↦ 1, to look for a solution.

use super::equation::{FreeEquation, NielsenSubstitution};
use crate::algebra::rotations::least_rotation;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::hash::BuildHasher;

const TICKS_PER_MOVE: u64 = 200;
const TICKS_PER_LETTER: u64 = 10;
const LETTERS_PER_POLL: usize = 1 << 12;
const BYTES_PER_NODE: usize = 200;
/// Shortening ends after this many equations in a row that are no shorter, or after this much work.
const MAX_IDLE_STEPS: usize = 24;
const MAX_SHORTENING_TICKS: u64 = 200_000_000;
/// In shortening, an unknown counts for as much as this many generators.
const UNKNOWN_WEIGHT: usize = 1 << 20;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NielsenMove {
    /// Multiplies an unknown, or its inverse, on the right.
    Append(Letter, Vec<Letter>),
    /// Sets an unknown to 1.
    Erase(Generator),
}

impl NielsenMove {
    /// The core of the word after the move.
    pub(super) fn apply(&self, word: &[Letter]) -> Vec<Letter> {
        let mut image = Vec::with_capacity(word.len() + 8);
        for &letter in word {
            let mut push = |letter| letters::push(&mut image, letter);
            match self {
                NielsenMove::Erase(unknown) if letter.generator() == *unknown => {}
                NielsenMove::Append(x, suffix) if letter == *x => {
                    [letter].iter().chain(suffix).for_each(|y| push(*y));
                }
                NielsenMove::Append(x, suffix) if letter == x.inverse() => {
                    suffix.iter().rev().chain([x]).for_each(|y| push(y.inverse()));
                }
                _ => push(letter),
            }
        }
        letters::core(&image).to_vec()
    }
}

/// The moves that cancel what follows an occurrence of an unknown, on either side: one letter, the
/// whole constant, or the constant and the next unknown.
pub(super) fn cancelling_moves(
    word: &[Letter],
    rank: u32,
    budget: &Budget,
) -> Result<BTreeSet<NielsenMove>, Stop> {
    let mut moves = BTreeSet::new();
    for word in [word, &letters::inverse(word)] {
        let twice = word.repeat(2);
        for (place, &x) in word.iter().enumerate().filter(|(_, x)| !x.generator().is_below(rank)) {
            if (place + 1).is_multiple_of(LETTERS_PER_POLL) {
                budget.poll()?;
            }
            let after = &twice[place + 1..];
            let constant = after.iter().take_while(|y| y.generator().is_below(rank)).count();
            let longest = constant + usize::from(after[constant].generator() != x.generator());
            let lengths = [1, constant, constant + 1].into_iter();
            let lengths = lengths.filter(|length| (1..=longest).contains(length));
            moves.extend(
                lengths.map(|length| NielsenMove::Append(x, letters::inverse(&after[..length]))),
            );
        }
    }
    Ok(moves)
}

struct FrontierNode {
    word: Vec<Letter>,
    /// The parent, and the move from it.
    source: Option<(usize, NielsenMove)>,
}

/// The cyclic words met so far, and a queue of those not yet expanded, cheapest first.
pub(super) struct EquationFrontier<C> {
    nodes: Vec<FrontierNode>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// Hashes of least rotations. A collision can lose a node, which harms no answer.
    seen: FxHashSet<u64>,
    cost: C,
    bytes: usize,
}

impl<C: Fn(&[Letter]) -> usize> EquationFrontier<C> {
    pub(super) fn new(word: Vec<Letter>, cost: C) -> Self {
        let mut frontier = EquationFrontier {
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            seen: FxHashSet::default(),
            cost,
            bytes: 0,
        };
        frontier.add(FrontierNode { word, source: None });
        frontier
    }

    fn add(&mut self, mut node: FrontierNode) {
        let start = least_rotation(&node.word);
        node.word.rotate_left(start);
        if self.seen.insert(FxBuildHasher.hash_one(&node.word)) {
            self.bytes += BYTES_PER_NODE + size_of_val(&node.word[..]);
            self.queue.push(Reverse(((self.cost)(&node.word), self.nodes.len())));
            self.nodes.push(node);
        }
    }

    /// The cost and number of the cheapest node not yet taken.
    pub(super) fn pop(&mut self) -> Option<(usize, usize)> {
        self.queue.pop().map(|Reverse(entry)| entry)
    }

    pub(super) fn word(&self, node: usize) -> &[Letter] {
        &self.nodes[node].word
    }

    pub(super) fn expand(
        &mut self,
        node: usize,
        moves: BTreeSet<NielsenMove>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for step in moves {
            let parent = self.word(node);
            let mut size = parent.len();
            if let NielsenMove::Append(x, suffix) = &step {
                size +=
                    suffix.len() * parent.iter().filter(|y| y.generator() == x.generator()).count();
            }
            budget.spend(TICKS_PER_MOVE + TICKS_PER_LETTER * size as u64)?;
            budget.hold(self.bytes + 2 * size * size_of::<Letter>())?;
            self.add(FrontierNode { word: step.apply(parent), source: Some((node, step)) });
        }
        Ok(())
    }

    /// The substitutions on the way to a node. An erased unknown needs none: it keeps the value 1.
    pub(super) fn path(&self, mut node: usize) -> Vec<NielsenSubstitution> {
        let mut path = Vec::new();
        while let Some((parent, step)) = &self.nodes[node].source {
            if let NielsenMove::Append(x, suffix) = step {
                path.push(NielsenSubstitution::around(*x, Word::one(), Word::from_letters(suffix)));
            }
            node = *parent;
        }
        path.reverse();
        path
    }
}

/// An equivalent equation with as few occurrences of unknowns as a brief search finds, and then as
/// few generators; and the substitutions that lead to it.
pub(super) fn shorten(
    equation: &FreeEquation,
    budget: &mut Budget,
) -> Result<(FreeEquation, Vec<NielsenSubstitution>), Stop> {
    let Ok(word) = equation.core().spell() else { return Ok((equation.clone(), Vec::new())) };
    let weight = |letter: &Letter| {
        if letter.generator().is_below(equation.rank) { 1 } else { UNKNOWN_WEIGHT }
    };
    let mut frontier = EquationFrontier::new(word, |word: &[Letter]| word.iter().map(weight).sum());
    let mut least_cost = usize::MAX;
    let mut best = 0;
    let mut idle = 0;
    budget.within(MAX_SHORTENING_TICKS, |budget| {
        while let Some((cost, node)) = frontier.pop().filter(|_| idle < MAX_IDLE_STEPS) {
            idle += 1;
            if cost < least_cost {
                least_cost = cost;
                best = node;
                idle = 0;
            }
            let word = frontier.word(node);
            budget.spend(4 * TICKS_PER_LETTER * word.len() as u64)?;
            frontier.expand(node, cancelling_moves(word, equation.rank, budget)?, budget)?;
        }
        Ok(())
    })?;
    let substitutions = frontier.path(best);
    Ok((equation.substitute(&substitutions, budget)?, substitutions))
}
