//! Golf: shortens a product of conjugates of relators and keeps its value (Hughes, section 3.7).
//!
//! Write [g] for g·r·g⁻¹. Then [g] = [g·rⁿ], and two neighbours may change places if one is
//! conjugated by the other. Each such move is made if it lowers a conjugator in the shortlex order,
//! so the process ends. It brings conjugates to a common form, in which inverse pairs cancel.

use super::{Conjugate, Fact, Facts};
use crate::algebra::Word;
use crate::algebra::letters::{self, Letter};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

const LETTER_TICKS: u64 = 12;
const MOVE_TICKS: u64 = 200;

struct Factor {
    by: Vec<Letter>,
    fact: Fact,
    inverse: bool,
    /// The conjugate, written out.
    value: Vec<Letter>,
}

fn product(left: &[Letter], right: &[Letter]) -> Vec<Letter> {
    let cancelled = left.iter().rev().zip(right).take_while(|(x, y)| **x == *y ^ 1).count();
    [&left[..left.len() - cancelled], &right[cancelled..]].concat()
}

fn less(left: &[Letter], right: &[Letter]) -> bool {
    (left.len(), left) < (right.len(), right)
}

struct Course<'a> {
    /// Each relator and its inverse.
    relators: FxHashMap<Fact, [Vec<Letter>; 2]>,
    budget: &'a mut Budget,
}

impl Course<'_> {
    /// Golf₁: the conjugate, with the least conjugator of the form by · rⁿ.
    fn factor(&mut self, mut by: Vec<Letter>, fact: Fact, inverse: bool) -> Result<Factor, Stop> {
        let relator = &self.relators[&fact];
        loop {
            self.budget.spend(MOVE_TICKS + LETTER_TICKS * (by.len() + relator[0].len()) as u64)?;
            match relator.iter().map(|r| product(&by, r)).find(|other| less(other, &by)) {
                Some(other) => by = other,
                None => break,
            }
        }
        let value = product(&product(&by, &relator[usize::from(inverse)]), &letters::inverse(&by));
        Ok(Factor { by, fact, inverse, value })
    }

    fn conjugate(&mut self, factor: &Factor, by: &[Letter]) -> Result<Factor, Stop> {
        self.factor(product(by, &factor.by), factor.fact, factor.inverse)
    }

    /// Golf₂: swaps and cancels neighbours until none can be.
    fn settle(&mut self, mut waiting: Vec<Factor>) -> Result<Vec<Factor>, Stop> {
        waiting.reverse();
        let mut settled: Vec<Factor> = Vec::new();
        while let Some(right) = waiting.pop() {
            let Some(left) = settled.pop() else {
                settled.push(right);
                continue;
            };
            let undone = letters::inverse(&right.value);
            if left.value == undone {
                continue;
            }
            let moved = self.conjugate(&right, &left.value)?;
            if less(&moved.by, &right.by) {
                waiting.extend([left, moved]);
                continue;
            }
            let moved = self.conjugate(&left, &undone)?;
            if less(&moved.by, &left.by) {
                waiting.extend([moved, right]);
            } else {
                settled.extend([left, right]);
            }
        }
        Ok(settled)
    }

    /// Cancels each conjugate against an inverse that is not its neighbour, which conjugates the
    /// factors between them. Pairs do not overlap.
    fn cancel_distant(&mut self, factors: Vec<Factor>) -> Result<Vec<Factor>, Stop> {
        let mut kept: Vec<Factor> = Vec::new();
        let mut awaited: FxHashMap<Vec<Letter>, usize> = FxHashMap::default();
        for factor in factors {
            self.budget.spend(MOVE_TICKS + LETTER_TICKS * factor.value.len() as u64)?;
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
    conjugates: &[Conjugate],
    budget: &mut Budget,
) -> Result<Vec<Conjugate>, Stop> {
    let mut course = Course { relators: FxHashMap::default(), budget };
    let mut factors = Vec::new();
    for (by, fact, inverse) in conjugates {
        if let Entry::Vacant(entry) = course.relators.entry(*fact) {
            let relator = facts.word(*fact).spell()?;
            let undone = letters::inverse(&relator);
            entry.insert([relator, undone]);
        }
        factors.push(course.factor(by.spell()?, *fact, *inverse)?);
    }
    loop {
        factors = course.settle(factors)?;
        let count = factors.len();
        factors = course.cancel_distant(factors)?;
        if factors.len() == count {
            let store = |f: Factor| (Word::from_letters(&f.by), f.fact, f.inverse);
            return Ok(factors.into_iter().map(store).collect());
        }
    }
}
