//! Homomorphisms to matrices over Z/m, which separate words.

use crate::budget::{List, spend};
use crate::error::{At, Result, each, ensure, one_each, present, unsuited};
use crate::evaluate::{Monoid, Presented};
use crate::integer::{Integer, ZERO};
use crate::{Answer, Questions};
use dehn_format::{Matrices, Question};

/// Least residues, row by row.
type Matrix = List<Integer>;

struct Ring {
    dimension: usize,
    modulus: Integer,
    symbols_per_generator: usize,
    images: Vec<Matrix>,
}

impl Ring {
    fn matrix(&self, entry: impl Fn(usize, usize) -> Result<Integer>) -> Result<Matrix> {
        let n = self.dimension;
        List::collect((0..n.saturating_mul(n)).map(|i| entry(i / n, i % n)?.modulo(&self.modulus)))
    }

    fn identity(&self) -> Result<Matrix> {
        self.matrix(|row, column| Ok(Integer::Small((row == column).into())))
    }

    fn times(&self, left: &Matrix, right: &Matrix) -> Result<Matrix> {
        let n = self.dimension;
        spend(left.len().saturating_mul(n))?;
        self.matrix(|row, column| {
            let term = |k| left.at(row * n + k)?.multiply(right.at(k * n + column)?);
            (0..n).try_fold(ZERO, |sum, k| sum.add(&term(k)?))
        })
    }
}

impl Monoid for Ring {
    /// A matrix and, in a group, its inverse, so that no inverse has to be solved for.
    type Element = Vec<Matrix>;

    fn one(&self) -> Result<Vec<Matrix>> {
        (0..self.symbols_per_generator).map(|_| self.identity()).collect()
    }

    fn letter(&self, letter: usize) -> Result<Vec<Matrix>> {
        let images = present(self.images.chunks(self.symbols_per_generator).nth(letter))?;
        images.iter().map(|matrix| List::concat(&[matrix])).collect()
    }

    fn multiply(&self, left: &mut Vec<Matrix>, right: &Vec<Matrix>) -> Result {
        *left.at_mut(0)? = self.times(left.at(0)?, right.at(0)?)?;
        if let Some(inverse) = left.get_mut(1) {
            *inverse = self.times(right.at(1)?, inverse)?;
        }
        Ok(())
    }

    fn inverse(&self, pair: &Vec<Matrix>) -> Result<Vec<Matrix>> {
        pair.iter().rev().map(|matrix| List::concat(&[matrix])).collect()
    }
}

pub fn matrices(
    presented: Presented,
    matrices: &Matrices,
    questions: &Questions,
) -> Result<Vec<Answer>> {
    let (dimension, modulus) = (matrices.dimension as usize, Integer::new(&matrices.modulus.0)?);
    ensure(!modulus.is_negative(), "L1", "the modulus is negative")?;
    one_each(&matrices.images, presented.symbols(), "matrices")?;
    let images = each("matrix", &matrices.images, |entries| {
        one_each(entries, dimension.saturating_mul(dimension), "entries")?;
        List::collect(entries.iter().map(|entry| Integer::new(&entry.0)?.modulo(&modulus)))
    })?;
    let symbols_per_generator = presented.symbols_per_generator();
    let ring = Ring { dimension, modulus, symbols_per_generator, images };
    each("generator", ring.images.chunks(symbols_per_generator), |images| {
        let [matrix, inverse] = images else { return Ok(()) };
        let inverts = ring.times(matrix, inverse)? == ring.identity()?;
        ensure(inverts, "L2", "the two matrices do not multiply to the identity")
    })?;
    ring.satisfies(presented, "L3")?;
    questions.each(|question| {
        let Question::Equal(left, right) = question else { return unsuited() };
        ring.separates(left, right, "L4").map(|()| Answer::No)
    })
}
