//! The Hermite form of a dense matrix, one row at a time (Kannan and Bachem; Chou and Collins).
//!
//! The rows so far are kept reduced and the rest are not touched, so no entry is much longer than
//! a minor. Least remainders alone make them grow exponentially.

use super::euclid::Euclid;
use super::log::Log;
use super::rows::{Row, TICKS_PER_ENTRY, entry_bytes, nearest, product_cost};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::Zero;

/// The older lines are reduced by this many new ones at once, which nearly halves their operations.
const BATCH: usize = 10;

/// A row of the matrix, with all its entries.
struct Line {
    place: u32,
    entries: Vec<BigInt>,
}

/// The rows that are not 0 at the end. The operations are on rows alone.
pub(super) fn hermite(
    mut rows: Vec<(u32, Row)>,
    unknowns: &[u32],
    log: &mut Log,
    budget: &mut Budget,
) -> Result<Vec<(u32, Row)>, Stop> {
    // Light rows have small minors.
    rows.sort_by_cached_key(|(_, row)| row.iter().map(|(_, n)| n.bits()).sum::<u64>());
    let mut waiting: usize = rows.iter().flat_map(|(_, row)| row).map(|x| entry_bytes(&x.1)).sum();
    // Each line has 0 in the pivot columns of those before it.
    let mut basis: Vec<(usize, Line)> = Vec::new();
    // The lines before this one wait for the batch to end.
    let mut recent = 0;
    for (place, row) in rows {
        let mut line = Line { place, entries: vec![BigInt::ZERO; unknowns.len()] };
        for (unknown, n) in row {
            waiting -= entry_bytes(&n);
            line.entries[unknowns.partition_point(|u| *u < unknown)] = n;
        }
        let mut has_changed = false;
        for (number, (column, old)) in basis.iter_mut().enumerate() {
            line.reduce_by(old, *column, log, budget)?;
            if !line.entries[*column].is_zero() {
                take_gcd(old, &mut line, *column, log, budget)?;
                has_changed = true;
                recent = recent.min(number);
            }
        }
        let nonzero = (0..unknowns.len()).filter(|column| !line.entries[*column].is_zero());
        let pivot = nonzero.min_by_key(|column| line.entries[*column].magnitude());
        basis.extend(pivot.map(|column| (column, line)));
        if basis.len() > recent + BATCH || (pivot.is_none() && has_changed) {
            reduce(&mut basis, log, budget)?;
            recent = basis.len() - 1;
        } else if pivot.is_some() {
            reduce(&mut basis[recent..], log, budget)?;
        }
        // The lines are about alike, and the last has the longest entries.
        let last = basis.last().map_or(0, |(_, line)| line.entries.iter().map(entry_bytes).sum());
        budget.spend(unknowns.len() as u64)?;
        budget.hold(waiting + last * basis.len() + log.bytes)?;
    }
    reduce(&mut basis, log, budget)?;
    let sparse = |(_, line): (usize, Line)| {
        let entries = unknowns.iter().copied().zip(line.entries);
        (line.place, entries.filter(|(_, n)| !n.is_zero()).collect())
    };
    Ok(basis.into_iter().map(sparse).collect())
}

/// Reduces the entries above each pivot. The last lines go first, so only short ones are added.
fn reduce(basis: &mut [(usize, Line)], log: &mut Log, budget: &mut Budget) -> Result<(), Stop> {
    for next in (1..basis.len()).rev() {
        let (earlier, later) = basis.split_at_mut(next);
        let (_, line) = &mut earlier[next - 1];
        budget.spend(later.len() as u64)?;
        for (column, by) in later {
            line.reduce_by(by, *column, log, budget)?;
        }
    }
    Ok(())
}

/// Leaves the gcd of the two entries of the column in `old`, and 0 in `new`.
fn take_gcd(
    old: &mut Line,
    new: &mut Line,
    column: usize,
    log: &mut Log,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let euclid = Euclid::new([&old.entries[column], &new.entries[column]], budget)?;
    let [[a, b], [c, d]] = &euclid.matrix;
    let mut width = 0;
    for (x, y) in old.entries.iter_mut().zip(&mut new.entries) {
        if !x.is_zero() || !y.is_zero() {
            budget.spend(2 * (product_cost(c, x) + product_cost(d, y)))?;
            (*x, *y) = (a * &*x + b * &*y, c * &*x + d * &*y);
            width += 1;
        }
    }
    euclid.note([old.place, new.place], width, log);
    if old.entries[column].is_zero() {
        std::mem::swap(old, new);
    }
    Ok(())
}

impl Line {
    /// Leaves the least remainder in the column.
    fn reduce_by(
        &mut self,
        by: &Line,
        column: usize,
        log: &mut Log,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if self.entries[column].is_zero() {
            return Ok(());
        }
        let times = nearest(&self.entries[column], &by.entries[column]);
        budget.spend(TICKS_PER_ENTRY + product_cost(&times, &by.entries[column]))?;
        if times.is_zero() {
            return Ok(());
        }
        let mut ticks = by.entries.len() as u64;
        for (entry, n) in self.entries.iter_mut().zip(&by.entries).filter(|(_, n)| !n.is_zero()) {
            ticks += product_cost(&times, n);
            *entry -= &times * n;
        }
        log.row(self.place, by.place, &times);
        budget.spend(ticks)
    }
}
