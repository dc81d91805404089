//! The invariant factors of a sum of cyclic groups, found without factorising.

use crate::budget::{Budget, Stop};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

const TICKS_PER_GCD: u64 = 100;

/// Orders that each divide the next, where 0 is Z. Equal ones are held once, with their count.
#[derive(Default)]
pub(crate) struct InvariantFactors(Vec<(BigUint, usize)>);

impl InvariantFactors {
    /// Adds a cyclic group of order n. Then dᵢ becomes lcm(dᵢ₋₁, gcd(dᵢ, n)), which inserts each
    /// prime's power at its place, and changes only the first of a run.
    pub(crate) fn add(&mut self, n: &BigUint, budget: &mut Budget) -> Result<(), Stop> {
        let mut previous = BigUint::one();
        for (order, count) in std::mem::take(&mut self.0).into_iter().chain([(BigUint::zero(), 1)])
        {
            let limbs = 1 + previous.bits().max(order.bits()).max(n.bits()) / 64;
            budget.spend(TICKS_PER_GCD * limbs * limbs)?;
            self.push(previous.lcm(&order.gcd(n)), 1);
            self.push(order.clone(), count - 1);
            previous = order;
        }
        Ok(())
    }

    fn push(&mut self, order: BigUint, count: usize) {
        match self.0.last_mut() {
            Some((last, total)) if *last == order => *total += count,
            _ if count == 0 || order.is_one() => {}
            _ => self.0.push((order, count)),
        }
    }

    pub(crate) fn into_vec(self, budget: &mut Budget) -> Result<Vec<BigUint>, Stop> {
        let bytes = |(order, count): &(BigUint, usize)| {
            count * (size_of::<BigUint>() + order.bits() as usize / 8)
        };
        budget.hold(self.0.iter().map(bytes).sum())?;
        Ok(self.0.into_iter().flat_map(|(order, count)| vec![order; count]).collect())
    }
}
