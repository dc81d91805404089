//! Whether a word lies deep in the lower central series of the free group.

use crate::algebra::{Generator, Monoid};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Op;
use fastrand::Rng;

/// The size of the matrices, and so the term of the series.
const SIZE: usize = 4;

/// The unitriangular matrices modulo 2⁶⁴, each less the identity. Their class is `SIZE` − 1.
struct Unitriangular;

impl Monoid for Unitriangular {
    type Element = [[u64; SIZE]; SIZE];

    fn one(&self) -> Self::Element {
        [[0; SIZE]; SIZE]
    }

    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        let entry = |i: usize, k: usize| {
            let products = (i + 1..k).map(|j| x[i][j].wrapping_mul(y[j][k]));
            products.fold(x[i][k].wrapping_add(y[i][k]), u64::wrapping_add)
        };
        std::array::from_fn(|i| std::array::from_fn(|k| entry(i, k)))
    }

    /// Each round puts one more diagonal right.
    fn inverse(&self, x: &Self::Element) -> Option<Self::Element> {
        Some((1..SIZE).fold(self.one(), |inverse, _| {
            let error = self.multiply(&inverse, x).map(|row| row.map(u64::wrapping_neg));
            self.multiply(&error, &inverse)
        }))
    }

    fn ticks(&self, _: &Self::Element) -> u64 {
        40
    }
}

/// Whether the element dies in a random image of class 3, and so most likely in every one.
pub(super) fn is_deep(element: &[Op], budget: &mut Budget) -> Result<bool, Stop> {
    let image = |generator: Generator| {
        let mut random = Rng::with_seed(generator.number().into());
        std::array::from_fn(|i| std::array::from_fn(|k| if i < k { random.u64(..) } else { 0 }))
    };
    Ok(Unitriangular.evaluate(element, image, budget)? == Unitriangular.one())
}
