//! Merges two cosets, and all that must then be merged. The earlier of two survives.

use super::{Coset, CosetTable, DEAD};
use crate::algebra::cycles::Column;
use crate::budget::{Budget, Stop};
use std::hint::{black_box, select_unpredictable};

/// A table of fewer cells stays in the cache.
const CACHED_CELLS: Coset = 1 << 22;
/// The neighbours of this many dying cosets are fetched together.
const BATCH: usize = 32;
const TICKS_PER_CELL: u64 = 8;

impl CosetTable<'_> {
    /// Both cosets are live.
    pub(super) fn coincide(
        &mut self,
        first: Coset,
        second: Coset,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.merge(first, second);
        let mut done: usize = 0;
        while let Some(&dead) = self.dying.get(done) {
            if self.end > CACHED_CELLS
                && done.is_multiple_of(BATCH)
                && let Some(batch) = self.dying[done..].first_chunk()
            {
                self.fetch_neighbours(batch);
            }
            done += 1;
            budget.spend(TICKS_PER_CELL * u64::from(self.stride()))?;
            self.bequeath(dead);
        }
        self.dying.clear();
        Ok(())
    }

    /// Reads the rows that `bequeath` will need. Here no branch waits for one, so they come at once.
    #[inline(never)]
    fn fetch_neighbours(&self, dying: &[Coset; BATCH]) {
        // A row may start in another cache line than its status.
        let fetch = |coset: Coset| self.cells[coset as usize] ^ self.get(coset, self.status());
        let heirs = dying.map(|dead| self.get(dead, self.status()) & !DEAD);
        let mut sum = dying.iter().chain(&heirs).fold(0, |sum, coset| sum ^ fetch(*coset));
        for (dead, heir) in dying.iter().zip(heirs) {
            for (target, known) in self.row(*dead).iter().zip(self.row(heir)) {
                sum ^= fetch(*target) ^ fetch(select_unpredictable(*target == 0, 0, *known));
            }
        }
        black_box(sum);
    }

    /// Moves the entries of a dead coset to its survivor.
    #[inline]
    fn bequeath(&mut self, dead: Coset) {
        for start in (0..self.columns).step_by(u32::BITS as usize) {
            // A set of bits spares a branch at each column, which the processor could not foresee.
            let entries = self.row(dead)[start as usize..].iter().take(u32::BITS as usize);
            let mut known = entries.rfold(0, |bits, entry| 2 * bits + u32::from(*entry != 0));
            while known != 0 {
                self.move_entry(dead, Column::new(start + known.trailing_zeros()));
                known &= known - 1;
            }
        }
    }

    #[inline]
    fn move_entry(&mut self, dead: Coset, column: Column) {
        let target = self.get(dead, column);
        // A loop is two entries of the row, and moves with the first.
        if target == 0 {
            return;
        }
        let inverse = self.cycles.inverse[column];
        self.put(target, inverse, 0);
        let from = self.survivor(dead);
        let to = self.survivor(target);
        match (self.get(from, column), self.get(to, inverse)) {
            (0, 0) => self.link(from, column, to),
            (0, known) => self.merge(from, known),
            (known, _) => self.merge(to, known),
        }
    }

    /// The first coset is live.
    #[inline(always)]
    fn merge(&mut self, first: Coset, second: Coset) {
        let second = self.survivor(second);
        if first != second {
            self.put(first.max(second), self.status(), DEAD | first.min(second));
            self.dying.push(first.max(second));
            self.live -= 1;
        }
    }

    /// It halves the path that it follows.
    #[inline(always)]
    fn survivor(&mut self, mut coset: Coset) -> Coset {
        while !self.is_live(coset) {
            let heir = self.get(coset, self.status()) & !DEAD;
            if self.is_live(heir) {
                return heir;
            }
            let next = self.get(heir, self.status());
            self.put(coset, self.status(), next);
            coset = next & !DEAD;
        }
        coset
    }
}
