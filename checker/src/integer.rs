//! Integers of any size that pay for their arithmetic.
//!
//! A value is `Small` exactly when it fits, so equal values have equal representations.

use crate::prelude::*;
use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};
use std::{borrow::Cow, rc::Rc};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Big(Rc<Held>),
}

use Integer::Big;

pub const ZERO: Integer = Small(0);
pub const ONE: Integer = Small(1);

/// A big value, whose memory is charged while it lives.
#[derive(PartialEq, Eq, Hash)]
pub struct Held(BigInt);

fn bytes(value: &BigInt) -> usize {
    // The digits, and the two allocations' own records.
    8 * value.iter_u64_digits().len() + 80
}

impl Drop for Held {
    fn drop(&mut self) {
        release(bytes(&self.0));
    }
}

impl Integer {
    pub fn new(value: &BigInt) -> Result<Integer> {
        if let Some(small) = value.to_i64() {
            return Ok(Small(small));
        }
        deduct(value.bits(), limits().integer_size, "integer size")?;
        spend(value.iter_u64_digits().len() + ALLOCATION)?;
        hold(bytes(value))?;
        Ok(Big(Rc::new(Held(value.clone()))))
    }

    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(small) => Cow::Owned(BigInt::from(*small)),
            Big(held) => Cow::Borrowed(&held.0),
        }
    }

    /// In machine words.
    pub fn size(&self) -> usize {
        if let Big(held) = self { held.0.iter_u64_digits().len() } else { 1 }
    }

    pub fn is_negative(&self) -> bool {
        if let Small(small) = self { *small < 0 } else { self.big().is_negative() }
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
        Ok(self.big().into_owned())
    }

    pub fn add(&self, other: &Integer) -> Result<Integer> {
        self.apply(other, i64::checked_add, usize::max, |a, b| a + b)
    }

    pub fn multiply(&self, other: &Integer) -> Result<Integer> {
        self.apply(other, i64::checked_mul, usize::saturating_mul, |a, b| a * b)
    }

    pub fn negate(&self) -> Result<Integer> {
        self.multiply(&Small(-1))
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

    /// The greatest common divisor, up to sign, by Euclid's algorithm.
    pub fn gcd(&self, other: &Integer) -> Result<Integer> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b != ZERO {
            (b, a) = (a.modulo(&b)?, b);
        }
        Ok(a)
    }

    fn apply(
        &self,
        other: &Integer,
        small: impl Fn(i64, i64) -> Option<i64>,
        cost: fn(usize, usize) -> usize,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Result<Integer> {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Small(result));
        }
        spend(cost(self.size(), other.size()).saturating_add(ALLOCATION))?;
        Integer::new(&big(&self.big(), &other.big()))
    }
}
