//! The span of some rows, with the operations that made them diagonal.

use super::log::Log;
use super::rows::{TICKS_PER_ROW, product_cost};
use super::{Diagonal, Row};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Operation;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

pub(crate) struct Lattice {
    /// The quotient by the lattice.
    pub(crate) diagonal: Diagonal,
    pub(crate) operations: Vec<Operation>,
    rows: usize,
}

impl Lattice {
    pub(crate) fn new(unknowns: usize, rows: Vec<Row>, budget: &mut Budget) -> Result<Self, Stop> {
        let mut log = Log::keeping();
        let count = rows.len();
        let diagonal = Diagonal::with_log(unknowns, rows, &mut log, budget)?;
        Ok(Lattice { diagonal, operations: log.operations, rows: count })
    }

    /// The multiple of each row in a sum that is the target, if there is one.
    pub(crate) fn combination(
        &self,
        target: &Row,
        budget: &mut Budget,
    ) -> Result<Option<Vec<BigInt>>, Stop> {
        let mut coordinates = self.diagonal.coordinates(target, budget)?;
        budget.spend(TICKS_PER_ROW * (self.rows + self.operations.len()) as u64)?;
        let mut multiples = vec![BigInt::ZERO; self.rows];
        for pivot in &self.diagonal.pivots {
            let coordinate = &mut coordinates[pivot.unknown as usize];
            budget.spend(product_cost(coordinate, &pivot.entry))?;
            (multiples[pivot.place as usize], *coordinate) = coordinate.div_rem(&pivot.entry);
        }
        if !coordinates.iter().all(Zero::is_zero) {
            return Ok(None);
        }
        for operation in self.operations.iter().rev() {
            if let Operation::Row { to, from, factor } = operation {
                budget.spend(product_cost(&multiples[*to as usize], &factor.0))?;
                let more = &multiples[*to as usize] * &factor.0;
                multiples[*from as usize] += more;
            }
        }
        Ok(Some(multiples))
    }
}
