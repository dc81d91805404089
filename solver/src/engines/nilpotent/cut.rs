//! Cuts a quotient down to what one element needs, so that it is small to store and quick to check.
//!
//! Most letters lie in the abelian part, on which the group acts linearly. Take a character of that
//! part which does not vanish on the element. What vanishes under all its conjugates is a normal
//! subgroup without the element, and is factored out.

use super::echelon::Echelon;
use super::quotient::Quotient;
use super::vector::{Term, times};
use crate::algebra::smith::{Character, Diagonal, Row};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The greatest modulus that is tried in place of a character's own.
const MAX_MODULUS: i64 = 1 << 12;
const TICKS_PER_TERM: u64 = 4;

/// A homomorphism from the abelian part to a cyclic group: its value on each letter there.
type Functional = Vec<i64>;

impl Quotient {
    /// A quotient in which this element of the abelian part is still not 1, or still has infinite
    /// order. Its letters have no definitions, so it cannot be extended.
    pub(super) fn cut_to(
        &self,
        element: &[Term],
        stays_infinite: bool,
        budget: &mut Budget,
    ) -> Result<Quotient, Stop> {
        let first = self.first_abelian();
        let (modulus, character) = self.character(element, stays_infinite, budget)?;
        let columns = character.len();
        let functionals = self.orbit_of(character, modulus, budget)?;
        // The rows that start after the functionals' columns are the kernel.
        let count = functionals.len();
        let mut graph = Echelon::new(count + columns, modulus);
        for column in (0..columns).rev() {
            let values = functionals.iter().map(|functional| functional[column]).enumerate();
            graph.insert(&Vec::from_iter(values.chain([(count + column, 1)])), budget)?;
        }
        let mut kernel = Echelon::new(columns, modulus);
        for column in (count..count + columns).rev() {
            let row = graph.row(column).iter().map(|&(other, entry)| (other - count, entry));
            kernel.insert(&Vec::from_iter(row), budget)?;
        }
        budget.hold(2 * self.bytes() + graph.bytes() + kernel.bytes())?;
        let mut cut = self.clone();
        cut.factor_out(first, &mut kernel, budget)?;
        Ok(cut)
    }

    /// A character that the element survives in, with as small a modulus as will do.
    fn character(
        &self,
        element: &[Term],
        stays_infinite: bool,
        budget: &mut Budget,
    ) -> Result<(i64, Functional), Stop> {
        let first = self.first_abelian();
        let entry = |letter: usize, n: i64| ((letter - first) as u32, BigInt::from(n));
        let factors = self.factors.iter().enumerate().skip(first);
        let relations = factors.filter(|(_, factor)| factor.order > 0).map(|(letter, factor)| {
            let power = factor.power.iter().map(|&(other, n)| entry(other, -n));
            [entry(letter, factor.order)].into_iter().chain(power).collect()
        });
        let diagonal = Diagonal::new(self.factors.len() - first, relations.collect(), budget)?;
        let element: Row = element.iter().map(|&(letter, n)| entry(letter, n)).collect();
        let factor = diagonal.first_factor_of(&element, budget)?;
        let factor = factor.ok_or_else(|| Stop::gave_up("the element is trivial"))?;
        let own = diagonal.character(factor, budget)?;
        let value = own.of(&element);
        let serves = |m: &BigInt| own.modulus.is_multiple_of(m) && !value.is_multiple_of(m);
        let less = (2..=MAX_MODULUS).take_while(|_| !stays_infinite).map(BigInt::from).find(serves);
        let character = Character { modulus: less.unwrap_or(own.modulus), values: own.values };
        let small = |n: &BigInt| n.to_i64().ok_or(Stop::TooLong);
        let values = character.values.iter().map(|value| small(&character.reduce(value.clone())));
        Ok((small(&character.modulus)?, values.collect::<Result<_, _>>()?))
    }

    /// Functionals that span the conjugates of a character.
    fn orbit_of(
        &self,
        character: Functional,
        modulus: i64,
        budget: &mut Budget,
    ) -> Result<Vec<Functional>, Stop> {
        let first = self.first_abelian();
        let mut span = Echelon::new(character.len(), modulus);
        let mut spanning = Vec::new();
        let mut waiting = std::collections::VecDeque::from([character]);
        while let Some(functional) = waiting.pop_front() {
            let terms = functional.iter().copied().enumerate().filter(|(_, value)| *value != 0);
            if !span.insert(&Vec::from_iter(terms), budget)? {
                continue;
            }
            for by in 0..self.up_to(1).min(first) {
                let mut on_commutators = vec![0; functional.len()];
                for (letter, value) in (first..self.reach(by)).zip(&mut on_commutators) {
                    let commutator = &self.conjugate(letter, by)[1..];
                    budget.spend(TICKS_PER_TERM * (2 + commutator.len() as u64))?;
                    for &(other, n) in commutator {
                        let sum = times(n, functional[other - first])?.checked_add(*value);
                        *value = sum.ok_or(Stop::TooLong)?;
                    }
                    *value = value.checked_rem(modulus).unwrap_or(*value);
                }
                waiting.push_back(on_commutators);
            }
            let held = (spanning.len() + waiting.len()) * size_of_val(&functional[..]);
            budget.hold(held + span.bytes())?;
            spanning.push(functional);
        }
        Ok(spanning)
    }
}
