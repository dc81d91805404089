//! Positive integers and ∞.

use crate::error::Result;
use crate::integer::{Integer, ONE};

#[derive(Clone, PartialEq)]
pub enum Bound {
    Finite(Integer),
    Infinite,
}

use Bound::{Finite, Infinite};

impl Bound {
    pub const ONE: Bound = Finite(ONE);
    pub const TWO: Bound = Finite(Integer::Small(2));

    pub fn count(count: usize) -> Result<Bound> {
        Ok(Finite(Integer::from_count(count)?))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Finite(Integer::Small(1)))
    }

    /// ∞ is not less than ∞.
    pub fn is_less_than(&self, other: &Bound) -> Result<bool> {
        match (self, other) {
            (Finite(a), Finite(b)) => a.is_less_than(b),
            (Finite(_), Infinite) => Ok(true),
            (Infinite, _) => Ok(false),
        }
    }

    pub fn times(&self, other: &Bound) -> Result<Bound> {
        match (self, other) {
            (Finite(a), Finite(b)) => Ok(Finite(a.multiply(b)?)),
            _ => Ok(Infinite),
        }
    }

    /// The quotient as a lower bound: rounded up. A division by ∞ gives 1, which says nothing.
    pub fn low_quotient(&self, divisor: &Bound) -> Result<Bound> {
        match (self, divisor) {
            (Finite(a), Finite(b)) => Ok(Finite(a.subtract(&ONE)?.divide(b)?.add(&ONE)?)),
            (Infinite, Finite(_)) => Ok(Infinite),
            (_, Infinite) => Ok(Bound::ONE),
        }
    }

    /// The quotient as an upper bound: rounded down. A division by ∞ gives ∞, which says nothing.
    pub fn high_quotient(&self, divisor: &Bound) -> Result<Bound> {
        match (self, divisor) {
            (Finite(a), Finite(b)) => Ok(Finite(a.divide(b)?)),
            _ => Ok(Infinite),
        }
    }
}

#[derive(Clone)]
pub struct Interval {
    pub low: Bound,
    pub high: Bound,
}

impl Interval {
    pub const ANY: Interval = Interval { low: Bound::ONE, high: Infinite };

    /// Whether low ≥ 2.
    pub fn excludes_one(&self) -> bool {
        !self.low.is_one()
    }

    pub fn is_disjoint_from(&self, other: &Interval) -> Result<bool> {
        Ok(self.high.is_less_than(&other.low)? || other.high.is_less_than(&self.low)?)
    }
}
