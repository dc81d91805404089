//! A finite group of permutations, in which every assignment is tried: to show that an equation
//! has no solution, or to count homomorphisms.

use crate::assignments::assignments;
use crate::budget::spend;
use crate::error::{At, Result, ensure};
use crate::evaluate::{Equality, Monoid};
use crate::integer::ONE;
use crate::list::List;
use crate::maps::{Map, Maps, is_permutation};
use crate::presented::{Presented, sides};
use crate::table::{Set, Table};
use crate::word::{Syllable, Word};

pub struct Quotient {
    group: Maps,
    /// Each as its list of images.
    elements: Set<List<u32>>,
}

/// A syllable of an unknown, with the constants that follow it.
struct Factor {
    /// Where an assignment has the unknown's value.
    slot: usize,
    /// The factor's permutation for each value.
    by_value: List<Map>,
}

impl Quotient {
    /// Checks Q6, under the given name, and lists the group that the permutations generate.
    pub fn new(permutations: &[Vec<u32>], condition: &'static str) -> Result<Quotient> {
        let points = permutations.first().map_or(0, Vec::len);
        let generators = List::from_each("generator", permutations, |images| {
            let permutes = images.len() == points && is_permutation(images)?;
            ensure(permutes, condition, "its image is not a permutation of the points")?;
            Ok(Map::of_points(List::copy(images)?))
        })?;
        let group = Maps::new(points, ONE, generators)?;

        let mut elements = Set::new();
        let mut pending = List::new();
        pending.push(group.one()?)?;
        while let Some(element) = pending.pop() {
            spend(1 + points)?;
            if elements.contains(&element.images)? {
                continue;
            }
            for generator in group.generators.iter() {
                let mut product = element.copy()?;
                group.multiply(&mut product, generator)?;
                pending.push(product)?;
            }
            elements.insert(element.images)?;
        }
        Ok(Quotient { group, elements })
    }

    /// The number of homomorphisms from the presented group to this one.
    pub fn homomorphisms(&self, presented: Presented) -> Result<u64> {
        let elements = List::of(self.elements.keys())?;
        let mut count = 0;
        assignments(presented.generators(), elements.len(), |values| {
            let image = |value: &usize| Ok(Map::of_points(List::copy(elements.at(*value)?)?));
            let maps = Maps::new(self.group.points, ONE, List::collect(values.iter().map(image))?)?;
            for (left, right) in presented.relations.iter().map(sides) {
                if !maps.equates(left, right)? {
                    return Ok(());
                }
            }
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    /// Checks Q7.
    pub fn has_no_solution(&self, word: &Word) -> Result {
        // The word is `constant`, and then the factors.
        let mut constant = self.group.one()?;
        let mut factors = List::<Factor>::new();
        let mut slots = Table::new();
        for Syllable { letter, exponent } in word.iter() {
            if *letter >= self.group.generators.len() {
                let slot = *slots.or_insert(*letter, slots.len())?;
                let powers = self
                    .elements
                    .keys()
                    .map(|images| self.group.power(Map::of_points(List::copy(images)?), exponent));
                factors.push(Factor { slot, by_value: List::collect(powers)? })?;
                continue;
            }
            let power = self.group.power(self.group.letter(*letter)?, exponent)?;
            let Some(last) = factors.last_mut() else {
                self.group.multiply(&mut constant, &power)?;
                continue;
            };
            for permutation in last.by_value.iter_mut() {
                spend(1)?;
                self.group.multiply(permutation, &power)?;
            }
        }
        assignments(slots.len(), self.elements.len(), |values| {
            let solves = is_identity(&constant, &factors, values)?;
            ensure(!solves, "Q7", "the equation has a solution in the quotient")
        })
    }
}

/// Follows one point at a time, as the first is nearly always moved.
fn is_identity(constant: &Map, factors: &[Factor], values: &[usize]) -> Result<bool> {
    for (point, mut image) in constant.images.iter().copied().enumerate() {
        spend(1 + factors.len())?;
        for factor in factors {
            let permutation = factor.by_value.at(*values.at(factor.slot)?)?;
            image = *permutation.images.at(image as usize)?;
        }
        if image as usize != point {
            return Ok(false);
        }
    }
    Ok(true)
}
