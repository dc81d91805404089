//! Representations over a prime field: their test, and their certificate.

use super::Quest;
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::model::Goal;
use dehn_format::{Argument, Int, Matrices};

const TICKS_PER_PRODUCT: u64 = 60;

/// The integers modulo a prime below 2³¹.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) u64);

impl Field {
    /// The first field of at least `least` elements that has the n-th roots of unity.
    pub(super) fn with_roots(n: u64, least: u64) -> Field {
        let mut p = least.div_ceil(n) * n + 1;
        while !is_prime(p) {
            p += n;
        }
        Field(p)
    }

    pub(super) fn power(self, x: u64, n: u64) -> u64 {
        (0..u64::BITS - n.leading_zeros()).rev().fold(1, |power, bit| {
            (power * power % self.0) * if n >> bit & 1 == 1 { x } else { 1 } % self.0
        })
    }

    pub(super) fn inverse(self, x: u64) -> u64 {
        self.power(x, self.0 - 2)
    }

    /// An element of order n, which has to divide p − 1.
    pub(super) fn root_of_unity(self, n: u64) -> u64 {
        let primes: Vec<u64> = (2..=n).filter(|d| n.is_multiple_of(*d) && is_prime(*d)).collect();
        let mut roots = (1..self.0).map(|x| self.power(x, (self.0 - 1) / n));
        roots.find(|root| primes.iter().all(|d| self.power(*root, n / d) != 1)).unwrap_or(1)
    }
}

pub(super) fn is_prime(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
}

/// Rows of residues.
pub(super) type Matrix = Vec<Vec<u64>>;

pub(super) fn identity(dimension: usize) -> Matrix {
    (0..dimension).map(|i| (0..dimension).map(|j| u64::from(i == j)).collect()).collect()
}

/// Answers the equalities that these matrices refute, if they are invertible and satisfy the
/// relations. There is one for each generator.
pub(super) fn try_representation(
    quest: &Quest,
    field: Field,
    generators: Vec<Matrix>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let setting = quest.setting;
    let dimension = generators.first().map_or(0, Vec::len);
    let ticks = TICKS_PER_PRODUCT * dimension as u64 + (dimension as u64).pow(3);
    let mut values = Vec::new();
    for matrix in generators {
        budget.spend(4 * ticks)?;
        let Some(inverse) = invert(field, matrix.clone()) else { return Ok(()) };
        values.extend([matrix, inverse]);
    }
    let (symbols, one) = (values.len(), identity(dimension));
    let times = |a: &Matrix, b: &Matrix| multiply(field, a, b);
    budget.spend(2 * ticks * setting.roots.iter().map(Word::multiplications).sum::<u64>())?;
    setting.add_roots(&mut values, &one, times);
    let mut agree = |left: &Word, right: &Word| -> Result<bool, Stop> {
        budget.spend(ticks * (left.multiplications() + right.multiplications()))?;
        Ok(left.evaluate(&values, &one, times) == right.evaluate(&values, &one, times))
    };
    for (left, right) in &setting.relations {
        if !agree(left, right)? {
            return Ok(());
        }
    }
    for (question, goal) in quest.open() {
        if let Goal::Equal(left, right) = goal
            && !agree(left, right)?
        {
            let store =
                |matrix: &Matrix| matrix.iter().flatten().map(|x| Int((*x).into())).collect();
            let images = values[..symbols].iter().step_by(if setting.is_group { 1 } else { 2 });
            let matrices = Matrices {
                dimension: dimension as u32,
                modulus: Int(field.0.into()),
                images: images.map(store).collect(),
            };
            quest.board.answer(*question, Argument::Matrices(matrices));
        }
    }
    Ok(())
}

/// row += times · other
fn add_multiple(field: Field, row: &mut [u64], times: u64, other: &[u64]) {
    if times != 0 {
        let terms = row.iter_mut().zip(other).filter(|(_, y)| **y != 0);
        terms.for_each(|(x, y)| *x = (*x + times * y) % field.0);
    }
}

fn multiply(field: Field, a: &Matrix, b: &Matrix) -> Matrix {
    let times_b = |row: &Vec<u64>| {
        let mut sum = vec![0; row.len()];
        row.iter().zip(b).for_each(|(x, other)| add_multiple(field, &mut sum, *x, other));
        sum
    };
    a.iter().map(times_b).collect()
}

/// Gauss–Jordan elimination.
fn invert(field: Field, mut rows: Matrix) -> Option<Matrix> {
    let n = rows.len();
    rows.iter_mut().zip(identity(n)).for_each(|(row, unit)| row.extend(unit));
    for column in 0..n {
        let place = (column..n).find(|r| rows[*r][column] != 0)?;
        rows.swap(column, place);
        let scale = field.inverse(rows[column][column]);
        let pivot: Vec<u64> = rows[column].iter().map(|x| x * scale % field.0).collect();
        for row in &mut rows {
            let times = (field.0 - row[column]) % field.0;
            add_multiple(field, row, times, &pivot);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(n)).collect())
}
