//! Dense linear equations modulo a prime, a row at a time.
//!
//! The prime has at most 26 bits, so thousands of products are added up before one is reduced.

use crate::algebra::PrimeField;
use crate::budget::{Budget, Stop};

/// The least prime of the large fields.
pub(super) const LARGE: u64 = 1 << 25;
/// How many products may be added up in 64 bits.
pub(super) const MAX_TERMS: usize = 1 << 12;
/// The ticks for a pass over a row, apart from its entries.
const TICKS_PER_PASS: u64 = 6;
const TICKS_PER_INVERSE: u64 = 300;

/// The ticks for that many passes over rows, with that many entries in all.
pub(super) fn ticks(passes: usize, entries: usize) -> u64 {
    TICKS_PER_PASS * passes as u64 + entries as u64 / 2
}

/// sums += times · row
#[inline]
pub(super) fn add_multiple(sums: &mut [u64], times: u32, row: &[u32]) {
    for (sum, entry) in sums.iter_mut().zip(row) {
        *sum = sum.wrapping_add(u64::from(times) * u64::from(*entry));
    }
}

/// The scalar product with as much of the vector as the row is long.
pub(super) fn dot(field: PrimeField, row: &[u32], vector: &[u32]) -> u32 {
    let sum: u64 = row.iter().zip(vector).map(|(x, y)| u64::from(*x) * u64::from(*y)).sum();
    (sum % field.0) as u32
}

pub(super) struct Echelon {
    field: PrimeField,
    /// For each unknown with a pivot, its value as a combination of the earlier ones.
    rows: Vec<Option<Vec<u32>>>,
    free: usize,
}

impl Echelon {
    /// There are fewer than `MAX_TERMS` unknowns.
    pub(super) fn new(field: PrimeField, unknowns: usize) -> Echelon {
        Echelon { field, rows: vec![None; unknowns], free: unknowns }
    }

    /// Whether the only solution is 0.
    pub(super) fn is_full(&self) -> bool {
        self.free == 0
    }

    /// Adds an equation, whose row may lack the last unknowns.
    pub(super) fn add(&mut self, row: &[u32], budget: &mut Budget) -> Result<(), Stop> {
        let p = self.field.0;
        let mut sums: Vec<u64> = row.iter().map(|entry| u64::from(*entry)).collect();
        let mut entries = 0;
        while let Some(sum) = sums.pop() {
            let lead = sum % p;
            if lead == 0 {
                continue;
            }
            entries += sums.len();
            match &mut self.rows[sums.len()] {
                Some(pivot) => add_multiple(&mut sums, lead as u32, pivot),
                slot @ None => {
                    let scale = p - self.field.inverse(lead);
                    *slot = Some(sums.iter().map(|sum| (sum % p * scale % p) as u32).collect());
                    self.free -= 1;
                    break;
                }
            }
        }
        budget.spend(TICKS_PER_INVERSE + ticks(2 * row.len(), entries))
    }

    /// The unknowns without a pivot. They depend only on the solutions.
    pub(super) fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|unknown| self.rows[*unknown].is_none())
    }

    /// The solution in which this free unknown is 1, and the others are 0.
    pub(super) fn solution(&self, free: usize) -> Vec<u32> {
        let mut solution = Vec::new();
        for (unknown, row) in self.rows.iter().enumerate() {
            solution.push(match row {
                Some(row) => dot(self.field, row, &solution),
                None => u32::from(unknown == free),
            });
        }
        solution
    }
}
