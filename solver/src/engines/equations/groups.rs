//! A catalogue of small permutation groups.
//!
//! Symmetric and affine groups catch most unsolvable equations. The p-groups catch those that fail
//! because powers and commutators lie deep in a central series, such as X³·Y³ = [a, b].

use crate::algebra::{Permutation, TableElement, TabulatedGroup};
use crate::budget::{Budget, Stop};
use num_integer::Integer;

#[derive(Clone, Copy)]
pub(super) enum GroupRecipe {
    Symmetric(u32),
    /// The maps x ↦ a·x + b modulo n.
    Affine(u32),
    /// The unitriangular 3 × 3 matrices modulo n, acting on the plane.
    Heisenberg(u32),
    /// A Sylow p-subgroup of the symmetric group on pᵏ points.
    Sylow(u32, u32),
    /// The affine maps of the plane modulo p, with determinant 1.
    AffinePlane(u32),
    /// PSL₂(p), on the projective line.
    Projective(u32),
}

/// The groups with their orders, smallest first.
pub(super) const CATALOGUE: [(GroupRecipe, u64); 23] = [
    (GroupRecipe::Symmetric(3), 6),
    (GroupRecipe::Heisenberg(2), 8),
    (GroupRecipe::Affine(5), 20),
    (GroupRecipe::Symmetric(4), 24),
    (GroupRecipe::Heisenberg(3), 27),
    (GroupRecipe::Affine(8), 32),
    (GroupRecipe::Affine(7), 42),
    (GroupRecipe::Affine(9), 54),
    (GroupRecipe::Heisenberg(4), 64),
    (GroupRecipe::Sylow(3, 2), 81),
    (GroupRecipe::Affine(11), 110),
    (GroupRecipe::Symmetric(5), 120),
    (GroupRecipe::Heisenberg(5), 125),
    (GroupRecipe::Sylow(2, 3), 128),
    (GroupRecipe::Affine(13), 156),
    (GroupRecipe::Projective(7), 168),
    (GroupRecipe::AffinePlane(3), 216),
    (GroupRecipe::Heisenberg(7), 343),
    (GroupRecipe::Projective(11), 660),
    (GroupRecipe::Symmetric(6), 720),
    (GroupRecipe::Projective(13), 1092),
    (GroupRecipe::Heisenberg(11), 1331),
    (GroupRecipe::Heisenberg(13), 2197),
];

impl GroupRecipe {
    pub(super) fn tabulate(self, budget: &mut Budget) -> Result<TabulatedGroup, Stop> {
        let group = TabulatedGroup::new(self.generators(), TableElement::MAX, budget)?;
        group.ok_or_else(|| Stop::gave_up("the group is too large for a table"))
    }

    fn generators(self) -> Vec<Permutation> {
        let line = |n: u32, map: &dyn Fn(u32) -> u32| (0..n).map(|x| map(x) % n).collect();
        let plane = |n: u32, map: fn(u32, u32) -> (u32, u32)| {
            let images = (0..n * n).map(|point| map(point / n, point % n));
            images.map(|(x, y)| x % n * n + y % n).collect()
        };
        match self {
            GroupRecipe::Symmetric(n) => {
                vec![line(n, &|x| x + 1), line(n, &|x| if x < 2 { 1 - x } else { x })]
            }
            GroupRecipe::Affine(n) => {
                let units = (1..n).filter(|a| a.gcd(&n) == 1);
                units.map(|a| line(n, &|x| a * x + 1)).collect()
            }
            GroupRecipe::Heisenberg(n) => {
                vec![plane(n, |x, y| (x + 1, y)), plane(n, |x, y| (x, x + y))]
            }
            GroupRecipe::Sylow(p, k) => {
                let turn = |size: u32| move |x| if x < size { (x + size / p) % size } else { x };
                (1..=k).map(|level| line(p.pow(k), &turn(p.pow(level)))).collect()
            }
            GroupRecipe::AffinePlane(p) => {
                [GroupRecipe::Heisenberg(p).generators(), vec![plane(p, |x, y| (x + y, y))]]
                    .concat()
            }
            GroupRecipe::Projective(p) => {
                // The point p is infinity. The maps are x + 1 and −1/x.
                let invert = |x| (0..p).find(|y| x * y % p == p - 1).unwrap_or(p - x);
                vec![line(p + 1, &|x| if x == p { p } else { (x + 1) % p }), line(p + 1, &invert)]
            }
        }
    }
}
