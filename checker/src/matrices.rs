//! Homomorphisms to matrices over Z/m, which separate words.

use crate::prelude::*;

/// Least residues, row by row.
type Matrix = Rc<List<Integer>>;

/// A matrix and its inverse, so that no inverse has to be solved for. In a monoid, where nothing
/// is inverted, the second is always the identity.
type Pair = (Matrix, Matrix);

struct Ring {
    dimension: usize,
    modulus: Integer,
    identity: Matrix,
    generators: Vec<Pair>,
}

impl Ring {
    fn times(&self, left: &Matrix, right: &Matrix) -> Result<Matrix> {
        let n = self.dimension;
        let entries = (0..left.len()).map(|i| (i / n, i % n)).map(|(row, column)| {
            spend(n)?;
            let term = |k: usize| left.at(row * n + k)?.multiply(right.at(k * n + column)?);
            (0..n).try_fold(ZERO, |sum, k| sum.add(&term(k)?))?.modulo(&self.modulus)
        });
        List::collect(entries).map(Rc::new)
    }
}

impl Monoid for Ring {
    type Element = Pair;

    fn one(&self) -> Result<Pair> {
        Ok((self.identity.clone(), self.identity.clone()))
    }

    fn letter(&self, letter: usize) -> Result<Pair> {
        self.generators.at(letter).cloned()
    }

    fn multiply(&self, left: &mut Pair, right: &Pair) -> Result {
        *left = (self.times(&left.0, &right.0)?, self.times(&right.1, &left.1)?);
        Ok(())
    }

    fn inverse(&self, (matrix, inverse): &Pair) -> Result<Pair> {
        Ok((inverse.clone(), matrix.clone()))
    }
}

pub fn matrices(presented: Presented, matrices: &Matrices, asked: Asked) -> Answers {
    let (n, modulus) = (matrices.dimension as usize, Integer::new(&matrices.modulus.0)?);
    ensure(!modulus.is_negative(), "L1", "the modulus is negative")?;
    one_each(&matrices.images, presented.generators * presented.width(), "matrices")?;
    let images = each("matrix", &matrices.images, |entries| {
        one_each(entries, n.saturating_mul(n), "entries")?;
        List::collect(entries.iter().map(|x| Integer::new(&x.0)?.modulo(&modulus))).map(Rc::new)
    })?;
    let ones = (0..n.saturating_mul(n)).map(|i| Small((i / n == i % n).into()).modulo(&modulus));
    let identity = Rc::new(List::collect(ones)?);
    let mut ring = Ring { dimension: n, modulus, identity, generators: Vec::new() };
    ring.generators = each("generator", images.chunks(presented.width()), |images| {
        let (matrix, inverse) = (images.at(0)?, images.get(1).unwrap_or(&ring.identity));
        let inverts = !presented.group || ring.times(matrix, inverse)? == ring.identity;
        ensure(inverts, "L2", "the two matrices do not multiply to the identity")?;
        Ok((matrix.clone(), inverse.clone()))
    })?;
    ring.satisfies(presented, "L3")?;
    each("claim", asked, |question| {
        let Question::Equal(left, right) = question else { return unsuited() };
        ring.separates(left, right, "L4")
    })
}
