//! A few cosets that follow a relator side by side, so that their cache misses overlap.

use super::{Coset, CosetTable};
use crate::algebra::cycles::{Column, Rotation};
use crate::budget::{Budget, Stop};
use std::array;

/// As many as fit in the processor's registers.
const LANES: usize = 8;
/// The letters between two tests of whether every lane has met an unknown entry.
const LEAP: usize = 4;
const TICKS_PER_LETTER: u64 = 4;

/// Live cosets in order, and then zeros.
pub(in super::super) struct Block([Coset; LANES]);

impl Block {
    /// The first live cosets from `next` on, which moves past them.
    pub(in super::super) fn take(table: &CosetTable, next: &mut Coset) -> Block {
        let mut cosets = [0; LANES];
        let mut taken = 0;
        while taken < LANES && *next < table.end {
            let is_live = table.is_live(*next);
            cosets[taken] = if is_live { *next } else { 0 };
            taken += usize::from(is_live);
            *next += table.stride();
        }
        Block(cosets)
    }

    /// The cosets, each with its bit in a set of lanes.
    pub(in super::super) fn lanes(&self) -> impl Iterator<Item = (u8, Coset)> {
        (0..LANES).map(|lane| (1 << lane, self.0[lane])).take_while(|(_, coset)| *coset != 0)
    }

    /// The cosets in a set of lanes.
    pub(in super::super) fn among(&self, mut lanes: u8) -> impl Iterator<Item = Coset> {
        std::iter::from_fn(move || {
            let coset = *self.0.get(lanes.trailing_zeros() as usize)?;
            lanes &= lanes - 1;
            Some(coset)
        })
    }

    /// The lanes at which the relator may be open. A block that is not full is not worth the walk.
    pub(in super::super) fn open(
        &self,
        table: &CosetTable,
        relator: &Rotation,
        budget: &mut Budget,
    ) -> Result<u8, Stop> {
        if self.0[LANES - 1] == 0 {
            return Ok(u8::MAX);
        }
        let ends = follow(table, self.0, table.cycles.word(relator), budget)?;
        Ok(lanes_where(|lane| ends[lane] != self.0[lane]))
    }

    /// Those open lanes at which half the relator is known, as it is if a scan changes the table.
    pub(in super::super) fn promising(
        &self,
        table: &CosetTable,
        relator: &Rotation,
        budget: &mut Budget,
    ) -> Result<u8, Stop> {
        let word = table.cycles.word(relator);
        let (head, tail) = word.split_at(word.len() / 2);
        let fronts = follow(table, self.0, head, budget)?;
        let backs =
            follow(table, self.0, &table.cycles.inverse_word(relator)[..tail.len()], budget)?;
        Ok(lanes_where(|lane| fronts[lane] != backs[lane]))
    }
}

#[inline]
fn lanes_where(holds: impl Fn(usize) -> bool) -> u8 {
    (0..LANES).map(|lane| u8::from(holds(lane)) << lane).sum()
}

#[inline(always)]
fn follow(
    table: &CosetTable,
    mut cosets: [Coset; LANES],
    word: &[Column],
    budget: &mut Budget,
) -> Result<[Coset; LANES], Stop> {
    let cells = &table.cells[..];
    let mut letters = 0;
    for column in word {
        cosets = array::from_fn(|lane| cells[(cosets[lane] + column.number()) as usize]);
        letters += 1;
        if letters % LEAP == 0 && cosets.iter().fold(0, |any, coset| any | coset) == 0 {
            break;
        }
    }
    budget.spend(TICKS_PER_LETTER * letters as u64)?;
    Ok(cosets)
}
