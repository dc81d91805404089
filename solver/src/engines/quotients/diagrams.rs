//! Representations that are read off the Coxeter diagram of a presentation.
//!
//! Relators of the form abab… or aba… = bab… label the diagram. It gives the reflection
//! representation of Tits, deformed as Burau's is where the generators are not involutions. If it is
//! a path, it gives the faithful representation of the braid group by Lawrence, Krammer and Bigelow.
//! These are guesses, which are tested against all the relations like any other.

use super::refuter::Refuter;
use crate::algebra::{Matrix, MatrixRing, Monoid, PrimeField};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeMap;

const MAX_GENERATORS: u32 = 100;
const MAX_STRANDS: usize = 16;
/// The greatest order of a root of unity that the field is made to have.
const MAX_ORDER: u64 = 1 << 16;
/// The least size of each field that is tried. A small one gives a shorter certificate, and a large
/// one is less likely to lose a word by accident.
const FIELDS: [u64; 3] = [60, 1 << 14, 1 << 28];
/// Values for the free parameters.
const Q: u64 = 3;
const T: u64 = 7;
const TICKS_PER_SYLLABLE: u64 = 50;
const TICKS_PER_FIELD: u64 = 100_000;

pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    budget.spend(TICKS_PER_SYLLABLE * refuter.presentation.syllables() as u64)?;
    let Some(diagram) = CoxeterDiagram::of(refuter.presentation) else { return Ok(()) };
    for least in FIELDS {
        let field = PrimeField::with_roots(diagram.period, least);
        refuter.try_matrices(field, diagram.reflections(field), budget)?;
        if let Some(places) = diagram.path().filter(|_| !refuter.is_over()) {
            let generators = places.iter().map(|i| krammer(field, places.len() + 1, *i));
            refuter.try_matrices(field, generators.collect(), budget)?;
        }
        if refuter.is_over() {
            break;
        }
        budget.spend(TICKS_PER_FIELD)?;
    }
    Ok(())
}

struct CoxeterDiagram {
    nodes: usize,
    /// For i < j, the length of each side of their braid relation.
    labels: BTreeMap<(usize, usize), u64>,
    /// A number that divides the order given for any generator, or 0.
    order: u64,
    /// A multiple of the order and of every label.
    period: u64,
}

impl CoxeterDiagram {
    fn of(presentation: &WordPresentation) -> Option<CoxeterDiagram> {
        let mut labels = BTreeMap::new();
        let mut order = 0;
        for (left, right) in &presentation.relations {
            let core = left.over(right).core().1;
            let all = core.syllables();
            match all {
                _ if !core.is_within(presentation.generators) => {}
                [(_, n)] => order = n.magnitude().to_u64()?.gcd(&order),
                [(a, _), (b, _), _, ..]
                    if all.len().is_multiple_of(2)
                        && all
                            .iter()
                            .all(|(x, n)| (x == a || x == b) && n.magnitude().is_one()) =>
                {
                    let pair = (a.min(b).index(), a.max(b).index());
                    let label = labels.entry(pair).or_insert(0);
                    *label = (all.len() as u64 / 2).gcd(label);
                }
                _ => {}
            }
        }
        let multiple = |period: u64, n: u64| (n <= MAX_ORDER).then(|| period.lcm(&n));
        let period = (labels.values().chain([&order.max(1)]))
            .try_fold(1, |period, n| multiple(period, *n).filter(|p| *p <= MAX_ORDER))?;
        let suits = !labels.is_empty() && presentation.generators <= MAX_GENERATORS;
        suits.then_some(CoxeterDiagram {
            nodes: presentation.generators as usize,
            labels,
            order,
            period,
        })
    }

    fn label(&self, i: usize, j: usize) -> Option<u64> {
        self.labels.get(&(i.min(j), i.max(j))).copied()
    }

    /// Generator i differs from the identity in row i, and has the eigenvalue −q. Two satisfy the
    /// braid relation of length m if their entries multiply to 4q·cos²(π/m).
    fn reflections(&self, field: PrimeField) -> Vec<Matrix> {
        let p = field.0;
        let root = field.root_of_unity(self.period);
        let of_order = |n: u64| field.power(root, self.period / n);
        let q = if self.order == 0 { Q } else { p - of_order(self.order) };
        let entry = |i: usize, j: usize| match self.label(i, j) {
            _ if i == j => p - q,
            None => 2,
            Some(2) => 0,
            Some(_) if i > j => 1,
            Some(m) => q * (2 + of_order(m) + field.inverse(of_order(m))) % p,
        };
        let reflection = |i: usize| {
            let mut matrix = MatrixRing { field, dimension: self.nodes }.one();
            matrix[i] = (0..self.nodes).map(|j| entry(i, j)).collect();
            matrix
        };
        (0..self.nodes).map(reflection).collect()
    }

    /// The place of each generator, if the diagram is that of a braid group.
    fn path(&self) -> Option<Vec<usize>> {
        if self.order != 0 || self.nodes >= MAX_STRANDS {
            return None;
        }
        let neighbours = |i| (0..self.nodes).filter(move |j| self.label(i, *j) == Some(3));
        let mut path = vec![(0..self.nodes).find(|i| neighbours(*i).count() == 1)?];
        while let Some(next) = neighbours(*path.last()?).find(|j| !path.contains(j)) {
            path.push(next);
        }
        (0..self.nodes).map(|i| path.iter().position(|node| *node == i)).collect()
    }
}

/// The generator that crosses strands i and i + 1, on a basis with a vector for each pair j < k.
fn krammer(field: PrimeField, strands: usize, i: usize) -> Matrix {
    let q = Q as i64;
    let t = T as i64;
    let pairs = (0..strands).flat_map(|k| (0..k).map(move |j| (j, k)));
    let row = |(j, k): (usize, usize)| {
        let terms = match () {
            () if (j, k) == (i, i + 1) => vec![(j, k, -t * q * q)],
            () if j == i + 1 => vec![(i, k, q), (i, j, q * q - q), (j, k, 1 - q)],
            () if k == i + 1 => vec![(j, i, q), (j, k, 1 - q), (i, k, (q - q * q) * t)],
            () if j == i => vec![(j + 1, k, 1)],
            () if k == i => vec![(j, k + 1, 1)],
            () => vec![(j, k, 1)],
        };
        let mut row = vec![0; strands * (strands - 1) / 2];
        for (j, k, entry) in terms {
            row[k * (k - 1) / 2 + j] = entry.rem_euclid(field.0 as i64) as u64;
        }
        row
    };
    pairs.map(row).collect()
}
