//! The coset table, with its three moves: define, scan and merge (Todd and Coxeter; the routines
//! follow chapter 5 of Holt, Eick and O'Brien's Handbook of Computational Group Theory).
//!
//! A coset is the offset of its row, and 0 is an unknown entry. Between moves, c·x = d exactly
//! when d·x⁻¹ = c, and no live row names a dead coset. Every move that changes the table is logged
//! as the checker replays it.

mod block;
mod coincidence;
mod deducer;
mod entry;
mod preferred;
mod sieve;

pub(super) use block::Block;
pub(super) use deducer::Deducer;

use crate::algebra::Permutation;
use crate::algebra::cycles::{Column, Cycles, Rotation};
use crate::budget::{Budget, Stop};

pub(super) type Coset = u32;

/// The cell after a row's entries holds the coset's number in the log, or this bit and the coset
/// that it was merged into.
const DEAD: u32 = 1 << 31;
/// The table grows by an eighth, within these bounds on the cells. New rows are then still in the
/// cache when they are used, and few pages are touched in vain.
const MIN_GROWTH: usize = 1 << 10;
const MAX_GROWTH: usize = 1 << 15;
const TICKS_PER_SCAN: u64 = 8;
const TICKS_PER_STEP: u64 = 2;
const TICKS_PER_MOVE: u64 = 12;
/// A row of more columns than this costs mostly page faults.
const NARROW: u32 = 16;
const TICKS_PER_WIDE_COLUMN: u64 = 2;
/// The permutations are read off this many rows at a time, while those are in the cache.
const CACHED_ROWS: usize = 1 << 8;

/// How far a word leads from a coset: forwards over `..from` to `front`, and backwards over `to..`
/// to `back`.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    front: Coset,
    from: usize,
    back: Coset,
    to: usize,
}

impl Gap {
    #[inline]
    fn around(coset: Coset, word: &[Column]) -> Gap {
        Gap { front: coset, from: 0, back: coset, to: word.len() }
    }

    #[inline]
    fn width(&self) -> usize {
        self.to - self.from
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.width() == 0 && self.front == self.back
    }
}

pub(super) struct CosetTable<'a> {
    cycles: &'a Cycles,
    pub(super) columns: u32,
    cells: Vec<u32>,
    /// Where the next row goes.
    pub(super) end: Coset,
    pub(super) live: usize,
    pub(super) defined: u32,
    /// New entries whose consequences are not yet drawn, if they are being kept.
    pub(super) deductions: Option<Vec<(Coset, Column)>>,
    /// The newest coset while it has only the entry that defined it, or 0.
    leaf: Coset,
    dying: Vec<Coset>,
    pub(super) moves: Vec<(i32, u32)>,
    last_logged: u32,
    /// Bytes that the search holds outside the table.
    pub(super) other_bytes: usize,
    /// Those of the cycles that a `Deducer` lists for this table.
    deducer_bytes: usize,
}

