//! Seeded random elements of a permutation group, by product replacement with an accumulator.

use crate::algebra::{Monoid, Permutation, Symmetric};
use crate::budget::{Budget, Stop};

const MIN_SLOTS: usize = 10;
/// The replacements that are made before the first element is given.
const MIXING_PER_SLOT: usize = 8;

pub(super) struct RandomElements {
    /// They always generate the group.
    slots: Vec<Permutation>,
    product: Permutation,
    random: fastrand::Rng,
}

impl RandomElements {
    /// There is a generator.
    pub(super) fn new(generators: &[Permutation], budget: &mut Budget) -> Result<Self, Stop> {
        let count = generators.len().max(MIN_SLOTS);
        let product = generators[0].clone();
        budget.hold(count * size_of_val(&product[..]))?;
        let slots = generators.iter().cycle().take(count).cloned().collect();
        let mut elements = RandomElements { slots, product, random: fastrand::Rng::with_seed(1) };
        (0..MIXING_PER_SLOT * count).try_for_each(|_| elements.replace(budget))?;
        Ok(elements)
    }

    pub(super) fn bytes(&self) -> usize {
        self.slots.len() * size_of_val(&self.product[..])
    }

    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Permutation, Stop> {
        self.replace(budget)?;
        Ok(self.product.clone())
    }

    fn replace(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let symmetric = Symmetric(self.product.len());
        budget.spend(2 * symmetric.ticks(&self.product))?;
        let count = self.slots.len() as u32;
        let replaced = self.random.u32(..count);
        let other = (replaced + self.random.u32(1..count)) % count;
        let [x, y] = [replaced, other].map(|slot| &self.slots[slot as usize]);
        let product = if self.random.bool() { x.then(y) } else { y.then(x) };
        symmetric.append(&mut self.product, &product);
        self.slots[replaced as usize] = product;
        Ok(())
    }
}
