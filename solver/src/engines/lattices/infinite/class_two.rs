//! The greatest torsion-free nilpotent quotient of class 2, by linear algebra.
//!
//! A word is a path in the free part Zʰ of the abelianisation, and encloses an area in each plane of
//! two coordinates. Take a linear form in the exponent sums and the areas that is 0 on the relators.
//! It is the corner of a unitriangular matrix, whose last column is the end of the path.

use super::super::relation_matrix;
use super::traces::Infinite;
use crate::algebra::smith::{Character, Diagonal, Row, exponent_sums};
use crate::algebra::{Generator, IntegerMatrices, IntegerMatrix, Monoid, expressions};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Argument, Expression, Matrices, Op, Presentation};
use num_bigint::BigInt;
use num_traits::Zero;

/// The matrices have up to two more rows than this.
const MAX_RANK: usize = 62;
const TICKS_PER_ENTRY: u64 = 30;

pub(super) struct ClassTwo {
    paths: Paths,
    /// The exponent sums and then the areas, modulo those of the relators.
    quotient: Diagonal,
}

impl ClassTwo {
    /// Gives `None` if the quotient is trivial or too wide.
    pub(super) fn of(group: &Presentation, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let generators = group.generators.len();
        let abelian = Diagonal::new(generators, relation_matrix(group, budget)?, budget)?;
        if !(1..=MAX_RANK).contains(&abelian.rank()) {
            return Ok(None);
        }
        let axes = (0..abelian.rank()).map(|factor| abelian.character(factor, budget));
        let paths = Paths { generators, axes: axes.collect::<Result<_, _>>()? };
        let mut rows = Vec::new();
        let mut held = 0;
        for relation in &group.relations {
            let row = paths.row(&expressions::relator(relation), budget)?;
            held += size_of_val(&row[..]);
            budget.hold(held)?;
            rows.push(row);
        }
        let quotient = Diagonal::new(generators + paths.planes().count(), rows, budget)?;
        Ok(Some(ClassTwo { paths, quotient }))
    }

    /// That the subgroup is infinite, if one of its generators survives.
    pub(super) fn show(
        &self,
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        for element in subgroup {
            let factor =
                self.quotient.first_factor_of(&self.paths.row(element, budget)?, budget)?;
            if let Some(factor) = factor.filter(|factor| *factor < self.quotient.rank()) {
                let matrices =
                    self.paths.matrices(&self.quotient.character(factor, budget)?, budget)?;
                let proof = Infinite::by_trace(self.paths.generators, matrices, element);
                return Ok(Some(proof.finish(subgroup)));
            }
        }
        Ok(None)
    }
}

/// The free nilpotent group of class 2 on the axes.
struct Paths {
    generators: usize,
    /// The coordinates of the free part of the abelianisation.
    axes: Vec<Character>,
}

#[derive(Clone)]
struct Path {
    end: Vec<BigInt>,
    /// For each plane, twice the area between the path and the straight one.
    areas: Vec<BigInt>,
}

impl Path {
    fn scaled(&self, n: &BigInt) -> Path {
        let [end, areas] = [&self.end, &self.areas].map(|all| all.iter().map(|x| x * n).collect());
        Path { end, areas }
    }

    fn digits(&self) -> u64 {
        self.end.iter().chain(&self.areas).map(|x| 1 + x.bits() / 64).sum()
    }
}

impl Paths {
    fn planes(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.axes.len()).flat_map(|j| (0..j).map(move |i| (i, j)))
    }

    fn step(&self, generator: Generator) -> Vec<BigInt> {
        self.axes.iter().map(|axis| axis.values[generator].clone()).collect()
    }

    /// The element's exponent sums, and then its areas.
    fn row(&self, element: &[Op], budget: &mut Budget) -> Result<Row, Stop> {
        let image = |generator| Path { end: self.step(generator), ..self.one() };
        let areas = (self.generators as u32..).zip(self.evaluate(element, image, budget)?.areas);
        let mut row = exponent_sums(element, budget)?;
        row.extend(areas.filter(|(_, area)| !area.is_zero()));
        Ok(row)
    }

    /// The representation whose corner is this form.
    fn matrices(&self, form: &Character, budget: &mut Budget) -> Result<Matrices, Stop> {
        let (corners, of_areas) = form.values.split_at(self.generators);
        let terms: Vec<_> = self.planes().zip(of_areas).filter(|(_, n)| !n.is_zero()).collect();
        // An axis in none of the form's planes needs no row.
        let mut kept: Vec<usize> = terms.iter().flat_map(|((i, j), _)| [*i, *j]).collect();
        kept.sort_unstable();
        kept.dedup();
        let line = |axis: usize| 1 + kept.partition_point(|other| *other < axis);
        let last = kept.len() + 1;
        let ring = IntegerMatrices { dimension: last + 1 };
        let entries = 2 * self.generators * ring.dimension.pow(2);
        budget.hold(2 * entries * size_of::<BigInt>())?;
        budget.spend(TICKS_PER_ENTRY * entries as u64)?;
        let mut letters: Vec<IntegerMatrix> = Vec::new();
        for (generator, corner) in Generator::after(0).zip(corners) {
            // The form is alternating, so the inverse has the opposite entries.
            for sign in [1, -1] {
                let step: Vec<BigInt> = self.step(generator).iter().map(|x| x * sign).collect();
                let mut matrix = ring.one();
                matrix[0][last] = corner * sign;
                kept.iter().for_each(|axis| matrix[line(*axis)][last] = step[*axis].clone());
                for ((i, j), n) in &terms {
                    matrix[0][line(*j)] += &step[*i] * *n;
                    matrix[0][line(*i)] -= &step[*j] * *n;
                }
                letters.push(matrix);
            }
        }
        Ok(ring.store(&letters))
    }
}

impl Monoid for Paths {
    type Element = Path;

    fn one(&self) -> Path {
        let zeros = |count| vec![BigInt::ZERO; count];
        Path { end: zeros(self.axes.len()), areas: zeros(self.planes().count()) }
    }

    fn multiply(&self, x: &Path, y: &Path) -> Path {
        let area = |(plane, (i, j)): (usize, (usize, usize))| {
            &x.areas[plane] + &y.areas[plane] + &x.end[i] * &y.end[j] - &x.end[j] * &y.end[i]
        };
        let end = x.end.iter().zip(&y.end).map(|(x, y)| x + y).collect();
        Path { end, areas: self.planes().enumerate().map(area).collect() }
    }

    fn inverse(&self, x: &Path) -> Option<Path> {
        Some(x.scaled(&BigInt::from(-1)))
    }

    fn power(&self, x: &Path, n: &BigInt, budget: &mut Budget) -> Result<Path, Stop> {
        let digits = x.digits().saturating_mul(1 + n.bits() / 64);
        budget.spend(TICKS_PER_ENTRY.saturating_mul(digits))?;
        self.admit(x.areas.len().saturating_mul(n.bits() as usize / 8), budget)?;
        Ok(x.scaled(n))
    }

    fn ticks(&self, x: &Path) -> u64 {
        let longest = x.end.iter().map(|x| x.bits() / 64).max().unwrap_or(0);
        (2 * TICKS_PER_ENTRY + longest) * x.digits()
    }

    fn bytes(&self, x: &Path) -> usize {
        x.digits() as usize * size_of::<BigInt>()
    }
}