impl<'a> CosetTable<'a> {
    pub(super) fn new(cycles: &'a Cycles) -> CosetTable<'a> {
        let columns = cycles.columns() as u32;
        CosetTable {
            cycles,
            columns,
            cells: vec![0; 2 * (columns as usize + 1)],
            end: 2 * (columns + 1),
            live: 1,
            defined: 1,
            deductions: None,
            leaf: 0,
            dying: Vec::new(),
            moves: Vec::new(),
            last_logged: 0,
            other_bytes: 0,
            deducer_bytes: 0,
        }
    }

    /// The distance between rows, which is also the coset of the subgroup itself.
    #[inline]
    pub(super) fn stride(&self) -> u32 {
        self.columns + 1
    }

    /// The cell after a row's entries.
    #[inline]
    fn status(&self) -> Column {
        Column::new(self.columns)
    }

    pub(super) fn rows(&self) -> usize {
        (self.end / self.stride() - 1) as usize
    }

    pub(super) fn bytes(&self) -> usize {
        4 * self.cells.len() + 8 * self.moves.len() + self.deducer_bytes
    }

    #[inline]
    pub(super) fn get(&self, coset: Coset, column: Column) -> Coset {
        self.cells[(coset + column.number()) as usize]
    }

    #[inline]
    pub(super) fn row(&self, coset: Coset) -> &[Coset] {
        &self.cells[coset as usize..][..self.columns as usize]
    }

    #[inline]
    pub(super) fn is_live(&self, coset: Coset) -> bool {
        self.get(coset, self.status()) & DEAD == 0
    }

    /// Where the word leads, or 0.
    pub(super) fn follow(&self, coset: Coset, word: &[Column]) -> Coset {
        // Row 0 is all zeros, so an unknown entry stays unknown.
        word.iter().fold(coset, |coset, column| self.get(coset, *column))
    }

    /// Defines the entry if it is unknown, and gives it.
    #[inline]
    pub(super) fn define(
        &mut self,
        coset: Coset,
        column: Column,
        budget: &mut Budget,
    ) -> Result<Coset, Stop> {
        if self.get(coset, column) == 0 {
            self.log(coset, self.cycles.letter[column].number());
            self.new_coset(coset, column, budget)?;
        }
        Ok(self.get(coset, column))
    }

    /// Makes a generator of the subgroup fix the first coset. A replay does so without the log.
    pub(super) fn fix_subgroup(
        &mut self,
        word: &[Column],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let gap = self.narrow(Gap::around(self.stride(), word), word);
        self.close(gap, word, budget)
    }

    /// Closes a relator at a coset, with as many new cosets as that takes.
    #[inline]
    pub(super) fn fill(
        &mut self,
        coset: Coset,
        relator: &Rotation,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let word = self.cycles.word(relator);
        budget.spend(TICKS_PER_SCAN + TICKS_PER_STEP * word.len() as u64)?;
        let gap = self.narrow(Gap::around(coset, word), word);
        if gap.is_closed() {
            return Ok(());
        }
        self.log_scan(coset, relator);
        self.close(gap, word, budget)
    }

    /// Closes a rotation at a coset if that takes no new coset. Gives the gap that it found.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        coset: Coset,
        rotation: &Rotation,
        budget: &mut Budget,
    ) -> Result<Gap, Stop> {
        let word = self.cycles.word(rotation);
        let gap = self.narrow(Gap::around(coset, word), word);
        budget.spend(TICKS_PER_SCAN + TICKS_PER_STEP * (word.len() - gap.width()) as u64)?;
        if gap.width() <= 1 && !gap.is_closed() {
            self.log_scan(self.base(coset, rotation, &gap), rotation);
            self.close(gap, word, budget)?;
        }
        Ok(gap)
    }

    /// Drops the dead rows and keeps the order of the rest. Each mark moves to the first live coset
    /// from it on. No deduction may be waiting.
    pub(super) fn compact(&mut self, marks: &mut [&mut Coset]) {
        self.leaf = 0;
        let stride = self.stride();
        let row_of = self.row_numbers();
        let mut moved = vec![0; self.rows() + 2];
        let mut next = stride;
        for (row, place) in moved.iter_mut().enumerate().skip(1) {
            *place = next;
            let coset = row as u32 * stride;
            next += stride * u32::from(coset < self.end && self.is_live(coset));
        }
        for coset in (stride..self.end).step_by(stride as usize) {
            if self.is_live(coset) {
                let place = moved[row_of(coset)];
                for column in Column::first(self.columns) {
                    self.put(place, column, moved[row_of(self.get(coset, column))]);
                }
                self.put(place, self.status(), self.get(coset, self.status()));
            }
        }
        marks.iter_mut().for_each(|mark| **mark = moved[row_of(**mark)]);
        self.cells[next as usize..self.end as usize].fill(0);
        self.end = next;
    }

    /// The permutation of each generator, for a table that is full and compact.
    pub(super) fn permutations(&self) -> Vec<Permutation> {
        let stride = self.stride() as usize;
        let row_of = self.row_numbers();
        let empty = |_| Vec::with_capacity(self.live);
        let mut images: Vec<Vec<u32>> = self.cycles.of_generators().map(empty).collect();
        for rows in self.cells[stride..self.end as usize].chunks(CACHED_ROWS * stride) {
            for (images, x) in images.iter_mut().zip(self.cycles.of_generators()) {
                images.extend(rows.chunks_exact(stride).map(|row| row_of(row[x]) as u32 - 1));
            }
        }
        images.into_iter().map(Permutation::from).collect()
    }

