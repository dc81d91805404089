//! Which move comes next: the strategies of Haselgrove, Leech and Trotter (HLT) and of Felsch,
//! with the preferred definitions of Havas.
//!
//! Both work through the cosets in order, so an enumeration of finite index always ends.

use super::table::{Block, Coset, CosetTable, Deducer};
use crate::algebra::cycles::{Column, Cycles, Rotation};
use crate::budget::{Budget, Stop};

/// HLT first looks ahead at this many live cosets.
const FIRST_LOOKAHEAD: usize = 1 << 16;
/// Felsch's strategy closes every relator at one coset after this many definitions, so that long
/// relators have their say early.
const DEFINITIONS_PER_ROW: u32 = 1000;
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
    /// So are this many entries at the start of that row, if it is live.
    known: usize,
    /// Felsch's strategy makes one when it starts.
    deducer: Option<Box<Deducer<'a>>>,
    definitions_left: u32,
    lookahead_at: usize,
    /// Whether deductions were dropped, which looking ahead must make good.
    has_dropped: bool,
    /// For each relator, the lanes of the block at which it is open.
    lanes: Vec<u8>,
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(cycles: &'a Cycles, style: Style) -> Enumerator<'a> {
        let mut table = CosetTable::new(cycles);
        table.deductions = (style == Style::Felsch).then(Vec::new);
        Enumerator {
            closed: table.stride(),
            filled: table.stride(),
            known: 0,
            table,
            cycles,
            style,
            deducer: None,
            definitions_left: 0,
            lookahead_at: FIRST_LOOKAHEAD,
            has_dropped: false,
            lanes: Vec::new(),
        }
    }

    /// Works for about that many ticks, and says whether the table is finished. It is then compact.
    pub(super) fn advance(&mut self, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let until = budget.used().saturating_add(ticks);
        if self.style == Style::Felsch && self.deducer.is_none() {
            self.deducer = Some(Box::new(Deducer::new(&mut self.table, budget)?));
        }
        while budget.used() < until {
            self.deduce(budget)?;
            let end = self.table.end;
            let half_dead = end as usize > 2 * self.table.live * self.table.stride() as usize;
            if self.closed.max(self.filled) == end || (half_dead && end > MIN_CELLS) {
                self.compact(budget)?;
            }
            match self.style {
                _ if self.has_dropped => self.look_ahead(budget)?,
                _ if self.closed.max(self.filled) == self.table.end => return Ok(true),
                Style::Hlt if self.table.live > self.lookahead_at => self.look_ahead(budget)?,
                Style::Hlt => self.close_block(budget)?,
                Style::Felsch if self.definitions_left > 0 => self.define_one(budget)?,
                Style::Felsch => self.close_next_row(budget)?,
            }
        }
        Ok(false)
    }

    fn compact(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if self.table.live < self.table.rows() {
            budget.spend(2 * u64::from(self.table.end))?;
            self.table.compact(&mut [&mut self.closed, &mut self.filled]);
            self.known = 0;
            if let Some(deducer) = &mut self.deducer {
                deducer.preferred.clear();
            }
        }
        Ok(())
    }

    /// Most relators are closed already when a row's turn comes, and a block finds those fast.
    fn close_block(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let block = Block::take(&self.table, &mut self.closed);
        let mut open = std::mem::take(&mut self.lanes);
        open.clear();
        for relator in &self.cycles.relators {
            open.push(block.open(&self.table, relator, budget)?);
        }
        for (lane, coset) in block.lanes() {
            let relators =
                self.cycles.relators.iter().zip(&open).filter(|(_, open)| *open & lane != 0);
            self.close_row(coset, relators.map(|(relator, _)| relator), budget)?;
        }
        self.lanes = open;
        Ok(())
    }

    fn close_next_row(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let coset = self.closed;
        self.closed += self.table.stride();
        self.definitions_left = DEFINITIONS_PER_ROW;
        self.close_row(coset, self.cycles.relators.iter(), budget)
    }

    fn close_row(
        &mut self,
        coset: Coset,
        relators: impl Iterator<Item = &'a Rotation>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.spend(u64::from(self.table.stride()))?;
        for relator in relators {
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
        let mut next = self.closed;
        while next < self.table.end {
            let block = Block::take(&self.table, &mut next);
            for relator in &self.cycles.relators {
                let promising = block.promising(&self.table, relator, budget)?;
                for coset in block.among(promising) {
                    if self.table.is_live(coset) {
                        self.table.scan(coset, relator, budget)?;
                    }
                }
            }
        }
        self.has_dropped = false;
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
            if table.is_live(self.filled) {
                let rest = &table.row(self.filled)[self.known..];
                if let Some(place) = rest.iter().position(|entry| *entry == 0) {
                    self.known += place;
                    return Some((self.filled, Column::at(self.known)));
                }
            }
            self.known = 0;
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
        let preferred = &mut self.deducer.as_mut()?.preferred;
        std::iter::from_fn(|| preferred.pop_oldest())
            .find(|&(coset, column)| table.is_live(coset) && table.get(coset, column) == 0)
    }

    #[inline]
    fn deduce(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if let Some(deducer) = &mut self.deducer {
            self.has_dropped |= !deducer.deduce(&mut self.table, budget)?;
        }
        Ok(())
    }
}
