//! The homomorphisms from a finitely presented abelian group to Z and Z/m.
//!
//! The relation matrix is brought to diagonal form, as for the Smith normal form but without making
//! each entry divide the next. Rows stay sparse and pivots are as small as possible, which keeps the
//! entries short (Havas, Holt and Rees).

use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Unknowns in increasing order, each with a coefficient that is not 0.
pub(crate) type Row = Vec<(u32, BigInt)>;

const TICKS_PER_ENTRY: u64 = 40;
const TICKS_PER_ROW: u64 = 12;
const BYTES_PER_ENTRY: usize = 2 * size_of::<(u32, BigInt)>();

/// A homomorphism onto Z/m, where Z/0 is Z.
pub(crate) struct Character {
    pub(crate) modulus: BigInt,
    /// The image of each unknown.
    pub(crate) values: Vec<BigInt>,
}

impl Character {
    pub(crate) fn of(&self, row: &Row) -> BigInt {
        let terms = row.iter().map(|(unknown, n)| (&self.values[*unknown as usize], n));
        self.reduce(terms.filter(|(value, _)| !value.is_zero()).map(|(value, n)| value * n).sum())
    }

    pub(crate) fn reduce(&self, n: BigInt) -> BigInt {
        if self.modulus.is_zero() { n } else { n.mod_floor(&self.modulus) }
    }
}

