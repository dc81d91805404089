//! Finds out which of many words can be followed to their ends.
//!
//! The walks take turns, a few letters each and without a branch, so their cache misses overlap.

use super::{Coset, CosetTable};
use crate::algebra::cycles::Column;
use crate::budget::{Budget, Stop};

/// The letters in one turn.
pub(super) const LEAP: usize = 4;
const TICKS_PER_LEAP: u64 = 5;

#[derive(Clone, Copy)]
struct Walk<'a> {
    coset: Coset,
    /// The word's place among those that were added with it.
    tag: u32,
    rest: &'a [[Column; LEAP]],
}

#[derive(Default)]
pub(super) struct Sieve<'a> {
    walks: Vec<Walk<'a>>,
    passed: Vec<u32>,
}

impl<'a> Sieve<'a> {
    /// Adds a walk from the coset along each word.
    #[inline]
    pub(super) fn extend(&mut self, coset: Coset, words: impl Iterator<Item = &'a [Column]>) {
        let walk = |(place, word): (usize, &'a [Column])| Walk {
            coset,
            tag: place as u32,
            rest: word.as_chunks().0,
        };
        self.walks.extend(words.enumerate().map(walk));
    }

    /// The tags, in order, of the walks that meet no unknown entry. The last letters of a word are
    /// not tried unless they make a whole turn.
    #[inline(never)]
    pub(super) fn sift(&mut self, table: &CosetTable, budget: &mut Budget) -> Result<&[u32], Stop> {
        let cells = &table.cells[..];
        let mut walks = &mut self.walks[..];
        self.passed.clear();
        while !walks.is_empty() {
            budget.spend(TICKS_PER_LEAP * walks.len() as u64)?;
            let mut kept = 0;
            for place in 0..walks.len() {
                let Walk { coset, tag, rest } = walks[place];
                let [leap, rest @ ..] = rest else {
                    self.passed.push(tag);
                    continue;
                };
                let coset = leap.iter().fold(coset, |c, x| cells[(c + x.number()) as usize]);
                walks[kept] = Walk { coset, tag, rest };
                kept += usize::from(coset != 0);
            }
            walks = &mut walks[..kept];
        }
        self.walks.clear();
        self.passed.sort_unstable();
        self.passed.dedup();
        Ok(&self.passed)
    }
}
