//! The conjugacy classes of a listed group, and its cyclic subgroups up to conjugacy.

use crate::algebra::{Generator, Listed, ListedGroup, UnionFind};
use crate::budget::{Budget, Stop};
use num_integer::Integer;

const TICKS_PER_EDGE: u64 = 25;
const TICKS_PER_POWER: u64 = 30;

pub(super) struct Classes {
    /// The number of each element's class. They are in the order of their least elements.
    pub(super) of: Vec<u32>,
    pub(super) least: Vec<Listed>,
    pub(super) sizes: Vec<usize>,
}

impl Classes {
    pub(super) fn new(group: &ListedGroup, budget: &mut Budget) -> Result<Classes, Stop> {
        let mut joined = UnionFind::new(group.order());
        for generator in Generator::first(group.generators().len() as u32) {
            budget.spend(TICKS_PER_EDGE * group.order() as u64)?;
            for x in group.elements() {
                joined.union(x, group.conjugate(x, generator));
            }
        }
        let mut numbers = vec![None; group.order()];
        let mut classes = Classes { of: Vec::new(), least: Vec::new(), sizes: Vec::new() };
        for x in group.elements() {
            let number = *numbers[joined.find(x) as usize].get_or_insert_with(|| {
                classes.least.push(x);
                classes.sizes.push(0);
                classes.least.len() - 1
            });
            classes.sizes[number] += 1;
            classes.of.push(number as u32);
        }
        Ok(classes)
    }

    pub(super) fn centre(&self) -> impl Iterator<Item = Listed> {
        self.least.iter().zip(&self.sizes).filter(|(_, size)| **size == 1).map(|(x, _)| *x)
    }

    /// For one of each class of cyclic subgroups but 1, the powers of a generator from the 0th.
    pub(super) fn cyclic_subgroups(
        &self,
        group: &ListedGroup,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Listed>>, Stop> {
        let mut is_met = vec![false; self.least.len()];
        let mut subgroups = Vec::new();
        for (class, generator) in self.least.iter().enumerate().skip(1) {
            if !is_met[class] {
                let powers = powers(group, *generator, budget)?;
                for (_, x) in powers.iter().enumerate().filter(|(k, _)| k.gcd(&powers.len()) == 1) {
                    is_met[self.of[*x as usize] as usize] = true;
                }
                subgroups.push(powers);
            }
        }
        Ok(subgroups)
    }
}

/// The powers of an element, from the 0th.
pub(super) fn powers(
    group: &ListedGroup,
    x: Listed,
    budget: &mut Budget,
) -> Result<Vec<Listed>, Stop> {
    let times = group.left(x, budget)?;
    let next = |power: &Listed| Some(times[*power as usize]).filter(|next| *next != 0);
    let powers = Vec::from_iter(std::iter::successors(Some(0), next));
    budget.spend(TICKS_PER_POWER * powers.len() as u64)?;
    Ok(powers)
}
