//! Elimination that keeps the rows sparse and the entries short (Havas, Holt and Rees).
//!
//! The pivot is an entry of least size, and among those one that causes little fill-in (Markowitz).
//! It reduces its column and then its row to least remainders.

mod dense;

use super::log::Log;
use super::rows::{
    Row, TICKS_PER_ENTRY, TICKS_PER_ROW, entry_bytes, less_multiple, nearest, product_cost, weight,
};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A smaller matrix is not worth declaring.
const DECLARED_BYTES: usize = 1 << 22;

/// An entry of the matrix.
pub(super) struct Pivot {
    pub(super) place: u32,
    pub(super) unknown: u32,
    pub(super) entry: BigInt,
}

/// What a pivot has done.
#[derive(Default)]
pub(super) struct Step {
    /// Its unknown, and the multiples of that column which were subtracted from the others.
    pub(super) change: Option<(u32, Row)>,
    /// The pivot, if it is now alone in its row and column.
    pub(super) isolated: Option<Pivot>,
}

/// How good a row's best pivot is. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Its size, roughly: the number of its digits, and the first. A least remainder always has less.
    size: (usize, u64),
    /// The most entries that it can fill in.
    fill: u64,
}

/// Rows, with indices by which a step touches only those that it changes.
pub(super) struct SparseMatrix<'a> {
    /// Those that are used up are empty.
    rows: Vec<Row>,
    /// For each row in the queue, its rank when it was last looked at.
    ranks: Vec<Option<Rank>>,
    /// The place of each row with its rank, and with ranks that it once had.
    queue: BinaryHeap<Reverse<(Rank, u32)>>,
    /// For each unknown, the rows that have it, and some that once did.
    holders: Vec<Vec<u32>>,
    /// For each unknown, how many rows have it.
    uses: Vec<u32>,
    /// For each unknown, whether it has been in a dense part. Once is enough.
    was_dense: Vec<bool>,
    /// The ticks before which no dense part is looked for.
    next_look: u64,
    bytes: usize,
    log: &'a mut Log,
}

