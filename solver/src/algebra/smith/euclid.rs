//! Euclid's algorithm on two rows, logged so that its many small steps are cheap to replay.
//!
//! Let the steps multiply the rows X by the matrix M. Three operations on blocks exchange X and any
//! two other rows E for −M⁻¹E and MX (Whitehead's lemma). The steps are then needed only to turn
//! M⁻¹E back into E, and E may have one entry a row where X has hundreds.

use super::log::Log;
use super::rows::{nearest, product_cost};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// The detour costs about as much as this many steps on the long rows.
const DETOUR_STEPS: usize = 24;
/// It saves nothing on rows of fewer entries.
const DETOUR_WIDTH: usize = 6;

type Block = [[BigInt; 2]; 2];

pub(super) struct Euclid {
    /// The multiple of the other row that is subtracted, from the first and the second by turns.
    quotients: Vec<BigInt>,
    /// What they multiply the rows by. One row of it gives the gcd, and the other 0.
    pub(super) matrix: Block,
}

impl Euclid {
    pub(super) fn new(numbers: [&BigInt; 2], budget: &mut Budget) -> Result<Euclid, Stop> {
        let mut numbers = numbers.map(BigInt::clone);
        let mut euclid = Euclid { quotients: Vec::new(), matrix: identity() };
        while !numbers.iter().any(Zero::is_zero) {
            let (to, from) = turn(euclid.quotients.len());
            let times = nearest(&numbers[to], &numbers[from]);
            let Euclid { quotients, matrix } = &mut euclid;
            let ticks = product_cost(&times, &numbers[from]) + product_cost(&times, &matrix[1][1]);
            budget.spend(3 * ticks)?;
            numbers[to] -= &times * &numbers[from];
            for column in [0, 1] {
                matrix[to][column] -= &times * &matrix[from][column];
            }
            quotients.push(times);
        }
        Ok(euclid)
    }

    /// Logs its effect on two rows, which have that many entries.
    pub(super) fn note(&self, rows: [u32; 2], width: usize, log: &mut Log) {
        let is_long = self.quotients.len() > DETOUR_STEPS && width >= DETOUR_WIDTH;
        let (true, &[first, second]) = (is_long, &log.finished[..]) else {
            return self.note_steps(rows, log);
        };
        let spare = [first, second];
        let [[a, b], [c, d]] = self.matrix.clone();
        let negated = [[-&a, -&b], [-&c, -&d]];
        subtract(spare, rows, &negated, log);
        subtract(rows, spare, &[[d, -b], [-c, a]], log);
        subtract(spare, rows, &negated, log);
        self.note_steps(rows, log);
        // The rows are now −E and the spare ones MX, so they change places once more.
        for (row, spare) in rows.into_iter().zip(spare) {
            for (to, from, times) in [(row, spare, -1), (spare, row, 1), (row, spare, -1)] {
                log.row(to, from, &times.into());
            }
        }
    }

    fn note_steps(&self, rows: [u32; 2], log: &mut Log) {
        for (step, times) in self.quotients.iter().enumerate() {
            let (to, from) = turn(step);
            log.row(rows[to], rows[from], times);
        }
    }
}

fn identity() -> Block {
    [[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]]
}

/// The row that this step changes, and the other.
fn turn(step: usize) -> (usize, usize) {
    (step % 2, 1 - step % 2)
}

/// Logs to −= block · from.
fn subtract(to: [u32; 2], from: [u32; 2], block: &Block, log: &mut Log) {
    for (to, multiples) in to.into_iter().zip(block) {
        from.into_iter().zip(multiples).for_each(|(from, times)| log.row(to, from, times));
    }
}
