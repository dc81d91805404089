//! Integers of any size that pay for their arithmetic.
//!
//! A value is `Small` exactly when it fits, so equal values have equal representations.

use crate::prelude::*;
use num_traits::{Euclid, ToPrimitive};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    /// The digits are in a list, so that their memory is charged while the value lives.
    /// With the sign behind the pointer too, an integer moves in two registers.
    Big(Rc<(Sign, List<u32>)>),
}

/// An operation on small values, its cost by the sizes of big ones, and the operation on those.
type Checked = fn(i64, i64) -> Option<i64>;
type Cost = fn(usize, usize) -> usize;
type Exact = fn(&BigInt, &BigInt) -> BigInt;

pub const ZERO: Integer = Small(0);
pub const ONE: Integer = Small(1);

impl Integer {
    pub fn new(value: &BigInt) -> Result<Integer> {
        if let Some(small) = value.to_i64() {
            return Ok(Small(small));
        }
        deduct(value.bits(), LIMITS.get().integer_size, "integer size")?;
        // The spare room pays for the two allocations' own records.
        let mut digits = List::with_room(value.iter_u32_digits().len() + 20)?;
        digits.extend(value.iter_u32_digits())?;
        Ok(Integer::Big(Rc::new((value.sign(), digits))))
    }

    pub fn big(&self) -> BigInt {
        match self {
            Small(small) => BigInt::from(*small),
            Integer::Big(big) => BigInt::from_slice(big.0, &big.1),
        }
    }

    /// In machine words.
    pub fn size(&self) -> usize {
        if let Integer::Big(big) = self { big.1.len().div_ceil(2) } else { 1 }
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Small(..0)) || matches!(self, Integer::Big(big) if big.0 == Sign::Minus)
    }

    /// Whether just one of the two is negative.
    pub fn opposes(&self, other: &Integer) -> bool {
        self.is_negative() != other.is_negative()
    }

    /// The absolute value, or `usize::MAX`, which is more than any list can hold.
    pub fn count(&self) -> usize {
        let Small(small) = self else { return usize::MAX };
        usize::try_from(small.unsigned_abs()).unwrap_or(usize::MAX)
    }

    /// The value, with the cost of printing it in decimal paid.
    pub fn printable(&self) -> Result<BigInt> {
        spend(self.size().saturating_mul(self.size()))?;
        hold(self.size() * 8)?;
        Ok(self.big())
    }

    pub fn add(&self, other: &Integer) -> Result<Integer> {
        self.apply(other, i64::checked_add, usize::max, |a, b| a + b)
    }

    pub fn multiply(&self, other: &Integer) -> Result<Integer> {
        self.apply(other, i64::checked_mul, usize::saturating_mul, |a, b| a * b)
    }

    pub fn negate(&self) -> Result<Integer> {
        // Inverting a word negates each exponent, and nearly all are tiny.
        if let Small(n @ -128..128) = self { Ok(Small(-n)) } else { self.multiply(&Small(-1)) }
    }

    pub fn abs(&self) -> Result<Integer> {
        if self.is_negative() { self.negate() } else { Ok(self.clone()) }
    }

    /// The least residue that is not negative. Modulo 0, every integer is its own residue.
    pub fn modulo(&self, modulus: &Integer) -> Result<Integer> {
        if *modulus == ZERO {
            return spend(self.size()).map(|()| self.clone());
        }
        self.apply(modulus, i64::checked_rem_euclid, usize::saturating_mul, BigInt::rem_euclid)
    }

    fn apply(&self, other: &Integer, small: Checked, cost: Cost, big: Exact) -> Result<Integer> {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Small(result));
        }
        spend(cost(self.size(), other.size()).saturating_add(ALLOCATION))?;
        Integer::new(&big(&self.big(), &other.big()))
    }
}
