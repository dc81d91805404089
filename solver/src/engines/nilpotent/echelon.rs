//! A lattice in Hermite normal form, which grows a row at a time.
//!
//! Unlike a diagonal form it keeps the letters and their order, as a polycyclic presentation must.

use super::vector::{Term, Vector};
use crate::budget::{Budget, Stop};

const TICKS_PER_TERM: u64 = 4;
const TICKS_PER_PIVOT: u64 = 20;

pub(super) struct Echelon {
    /// For each column, the row that starts there with a positive entry, or an empty one.
    rows: Vec<Vec<Term>>,
    /// The lattice holds this multiple of every vector. It may be 0.
    modulus: i64,
    scratch: Vector,
    terms: usize,
    /// The work since the rows were last reduced by each other, and what that took.
    work: u64,
    tidying: u64,
    is_tidy: bool,
}

impl Echelon {
    pub(super) fn new(columns: usize, modulus: i64) -> Echelon {
        let row = |column| Vec::from_iter((modulus > 0).then_some((column, modulus)));
        Echelon {
            rows: (0..columns).map(row).collect(),
            modulus,
            scratch: Vector::zero(columns),
            terms: columns,
            work: 0,
            tidying: 0,
            is_tidy: true,
        }
    }

    pub(super) fn row(&self, column: usize) -> &[Term] {
        &self.rows[column]
    }

    /// The order of a column modulo the later ones, where 0 stands for infinity.
    pub(super) fn pivot(&self, column: usize) -> i64 {
        self.rows[column].first().map_or(0, |(_, pivot)| *pivot)
    }

    pub(super) fn bytes(&self) -> usize {
        2 * size_of::<Term>() * self.terms + 32 * self.rows.len()
    }

    /// Adds a vector, whose terms may come in any order. Tells whether the lattice grew.
    pub(super) fn insert(&mut self, terms: &[Term], budget: &mut Budget) -> Result<bool, Stop> {
        let mut row = self.reduce(terms, 1, budget)?;
        let has_grown = !row.is_empty();
        // Euclid's algorithm, since a reduced row starts with less than the pivot.
        while let Some(&(column, entry)) = row.first() {
            if entry < 0 {
                row = self.reduce(&row, -1, budget)?;
            }
            self.terms += row.len();
            let old = std::mem::replace(&mut self.rows[column], row);
            self.terms -= old.len();
            row = self.reduce_from(&old, 1, column + 1, budget)?;
        }
        self.is_tidy &= !has_grown;
        // Old rows lead to columns that have since got pivots, which makes each reduction longer.
        if !self.is_tidy && self.work > 2 * self.tidying + self.terms as u64 {
            self.tidy(budget)?;
        }
        Ok(has_grown)
    }

    /// Reduces each row by the later ones.
    pub(super) fn tidy(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.work = 0;
        for column in (0..self.rows.len()).rev() {
            if self.rows[column].len() > 1 {
                let mut row = std::mem::take(&mut self.rows[column]);
                let rest = self.reduce(&row[1..], 1, budget)?;
                self.terms = self.terms + 1 + rest.len() - row.len();
                row.truncate(1);
                row.extend(rest);
                self.rows[column] = row;
            }
        }
        self.tidying = std::mem::take(&mut self.work) + self.rows.len() as u64;
        self.is_tidy = true;
        budget.spend(self.rows.len() as u64)
    }

    /// The least representative of a multiple of a vector.
    pub(super) fn reduce(
        &mut self,
        terms: &[Term],
        factor: i64,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Stop> {
        self.reduce_from(terms, factor, 0, budget)
    }

    /// The same, where the modulus may be used only from column `first` on.
    fn reduce_from(
        &mut self,
        terms: &[Term],
        factor: i64,
        first: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Stop> {
        self.scratch.add_multiple(terms, factor)?;
        let mut reduced = Vec::new();
        let mut ticks = TICKS_PER_TERM * terms.len() as u64 + self.scratch.scan_ticks();
        let mut from = 0;
        while let Some(column) = self.scratch.next(from, self.rows.len()) {
            from = column + 1;
            let mut entry = self.scratch.take(column);
            if self.modulus > 0 && column >= first {
                entry %= self.modulus;
            }
            if let [(_, pivot), rest @ ..] = &self.rows[column][..]
                && !(0..*pivot).contains(&entry)
            {
                let quotient = if *pivot == 1 { entry } else { entry.div_euclid(*pivot) };
                entry = if *pivot == 1 { 0 } else { entry.rem_euclid(*pivot) };
                self.scratch.add_multiple(rest, -quotient)?;
                ticks += TICKS_PER_TERM * rest.len() as u64;
            }
            ticks += TICKS_PER_PIVOT;
            reduced.extend((entry != 0).then_some((column, entry)));
        }
        self.work += ticks;
        budget.spend(ticks)?;
        Ok(reduced)
    }
}
