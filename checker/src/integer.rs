//! Integers of any size that pay for their arithmetic.
//!
//! A value is `Small` exactly when it fits, so equal values have equal representations.

use crate::budget::{ALLOCATION, Room, deduct, hold, max_integer_size, spend};
use crate::error::{Result, present};
use crate::list::ALLOCATOR_OVERHEAD;
use dehn_format::Int;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Euclid, ToPrimitive};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub const ZERO: Integer = Integer::Small(0);
pub const ONE: Integer = Integer::Small(1);
pub const MINUS_ONE: Integer = Integer::Small(-1);

/// The bytes that num-bigint may use while it multiplies, divides or prints, for each machine word
/// of the operands.
const SCRATCH_PER_WORD: usize = 96;

/// What dividing one machine word by another costs, in steps.
pub const DIVISION: usize = 2;

/// The bytes of the `Arc` and its `Digits`, and what the allocator keeps for it and for the value.
const BOX_BYTES: usize = 64 + 2 * ALLOCATOR_OVERHEAD;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    /// With the sign behind the pointer too, an integer moves in two registers. The count is
    /// atomic so that a `CheckedSystem` can go to another thread.
    Big(Arc<Digits>),
}

pub struct Digits {
    value: BigInt,
    /// Their memory is charged while the value lives.
    _room: Room,
}

impl PartialEq for Digits {
    fn eq(&self, other: &Digits) -> bool {
        self.value == other.value
    }
}

impl Eq for Digits {}

impl Hash for Digits {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Integer {
    #[inline]
    pub fn new(stored: &Int) -> Result<Integer> {
        match stored.0.to_i64() {
            Some(small) => Ok(Integer::Small(small)),
            None => Integer::from_big(&stored.0),
        }
    }

    pub fn from_count(count: usize) -> Result<Integer> {
        Integer::new(&Int(count.into()))
    }

    /// The value does not fit in an `i64`.
    fn from_big(value: &BigInt) -> Result<Integer> {
        deduct(value.bits(), max_integer_size(), "integer size")?;
        let digits = value.iter_u32_digits().len();
        spend(digits + ALLOCATION)?;
        let _room = Room::new(digits * size_of::<u32>() + BOX_BYTES)?;
        // A copy has no spare capacity.
        Ok(Integer::Big(Arc::new(Digits { value: value.clone(), _room })))
    }

    fn to_big(&self) -> Cow<'_, BigInt> {
        match self {
            Integer::Small(small) => Cow::Owned(BigInt::from(*small)),
            Integer::Big(big) => Cow::Borrowed(&big.value),
        }
    }

