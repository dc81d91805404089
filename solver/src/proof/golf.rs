//! Golf: shortens a product of conjugates of relators and keeps its value (Hughes, section 3.7).
//!
//! Write [g] for g·r·g⁻¹. Then [g] = [g·rⁿ], and two neighbours may change places if one is
//! conjugated by the other. Each such move is made if it lowers a conjugator in the shortlex order,
//! so the process ends. It brings conjugates to a common form, in which inverse pairs cancel.

use super::{Consequence, Fact, Facts};
use crate::algebra::letters::{self, product};
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

const TICKS_PER_LETTER: u64 = 12;
const TICKS_PER_MOVE: u64 = 200;

/// A conjugate of a relator, in letters.
struct Spelt {
    conjugate: Consequence<Vec<Letter>>,
    /// Its reduced word.
    value: Vec<Letter>,
}

fn is_shortlex_less(left: &[Letter], right: &[Letter]) -> bool {
    (left.len(), left) < (right.len(), right)
}

struct Golfer<'a> {
    /// Each relator and its inverse.
    relators: FxHashMap<Fact, [Vec<Letter>; 2]>,
    budget: &'a mut Budget,
}

impl Golfer<'_> {
    /// Golf₁: the conjugate, with the least conjugator of the form by · rⁿ.
    fn least_conjugator(
        &mut self,
        mut by: Vec<Letter>,
        fact: Fact,
        inverse: bool,
    ) -> Result<Spelt, Stop> {
        let relator = &self.relators[&fact];
        loop {
            self.budget
                .spend(TICKS_PER_MOVE + TICKS_PER_LETTER * (by.len() + relator[0].len()) as u64)?;
            match relator.iter().map(|r| product(&by, r)).find(|other| is_shortlex_less(other, &by))
            {
                Some(other) => by = other,
                None => break,
            }
        }
        let value = product(&product(&by, &relator[usize::from(inverse)]), &letters::inverse(&by));
        Ok(Spelt { conjugate: Consequence { by, fact, inverse }, value })
    }

    fn conjugate(&mut self, factor: &Spelt, by: &[Letter]) -> Result<Spelt, Stop> {
        let Consequence { by: inner, fact, inverse } = &factor.conjugate;
        self.least_conjugator(product(by, inner), *fact, *inverse)
    }

    /// Golf₂: swaps and cancels neighbours until none can be.
    fn swap_neighbours(&mut self, mut waiting: Vec<Spelt>) -> Result<Vec<Spelt>, Stop> {
        waiting.reverse();
        let mut sorted: Vec<Spelt> = Vec::new();
        while let Some(right) = waiting.pop() {
            let Some(left) = sorted.pop() else {
                sorted.push(right);
                continue;
            };
            let undone = letters::inverse(&right.value);
            if left.value == undone {
                continue;
            }
            let moved = self.conjugate(&right, &left.value)?;
            if is_shortlex_less(&moved.conjugate.by, &right.conjugate.by) {
                waiting.extend([left, moved]);
                continue;
            }
            let moved = self.conjugate(&left, &undone)?;
            if is_shortlex_less(&moved.conjugate.by, &left.conjugate.by) {
                waiting.extend([moved, right]);
            } else {
                sorted.extend([left, right]);
            }
        }
        Ok(sorted)
    }

    /// Cancels each conjugate against an inverse that is not its neighbour, which conjugates the
    /// factors between them. Pairs do not overlap.
    fn cancel_distant(&mut self, factors: Vec<Spelt>) -> Result<Vec<Spelt>, Stop> {
        let mut kept: Vec<Spelt> = Vec::new();
        let mut awaited: FxHashMap<Vec<Letter>, usize> = FxHashMap::default();
        for factor in factors {
            self.budget.spend(TICKS_PER_MOVE + TICKS_PER_LETTER * factor.value.len() as u64)?;
            let Some(&place) = awaited.get(&factor.value) else {
                awaited.insert(letters::inverse(&factor.value), kept.len());
                kept.push(factor);
                continue;
            };
            let between = kept.split_off(place);
            for inner in &between[1..] {
                kept.push(self.conjugate(inner, &between[0].value)?);
            }
            awaited.clear();
        }
        Ok(kept)
    }
}

/// A product with the same value and no more factors.
pub(super) fn golf(
    facts: &Facts,
    conjugates: &[Consequence],
    budget: &mut Budget,
) -> Result<Vec<Consequence>, Stop> {
    let mut golfer = Golfer { relators: FxHashMap::default(), budget };
    let mut factors = Vec::new();
    for Consequence { by, fact, inverse } in conjugates {
        if let Entry::Vacant(entry) = golfer.relators.entry(*fact) {
            let relator = facts.word(*fact).spell()?;
            let undone = letters::inverse(&relator);
            entry.insert([relator, undone]);
        }
        factors.push(golfer.least_conjugator(by.spell()?, *fact, *inverse)?);
    }
    loop {
        factors = golfer.swap_neighbours(factors)?;
        let count = factors.len();
        factors = golfer.cancel_distant(factors)?;
        if factors.len() == count {
            let in_syllables = |Spelt { conjugate, .. }| {
                Consequence::new(
                    Word::from_letters(&conjugate.by),
                    conjugate.fact,
                    conjugate.inverse,
                )
            };
            return Ok(factors.into_iter().map(in_syllables).collect());
        }
    }
}
