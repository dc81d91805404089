//! Prime fields, and square matrices over them.

use super::{Monoid, is_prime, prime_divisors, square_and_multiply};
use dehn_format::v2::{Int, Matrices};
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::convert::Infallible;

/// What a product costs for each row, apart from its entries.
const TICKS_PER_ROW: u64 = 60;

/// The integers modulo a prime below 2³¹.
#[derive(Clone, Copy)]
pub(crate) struct PrimeField(pub(crate) u64);

impl PrimeField {
    /// The first field of at least `least` elements that has the n-th roots of unity.
    pub(crate) fn with_roots(n: u64, least: u64) -> PrimeField {
        let mut p = least.div_ceil(n) * n + 1;
        while !is_prime(p) {
            p += n;
        }
        PrimeField(p)
    }

    pub(crate) fn power(self, x: u64, n: u64) -> u64 {
        if n == 0 {
            return 1;
        }
        let multiply = |x: &u64, y: &u64| Ok::<_, Infallible>(x * y % self.0);
        let Ok(power) = square_and_multiply(x % self.0, &x, &n.into(), multiply);
        power
    }

    pub(crate) fn inverse(self, x: u64) -> u64 {
        self.power(x, self.0 - 2)
    }

    /// An element of order n, which has to divide p − 1.
    pub(crate) fn root_of_unity(self, n: u64) -> u64 {
        let primes: Vec<u64> = prime_divisors(n as usize).map(|prime| prime as u64).collect();
        let mut roots = (1..self.0).map(|x| self.power(x, (self.0 - 1) / n));
        roots.find(|root| primes.iter().all(|d| self.power(*root, n / d) != 1)).unwrap_or(1)
    }

    /// row += times · other
    fn add_multiple(self, row: &mut [u64], times: u64, other: &[u64]) {
        if times != 0 {
            let terms = row.iter_mut().zip(other).filter(|(_, y)| **y != 0);
            terms.for_each(|(x, y)| *x = (*x + times * y) % self.0);
        }
    }
}

/// Rows of residues.
pub(crate) type Matrix = Vec<Vec<u64>>;

/// The square matrices of one size.
#[derive(Clone, Copy)]
pub(crate) struct MatrixRing {
    pub(crate) field: PrimeField,
    pub(crate) dimension: usize,
}

impl Monoid for MatrixRing {
    type Element = Matrix;

    fn one(&self) -> Matrix {
        let row = |i| (0..self.dimension).map(|j| u64::from(i == j)).collect();
        (0..self.dimension).map(row).collect()
    }

    fn multiply(&self, a: &Matrix, b: &Matrix) -> Matrix {
        let times_b = |row: &Vec<u64>| {
            let mut sum = vec![0; row.len()];
            row.iter().zip(b).for_each(|(x, other)| self.field.add_multiple(&mut sum, *x, other));
            sum
        };
        a.iter().map(times_b).collect()
    }

    /// Gauss–Jordan elimination.
    fn inverse(&self, matrix: &Matrix) -> Option<Matrix> {
        let MatrixRing { field, dimension } = *self;
        let mut rows = matrix.clone();
        rows.iter_mut().zip(self.one()).for_each(|(row, unit)| row.extend(unit));
        for column in 0..dimension {
            let place = (column..dimension).find(|r| rows[*r][column] != 0)?;
            rows.swap(column, place);
            let scale = field.inverse(rows[column][column]);
            let pivot: Vec<u64> = rows[column].iter().map(|x| x * scale % field.0).collect();
            for row in &mut rows {
                let times = (field.0 - row[column]) % field.0;
                field.add_multiple(row, times, &pivot);
            }
            rows[column] = pivot;
        }
        Some(rows.into_iter().map(|mut row| row.split_off(dimension)).collect())
    }

    fn ticks(&self, _: &Matrix) -> u64 {
        let dimension = self.dimension as u64;
        TICKS_PER_ROW * dimension + dimension.pow(3)
    }

    fn bytes(&self, _: &Matrix) -> usize {
        self.dimension.pow(2) * size_of::<u64>()
    }
}

impl MatrixRing {
    /// From the entries row by row, as a certificate holds them.
    pub(crate) fn load(&self, entries: &[Int]) -> Matrix {
        let residue = |entry: &Int| entry.0.mod_floor(&self.field.0.into()).to_u64().unwrap_or(0);
        entries.chunks(self.dimension.max(1)).map(|row| row.iter().map(residue).collect()).collect()
    }

    /// The representation with this matrix for each letter. A monoid's has no inverses.
    pub(crate) fn store(&self, letters: &[Matrix], is_group: bool) -> Matrices {
        let entries = |matrix: &Matrix| matrix.iter().flatten().map(|x| Int((*x).into())).collect();
        Matrices {
            dimension: self.dimension as u32,
            modulus: Int(self.field.0.into()),
            images: letters.iter().step_by(if is_group { 1 } else { 2 }).map(entries).collect(),
        }
    }
}
