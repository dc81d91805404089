//! The homomorphisms from a finitely presented abelian group to Z and Z/m.
//!
//! The relation matrix is brought to diagonal form, as for the Smith normal form but without making
//! each entry divide the next. Rows stay sparse and pivots are as small as possible, which keeps the
//! entries short (Havas, Holt and Rees).

use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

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
        let mut rows: Vec<Ranked> = rows.into_iter().filter_map(Ranked::new).collect();
        let mut uses = vec![0u32; unknowns];
        rows.iter().flat_map(|r| &r.row).for_each(|(unknown, _)| uses[*unknown as usize] += 1);
        let mut orders = vec![BigInt::ZERO; unknowns];
        let mut changes = Vec::new();
        while let Some(best) = (0..rows.len()).min_by_key(|&r| rows[r].rank) {
            budget.spend(TICKS_PER_ROW * rows.len() as u64)?;
            let mut row = rows.swap_remove(best).row;
            let smallest = row.iter().min_by_key(|(u, n)| (n.magnitude(), uses[*u as usize]));
            let Some((unknown, pivot)) = smallest.cloned() else { continue };
            if clear_column(&mut rows, &row, (unknown, &pivot), &mut uses, budget)? {
                // No other row has the unknown, so a change of basis touches only this one.
                changes.push((unknown, clear_row(&mut row, unknown, &pivot, &mut uses)));
                if row.len() == 1 {
                    orders[unknown as usize] = pivot.abs();
                    continue;
                }
            }
            rows.extend(Ranked::new(row));
        }
        let mut factors: Vec<_> = (0..).zip(orders).filter(|(_, order)| !order.is_one()).collect();
        factors.sort_by(|x, y| x.1.cmp(&y.1));
        Ok(Diagonal { unknowns, changes, factors })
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

/// A row that is not empty, and how good a pivot it has: the least rank is the best.
struct Ranked {
    rank: (u64, u64, usize),
    row: Row,
}

impl Ranked {
    fn new(row: Row) -> Option<Ranked> {
        let least = row.iter().map(|(_, n)| n.magnitude()).min()?;
        let leading = least.iter_u64_digits().next_back().unwrap_or(0);
        Some(Ranked { rank: (least.bits(), leading, row.len()), row })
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

/// Reduces the unknown's coefficient in each row by the pivot, and says whether all became 0.
fn clear_column(
    rows: &mut Vec<Ranked>,
    by: &Row,
    (unknown, pivot): (u32, &BigInt),
    uses: &mut [u32],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut cleared = true;
    let mut entries = 0;
    for place in (0..rows.len()).rev() {
        entries += rows[place].row.len();
        let Ok(found) = rows[place].row.binary_search_by_key(&unknown, |(u, _)| *u) else {
            continue;
        };
        let row = rows.swap_remove(place).row;
        let times = nearest(&row[found].1, pivot);
        cleared &= &times * pivot == row[found].1;
        budget.spend(cost(by) * (1 + times.bits() / 256) + TICKS_PER_ROW * row.len() as u64)?;
        rows.extend(Ranked::new(subtract(row, &times, by, uses)));
    }
    if entries > 1 << 16 {
        budget.hold(BYTES_PER_ENTRY * entries)?;
    }
    Ok(cleared)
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

/// row − times · by
fn subtract(row: Row, times: &BigInt, by: &Row, uses: &mut [u32]) -> Row {
    let mut difference = Vec::with_capacity(row.len() + by.len());
    let mut row = row.into_iter().peekable();
    for (unknown, n) in by {
        difference.extend(std::iter::from_fn(|| row.next_if(|(u, _)| u < unknown)));
        let old = row.next_if(|(u, _)| u == unknown).map(|(_, old)| old);
        uses[*unknown as usize] -= u32::from(old.is_some());
        let new = old.unwrap_or_default() - times * n;
        if !new.is_zero() {
            uses[*unknown as usize] += 1;
            difference.push((*unknown, new));
        }
    }
    difference.extend(row);
    difference
}

/// The integer nearest to n / d.
fn nearest(n: &BigInt, d: &BigInt) -> BigInt {
    if d.magnitude().is_one() {
        return n * d;
    }
    let (quotient, remainder) = n.div_mod_floor(d);
    quotient + u32::from(remainder.magnitude() * 2u32 > *d.magnitude())
}
