//! Permutations, which act on the right.

use super::Monoid;
use num_bigint::BigUint;
use num_integer::Integer;
use std::collections::BTreeSet;
use std::ops::Deref;

/// What composing two permutations costs, apart from their points.
const TICKS_PER_PRODUCT: u64 = 50;

/// The image of each of the points 0, 1, ….
///
/// It also serves for the maps by which a monoid acts. Those need not be bijections, and then have
/// no inverse, cycles or order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Permutation(Vec<u32>);

impl Permutation {
    pub(crate) fn identity(points: usize) -> Permutation {
        (0..points as u32).collect()
    }

    #[inline]
    pub(crate) fn image(&self, point: u32) -> u32 {
        self.0[point as usize]
    }

    /// First this one, and then the other.
    pub(crate) fn then(&self, other: &Permutation) -> Permutation {
        self.0.iter().map(|point| other.image(*point)).collect()
    }

    pub(crate) fn inverse(&self) -> Option<Permutation> {
        const UNREACHED: u32 = u32::MAX;
        let mut inverse = vec![UNREACHED; self.0.len()];
        for (point, image) in (0..).zip(&self.0) {
            inverse[*image as usize] = point;
        }
        (!inverse.contains(&UNREACHED)).then_some(Permutation(inverse))
    }

    /// The cycles of two or more points, each from its least, in the order of those.
    pub(crate) fn cycles(&self) -> impl Iterator<Item = Vec<u32>> {
        let mut seen = vec![false; self.0.len()];
        let moved = (0..self.0.len() as u32).filter(|point| self.image(*point) != *point);
        moved.filter_map(move |mut point| {
            let mut cycle = Vec::new();
            while !std::mem::replace(&mut seen[point as usize], true) {
                cycle.push(point);
                point = self.image(point);
            }
            (!cycle.is_empty()).then_some(cycle)
        })
    }

    pub(crate) fn order(&self) -> BigUint {
        let lengths: BTreeSet<usize> = self.cycles().map(|cycle| cycle.len()).collect();
        lengths.into_iter().fold(1u8.into(), |order, length| order.lcm(&length.into()))
    }
}

/// The value of each letter, from that of each generator.
pub(crate) fn with_inverses<'a>(
    generators: impl IntoIterator<Item = &'a Permutation>,
) -> Vec<Permutation> {
    generators.into_iter().flat_map(|x| [x.clone(), x.inverse().unwrap_or_default()]).collect()
}

impl Deref for Permutation {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl From<Vec<u32>> for Permutation {
    fn from(images: Vec<u32>) -> Permutation {
        Permutation(images)
    }
}

impl FromIterator<u32> for Permutation {
    fn from_iter<I: IntoIterator<Item = u32>>(images: I) -> Permutation {
        Permutation(images.into_iter().collect())
    }
}

/// The symmetric group on that many points, or the monoid of all their maps.
#[derive(Clone, Copy)]
pub(crate) struct Symmetric(pub(crate) usize);

impl Monoid for Symmetric {
    type Element = Permutation;

    fn one(&self) -> Permutation {
        Permutation::identity(self.0)
    }

    fn multiply(&self, x: &Permutation, y: &Permutation) -> Permutation {
        x.then(y)
    }

    fn append(&self, x: &mut Permutation, y: &Permutation) {
        x.0.iter_mut().for_each(|point| *point = y.image(*point));
    }

    fn inverse(&self, x: &Permutation) -> Option<Permutation> {
        x.inverse()
    }

    fn ticks(&self, _: &Permutation) -> u64 {
        TICKS_PER_PRODUCT + self.0 as u64
    }

    fn bytes(&self, x: &Permutation) -> usize {
        size_of_val(&x[..])
    }
}
