//! Permutations acting on the right, as lists of images, for coset tables and finite quotients.

use crate::prelude::*;

pub type Permutation = List<u32>;

pub struct Permutations {
    pub points: usize,
    pub generators: Vec<Permutation>,
}

impl Monoid for Permutations {
    type Element = Permutation;

    fn one(&self) -> Result<Permutation> {
        List::collect((0..u32::MAX).take(self.points).map(Ok))
    }

    fn letter(&self, letter: usize) -> Result<Permutation> {
        List::concat(&[self.generators.at(letter)?])
    }

    fn multiply(&self, left: &mut Permutation, right: &Permutation) -> Result {
        spend(self.points)?;
        for image in left.iter_mut() {
            *image = *right.at(*image as usize)?;
        }
        Ok(())
    }

    fn inverse(&self, permutation: &Permutation) -> Result<Permutation> {
        let mut inverse = List::concat(&[permutation])?;
        for (image, point) in permutation.iter().zip(0..u32::MAX) {
            *inverse.at_mut(*image as usize)? = point;
        }
        Ok(inverse)
    }
}
