//! Homomorphisms to matrices over Z/m, which separate words.

use crate::prelude::*;

/// Least residues, row by row.
type Matrix = List<Integer>;

struct Ring {
    dimension: usize,
    modulus: Integer,
    /// The number of symbols for each generator.
    width: usize,
    images: Vec<Matrix>,
}

impl Ring {
    fn matrix(&self, entry: impl Fn(usize, usize) -> Result<Integer>) -> Result<Matrix> {
        let n = self.dimension;
        List::collect((0..n.saturating_mul(n)).map(|i| entry(i / n, i % n)?.modulo(&self.modulus)))
    }

    fn identity(&self) -> Result<Matrix> {
        self.matrix(|row, column| Ok(Small((row == column).into())))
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
        (0..self.width).map(|_| self.identity()).collect()
    }

    fn letter(&self, letter: usize) -> Result<Vec<Matrix>> {
        let images = present(self.images.chunks(self.width).nth(letter))?;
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

pub fn matrices(presented: Presented, matrices: &Matrices, asked: Asked) -> Answers {
    let (dimension, modulus) = (matrices.dimension as usize, Integer::new(&matrices.modulus.0)?);
    ensure(!modulus.is_negative(), "L1", "the modulus is negative")?;
    one_each(&matrices.images, presented.generators * presented.width(), "matrices")?;
    let images = each("matrix", &matrices.images, |entries| {
        one_each(entries, dimension.saturating_mul(dimension), "entries")?;
        List::collect(entries.iter().map(|entry| Integer::new(&entry.0)?.modulo(&modulus)))
    })?;
    let ring = Ring { dimension, modulus, width: presented.width(), images };
    each("generator", ring.images.chunks(ring.width), |images| {
        let [matrix, inverse] = images else { return Ok(()) };
        let inverts = ring.times(matrix, inverse)? == ring.identity()?;
        ensure(inverts, "L2", "the two matrices do not multiply to the identity")
    })?;
    ring.satisfies(presented, "L3")?;
    each("claim", asked, |question| {
        let Question::Equal(left, right) = question else { return unsuited() };
        ring.separates(left, right, "L4")
    })
}
