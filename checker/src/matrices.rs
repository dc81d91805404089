//! Homomorphisms to matrices over Z/m, which separate words.

use crate::argument::Asked;
use crate::budget::{Room, afford, spend};
use crate::error::{At, Result, ensure, one_each, unsuited};
use crate::evaluate::{Equality, Monoid};
use crate::integer::{Integer, ONE, ZERO, all_equal};
use crate::list::List;
use crate::presented::Presented;
use crate::theorem::Answer;
use dehn_format::v2::Matrices;
use std::rc::Rc;

/// What an `Rc` of a matrix takes beside its entries, in bytes.
const MATRIX_OVERHEAD: usize = 64;

struct Matrix {
    /// Least residues, row by row.
    entries: List<Integer>,
    _room: Room,
}

fn matrix(entries: List<Integer>) -> Result<Rc<Matrix>> {
    Ok(Rc::new(Matrix { entries, _room: Room::new(MATRIX_OVERHEAD)? }))
}

/// A matrix and its inverse, so that no inverse has to be solved for.
#[derive(Clone)]
pub struct Element {
    matrix: Rc<Matrix>,
    /// In a monoid, where nothing is inverted, this is always the identity.
    inverse: Rc<Matrix>,
}

pub struct Ring {
    pub dimension: usize,
    pub modulus: Integer,
    identity: Rc<Matrix>,
    generators: List<Element>,
}

impl Ring {
    /// It has no generators yet.
    fn new(dimension: usize, modulus: Integer) -> Result<Ring> {
        let mut entries = List::filled(ZERO, dimension.saturating_mul(dimension))?;
        for diagonal in entries.iter_mut().step_by(dimension.saturating_add(1)) {
            *diagonal = ONE.modulo(&modulus)?;
        }
        Ok(Ring { dimension, modulus, identity: matrix(entries)?, generators: List::new() })
    }

    fn times(&self, left: &Matrix, right: &Matrix) -> Result<Rc<Matrix>> {
        let n = self.dimension;
        afford(left.entries.len().saturating_mul(n))?;
        let mut entries = List::with_room(left.entries.len())?;
        for row in 0..n {
            let left_row = left.entries.at(row * n..(row + 1) * n)?;
            for column in 0..n {
                spend(n)?;
                let mut sum = ZERO;
                for (k, entry) in left_row.iter().enumerate() {
                    sum = sum.add(&entry.multiply(right.entries.at(k * n + column)?)?)?;
                }
                entries.push(sum.modulo(&self.modulus)?)?;
            }
        }
        matrix(entries)
    }

    pub fn trace(&self, element: &Element) -> Result<Integer> {
        let mut trace = ZERO;
        for entry in element.matrix.entries.iter().step_by(self.dimension + 1) {
            spend(1)?;
            trace = trace.add(entry)?;
        }
        Ok(trace)
    }

    /// A generator, from the matrices of its symbols.
    fn generator(&self, images: &[Rc<Matrix>]) -> Result<Element> {
        let matrix = images.at(0)?.clone();
        let Some(inverse) = images.get(1) else {
            return Ok(Element { matrix, inverse: self.identity.clone() });
        };
        let inverts = all_equal(&self.times(&matrix, inverse)?.entries, &self.identity.entries)?;
        ensure(inverts, "L2", "the two matrices do not multiply to the identity")?;
        Ok(Element { matrix, inverse: inverse.clone() })
    }
}

impl Monoid for Ring {
    type Element = Element;

    fn one(&self) -> Result<Element> {
        Ok(Element { matrix: self.identity.clone(), inverse: self.identity.clone() })
    }

    fn letter(&self, letter: usize) -> Result<Element> {
        self.generators.at(letter).cloned()
    }

    fn multiply(&self, left: &mut Element, right: &Element) -> Result {
        left.matrix = self.times(&left.matrix, &right.matrix)?;
        left.inverse = self.times(&right.inverse, &left.inverse)?;
        Ok(())
    }

    fn inverse(&self, element: &Element) -> Result<Element> {
        Ok(Element { matrix: element.inverse.clone(), inverse: element.matrix.clone() })
    }
}

impl Equality for Ring {
    fn equal(&self, left: &Element, right: &Element) -> Result<bool> {
        all_equal(&left.matrix.entries, &right.matrix.entries)
    }
}

/// Checks L1 to L3.
pub fn read(presented: Presented, matrices: &Matrices) -> Result<Ring> {
    let dimension = matrices.dimension as usize;
    let modulus = Integer::new(&matrices.modulus)?;
    ensure(!modulus.is_negative(), "L1", "the modulus is negative")?;
    one_each(&matrices.images, presented.symbols(), "matrices")?;
    let images = List::from_each("matrix", &matrices.images, |entries| {
        one_each(entries, dimension.saturating_mul(dimension), "entries")?;
        matrix(List::collect(entries.iter().map(|entry| Integer::new(entry)?.modulo(&modulus)))?)
    })?;
    let mut ring = Ring::new(dimension, modulus)?;
    let by_generator = images.chunks(presented.symbols_per_generator());
    ring.generators = List::from_each("generator", by_generator, |images| ring.generator(images))?;
    ring.satisfies(presented, "L3")?;
    Ok(ring)
}

pub fn matrices(
    presented: Presented,
    matrices: &Matrices,
    asked: &[Asked],
) -> Result<List<Answer>> {
    let ring = read(presented, matrices)?;
    List::from_each("claim", asked, |question| {
        let Asked::Equal(left, right) = question else { return unsuited() };
        ring.separates(left, right, "L4")
    })
}
