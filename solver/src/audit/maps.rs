//! Maps of the points 0, 1, …, and the actions that they induce on other things.

use crate::algebra::{Monoid, Permutation, Symmetric, induced};
use crate::budget::{Budget, Stop};

/// The maps of some points, composed in either order.
pub(super) struct Composition {
    pub(super) maps: Symmetric,
    /// Whether they are composed from right to left.
    pub(super) is_left: bool,
}

impl Monoid for Composition {
    type Element = Permutation;

    fn one(&self) -> Permutation {
        self.maps.one()
    }

    fn multiply(&self, x: &Permutation, y: &Permutation) -> Permutation {
        if self.is_left { y.then(x) } else { x.then(y) }
    }

    fn inverse(&self, x: &Permutation) -> Option<Permutation> {
        x.inverse()
    }

    fn ticks(&self, x: &Permutation) -> u64 {
        self.maps.ticks(x)
    }

    fn bytes(&self, x: &Permutation) -> usize {
        self.maps.bytes(x)
    }
}

/// The inverse of a map that is known to be a bijection.
pub(super) fn inverse(permutation: &Permutation) -> Permutation {
    permutation.inverse().unwrap_or_else(|| permutation.clone())
}

/// The action on a set by preimages. It is a right action if the maps act on the left.
pub(super) fn on_preimages(
    set: Vec<bool>,
    maps: &[Permutation],
    budget: &mut Budget,
) -> Result<Vec<Permutation>, Stop> {
    induced(set, maps, |set, map| map.iter().map(|image| set[*image as usize]).collect(), budget)
}

/// An orbit of the permutations that another one does not keep.
pub(super) fn orbit_moved(permutations: &[Permutation], other: &Permutation) -> Option<Vec<bool>> {
    // Each orbit is named by its least point.
    let mut orbits = vec![None; other.len()];
    for least in 0..other.len() {
        let mut pending = vec![least];
        while let Some(point) = pending.pop() {
            if orbits[point].is_none() {
                orbits[point] = Some(least);
                pending.extend(permutations.iter().map(|map| map[point] as usize));
            }
        }
    }
    let moved = (0..other.len()).find(|point| orbits[*point] != orbits[other[*point] as usize])?;
    Some(orbits.iter().map(|orbit| *orbit == orbits[moved]).collect())
}