impl<'a> SparseMatrix<'a> {
    pub(super) fn new(
        unknowns: usize,
        rows: Vec<Row>,
        log: &'a mut Log,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut matrix = SparseMatrix {
            rows: vec![Row::new(); rows.len()],
            ranks: vec![None; rows.len()],
            queue: BinaryHeap::new(),
            holders: vec![Vec::new(); unknowns],
            uses: vec![0; unknowns],
            was_dense: vec![false; unknowns],
            next_look: 0,
            bytes: 0,
            log,
        };
        matrix.insert((0..).zip(rows).collect(), budget)?;
        Ok(matrix)
    }

    /// Adds rows at places that are empty.
    fn insert(&mut self, rows: Vec<(u32, Row)>, budget: &mut Budget) -> Result<(), Stop> {
        for (place, row) in &rows {
            budget.spend(TICKS_PER_ROW * (1 + row.len() as u64))?;
            for (unknown, n) in row {
                self.uses[*unknown as usize] += 1;
                self.holders[*unknown as usize].push(*place);
                self.bytes += entry_bytes(n);
            }
        }
        rows.into_iter().for_each(|(place, row)| self.put(place, row));
        Ok(())
    }

    /// Where in the row its best pivot is.
    fn best(&self, row: &Row) -> Option<(usize, Rank)> {
        let rank = |(unknown, n): &(u32, BigInt)| {
            let mut digits = n.iter_u64_digits();
            let size = (digits.len(), digits.next_back().unwrap_or(0));
            Rank {
                size,
                fill: (row.len() as u64 - 1) * u64::from(self.uses[*unknown as usize] - 1),
            }
        };
        row.iter().map(rank).enumerate().min_by_key(|(_, rank)| *rank)
    }

    fn put(&mut self, place: u32, row: Row) {
        let rank = self.best(&row).map(|(_, rank)| rank);
        if std::mem::replace(&mut self.ranks[place as usize], rank) != rank {
            self.queue.extend(rank.map(|rank| Reverse((rank, place))));
        }
        self.rows[place as usize] = row;
    }

    fn take(&mut self, place: u32) -> Row {
        std::mem::take(&mut self.rows[place as usize])
    }

    /// The best pivot, whose row leaves the queue.
    fn choose(&mut self, budget: &mut Budget) -> Result<Option<Pivot>, Stop> {
        while let Some(Reverse((queued, place))) = self.queue.pop() {
            budget.spend(TICKS_PER_ENTRY)?;
            if self.ranks[place as usize] != Some(queued) {
                continue;
            }
            self.ranks[place as usize] = None;
            let row = &self.rows[place as usize];
            budget.spend(TICKS_PER_ROW * row.len() as u64)?;
            let Some((best, rank)) = self.best(row) else { continue };
            if rank <= queued {
                let (unknown, entry) = row[best].clone();
                return Ok(Some(Pivot { place, unknown, entry }));
            }
            // Its columns have filled in since.
            self.ranks[place as usize] = Some(rank);
            self.queue.push(Reverse((rank, place)));
        }
        Ok(None)
    }

    /// Gives `None` once the matrix is diagonal.
    pub(super) fn step(&mut self, budget: &mut Budget) -> Result<Option<Step>, Stop> {
        let Some(pivot) = self.choose(budget)? else { return Ok(None) };
        let mut step = Step::default();
        if self.reduce_if_dense(&pivot, budget)? {
            return Ok(Some(step));
        }
        let mut row = self.take(pivot.place);
        if self.clear_column(&pivot, &row, budget)? {
            // No other row has the unknown, so a change of basis touches only this one.
            step.change = Some((pivot.unknown, self.clear_row(&pivot, &mut row, budget)?));
            if row.len() == 1 {
                self.log.finish(pivot.place);
                step.isolated = Some(pivot);
                return Ok(Some(step));
            }
        }
        self.put(pivot.place, row);
        Ok(Some(step))
    }

    /// Reduces the other entries of the pivot's column, and says whether all became 0.
    fn clear_column(&mut self, pivot: &Pivot, by: &Row, budget: &mut Budget) -> Result<bool, Stop> {
        let mut remaining = vec![pivot.place];
        let mut places = std::mem::take(&mut self.holders[pivot.unknown as usize]);
        places.sort_unstable();
        places.dedup();
        let is_unit = pivot.entry.magnitude().is_one();
        let weights: u64 = by.iter().map(|(_, n)| weight(n)).sum();
        for place in places {
            budget.spend(TICKS_PER_ROW)?;
            let row = &self.rows[place as usize];
            let Ok(found) = row.binary_search_by_key(&pivot.unknown, |(u, _)| *u) else { continue };
            let times = nearest(&row[found].1, &pivot.entry);
            remaining.extend((!is_unit && &times * &pivot.entry != row[found].1).then_some(place));
            let products = TICKS_PER_ENTRY * by.len() as u64 + weight(&times) * weights;
            budget.spend(products + TICKS_PER_ROW * row.len() as u64)?;
            self.subtract(place, &times, by);
            self.log.row(place, pivot.place, &times);
            self.declare(budget)?;
        }
        let is_cleared = remaining.len() == 1;
        self.holders[pivot.unknown as usize] = remaining;
        Ok(is_cleared)
    }

    fn declare(&self, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = self.bytes + self.log.bytes + self.queue.capacity() * size_of::<(Rank, u32)>();
        if bytes > DECLARED_BYTES { budget.hold(bytes) } else { Ok(()) }
    }

    /// Subtracts times · by from the row at this place.
    fn subtract(&mut self, place: u32, times: &BigInt, by: &Row) {
        let row = self.take(place);
        let mut difference = Vec::with_capacity(row.len() + by.len());
        let mut row = row.into_iter().peekable();
        for (unknown, n) in by {
            difference.extend(std::iter::from_fn(|| row.next_if(|(u, _)| u < unknown)));
            let old = row.next_if(|(u, _)| u == unknown).map(|(_, old)| old);
            match &old {
                Some(old) => {
                    self.uses[*unknown as usize] -= 1;
                    self.bytes -= entry_bytes(old);
                }
                None => self.holders[*unknown as usize].push(place),
            }
            let new = less_multiple(old.unwrap_or_default(), times, n);
            if !new.is_zero() {
                self.uses[*unknown as usize] += 1;
                self.bytes += entry_bytes(&new);
                difference.push((*unknown, new));
            }
        }
        difference.extend(row);
        self.put(place, difference);
    }

    /// Reduces the other entries of the pivot's row, and gives the quotients.
    fn clear_row(
        &mut self,
        pivot: &Pivot,
        row: &mut Row,
        budget: &mut Budget,
    ) -> Result<Row, Stop> {
        let mut quotients = Vec::new();
        for (other, n) in row.iter_mut().filter(|(other, _)| *other != pivot.unknown) {
            let times = nearest(n, &pivot.entry);
            budget.spend(product_cost(&times, &pivot.entry))?;
            *n = less_multiple(std::mem::take(n), &times, &pivot.entry);
            if n.is_zero() {
                self.uses[*other as usize] -= 1;
            } else {
                // A quotient is kept, and here it takes no entry's room.
                self.bytes += entry_bytes(&times);
            }
            self.log.column(*other, pivot.unknown, &times);
            quotients.push((*other, times));
        }
        row.retain(|(_, n)| !n.is_zero());
        self.declare(budget)?;
        Ok(quotients)
    }
}
