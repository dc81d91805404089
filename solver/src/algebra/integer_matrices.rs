//! Square matrices over the integers.

use super::Monoid;
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Int, Matrices};
use num_bigint::BigInt;
use num_traits::Zero;

const TICKS_PER_PRODUCT: u64 = 10;
/// A power of a matrix can have entries as long as its exponent is large.
const MAX_BYTES: usize = 1 << 24;

/// Rows of integers.
pub(crate) type IntegerMatrix = Vec<Vec<BigInt>>;

/// Those of one size. It takes no inverses, so words need the matrix of each letter.
#[derive(Clone, Copy)]
pub(crate) struct IntegerMatrices {
    pub(crate) dimension: usize,
}

impl Monoid for IntegerMatrices {
    type Element = IntegerMatrix;

    fn one(&self) -> IntegerMatrix {
        let row = |i| (0..self.dimension).map(|j| u8::from(i == j).into()).collect();
        (0..self.dimension).map(row).collect()
    }

    fn multiply(&self, a: &IntegerMatrix, b: &IntegerMatrix) -> IntegerMatrix {
        let times_b = |row: &Vec<BigInt>| {
            let mut sum = vec![BigInt::ZERO; row.len()];
            for (x, other) in row.iter().zip(b).filter(|(x, _)| !x.is_zero()) {
                let terms = sum.iter_mut().zip(other).filter(|(_, y)| !y.is_zero());
                terms.for_each(|(sum, y)| *sum += x * y);
            }
            sum
        };
        a.iter().map(times_b).collect()
    }

    fn inverse(&self, _: &IntegerMatrix) -> Option<IntegerMatrix> {
        None
    }

    fn ticks(&self, matrix: &IntegerMatrix) -> u64 {
        let digits = matrix.iter().flatten().map(|x| x.iter_u64_digits().len() as u64);
        let products: u64 = digits.map(|digits| digits * (TICKS_PER_PRODUCT + digits)).sum();
        self.dimension as u64 * (products + TICKS_PER_PRODUCT * self.dimension as u64)
    }

    fn bytes(&self, matrix: &IntegerMatrix) -> usize {
        matrix.iter().flatten().map(|x| size_of::<BigInt>() + x.bits() as usize / 8).sum()
    }

    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        let is_small = bytes <= MAX_BYTES && bytes as u64 <= budget.grant().memory();
        if is_small { Ok(()) } else { Err(Stop::TooLong) }
    }
}

impl IntegerMatrices {
    pub(crate) fn trace(&self, matrix: &IntegerMatrix) -> BigInt {
        (0..self.dimension).map(|i| &matrix[i][i]).sum()
    }

    /// The representation of a group with this matrix for each letter.
    pub(crate) fn store(&self, letters: &[IntegerMatrix]) -> Matrices {
        let entries = |matrix: &IntegerMatrix| matrix.iter().flatten().cloned().map(Int).collect();
        Matrices {
            dimension: self.dimension as u32,
            modulus: Int(BigInt::ZERO),
            images: letters.iter().map(entries).collect(),
        }
    }
}