    /// Divides a coset by the stride. Multiplying is faster, and exact for a multiple below 2³².
    fn row_numbers(&self) -> impl Fn(Coset) -> usize + use<> {
        let reciprocal = (1u64 << 32).div_ceil(self.stride().into());
        move |coset| ((u64::from(coset) * reciprocal) >> 32) as usize
    }

    #[inline]
    fn put(&mut self, coset: Coset, column: Column, value: u32) {
        self.cells[(coset + column.number()) as usize] = value;
    }

    #[inline]
    fn link(&mut self, from: Coset, column: Column, to: Coset) {
        self.put(from, column, to);
        self.put(to, self.cycles.inverse[column], from);
        self.leaf = 0;
        if let Some(deductions) = &mut self.deductions {
            deductions.push((from, column));
        }
    }

    #[inline(always)]
    fn new_coset(&mut self, from: Coset, column: Column, budget: &mut Budget) -> Result<(), Stop> {
        let coset = self.end;
        if (coset + self.stride()) as usize > self.cells.len() {
            self.grow(budget)?;
        }
        self.end += self.stride();
        self.put(coset, self.status(), self.defined);
        self.defined += 1;
        self.live += 1;
        self.link(from, column, coset);
        self.leaf = coset;
        let wide = u64::from(self.columns.saturating_sub(NARROW));
        budget.spend(TICKS_PER_MOVE + u64::from(self.columns) + TICKS_PER_WIDE_COLUMN * wide)
    }

    #[cold]
    fn grow(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let more = (self.cells.len() / 8).clamp(MIN_GROWTH, MAX_GROWTH).max(self.stride() as usize);
        if self.cells.len() + more >= DEAD as usize || self.defined >= DEAD / 2 {
            return Err(Stop::Memory);
        }
        budget.hold(self.other_bytes + self.bytes() + 4 * more)?;
        self.cells.resize(self.cells.len() + more, 0);
        Ok(())
    }

    #[inline(always)]
    fn narrow(&self, mut gap: Gap, word: &[Column]) -> Gap {
        let cells = &self.cells[..];
        let inverse = &self.cycles.inverse[..];
        for column in &word[gap.from..gap.to] {
            match cells[(gap.front + column.number()) as usize] {
                0 => break,
                next => (gap.front, gap.from) = (next, gap.from + 1),
            }
        }
        for column in word[gap.from..gap.to].iter().rev() {
            match cells[(gap.back + inverse[*column].number()) as usize] {
                0 => break,
                next => (gap.back, gap.to) = (next, gap.to - 1),
            }
        }
        gap
    }

    fn close(&mut self, mut gap: Gap, word: &[Column], budget: &mut Budget) -> Result<(), Stop> {
        while gap.width() > 1 {
            self.new_coset(gap.front, word[gap.from], budget)?;
            gap = self.narrow(gap, word);
        }
        if gap.width() == 0 {
            return self.coincide(gap.front, gap.back, budget);
        }
        self.link(gap.front, word[gap.from], gap.back);
        budget.spend(TICKS_PER_MOVE)
    }

    /// The coset at which the unrotated relator starts on this cycle. A scan from there finds the
    /// same gap, or an equivalent coincidence, so the certificate needs no rotations.
    #[inline]
    fn base(&self, coset: Coset, rotation: &Rotation, gap: &Gap) -> Coset {
        let word = self.cycles.word(rotation);
        let (head, tail) = word.split_at(word.len() - rotation.turn as usize);
        if gap.to > head.len() && gap.from >= head.len() {
            return self.follow(coset, head);
        }
        tail.iter().rev().fold(coset, |c, x| self.get(c, self.cycles.inverse[*x]))
    }

    #[inline]
    fn log_scan(&mut self, coset: Coset, rotation: &Rotation) {
        self.log(coset, self.cycles.column.len() as u32 + rotation.relator);
    }

    #[inline]
    fn log(&mut self, coset: Coset, what: u32) {
        let number = self.get(coset, self.status());
        self.moves.push((number.wrapping_sub(self.last_logged) as i32, what));
        self.last_logged = number;
    }
}
