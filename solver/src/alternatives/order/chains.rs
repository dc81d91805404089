//! Chains of equalities in a group, and how to make their words short.
//!
//! A chain from u to v is a factorisation of u·v⁻¹ into conjugates of relators. Two neighbouring
//! factors may change places if one is conjugated by the other, which is Hurwitz's move. It changes
//! only the word between them, so a search among such moves can shorten the words.

use super::powers::{Letters, Powers, syllables};
use super::selection::{PlannedLemma, others};
use super::triangles::{Node, Triangles};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The search on one chain goes on for this many chains after the last that was better.
const PATIENCE: usize = 25;
/// The bulk of a step that rewrites nothing, or of an equation whose right side is the longer.
const ODDITY: usize = 10;
const MAX_TICKS: u64 = 30_000_000;
const TICKS_PER_WORD: u64 = 150;
const TICKS_PER_LETTER: u64 = 8;

/// Each word follows from the one before by the equation that is cited between them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Chain<Citation = usize> {
    pub(super) words: Vec<Letters>,
    pub(super) cited: Vec<Citation>,
}

impl Chain<Node> {
    /// From one side to the other, where left·right⁻¹ is in the lemma's class.
    pub(super) fn of(
        lemma: &PlannedLemma,
        [left, right]: &[Letters; 2],
        triangles: &Triangles,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let powers = triangles.powers;
        let mut chain = Chain { words: vec![powers.product(&[left])], cited: Vec::new() };
        let mut factors = vec![(powers.over(left, right), lemma.node)];
        while let Some((factor, node)) = factors.pop() {
            let Some(&triangle) = lemma.splits.get(&node) else {
                let next = powers.product(&[&powers.inverse(&factor), chain.end()]);
                chain.words.push(next);
                chain.cited.push(node);
                continue;
            };
            let mut sides = triangles.sides(triangle, budget)?;
            sides.rotate_left(triangle.iter().position(|corner| *corner == node).unwrap_or(0));
            let [whole, first, second] = sides;
            let [x, y] = others(triangle, node);
            let (by, is_inverse) = powers
                .conjugator(&factor, &whole)
                .ok_or_else(|| Stop::gave_up("a factor is not of its class"))?;
            // The inverse of the whole is first·second, and the stack gives its last item first.
            let parts = match is_inverse {
                true => [(second, y), (first, x)],
                false => [(powers.inverse(&first), x), (powers.inverse(&second), y)],
            };
            factors.extend(parts.map(|(part, node)| (powers.left_conjugate(&part, &by), node)));
        }
        Ok(chain)
    }

    /// At most as many steps, through shorter words. Unless it `keeps_ends`, it may rearrange its equation.
    pub(super) fn tidied(
        self,
        keeps_ends: bool,
        powers: &Powers,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut best = (self.bulk(), self);
        let mut waiting = BinaryHeap::from([Reverse(best.clone())]);
        let mut seen = FxHashSet::default();
        let mut patience = PATIENCE;
        budget.within(MAX_TICKS, |budget| {
            while let Some(Reverse((bulk, chain))) = waiting.pop().filter(|_| patience > 0) {
                if !seen.insert(chain.clone()) {
                    continue;
                }
                let mut neighbours = chain.reorderings(powers);
                if !keeps_ends {
                    neighbours.extend(chain.rearrangements(powers));
                }
                let ticks = |word: &Letters| TICKS_PER_WORD + TICKS_PER_LETTER * word.len() as u64;
                budget.spend(neighbours.iter().flat_map(|next| &next.words).map(ticks).sum())?;
                waiting.extend(neighbours.into_iter().map(|next| Reverse((next.bulk(), next))));
                patience -= 1;
                if bulk < best.0 {
                    best = (bulk, chain);
                    patience = PATIENCE;
                }
            }
            Ok(())
        })?;
        Ok(best.1)
    }

    /// What a reader has to take in. The ends are also read in the statement, and wherever it is used.
    fn bulk(&self) -> usize {
        let bulk = |word: &[Letter]| {
            let runs = word.chunk_by(|x, y| x == y);
            word.len() + 2 * syllables(word) + runs.filter(|run| run[0].is_inverse()).count()
        };
        let ends = bulk(&self.words[0]) + bulk(self.end());
        let insertions = self.words.windows(2).filter(|pair| is_insertion(&pair[0], &pair[1]));
        let oddities = insertions.count() + usize::from(self.words[0].len() < self.end().len());
        2 * ends + ODDITY * oddities + self.words.iter().map(|word| bulk(word)).sum::<usize>()
    }

    /// The chains in which one step has been moved past some of its neighbours, over or under them.
    fn reorderings(&self, powers: &Powers) -> Vec<Self> {
        let steps = self.cited.len();
        let mut all = Vec::new();
        for step in 0..steps {
            let forwards: Vec<usize> = (step + 1..steps).collect();
            let backwards: Vec<usize> = (1..=step).rev().collect();
            for (places, [a, b]) in itertools::iproduct!([forwards, backwards], [[0, 2], [2, 0]]) {
                let mut chain = self.clone();
                for place in places {
                    let near = &chain.words[place - 1..];
                    let word = powers.product(&[&powers.over(&near[a], &near[1]), &near[b]]);
                    // Such moves can double the words each time.
                    if word.len() > 2 * (near[1].len() + near[0].len().min(near[2].len())) + 8 {
                        break;
                    }
                    chain.words[place] = word;
                    chain.cited.swap(place - 1, place);
                    all.push(chain.clone().without_detour(place));
                }
            }
        }
        all
    }

    /// Without what lies between two visits to the word at this place.
    fn without_detour(mut self, place: usize) -> Self {
        let is_same = |word: &Letters| *word == self.words[place];
        let first = self.words.iter().position(is_same).unwrap_or(place);
        let last = self.words.iter().rposition(is_same).unwrap_or(place);
        self.words.drain(first..last);
        self.cited.drain(first..last);
        self
    }

    /// The chain backwards, with every word inverted, or with every word multiplied by a letter on one side.
    fn rearrangements(&self, powers: &Powers) -> Vec<Self> {
        let map = |change: &dyn Fn(&[Letter]) -> Letters| Chain {
            words: self.words.iter().map(|word| change(word)).collect(),
            cited: self.cited.clone(),
        };
        let mut all = vec![self.clone().reversed(), map(&|word| powers.inverse(word))];
        for side in [&self.words[0][..], self.end()] {
            if let (Some(first), Some(last)) = (side.first(), side.last()) {
                all.push(map(&|word| powers.product(&[&[first.inverse()], word])));
                all.push(map(&|word| powers.over(word, &[*last])));
            }
        }
        all
    }
}

/// Whether the second word is the first with something put in.
fn is_insertion(before: &[Letter], after: &[Letter]) -> bool {
    let kept = before.iter().zip(after).take_while(|(x, y)| x == y).count();
    after[kept..].ends_with(&before[kept..])
}

impl<Citation> Chain<Citation> {
    pub(super) fn reversed(mut self) -> Self {
        self.words.reverse();
        self.cited.reverse();
        self
    }

    pub(super) fn end(&self) -> &[Letter] {
        self.words.last().map_or(&[], Vec::as_slice)
    }
}
