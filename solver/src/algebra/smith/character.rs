//! Homomorphisms from a free abelian group to a cyclic one.

use super::rows::{Row, product_cost};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// A homomorphism to Z/m, where Z/0 is Z.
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

    /// The order of the row's image, where the modulus is not 0.
    pub(crate) fn order_of(&self, row: &Row, budget: &mut Budget) -> Result<BigInt, Stop> {
        Ok(&self.modulus / gcd(&self.modulus, &self.of(row), budget)?)
    }

    /// A character in which the row's order is the lcm of its orders in these two, both finite.
    pub(super) fn combined(
        self,
        other: &Character,
        row: &Row,
        budget: &mut Budget,
    ) -> Result<Character, Stop> {
        let own = self.order_of(row, budget)?;
        let wanted = lcm(&own, &other.order_of(row, budget)?, budget)?;
        if wanted == own {
            return Ok(self);
        }
        let modulus = lcm(&self.modulus, &other.modulus, budget)?;
        let scales = [&self, other].map(|character| &modulus / &character.modulus);
        let values = self.values.iter().map(|value| value * &scales[0]).collect();
        let mut sum = Character { modulus, values };
        // Each prime rules out at most one class of multiples of the other, so a small one serves.
        while sum.order_of(row, budget)? != wanted {
            for (value, more) in sum.values.iter_mut().zip(&other.values) {
                budget.spend(2 * product_cost(&sum.modulus, more))?;
                *value = (&*value + more * &scales[1]) % &sum.modulus;
            }
        }
        Ok(sum)
    }
}

fn gcd(m: &BigInt, n: &BigInt, budget: &mut Budget) -> Result<BigInt, Stop> {
    // Euclid's steps can be charged one by one, and the library's cannot.
    let (mut m, mut n) = (m.clone(), n.clone());
    while !n.is_zero() {
        budget.spend(product_cost(&n, &(1 + (&m >> n.bits()))))?;
        m %= &n;
        std::mem::swap(&mut m, &mut n);
    }
    Ok(m)
}

fn lcm(m: &BigInt, n: &BigInt, budget: &mut Budget) -> Result<BigInt, Stop> {
    budget.spend(product_cost(m, n))?;
    Ok(m / gcd(m, n, budget)? * n)
}
