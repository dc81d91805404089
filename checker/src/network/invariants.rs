//! The invariants of a sum of cyclic groups, by Z/a ⊕ Z/b = Z/lcm ⊕ Z/gcd.

use crate::budget::spend;
use crate::error::Result;
use crate::integer::{Integer, ONE};
use crate::list::List;
use std::iter::repeat_n;

/// Orders with their multiplicities. Each is a proper multiple of the next, and none is 1. So even
/// a sum of very many groups has a short chain.
#[derive(Default)]
struct Chain(List<(Integer, usize)>);

/// No order is negative, and 0 stands for Z.
pub fn invariants(orders: &[Integer]) -> Result<List<Integer>> {
    let mut chain = Chain::default();
    for order in orders {
        spend(1)?;
        if *order != ONE {
            chain = chain.with(order.clone())?;
        }
    }
    let mut invariants = List::new();
    for (order, times) in chain.0.iter().rev() {
        invariants.extend(repeat_n(order.clone(), *times))?;
    }
    Ok(invariants)
}

impl Chain {
    /// The new order goes down the chain, leaving the lcm and taking the gcd. That divides the
    /// other copies of the same order, so they stay as they are.
    fn with(&self, mut carried: Integer) -> Result<Chain> {
        let mut chain = Chain::default();
        for (order, times) in self.0.iter() {
            let gcd = order.gcd(&carried)?;
            let lcm =
                if gcd.is_zero() { gcd.clone() } else { order.multiply(&carried.divide(&gcd)?)? };
            chain.push(lcm, 1)?;
            chain.push(order.clone(), times - 1)?;
            carried = gcd;
        }
        chain.push(carried, 1)?;
        Ok(chain)
    }

    fn push(&mut self, order: Integer, times: usize) -> Result {
        spend(order.size())?;
        match self.0.last_mut() {
            _ if times == 0 || order == ONE => {}
            Some((last, count)) if *last == order => *count += times,
            _ => self.0.push((order, times))?,
        }
        Ok(())
    }
}
