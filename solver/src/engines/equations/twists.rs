//! Shortens a solution of a quadratic equation by Dehn twists, which keep it a solution.
//!
//! In x·B·x⁻¹ the value of x may be multiplied on the right by anything that commutes with that of B.
//! In x·B·y ⋯ y⁻¹·D·x⁻¹, and for t that commutes with B·D, the values x·t and B⁻¹·t⁻¹·B·y do as well
//! as x and y. Values that come from a gluing are often several times longer than they need be.

use super::cyclic::{primitive_root, shortest_in_coset};
use super::equation::{FreeEquation, Values, charge_passes};
use super::skeleton::Skeleton;
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use num_bigint::BigUint;

/// The solution is valid as it is, so shortening gets little work.
const MAX_TICKS: u64 = 5_000_000;

pub(super) fn untwist(
    equation: &FreeEquation,
    values: Values,
    budget: &mut Budget,
) -> Result<Values, Stop> {
    let skeleton = Skeleton::of(&equation.core(), equation.rank, budget)?;
    let mut solution = TwistedSolution { equation, mates: skeleton.mates(), skeleton, values };
    budget.within(MAX_TICKS, |budget| {
        while solution.improve(budget)? {}
        Ok(())
    })?;
    Ok(solution.values)
}

struct TwistedSolution<'a> {
    equation: &'a FreeEquation,
    skeleton: Skeleton,
    mates: Vec<usize>,
    values: Values,
}

impl TwistedSolution<'_> {
    /// Tries each twist once, and says whether any helped.
    fn improve(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let count = self.mates.len();
        let mut improved = false;
        for x in 0..count {
            let mate = self.mates[x];
            if self.skeleton.places[x] == self.skeleton.places[mate] {
                continue;
            }
            improved |= self.twist_one(x, budget)?;
            let offset = |place: usize| (place + count - x) % count;
            for y in (1..offset(mate)).map(|step| (x + step) % count) {
                budget.spend(10)?;
                let opposite = self.skeleton.places[y] != self.skeleton.places[self.mates[y]];
                if opposite && (offset(y)..offset(mate)).contains(&offset(self.mates[y])) {
                    improved |= self.twist_two(x, y, budget)?;
                }
            }
        }
        Ok(improved)
    }

    fn twist_one(&mut self, x: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let root = primitive_root(&self.between(x, self.mates[x], budget)?).0;
        let shortest = shortest_in_coset(&root, self.value(x).inverse(), budget)?;
        Ok(self.accept(&[(x, shortest.inverse())]))
    }

    fn twist_two(&mut self, x: usize, y: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let b = self.between(x, y, budget)?;
        let root = primitive_root(&(&b * &self.between(self.mates[y], self.mates[x], budget)?)).0;
        Ok([root.inverse(), root].iter().any(|t| {
            let other = &t.inverse().left_conjugate(&b.inverse()) * &self.value(y);
            self.accept(&[(x, &self.value(x) * t), (y, other)])
        }))
    }

    /// Takes these values for the letters at these places, if they are shorter in all.
    fn accept(&mut self, changes: &[(usize, Word)]) -> bool {
        let lengths =
            changes.iter().map(|(place, new)| (self.value(*place).length(), new.length()));
        let (old, new): (Vec<_>, Vec<_>) = lengths.unzip();
        let shorter = new.iter().sum::<BigUint>() < old.iter().sum();
        for (place, value) in changes.iter().filter(|_| shorter) {
            let x = self.skeleton.places[*place];
            self.values[self.equation.index(x.generator())] = value.inverse_if(x.is_inverse());
        }
        shorter
    }

    fn value(&self, place: usize) -> Word {
        let x = self.skeleton.places[place];
        self.values[self.equation.index(x.generator())].inverse_if(x.is_inverse())
    }

    /// The value of the word from one place round to another.
    fn between(&self, first: usize, second: usize, budget: &mut Budget) -> Result<Word, Stop> {
        let word = match first < second {
            true => self.skeleton.between(first, second),
            false => &self.skeleton.after(first) * &self.skeleton.before(second),
        };
        let value = self.equation.evaluate(&word, &self.values, budget)?;
        charge_passes(6, &value, budget)?;
        Ok(value)
    }
}
