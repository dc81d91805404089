//! The monoid of maps of points × Z/m. With the modulus 1 these are maps of the points alone, and
//! serve for coset tables and finite quotients too.

use crate::budget::{STRIDE, spend};
use crate::error::{At, Result, narrow};
use crate::evaluate::{Equality, Monoid};
use crate::integer::{Integer, ONE, ZERO, all_equal};
use crate::list::List;
use crate::presented::Presented;
use crate::threads::each_apart;
use std::sync::OnceLock;

/// Up to this exponent, applying a map again and again is no slower than squaring it.
const MOST_REPEATS: usize = 4;

/// Sends (p, k) to (images\[p\], k + shifts\[p\]).
pub struct Map {
    pub images: List<u32>,
    /// Least residues. Modulo 1 there are none.
    pub shifts: List<Integer>,
}

impl Map {
    pub fn of_points(images: List<u32>) -> Map {
        Map { images, shifts: List::new() }
    }

    /// Where (point, 0) is sent.
    pub fn apply(&self, point: usize) -> Result<(usize, Integer)> {
        Ok((*self.images.at(point)? as usize, self.shifts.get(point).cloned().unwrap_or(ZERO)))
    }

    /// The s for which (point, 0) is sent to (point, s), if there is one.
    pub fn shift_if_fixed(&self, point: usize) -> Result<Option<Integer>> {
        let (image, shift) = self.apply(point)?;
        Ok((image == point).then_some(shift))
    }

    pub fn copy(&self) -> Result<Map> {
        Ok(Map { images: List::copy(&self.images)?, shifts: List::copy(&self.shifts)? })
    }
}

/// Whether the images are those of a permutation of as many points.
pub fn is_permutation(images: &[u32]) -> Result<bool> {
    let mut reached = List::filled(false, images.len())?;
    for image in images {
        spend(1)?;
        match reached.get_mut(*image as usize) {
            Some(reached @ false) => *reached = true,
            Some(true) | None => return Ok(false),
        }
    }
    Ok(true)
}

pub struct Maps {
    pub points: usize,
    pub modulus: Integer,
    pub generators: List<Map>,
    /// Each is made when it is first needed.
    inverses: List<OnceLock<Map>>,
}

impl Maps {
    pub fn new(points: usize, modulus: Integer, generators: List<Map>) -> Result<Maps> {
        let inverses = List::of(generators.iter().map(|_| OnceLock::new()))?;
        Ok(Maps { points, modulus, generators, inverses })
    }

    fn inverse_of_generator(&self, letter: usize) -> Result<&Map> {
        let cell = self.inverses.at(letter)?;
        if let Some(inverse) = cell.get() {
            return Ok(inverse);
        }
        let inverse = self.inverse(self.generators.at(letter)?)?;
        Ok(cell.get_or_init(|| inverse))
    }
}

impl Monoid for Maps {
    type Element = Map;

    fn one(&self) -> Result<Map> {
        let images = List::of(0..narrow(self.points)?)?;
        let shifts = if self.modulus == ONE { 0 } else { self.points };
        Ok(Map { images, shifts: List::filled(ZERO, shifts)? })
    }

    fn letter(&self, letter: usize) -> Result<Map> {
        self.generators.at(letter)?.copy()
    }

    #[inline]
    fn multiply(&self, left: &mut Map, right: &Map) -> Result {
        for (shift, image) in left.shifts.iter_mut().zip(left.images.iter()) {
            spend(1)?;
            let more = right.shifts.at(*image as usize)?;
            if !more.is_zero() {
                *shift = shift.add(more)?.modulo(&self.modulus)?;
            }
        }
        let right_images: &[u32] = &right.images;
        for stride in left.images.chunks_mut(STRIDE) {
            spend(stride.len())?;
            for image in stride {
                *image = *right_images.at(*image as usize)?;
            }
        }
        Ok(())
    }

    fn product(&self, factors: &[&Map]) -> Result<Map> {
        let Some((first, others)) = factors.split_first() else { return self.one() };
        let mut product = first.copy()?;
        others.iter().try_for_each(|factor| self.multiply(&mut product, factor))?;
        Ok(product)
    }

    fn inverse(&self, map: &Map) -> Result<Map> {
        let mut inverse = map.copy()?;
        for (point, image) in map.images.iter().enumerate() {
            spend(1)?;
            *inverse.images.at_mut(*image as usize)? = narrow(point)?;
            if let Some(shift) = map.shifts.get(point) {
                *inverse.shifts.at_mut(*image as usize)? = shift.negate()?.modulo(&self.modulus)?;
            }
        }
        Ok(inverse)
    }

    #[inline]
    fn multiply_in_place(&self, left: &mut Map, letter: usize, exponent: &Integer) -> Result<bool> {
        if exponent.count() > MOST_REPEATS {
            return Ok(false);
        }
        let map = if exponent.is_negative() {
            self.inverse_of_generator(letter)?
        } else {
            self.generators.at(letter)?
        };
        for _ in 0..exponent.count() {
            self.multiply(left, map)?;
        }
        Ok(true)
    }
}

impl Equality for Maps {
    fn equal(&self, left: &Map, right: &Map) -> Result<bool> {
        Ok(left.images == right.images && all_equal(&left.shifts, &right.shifts)?)
    }

    fn satisfies(&self, presented: Presented, condition: &'static str) -> Result {
        each_apart("relation", presented.relations, |it| self.satisfies_relation(it, condition))
    }
}
