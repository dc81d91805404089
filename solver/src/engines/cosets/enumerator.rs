//! Which move comes next: the strategies of Haselgrove, Leech and Trotter (HLT) and of Felsch,
//! with the preferred definitions of Havas.
//!
//! Both work through the cosets in order, so an enumeration of finite index always ends.

use super::table::{Coset, CosetTable};
use crate::algebra::cycles::{Column, Cycles, Rotation};
use crate::budget::{Budget, Stop};
use std::collections::VecDeque;

/// HLT first looks ahead at this many live cosets.
const FIRST_LOOKAHEAD: usize = 1 << 16;
/// Felsch's strategy closes every relator at one coset after this many definitions, so that long
/// relators have their say early.
const DEFINITIONS_PER_ROW: u32 = 1000;
/// How many gaps of two letters are remembered.
const PREFERRED: usize = 256;
/// A smaller table is not worth compacting.
const MIN_CELLS: Coset = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    /// Close every relator at each coset in turn.
    Hlt,
    /// Make one definition at a time, and draw all its consequences.
    Felsch,
}

pub(super) struct Enumerator<'a> {
    pub(super) table: CosetTable<'a>,
    cycles: &'a Cycles,
    style: Style,
    /// Every relator closes at each coset before this one.
    closed: Coset,
    /// Every entry is known in the rows before this one.
    filled: Coset,
    /// Entries whose definition would close a cycle at once.
    preferred: VecDeque<(Coset, Column)>,
    definitions_left: u32,
    lookahead_at: usize,
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(cycles: &'a Cycles, style: Style) -> Enumerator<'a> {
        let mut table = CosetTable::new(cycles);
        table.deductions = (style == Style::Felsch).then(Vec::new);
        Enumerator {
            closed: table.stride(),
            filled: table.stride(),
            table,
            cycles,
            style,
            preferred: VecDeque::new(),
            definitions_left: 0,
            lookahead_at: FIRST_LOOKAHEAD,
        }
    }

    /// Works for about that many ticks, and says whether the table is finished. It is then compact.
    pub(super) fn advance(&mut self, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let until = budget.used().saturating_add(ticks);
        while budget.used() < until {
            self.deduce(budget)?;
            let end = self.table.end;
            let stride = self.table.stride();
            let finished = self.closed.max(self.filled) == end;
            let half_dead = end as usize > 2 * self.table.live * stride as usize;
            if finished || (half_dead && end > MIN_CELLS) {
                budget.spend(2 * u64::from(end))?;
                self.table.compact(&mut [&mut self.closed, &mut self.filled]);
                self.preferred.clear();
            }
            match self.style {
                _ if self.closed.max(self.filled) == self.table.end => return Ok(true),
                Style::Hlt if self.table.live > self.lookahead_at => self.look_ahead(budget)?,
                Style::Felsch if self.definitions_left > 0 => self.define_one(budget)?,
                _ => self.close_row(budget)?,
            }
        }
        Ok(false)
    }

    fn close_row(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let coset = self.closed;
        self.closed += self.table.stride();
        self.definitions_left = DEFINITIONS_PER_ROW;
        budget.spend(u64::from(self.table.stride()))?;
        for relator in &self.cycles.relators {
            if !self.table.is_live(coset) {
                return Ok(());
            }
            self.table.fill(coset, relator, budget)?;
            self.deduce(budget)?;
        }
        if self.table.is_live(coset) {
            for column in Column::first(self.table.columns) {
                self.table.define(coset, column, budget)?;
            }
        }
        Ok(())
    }

    /// Scans every relator at every open coset without defining any.
    fn look_ahead(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for coset in (self.closed..self.table.end).step_by(self.table.stride() as usize) {
            for relator in &self.cycles.relators {
                if self.table.is_live(coset) {
                    self.table.scan(coset, relator, budget)?;
                }
            }
        }
        self.lookahead_at = self.lookahead_at.max(3 * self.table.live);
        Ok(())
    }

    fn define_one(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Some(first) = self.first_unknown() else { return Ok(()) };
        let (coset, column) = self.next_preferred().unwrap_or(first);
        self.definitions_left -= 1;
        self.table.define(coset, column, budget).map(drop)
    }

    fn first_unknown(&mut self) -> Option<(Coset, Column)> {
        let table = &self.table;
        while self.filled < table.end {
            if table.is_live(self.filled)
                && let Some(column) =
                    Column::first(table.columns).find(|x| table.get(self.filled, *x) == 0)
            {
                return Some((self.filled, column));
            }
            self.filled += table.stride();
        }
        None
    }

    /// Preferred definitions may run only so far ahead of the full rows, or they might never end.
    fn next_preferred(&mut self) -> Option<(Coset, Column)> {
        let table = &self.table;
        let fill_factor = 5 * (u64::from(table.columns) + 2) / 4;
        if u64::from(self.filled) * fill_factor < u64::from(table.end) {
            return None;
        }
        std::iter::from_fn(|| self.preferred.pop_front())
            .find(|&(coset, column)| table.is_live(coset) && table.get(coset, column) == 0)
    }

    /// Scans every cycle through each new entry.
    fn deduce(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let cycles = self.cycles;
        while let Some((from, column)) = self.table.deductions.as_mut().and_then(Vec::pop) {
            self.scan_all(from, &cycles.leaving[column], budget)?;
            // If the coset died, its entries that were new to the survivor are deductions again.
            if self.table.is_live(from) {
                let inverse = cycles.inverse[column];
                self.scan_all(self.table.get(from, column), &cycles.returning[inverse], budget)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn scan_all(
        &mut self,
        coset: Coset,
        rotations: &[Rotation],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for rotation in rotations {
            if !self.table.is_live(coset) {
                break;
            }
            let gap = self.table.scan(coset, rotation, budget)?;
            if gap.width() == 2 {
                self.prefer(gap.front, self.cycles.word(rotation)[gap.from]);
            }
        }
        Ok(())
    }

    fn prefer(&mut self, coset: Coset, column: Column) {
        if self.preferred.len() == PREFERRED {
            self.preferred.pop_front();
        }
        self.preferred.push_back((coset, column));
    }
}
