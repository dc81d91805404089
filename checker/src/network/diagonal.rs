//! Diagonal: the replay of row and column operations on the relators' exponent sums.
//!
//! The matrix is sparse, so an operation costs only the entries of the line that it adds.

use super::invariants::invariants;
use crate::budget::spend;
use crate::error::{At, Result, each, ensure, in_range, present, unsuited};
use crate::evaluate::Monoid;
use crate::integer::{Integer, MINUS_ONE, ONE, ZERO};
use crate::list::List;
use crate::presented::{Presented, sides};
use crate::table::{Set, Table};
use dehn_format::v2::{Int, Operation};

/// Entries by their columns. Any other is 0.
type Row = Table<usize, Integer>;

struct Matrix {
    /// No entry is 0.
    rows: List<Row>,
    /// For each column, just the rows that have an entry in it.
    columns: List<Set<usize>>,
}

/// Gives the group's invariants.
pub fn diagonal(group: Presented, operations: &[Operation]) -> Result<List<Integer>> {
    let mut matrix = Matrix::of_relators(group)?;
    each("operation", operations, |operation| match operation {
        Operation::Row { to, from, factor } => {
            let (to, from) = lines(*to, *from, matrix.rows.len(), "row")?;
            matrix.add_row(to, from, factor)
        }
        Operation::Column { to, from, factor } => {
            let (to, from) = lines(*to, *from, matrix.columns.len(), "column")?;
            matrix.add_column(to, from, factor)
        }
        _ => unsuited(),
    })?;
    each("row", matrix.rows.iter(), |row| ensure(row.len() <= 1, "Y7", "it has two entries"))?;
    let orders = List::from_each("column", matrix.columns.iter().enumerate(), |(column, rows)| {
        ensure(rows.len() <= 1, "Y7", "it has two entries")?;
        rows.keys().next().map_or(Ok(ZERO), |row| matrix.entry(*row, column)?.abs())
    })?;
    invariants(&orders)
}

/// Checks X1 and Y6.
fn lines(to: u32, from: u32, count: usize, what: &str) -> Result<(usize, usize)> {
    let lines = (in_range(to, count, what)?, in_range(from, count, what)?);
    ensure(to != from, "Y6", "a line is added to itself")?;
    Ok(lines)
}

impl Matrix {
    fn of_relators(group: Presented) -> Result<Matrix> {
        let mut matrix = Matrix {
            rows: List::of(group.relations.iter().map(|_| Row::new()))?,
            columns: List::of(group.names.iter().map(|_| Set::new()))?,
        };
        for (row, (left, right)) in group.relations.iter().map(sides).enumerate() {
            let mut sums = ExponentSums.evaluate(left)?;
            add_multiple(&mut sums, &ExponentSums.evaluate(right)?, &MINUS_ONE)?;
            for (column, sum) in sums.iter() {
                matrix.add(row, *column, sum, &ONE)?;
            }
        }
        Ok(matrix)
    }

    fn entry(&self, row: usize, column: usize) -> Result<&Integer> {
        present(self.rows.at(row)?.find(&column)?)
    }

    fn add_row(&mut self, to: usize, from: usize, factor: &Int) -> Result {
        let factor = Integer::new(factor)?;
        let entries = self.rows.at(from)?.iter().map(|(column, entry)| (*column, entry.clone()));
        for (column, entry) in List::of(entries)?.iter() {
            self.add(to, *column, entry, &factor)?;
        }
        Ok(())
    }

    fn add_column(&mut self, to: usize, from: usize, factor: &Int) -> Result {
        let factor = Integer::new(factor)?;
        for row in List::of(self.columns.at(from)?.keys().copied())?.iter() {
            self.add(*row, to, &self.entry(*row, from)?.clone(), &factor)?;
        }
        Ok(())
    }

    /// Only this changes an entry, and it keeps the columns in step with the rows.
    fn add(&mut self, row: usize, column: usize, amount: &Integer, factor: &Integer) -> Result {
        spend(1)?;
        let (entries, rows) = (self.rows.at_mut(row)?, self.columns.at_mut(column)?);
        let entry = entries.or_insert(column, ZERO)?;
        if entry.is_zero() {
            rows.insert(row)?;
        }
        *entry = entry.add_product(amount, factor)?;
        if entry.is_zero() {
            entries.remove(&column)?;
            rows.remove(&row)?;
        }
        Ok(())
    }
}

/// The free abelian group on the generators.
struct ExponentSums;

fn add_multiple(sums: &mut Row, more: &Row, factor: &Integer) -> Result {
    for (letter, sum) in more.iter() {
        ExponentSums.multiply_in_place(sums, *letter, &sum.multiply(factor)?)?;
    }
    Ok(())
}

impl Monoid for ExponentSums {
    type Element = Row;

    fn one(&self) -> Result<Row> {
        Ok(Row::new())
    }

    fn letter(&self, letter: usize) -> Result<Row> {
        let mut sums = Row::new();
        sums.or_insert(letter, ONE)?;
        Ok(sums)
    }

    fn multiply(&self, left: &mut Row, right: &Row) -> Result {
        add_multiple(left, right, &ONE)
    }

    fn inverse(&self, sums: &Row) -> Result<Row> {
        let mut inverse = Row::new();
        add_multiple(&mut inverse, sums, &MINUS_ONE)?;
        Ok(inverse)
    }

    fn multiply_in_place(&self, left: &mut Row, letter: usize, exponent: &Integer) -> Result<bool> {
        spend(1)?;
        let sum = left.or_insert(letter, ZERO)?;
        *sum = sum.add(exponent)?;
        Ok(true)
    }

    fn power(&self, base: Row, exponent: &Integer) -> Result<Row> {
        let mut power = Row::new();
        add_multiple(&mut power, &base, exponent)?;
        Ok(power)
    }
}
