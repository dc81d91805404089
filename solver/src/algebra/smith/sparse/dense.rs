//! When a part of a sparse matrix has filled in so far that the Hermite form should take it over.

use super::super::hermite::hermite;
use super::super::rows::{Row, TICKS_PER_ROW, entry_bytes};
use super::{Pivot, SparseMatrix};
use crate::budget::{Budget, Stop};
use num_traits::One;

/// Least remainders make no long entries in a part whose best row is shorter than this.
const LONG_ROW: usize = 16;
/// A part is dense if one in this many of its entries is not 0.
const DENSE: usize = 8;
/// After a look for a dense part, this many times its work passes before the next.
const PATIENCE: u64 = 8;

impl SparseMatrix<'_> {
    /// Brings the part of the matrix around the pivot to Hermite form, if it is dense and has no
    /// unit, or if that is cheaper than the pivot. Says whether it did.
    pub(super) fn reduce_if_dense(
        &mut self,
        pivot: &Pivot,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let start = budget.used();
        let width = self.rows[pivot.place as usize].len();
        let height = self.uses[pivot.unknown as usize] as usize;
        let is_unit = pivot.entry.magnitude().is_one();
        if (is_unit && height <= width)
            || width < LONG_ROW
            || self.was_dense[pivot.unknown as usize]
            || start < self.next_look
        {
            return Ok(false);
        }
        let (places, unknowns) = self.part(pivot.unknown, budget)?;
        let entries: usize = unknowns.iter().map(|u| self.uses[*u as usize] as usize).sum();
        let is_due = if is_unit {
            // One more column costs the Hermite form about this much, however many rows there are.
            width * height > unknowns.len().pow(2) / 2
        } else {
            DENSE * entries >= places.len() * unknowns.len()
        };
        if !is_due {
            self.next_look = budget.used() + PATIENCE * (budget.used() - start);
            return Ok(false);
        }
        let rows: Vec<(u32, Row)> = places.into_iter().map(|p| (p, self.take(p))).collect();
        for (place, row) in &rows {
            self.ranks[*place as usize] = None;
            self.bytes -= row.iter().map(|(_, n)| entry_bytes(n)).sum::<usize>();
        }
        for unknown in unknowns.iter().map(|unknown| *unknown as usize) {
            self.uses[unknown] = 0;
            self.holders[unknown].clear();
            self.was_dense[unknown] = true;
        }
        let rows =
            budget.holding(self.bytes, |budget| hermite(rows, &unknowns, self.log, budget))?;
        self.insert(rows, budget)?;
        Ok(true)
    }

    /// The rows and the unknowns that entries connect to this unknown, each in order.
    fn part(&self, first: u32, budget: &mut Budget) -> Result<(Vec<u32>, Vec<u32>), Stop> {
        budget.spend((self.rows.len() + self.uses.len()) as u64)?;
        let mut has_place = vec![false; self.rows.len()];
        let mut has_unknown = vec![false; self.uses.len()];
        has_unknown[first as usize] = true;
        let mut pending = vec![first];
        while let Some(unknown) = pending.pop() {
            budget.spend(TICKS_PER_ROW * self.holders[unknown as usize].len() as u64)?;
            for place in self.holders[unknown as usize].iter().map(|place| *place as usize) {
                let row = &self.rows[place];
                if !has_place[place] && row.binary_search_by_key(&unknown, |(u, _)| *u).is_ok() {
                    has_place[place] = true;
                    let is_new = |u: &u32| !std::mem::replace(&mut has_unknown[*u as usize], true);
                    pending.extend(row.iter().map(|(u, _)| *u).filter(is_new));
                }
            }
        }
        let marked = |marks: Vec<bool>| (0..).zip(marks).filter(|x| x.1).map(|x| x.0).collect();
        Ok((marked(has_place), marked(has_unknown)))
    }
}