/// An abelian group as a product of cyclic groups.
pub(crate) struct Diagonal {
    unknowns: usize,
    /// Changes of basis, in order: the unknown comes to stand for its sum with the row.
    changes: Vec<(u32, Row)>,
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
        let mut matrix = SparseMatrix::new(unknowns, rows, budget)?;
        let mut orders = vec![BigInt::ZERO; unknowns];
        let mut changes = Vec::new();
        while let Some((place, mut row)) = matrix.take_best(budget)? {
            let smallest =
                row.iter().min_by_key(|(u, n)| (n.magnitude(), matrix.uses[*u as usize]));
            let Some((unknown, pivot)) = smallest.cloned() else { continue };
            if matrix.clear_column(place, &row, (unknown, &pivot), budget)? {
                // No other row has the unknown, so a change of basis touches only this one.
                changes.push((unknown, clear_row(&mut row, unknown, &pivot, &mut matrix.uses)));
                if row.len() == 1 {
                    orders[unknown as usize] = pivot.abs();
                    continue;
                }
            }
            matrix.put(place, row);
        }
        let mut factors: Vec<_> = (0..).zip(orders).filter(|(_, order)| !order.is_one()).collect();
        factors.sort_by(|x, y| x.1.cmp(&y.1));
        Ok(Diagonal { unknowns, changes, factors })
    }

    /// The first factor in which the row is not 0. It costs about as much as one character.
    pub(crate) fn first_factor_of(
        &self,
        row: &Row,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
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
        let is_seen = |(unknown, order): &(u32, BigInt)| {
            !coordinates[*unknown as usize].is_multiple_of(order)
        };
        Ok(self.factors.iter().position(is_seen))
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

/// How good a pivot a row has: its least coefficient, roughly, and then its length. Less is better.
type Rank = (u64, u64, usize);

fn rank(row: &Row) -> Option<Rank> {
    let least = row.iter().map(|(_, n)| n.magnitude()).min()?;
    Some((least.bits(), least.iter_u64_digits().next_back().unwrap_or(0), row.len()))
}

/// Rows, with indices by which a step touches only those that it changes.
struct SparseMatrix {
    /// Those that are used up are empty.
    rows: Vec<Row>,
    /// The place of each row with its rank, and with ranks that it once had.
    queue: BinaryHeap<Reverse<(Rank, usize)>>,
    /// For each unknown, the rows that have it, and some that once did.
    holders: Vec<Vec<usize>>,
    /// For each unknown, how many rows have it.
    uses: Vec<u32>,
    entries: usize,
}

impl SparseMatrix {
    fn new(unknowns: usize, rows: Vec<Row>, budget: &mut Budget) -> Result<SparseMatrix, Stop> {
        let mut matrix = SparseMatrix {
            rows: vec![Row::new(); rows.len()],
            queue: BinaryHeap::new(),
            holders: vec![Vec::new(); unknowns],
            uses: vec![0; unknowns],
            entries: 0,
        };
        for (place, row) in rows.into_iter().enumerate() {
            budget.spend(TICKS_PER_ROW * (1 + row.len() as u64))?;
            for (unknown, _) in &row {
                matrix.uses[*unknown as usize] += 1;
                matrix.holders[*unknown as usize].push(place);
            }
            matrix.put(place, row);
        }
        Ok(matrix)
    }

    fn put(&mut self, place: usize, row: Row) {
        self.queue.extend(rank(&row).map(|rank| Reverse((rank, place))));
        self.entries += row.len();
        self.rows[place] = row;
    }

    fn take(&mut self, place: usize) -> Row {
        self.entries -= self.rows[place].len();
        std::mem::take(&mut self.rows[place])
    }

    /// Takes out the row with the best pivot.
    fn take_best(&mut self, budget: &mut Budget) -> Result<Option<(usize, Row)>, Stop> {
        while let Some(Reverse((queued, place))) = self.queue.pop() {
            budget.spend(TICKS_PER_ENTRY)?;
            let row = &self.rows[place];
            if row.len() == queued.2 && rank(row) == Some(queued) {
                return Ok(Some((place, self.take(place))));
            }
        }
        Ok(None)
    }

    /// Reduces the unknown's coefficient in each row by the pivot, which is in the row `by` that
    /// was taken from `own`. Says whether all became 0.
    fn clear_column(
        &mut self,
        own: usize,
        by: &Row,
        (unknown, pivot): (u32, &BigInt),
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut remaining = vec![own];
        let mut places = std::mem::take(&mut self.holders[unknown as usize]);
        places.sort_unstable();
        places.dedup();
        for place in places {
            budget.spend(TICKS_PER_ROW)?;
            let row = &self.rows[place];
            let Ok(found) = row.binary_search_by_key(&unknown, |(u, _)| *u) else { continue };
            let times = nearest(&row[found].1, pivot);
            remaining.extend((&times * pivot != row[found].1).then_some(place));
            budget.spend(cost(by) * (1 + times.bits() / 256) + TICKS_PER_ROW * row.len() as u64)?;
            self.subtract(place, &times, by);
        }
        let is_cleared = remaining.len() == 1;
        self.holders[unknown as usize] = remaining;
        if self.entries + self.queue.len() > 1 << 16 {
            budget.hold(BYTES_PER_ENTRY * (self.entries + self.queue.len()))?;
        }
        Ok(is_cleared)
    }

    /// Subtracts times · by from the row at this place.
    fn subtract(&mut self, place: usize, times: &BigInt, by: &Row) {
        let row = self.take(place);
        let mut difference = Vec::with_capacity(row.len() + by.len());
        let mut row = row.into_iter().peekable();
        for (unknown, n) in by {
            difference.extend(std::iter::from_fn(|| row.next_if(|(u, _)| u < unknown)));
            let old = row.next_if(|(u, _)| u == unknown).map(|(_, old)| old);
            match old {
                Some(_) => self.uses[*unknown as usize] -= 1,
                None => self.holders[*unknown as usize].push(place),
            }
            let new = old.unwrap_or_default() - times * n;
            if !new.is_zero() {
                self.uses[*unknown as usize] += 1;
                difference.push((*unknown, new));
            }
        }
        difference.extend(row);
        self.put(place, difference);
    }
}

/// Sorts the terms, and adds up those of each unknown.
pub(crate) fn collect(mut terms: Row) -> Row {
    terms.sort_unstable_by_key(|(unknown, _)| *unknown);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += &next.1;
        }
        same
    });
    terms.retain(|(_, n)| !n.is_zero());
    terms
}

pub(crate) fn cost(row: &Row) -> u64 {
    row.iter().map(|(_, n)| TICKS_PER_ENTRY + n.bits()).sum()
}

/// Reduces the row's other coefficients by the pivot, and gives the quotients.
fn clear_row(row: &mut Row, unknown: u32, pivot: &BigInt, uses: &mut [u32]) -> Row {
    let mut quotients = Vec::new();
    for (other, n) in row.iter_mut().filter(|(other, _)| *other != unknown) {
        let times = nearest(n, pivot);
        *n -= &times * pivot;
        uses[*other as usize] -= u32::from(n.is_zero());
        quotients.push((*other, times));
    }
    row.retain(|(_, n)| !n.is_zero());
    quotients
}

/// The integer nearest to n / d.
fn nearest(n: &BigInt, d: &BigInt) -> BigInt {
    if d.magnitude().is_one() {
        return n * d;
    }
    let (quotient, remainder) = n.div_mod_floor(d);
    quotient + u32::from(remainder.magnitude() * 2u32 > *d.magnitude())
}