    /// In machine words.
    #[inline]
    pub fn size(&self) -> usize {
        match self {
            Integer::Small(_) => 1,
            Integer::Big(big) => big.value.iter_u64_digits().len(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Integer::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Integer::Small(small) => *small < 0,
            Integer::Big(big) => big.value.sign() == Sign::Minus,
        }
    }

    /// Whether just one of the two is negative.
    pub fn opposes(&self, other: &Integer) -> bool {
        self.is_negative() != other.is_negative()
    }

    /// The absolute value, or `usize::MAX`, which is more than any list can hold.
    pub fn count(&self) -> usize {
        let Integer::Small(small) = self else { return usize::MAX };
        usize::try_from(small.unsigned_abs()).unwrap_or(usize::MAX)
    }

    /// The absolute value, with the charge for that copy.
    pub fn magnitude(&self) -> Result<(BigUint, Room)> {
        spend(self.size())?;
        let room = Room::new(self.size() * size_of::<u64>())?;
        Ok((self.to_big().magnitude().clone(), room))
    }

    /// An area, an order or an invariant for a theorem, with the cost of keeping it and of printing it paid.
    pub fn printable(&self) -> Result<BigUint> {
        spend(self.size().saturating_mul(self.size()))?;
        hold(self.size() * size_of::<u64>() + ALLOCATOR_OVERHEAD)?;
        Ok(self.to_big().magnitude().clone())
    }

    pub fn decimal(&self) -> Result<String> {
        if let Integer::Small(small) = self {
            return Ok(small.to_string());
        }
        spend(self.size().saturating_mul(self.size()))?;
        let _scratch = Room::new(self.size() * SCRATCH_PER_WORD)?;
        Ok(self.to_big().to_string())
    }

    #[inline]
    pub fn add(&self, other: &Integer) -> Result<Integer> {
        match self.small(other, i64::checked_add) {
            Some(sum) => Ok(sum),
            None => self.exact(other, usize::max, |a, b| a + b),
        }
    }

    pub fn subtract(&self, other: &Integer) -> Result<Integer> {
        self.add(&other.negate()?)
    }

    #[inline]
    pub fn is_less_than(&self, other: &Integer) -> Result<bool> {
        match (self, other) {
            (Integer::Small(a), Integer::Small(b)) => Ok(a < b),
            _ => Ok(self.subtract(other)?.is_negative()),
        }
    }

    /// The greatest power of 2 that is less than the absolute value, which is at least 2, with
    /// the same sign.
    pub fn power_of_two_below(&self) -> Result<Integer> {
        let power = match self.abs()?.subtract(&ONE)? {
            Integer::Small(most) => Integer::Small(1 << present(most.checked_ilog2())?),
            Integer::Big(most) => Integer::new(&Int(BigInt::from(1) << (most.value.bits() - 1)))?,
        };
        if self.is_negative() { power.negate() } else { Ok(power) }
    }

    #[inline]
    pub fn multiply(&self, other: &Integer) -> Result<Integer> {
        match self.small(other, i64::checked_mul) {
            Some(product) => Ok(product),
            None => self.exact(other, usize::saturating_mul, |a, b| a * b),
        }
    }

    /// self + left · right, with no `Integer` made of a large product.
    pub fn add_product(&self, left: &Integer, right: &Integer) -> Result<Integer> {
        if let Some(product) = left.small(right, i64::checked_mul) {
            return self.add(&product);
        }
        spend(left.size().saturating_mul(right.size()).saturating_add(self.size() + ALLOCATION))?;
        let _scratch = Room::new((self.size() + left.size() + right.size()) * SCRATCH_PER_WORD)?;
        Integer::new(&Int(&*left.to_big() * &*right.to_big() + &*self.to_big()))
    }

    #[inline]
    pub fn negate(&self) -> Result<Integer> {
        self.multiply(&MINUS_ONE)
    }

    pub fn abs(&self) -> Result<Integer> {
        if self.is_negative() { self.negate() } else { Ok(self.clone()) }
    }

    /// The least residue that is not negative. Modulo 0, every integer is its own residue.
    #[inline]
    pub fn modulo(&self, modulus: &Integer) -> Result<Integer> {
        if modulus.is_zero() {
            spend(self.size())?;
            return Ok(self.clone());
        }
        match self.small(modulus, i64::checked_rem_euclid) {
            Some(residue) => Ok(residue),
            None => self.exact(modulus, division_cost, BigInt::rem_euclid),
        }
    }

    /// The quotient by a positive divisor, rounded down.
    pub fn divide(&self, divisor: &Integer) -> Result<Integer> {
        let divisor = present(Some(divisor).filter(|divisor| !divisor.is_zero()))?;
        match self.small(divisor, i64::checked_div_euclid) {
            Some(quotient) => Ok(quotient),
            None => self.exact(divisor, division_cost, BigInt::div_euclid),
        }
    }

    /// Of two integers that are not negative, by Euclid's algorithm.
    pub fn gcd(&self, other: &Integer) -> Result<Integer> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            spend(DIVISION)?;
            let rest = a.modulo(&b)?;
            (a, b) = (b, rest);
        }
        Ok(a)
    }

    /// The result of an operation, if it and the operands are small.
    #[inline(always)]
    fn small(
        &self,
        other: &Integer,
        operation: impl Fn(i64, i64) -> Option<i64>,
    ) -> Option<Integer> {
        match (self, other) {
            (Integer::Small(a), Integer::Small(b)) => operation(*a, *b).map(Integer::Small),
            _ => None,
        }
    }

    /// The result of an operation whose cost depends on the sizes of the operands.
    #[cold]
    fn exact(
        &self,
        other: &Integer,
        cost: fn(usize, usize) -> usize,
        operation: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Result<Integer> {
        spend(cost(self.size(), other.size()).saturating_add(ALLOCATION))?;
        let _scratch = Room::new((self.size() + other.size()) * SCRATCH_PER_WORD)?;
        Integer::new(&Int(operation(&self.to_big(), &other.to_big())))
    }
}

/// Long division makes a pass over the divisor for each word of the quotient.
fn division_cost(dividend: usize, divisor: usize) -> usize {
    (dividend.saturating_sub(divisor) + DIVISION).saturating_mul(divisor).saturating_add(dividend)
}

/// Whether two lists are equal. They may share large entries that cost nothing to make, so
/// comparing them is charged.
pub fn all_equal(left: &[Integer], right: &[Integer]) -> Result<bool> {
    for (a, b) in left.iter().zip(right) {
        spend(a.size())?;
        if a != b {
            return Ok(false);
        }
    }
    Ok(left.len() == right.len())
}
