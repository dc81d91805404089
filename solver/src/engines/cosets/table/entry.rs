//! Scans the cycles through one entry.
//!
//! A plain scan stops at an unknown entry, which the processor can neither foresee nor look past.
//! Row 0 is all zeros, so the walks along a short cycle run on without a branch, and the cache
//! misses of several cycles overlap.

use super::preferred::Preferred;
use super::{Coset, CosetTable};
use crate::algebra::cycles::{Column, Cycles, Rotation};
use crate::budget::{Budget, Stop};
use std::hint::select_unpredictable;

/// A cycle of up to this many letters is short.
pub(super) const SHORT: usize = 16;

/// The cosets along a walk. Those beyond an unknown entry are 0.
type Trail = [Coset; SHORT];

/// A relator's cycle through an entry c·x = d.
pub(super) struct Cycle<'a> {
    /// The rest of the cycle, from d to c.
    pub(super) ahead: &'a [Column],
    /// Its inverse, from c to d.
    pub(super) behind: &'a [Column],
    rotation: &'a Rotation,
    is_returning: bool,
    /// How many letters of `ahead` lead to the start of the unrotated relator.
    base: u32,
}

impl<'a> Cycle<'a> {
    /// That of a rotation which starts at c, with x.
    pub(super) fn leaving(cycles: &'a Cycles, rotation: &'a Rotation) -> Cycle<'a> {
        let ahead = &cycles.word(rotation)[1..];
        let behind = &cycles.inverse_word(rotation)[..ahead.len()];
        let base = ahead.len() as u32 - rotation.turn;
        Cycle { ahead, behind, rotation, is_returning: false, base }
    }

    /// That of a rotation which starts at d, with x⁻¹.
    pub(super) fn returning(cycles: &'a Cycles, rotation: &'a Rotation) -> Cycle<'a> {
        let Cycle { ahead: behind, behind: ahead, .. } = Cycle::leaving(cycles, rotation);
        Cycle { ahead, behind, rotation, is_returning: true, base: rotation.turn }
    }
}

/// The entry from·column = to. Once `from` is dead, its scans do nothing.
pub(super) struct Entry<'t, 'a> {
    pub(super) table: &'t mut CosetTable<'a>,
    pub(super) preferred: &'t mut Preferred,
    pub(super) from: Coset,
    pub(super) column: Column,
    pub(super) to: Coset,
}

impl Entry<'_, '_> {
    #[inline]
    pub(super) fn scan(&mut self, cycle: &Cycle, budget: &mut Budget) -> Result<(), Stop> {
        if self.table.is_live(self.from) {
            let coset = if cycle.is_returning { self.to } else { self.from };
            let gap = self.table.scan(coset, cycle.rotation, budget)?;
            if gap.width() == 2 {
                let column = self.table.cycles.word(cycle.rotation)[gap.from];
                self.preferred.add_if(true, gap.front, column);
            }
            self.to = self.table.get(self.from, self.column);
        }
        Ok(())
    }

    /// `LEAF` says that no cycle goes on from `to`. If these scans give it a way on, that entry is a
    /// deduction itself.
    #[inline]
    pub(super) fn scan_short<const LEAF: bool>(
        &mut self,
        mut cycles: &[Cycle],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while self.table.is_live(self.from)
            && let Some(place) = self.glance_at_each::<LEAF>(cycles)
        {
            self.scan(&cycles[place], budget)?;
            cycles = &cycles[place + 1..];
        }
        Ok(())
    }

    /// Stops at the first cycle that needs a plain scan. It is a function of its own so that the
    /// walks have the registers to themselves.
    #[inline(never)]
    fn glance_at_each<const LEAF: bool>(&mut self, cycles: &[Cycle]) -> Option<usize> {
        let trails = &mut [[self.to; SHORT], [self.from; SHORT]];
        for (place, cycle) in cycles.iter().enumerate() {
            // A constant length unrolls the walks.
            let needs_scan = match cycle.ahead.len() {
                0 => true,
                2 => self.glance::<LEAF>(cycle, 2, trails),
                3 => self.glance::<LEAF>(cycle, 3, trails),
                4 => self.glance::<LEAF>(cycle, 4, trails),
                5 => self.glance::<LEAF>(cycle, 5, trails),
                6 => self.glance::<LEAF>(cycle, 6, trails),
                7 => self.glance::<LEAF>(cycle, 7, trails),
                8 => self.glance::<LEAF>(cycle, 8, trails),
                9 => self.glance::<LEAF>(cycle, 9, trails),
                length => self.glance::<LEAF>(cycle, length, trails),
            };
            if needs_scan {
                return Some(place);
            }
        }
        None
    }

    /// Fills a gap of one letter, and notes one of two. It says whether the cycle shows a
    /// coincidence, which it leaves to a plain scan.
    #[inline(always)]
    fn glance<const LEAF: bool>(
        &mut self,
        cycle: &Cycle,
        length: usize,
        [fronts, backs]: &mut [Trail; 2],
    ) -> bool {
        let cells = &self.table.cells[..];
        let step = |coset: Coset, column: &Column| cells[(coset + column.number()) as usize];
        let (ahead, behind) = (&cycle.ahead[..length], &cycle.behind[..length]);
        if LEAF && let [start @ .., last_but_one, _] = behind {
            let back = start.iter().fold(self.from, step);
            if step(back, last_but_one) == 0 {
                self.preferred.add_if(back != 0, self.to, ahead[0]);
                return false;
            }
        }
        // An entry that a scan adds often leaves a young coset, whose row is nearly empty.
        if !LEAF
            && let [start @ .., last_but_one, _] = ahead
            && step(self.from, &behind[0]) == 0
        {
            let front = start.iter().fold(self.to, step);
            if step(front, last_but_one) == 0 {
                self.preferred.add_if(front != 0, front, *last_but_one);
                return false;
            }
        }
        let (mut front, mut back) = (self.to, self.from);
        let (mut forwards, mut backwards) = (0, 0);
        for place in 0..length {
            (front, back) = (step(front, &ahead[place]), step(back, &behind[place]));
            (fronts[place + 1], backs[place + 1]) = (front, back);
            forwards += usize::from(front != 0);
            backwards += usize::from(back != 0);
        }
        let known = forwards + backwards;
        self.preferred.add_if(
            known + 2 == length,
            fronts[forwards],
            ahead[forwards.min(length - 1)],
        );
        // One branch passes over both a closed cycle and a wide gap.
        if select_unpredictable(front == self.from, 0, known + 1) < length {
            return false;
        }
        if known >= length {
            return true;
        }
        // Just one of the two walks reached the base.
        let base = fronts[cycle.base as usize].max(backs[length - cycle.base as usize]);
        self.table.log_scan(base, cycle.rotation);
        self.table.link(fronts[forwards], ahead[forwards], backs[backwards]);
        false
    }
}
