//! A catalogue of small permutation groups, with their multiplication tables.
//!
//! Symmetric and affine groups catch most unsolvable equations. The p-groups catch those that fail
//! because powers and commutators lie deep in a central series, such as X³·Y³ = [a, b].

use crate::algebra::{Permutation, square_and_multiply};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::convert::Infallible;

/// A number below the group's order. The identity is 0.
pub(super) type TableElement = u16;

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

pub(super) struct TabulatedGroup {
    pub(super) permutations: Vec<Permutation>,
    /// Row y holds x·y for each x.
    table: Vec<TableElement>,
}

impl TabulatedGroup {
    pub(super) fn new(kind: GroupRecipe, budget: &mut Budget) -> Result<TabulatedGroup, Stop> {
        let generators = kind.generators();
        let mut permutations = vec![Permutation::identity(generators[0].len())];
        let mut numbers = FxHashMap::from_iter([(permutations[0].clone(), 0)]);
        // The Cayley graph, and the edge by which each element was first reached.
        let mut edges = vec![Vec::new(); generators.len()];
        let mut tree = Vec::new();
        while edges[0].len() < permutations.len() {
            let x = edges[0].len();
            for (number, generator) in generators.iter().enumerate() {
                budget.spend(100 + 4 * generator.len() as u64)?;
                let product = permutations[x].then(generator);
                let y = numbers.entry(product).or_insert_with_key(|product| {
                    permutations.push(product.clone());
                    tree.push((x, number));
                    tree.len() as TableElement
                });
                edges[number].push(*y);
            }
        }
        let order = permutations.len();
        let mut table = Vec::from_iter(0..order as TableElement);
        for (parent, generator) in tree {
            budget.spend(2 * order as u64)?;
            for x in 0..order {
                table.push(edges[generator][table[parent * order + x] as usize]);
            }
        }
        Ok(TabulatedGroup { permutations, table })
    }

    pub(super) fn order(&self) -> usize {
        self.permutations.len()
    }

    pub(super) fn product(&self, x: TableElement, y: TableElement) -> TableElement {
        self.table[y as usize * self.order() + x as usize]
    }

    /// The exponent modulo the group's order.
    pub(super) fn residue(&self, exponent: &BigInt) -> usize {
        exponent.mod_floor(&self.order().into()).to_usize().unwrap_or(0)
    }

    pub(super) fn power(&self, x: TableElement, exponent: usize) -> TableElement {
        if exponent == 0 {
            return 0;
        }
        let product =
            |x: &TableElement, y: &TableElement| Ok::<_, Infallible>(self.product(*x, *y));
        let Ok(power) = square_and_multiply(x, &x, &exponent.into(), product);
        power
    }

    /// The elements of the subgroup that these generate.
    pub(super) fn subgroup(&self, generators: &[TableElement]) -> Vec<TableElement> {
        let mut elements = vec![0];
        let mut known = vec![false; self.order()];
        let mut next = 0;
        known[0] = true;
        while let Some(&x) = elements.get(next) {
            let products = generators.iter().map(|&generator| self.product(x, generator));
            elements.extend(products.filter(|&y| !std::mem::replace(&mut known[y as usize], true)));
            next += 1;
        }
        elements
    }
}
