//! Finitely presented abelian groups, and their homomorphisms to Z and Z/m.
//!
//! The relation matrix is brought to diagonal form, as for the Smith normal form but without making
//! each entry divide the next. `sparse` does that, and hands the parts that have filled in to
//! `hermite`. A `Lattice` also keeps the operations.

mod character;
mod euclid;
mod hermite;
mod lattice;
mod log;
mod rows;
mod sparse;

pub(crate) use character::Character;
pub(crate) use lattice::Lattice;
pub(crate) use rows::{Row, collect, cost, exponent_sums, relation_matrix, row_of};

use crate::budget::{Budget, Stop};
use log::Log;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rows::TICKS_PER_ROW;
use sparse::{Pivot, SparseMatrix};

/// An abelian group as a product of cyclic groups.
pub(crate) struct Diagonal {
    unknowns: usize,
    /// Changes of basis, in order: the unknown comes to stand for its sum with the row.
    changes: Vec<(u32, Row)>,
    /// The entries that are left.
    pivots: Vec<Pivot>,
    /// The unknown and the order of each cyclic factor that is not trivial; the infinite ones first.
    pub(crate) factors: Vec<(u32, BigInt)>,
}

impl Diagonal {
    pub(crate) fn new(
        unknowns: usize,
        mut rows: Vec<Row>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        rows.sort_unstable();
        rows.dedup();
        Diagonal::with_log(unknowns, rows, &mut Log::discarding(), budget)
    }

    fn with_log(
        unknowns: usize,
        rows: Vec<Row>,
        log: &mut Log,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut matrix = SparseMatrix::new(unknowns, rows, log, budget)?;
        let mut changes = Vec::new();
        let mut pivots = Vec::new();
        while let Some(step) = matrix.step(budget)? {
            changes.extend(step.change);
            pivots.extend(step.isolated);
        }
        let mut orders = vec![BigInt::ZERO; unknowns];
        pivots.iter().for_each(|pivot| orders[pivot.unknown as usize] = pivot.entry.abs());
        let mut factors: Vec<_> = (0..).zip(orders).filter(|(_, order)| !order.is_one()).collect();
        factors.sort_by(|x, y| x.1.cmp(&y.1));
        Ok(Diagonal { unknowns, changes, pivots, factors })
    }

    /// How many factors are infinite.
    pub(crate) fn rank(&self) -> usize {
        self.factors.partition_point(|(_, order)| order.is_zero())
    }

    /// The row in the new basis. It costs about as much as one character.
    fn coordinates(&self, row: &Row, budget: &mut Budget) -> Result<Vec<BigInt>, Stop> {
        budget.spend(TICKS_PER_ROW * (self.unknowns + self.changes.len()) as u64 + cost(row))?;
        let mut coordinates = vec![BigInt::ZERO; self.unknowns];
        row.iter().for_each(|(unknown, n)| coordinates[*unknown as usize] = n.clone());
        for (unknown, change) in &self.changes {
            let times = coordinates[*unknown as usize].clone();
            if !times.is_zero() {
                budget.spend(cost(change) * (1 + times.bits() / 256))?;
                change.iter().for_each(|(other, n)| coordinates[*other as usize] -= &times * n);
            }
        }
        Ok(coordinates)
    }

    /// The factors in which the row is not 0, in order.
    fn factors_of(
        &self,
        row: &Row,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = usize> + use<'_>, Stop> {
        let coordinates = self.coordinates(row, budget)?;
        Ok((0..self.factors.len()).filter(move |factor| {
            let (unknown, order) = &self.factors[*factor];
            !coordinates[*unknown as usize].is_multiple_of(order)
        }))
    }

    /// The first factor in which the row is not 0.
    pub(crate) fn first_factor_of(
        &self,
        row: &Row,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        Ok(self.factors_of(row, budget)?.next())
    }

    /// A character in which the row has the same order as in the group, unless that is 1.
    pub(crate) fn faithful_on(
        &self,
        row: &Row,
        budget: &mut Budget,
    ) -> Result<Option<Character>, Stop> {
        let mut found: Option<Character> = None;
        for factor in self.factors_of(row, budget)? {
            let next = self.character(factor, budget)?;
            if next.modulus.is_zero() {
                return Ok(Some(next));
            }
            found = Some(match found {
                Some(found) => found.combined(&next, row, budget)?,
                None => next,
            });
        }
        Ok(found)
    }

    /// The projection onto a factor.
    pub(crate) fn character(&self, factor: usize, budget: &mut Budget) -> Result<Character, Stop> {
        let (unknown, modulus) = self.factors[factor].clone();
        let mut character = Character { modulus, values: vec![BigInt::ZERO; self.unknowns] };
        character.values[unknown as usize] = BigInt::one();
        budget.spend(TICKS_PER_ROW * self.unknowns as u64)?;
        for (unknown, row) in self.changes.iter().rev() {
            budget.spend(cost(row))?;
            let value = &character.values[*unknown as usize] - character.of(row);
            character.values[*unknown as usize] = character.reduce(value);
        }
        Ok(character)
    }
}
