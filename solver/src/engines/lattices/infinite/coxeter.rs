//! The reflection representation of a Coxeter group, over the integers.
//!
//! Reflection i differs from the identity in row i. The product of two has order m if their entries
//! for each other multiply to 4·cos²(π/m), and the representation is then faithful (Tits, Vinberg).
//! Where that number is irrational, an integer matrix which has it as an eigenvalue stands for it.

use crate::algebra::{Generator, IntegerMatrices, IntegerMatrix, Monoid};
use crate::budget::{Budget, Stop};
use crate::model::{Diagram, WordPresentation};
use num_integer::Integer;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// The checker takes about the cube of the dimension for each letter of each relator.
const MAX_DIMENSION: usize = 64;
/// Far above rounding errors, and far below the pivots of any finite type within that dimension.
const MIN_PIVOT: f64 = 1e-8;
const TICKS_PER_ENTRY: u64 = 20;

pub(super) struct CoxeterDiagram {
    nodes: usize,
    /// For i < j, the order of their product, unless it is infinite.
    labels: BTreeMap<(usize, usize), usize>,
    /// The labels that need a matrix. A number is a tensor product with a factor for each.
    irrational: Vec<usize>,
    /// The rows of such a product.
    degree: usize,
}

impl CoxeterDiagram {
    /// Gives `None` unless each generator is an involution, and each other relator a power of the
    /// product of two. As those are their own inverses, the signs of the letters do not matter.
    pub(super) fn of(presentation: &WordPresentation) -> Option<CoxeterDiagram> {
        let nodes = presentation.generators as usize;
        if nodes > MAX_DIMENSION || !presentation.roots.is_empty() {
            return None;
        }
        let diagram = Some(Diagram::of(presentation)).filter(Diagram::is_coxeter)?;
        let label = |((a, b), label): ((Generator, Generator), u64)| {
            ((a.index(), b.index()), label as usize)
        };
        let labels: BTreeMap<_, _> = diagram.labels.into_iter().map(label).collect();
        let mut irrational: Vec<usize> =
            labels.values().copied().filter(|label| rational(*label).is_none()).collect();
        irrational.sort_unstable();
        irrational.dedup();
        let degree = irrational.iter().try_fold(1, |degree: usize, label| {
            Some(degree * rows(*label)).filter(|degree| degree * nodes <= MAX_DIMENSION)
        })?;
        Some(CoxeterDiagram { nodes, labels, irrational, degree })
    }

    /// Whether the form with the entries −cos(π/m) is positive definite.
    pub(super) fn is_finite(&self) -> bool {
        let entry = |i: usize, j: usize| match self.labels.get(&(i.min(j), i.max(j))) {
            _ if i == j => 1.0,
            None => -1.0,
            Some(label) => -(PI / *label as f64).cos(),
        };
        let row = |i| Vec::from_iter((0..self.nodes).map(|j| entry(i, j)));
        let mut form: Vec<Vec<f64>> = (0..self.nodes).map(row).collect();
        while let Some(last) = form.pop() {
            let node = form.len();
            if last[node] < MIN_PIVOT {
                return false;
            }
            for row in &mut form {
                let times = row[node] / last[node];
                row[..node].iter_mut().zip(&last).for_each(|(x, y)| *x -= times * y);
            }
        }
        true
    }

    /// The matrix of each letter.
    pub(super) fn reflections(
        &self,
        budget: &mut Budget,
    ) -> Result<(IntegerMatrices, Vec<IntegerMatrix>), Stop> {
        let ring = IntegerMatrices { dimension: self.nodes * self.degree };
        let mut letters = Vec::new();
        for node in 0..self.nodes {
            budget.spend(TICKS_PER_ENTRY * ring.dimension.pow(2) as u64)?;
            let mut matrix = ring.one();
            for (row, entries) in matrix[node * self.degree..][..self.degree].iter_mut().enumerate()
            {
                for (column, entry) in entries.iter_mut().enumerate() {
                    let (other, column) = column.div_rem(&self.degree);
                    *entry = self.entry([node, other], [row, column]).into();
                }
            }
            letters.extend([matrix.clone(), matrix]);
        }
        // A search copies them once.
        budget.hold(2 * letters.iter().map(|matrix| ring.bytes(matrix)).sum::<usize>())?;
        Ok((ring, letters))
    }

    /// An entry of the number that reflection i has for node j.
    fn entry(&self, [i, j]: [usize; 2], [row, column]: [usize; 2]) -> i32 {
        let scalar = |n: i32| if row == column { n } else { 0 };
        match self.labels.get(&(i.min(j), i.max(j))) {
            _ if i == j => scalar(-1),
            None => scalar(2),
            Some(2) => 0,
            Some(_) if i > j => scalar(1),
            Some(label) => {
                rational(*label).map_or_else(|| self.tensor(*label, [row, column]), scalar)
            }
        }
    }

    /// An entry of the product that has this label's matrix as one factor, and otherwise 1.
    fn tensor(&self, label: usize, mut place: [usize; 2]) -> i32 {
        let mut product = 1;
        for &other in &self.irrational {
            let [row, column] = place.map(|index| index % rows(other));
            place = place.map(|index| index / rows(other));
            product *=
                if other == label { cosines(label, row, column) } else { (row == column).into() };
        }
        product
    }
}

/// 4·cos²(π/m), if it is an integer.
fn rational(m: usize) -> Option<i32> {
    [2, 3, 4, 6].into_iter().zip(0..).find(|(label, _)| *label == m).map(|(_, value)| value)
}

/// The size of the matrix of `cosines`.
fn rows(m: usize) -> usize {
    (m - 1) / 2
}

/// An entry of the tridiagonal matrix whose eigenvalues are 4·cos²(kπ/m) for 0 < k < m/2. It is the
/// square of the adjacency matrix of a path of m − 1 vertices, on every second vertex.
fn cosines(m: usize, row: usize, column: usize) -> i32 {
    match row.abs_diff(column) {
        0 if m.is_odd() && row + 1 == rows(m) => 1,
        0 => 2,
        1 => 1,
        _ => 0,
    }
}
