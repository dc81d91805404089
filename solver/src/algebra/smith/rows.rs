//! Sparse rows of integers, and the cost of their arithmetic.

use crate::algebra::{Generator, Monoid, Word, expressions};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Op, Presentation};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Unknowns in increasing order, each with a coefficient that is not 0.
pub(crate) type Row = Vec<(u32, BigInt)>;

pub(super) const TICKS_PER_ENTRY: u64 = 40;
pub(super) const TICKS_PER_ROW: u64 = 12;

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

/// The ticks for adding a product, or for a division with these as divisor and quotient.
pub(super) fn product_cost(m: &BigInt, n: &BigInt) -> u64 {
    TICKS_PER_ENTRY + weight(m) * weight(n)
}

/// A product takes about the product of the weights, in ticks.
pub(super) fn weight(n: &BigInt) -> u64 {
    2 * n.iter_u64_digits().len() as u64
}

/// What an entry takes, with the room that its row has to spare.
pub(super) fn entry_bytes(n: &BigInt) -> usize {
    2 * size_of::<(u32, BigInt)>() + size_of::<u64>() * n.iter_u64_digits().len()
}

/// The integer nearest to n / d.
pub(super) fn nearest(n: &BigInt, d: &BigInt) -> BigInt {
    if d.magnitude().is_one() {
        return if d.is_negative() { -n } else { n.clone() };
    }
    let (quotient, remainder) = n.div_mod_floor(d);
    quotient + u32::from(remainder.magnitude() * 2u32 > *d.magnitude())
}

/// total − times · n. Most entries are small.
pub(super) fn less_multiple(total: BigInt, times: &BigInt, n: &BigInt) -> BigInt {
    match (total.to_i32(), times.to_i32(), n.to_i32()) {
        (Some(total), Some(times), Some(n)) => {
            (i64::from(total) - i64::from(times) * i64::from(n)).into()
        }
        _ => total - times * n,
    }
}

/// The exponent sum of each generator. No power is written out.
pub(crate) fn exponent_sums(expression: &[Op], budget: &mut Budget) -> Result<Row, Stop> {
    let image = |generator: Generator| vec![(generator.number(), BigInt::one())];
    FreeAbelian.evaluate(expression, image, budget).map(collect)
}

/// The exponent sums of a word.
pub(crate) fn row_of(word: &Word) -> Row {
    let sums = word.exponent_sums().into_iter().filter(|(_, sum)| !sum.is_zero());
    sums.map(|(generator, sum)| (generator.number(), sum)).collect()
}

/// The exponent sums of each relator.
pub(crate) fn relation_matrix(group: &Presentation, budget: &mut Budget) -> Result<Vec<Row>, Stop> {
    let row = |relation| exponent_sums(&expressions::relator(relation), budget);
    group.relations.iter().map(row).collect()
}

/// Its elements are terms in any order, so that a long product takes linear time.
struct FreeAbelian;

impl Monoid for FreeAbelian {
    type Element = Row;

    fn one(&self) -> Row {
        Row::new()
    }

    fn multiply(&self, x: &Row, y: &Row) -> Row {
        collect([&x[..], y].concat())
    }

    fn append(&self, x: &mut Row, y: &Row) {
        // To collect whenever the terms fill their room keeps nested conjugates short.
        if x.len() + y.len() > x.capacity() {
            *x = collect(std::mem::take(x));
            x.reserve(x.len() + y.len());
        }
        x.extend_from_slice(y);
    }

    fn inverse(&self, x: &Row) -> Option<Row> {
        Some(collect(x.iter().map(|(unknown, n)| (*unknown, -n)).collect()))
    }

    fn power(&self, x: &Row, n: &BigInt, budget: &mut Budget) -> Result<Row, Stop> {
        budget.spend(x.iter().map(|(_, m)| product_cost(m, n)).sum())?;
        self.admit(x.len().saturating_mul(entry_bytes(n)), budget)?;
        Ok(collect(x.iter().map(|(unknown, m)| (*unknown, m * n)).collect()))
    }

    fn ticks(&self, x: &Row) -> u64 {
        TICKS_PER_ROW + cost(x)
    }

    fn bytes(&self, x: &Row) -> usize {
        size_of_val(&x[..])
    }
}
