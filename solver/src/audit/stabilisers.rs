//! A group of permutations as a chain of stabilisers, by the Schreier–Sims algorithm.
//!
//! Each level's group is the stabiliser of the base point in the level before.

use super::maps::inverse;
use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Stabilisers {
    levels: Vec<Level>,
    bytes: usize,
}

struct Level {
    base: usize,
    generators: Vec<Permutation>,
    /// For each point in the orbit of the base, an element that takes the base there.
    transversal: BTreeMap<u32, Permutation>,
}

impl Stabilisers {
    pub(super) fn new(generators: &[Permutation], budget: &mut Budget) -> Result<Self, Stop> {
        let mut chain = Stabilisers::default();
        generators.iter().try_for_each(|generator| chain.add(0, generator.clone(), budget))?;
        Ok(chain)
    }

    pub(super) fn contains(&self, element: &Permutation) -> bool {
        self.is_in_level(0, element)
    }

    /// The element of the right coset that gives the base points their least images.
    pub(super) fn least_in_coset(&self, element: Permutation) -> Permutation {
        self.levels.iter().fold(element, |element, level| {
            let least = level.transversal.iter().min_by_key(|(point, _)| element[**point as usize]);
            least.map(|(_, step)| step.then(&element)).unwrap_or(element)
        })
    }

    fn is_in_level(&self, depth: usize, element: &Permutation) -> bool {
        let residue = self.levels[depth..].iter().try_fold(element.clone(), |element, level| {
            Some(element.then(&inverse(level.transversal.get(&element[level.base])?)))
        });
        residue == Some(Permutation::identity(element.len()))
    }

    /// Adds an element that fixes the bases before this depth, and completes the levels from it on.
    fn add(&mut self, depth: usize, element: Permutation, budget: &mut Budget) -> Result<(), Stop> {
        let points = element.len();
        budget.spend((points * (1 + self.levels.len() - depth)) as u64)?;
        if self.is_in_level(depth, &element) {
            return Ok(());
        }
        if depth == self.levels.len() {
            let base = (0..points).find(|point| element[*point] as usize != *point).unwrap_or(0);
            let transversal = BTreeMap::from([(base as u32, Permutation::identity(points))]);
            self.levels.push(Level { base, generators: Vec::new(), transversal });
        }
        self.make_room(2 * points, budget)?;
        let level = &mut self.levels[depth];
        let new = level.generators.len();
        level.generators.push(element);
        let mut pending: Vec<_> = level.transversal.keys().map(|point| (*point, new)).collect();
        while let Some((point, generator)) = pending.pop() {
            let level = &mut self.levels[depth];
            let step = level.transversal[&point].then(&level.generators[generator]);
            let image = step[level.base];
            if let Some(known) = level.transversal.get(&image) {
                let schreier = step.then(&inverse(known));
                crate::stack::with_stack(|| self.add(depth + 1, schreier, budget))?;
            } else {
                level.transversal.insert(image, step);
                pending.extend((0..=new).map(|generator| (image, generator)));
                self.make_room(points, budget)?;
            }
        }
        Ok(())
    }

    fn make_room(&mut self, entries: usize, budget: &mut Budget) -> Result<(), Stop> {
        self.bytes += entries * size_of::<u32>();
        budget.spend(entries as u64)?;
        budget.hold(self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audit::maps::induced;

    #[test]
    fn the_order_times_the_index_is_that_of_the_symmetric_group() {
        let mut random = fastrand::Rng::with_seed(1);
        let budget = &mut Budget::unlimited();
        let symmetric = [vec![1, 0, 2, 3, 4, 5], vec![1, 2, 3, 4, 5, 0]].map(Permutation::from);
        for _ in 0..100 {
            let mut generators = vec![Permutation::identity(6).to_vec(); random.usize(1..4)];
            generators.iter_mut().for_each(|map| {
                let start = random.usize(0..5);
                random.shuffle(&mut map[start..]);
            });
            let generators: Vec<_> = generators.into_iter().map(Permutation::from).collect();
            let chain = Stabilisers::new(&generators, budget).unwrap();
            let multiply = |element: &[u32], map: &Permutation| {
                Vec::from_iter(element.iter().map(|p| map.image(*p)))
            };
            let order = induced(Permutation::identity(6).to_vec(), &generators, multiply, budget)
                .unwrap()[0]
                .len();
            let act = |coset: &[u32], map: &Permutation| {
                chain.least_in_coset(multiply(coset, map).into()).to_vec()
            };
            let cosets = induced(
                chain.least_in_coset(Permutation::identity(6)).to_vec(),
                &symmetric,
                act,
                budget,
            );
            assert_eq!(order * cosets.unwrap()[0].len(), 720);
            assert!(generators.iter().all(|map| chain.contains(&map.then(&generators[0]))));
            assert_eq!(symmetric.iter().all(|map| chain.contains(map)), order == 720);
        }
    }
}
