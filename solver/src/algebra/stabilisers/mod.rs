//! A group of permutations as a chain of stabilisers, by the Schreier–Sims algorithm.
//!
//! The points are ranked. A level's group fixes every point that ranks before its base, so the base
//! is the least there is, however the elements came.

mod classes;
mod conjugator;
mod level;
mod random;
mod spelling;
mod spelt_level;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use classes::telling_cycles;
pub(crate) use conjugator::conjugator;
pub(crate) use spelling::{Definition, SpeltChain};

use super::{Permutation, UnionFind};
use crate::budget::{Budget, Stop};
use level::{Labels, Level};
use num_bigint::BigUint;
use random::RandomElements;

/// A uniform element sifts through an incomplete chain at most half of the time.
const SIFTS_IN_A_ROW: u32 = 30;

pub(crate) struct Stabilisers {
    /// The points, in the order in which they are taken for the base.
    ranking: Vec<u32>,
    labels: Labels,
    levels: Vec<Level>,
}

impl Stabilisers {
    /// Stops once enough random elements have sifted. So the chain holds only elements of the
    /// group, and almost always all of them. The base is taken from the smallest orbits.
    pub(crate) fn new(
        points: usize,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Stabilisers, Stop> {
        let ranking = orbits(points, generators).concat();
        Stabilisers::ranked(ranking, generators, budget)
    }

    fn ranked(
        ranking: Vec<u32>,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Stabilisers, Stop> {
        let mut chain = Stabilisers::start(ranking, generators, budget)?;
        if chain.levels.is_empty() {
            return Ok(chain);
        }
        let mut random = RandomElements::new(generators, budget)?;
        budget.holding(random.bytes(), |budget| {
            let mut in_a_row = 0;
            while in_a_row < SIFTS_IN_A_ROW {
                let is_new = chain.add(random.next(budget)?, 0, budget)?;
                in_a_row = if is_new { 0 } else { in_a_row + 1 };
            }
            Ok(chain)
        })
    }

    /// Sifts each of Schreier's generators, so the chain holds the whole group. That is far slower.
    pub(crate) fn exact(
        points: usize,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Stabilisers, Stop> {
        let mut chain = Stabilisers::start((0..points as u32).collect(), generators, budget)?;
        while let Some(depth) = chain.levels.iter().rposition(Level::has_untried_edge) {
            while let Some(element) = chain.levels[depth].next_edge(&chain.labels, budget)? {
                if chain.add(element, depth + 1, budget)? {
                    break;
                }
            }
        }
        Ok(chain)
    }

    fn start(
        ranking: Vec<u32>,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Stabilisers, Stop> {
        let labels = Labels::new(ranking.len());
        let mut chain = Stabilisers { ranking, labels, levels: Vec::new() };
        for generator in generators {
            chain.add(generator.clone(), 0, budget)?;
        }
        Ok(chain)
    }

    pub(crate) fn order(&self) -> BigUint {
        self.levels.iter().map(|level| BigUint::from(level.orbit().len())).product()
    }

    pub(crate) fn base(&self) -> impl Iterator<Item = u32> {
        self.levels.iter().map(|level| level.base)
    }

    /// Generators of the stabiliser of the first base point.
    pub(crate) fn fixing_first_point(&self) -> Vec<Permutation> {
        self.levels.get(1).map(|level| level.generators(&self.labels)).unwrap_or_default()
    }

    pub(crate) fn contains(&self, element: &Permutation) -> bool {
        self.sift(&mut element.clone()).0.is_none()
    }

    /// The element of the right coset that gives the base points their least images.
    pub(crate) fn least_in_coset(&self, element: Permutation) -> Permutation {
        self.levels.iter().fold(element, |element, level| {
            let least = level.orbit().iter().min_by_key(|point| element.image(**point));
            level.leading_to(*least.unwrap_or(&level.base), &self.labels).then(&element)
        })
    }

    /// About the ticks of `least_in_coset`.
    pub(crate) fn coset_ticks(&self) -> u64 {
        self.levels.iter().map(|level| level.ticks(&self.labels)).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.labels.bytes() + self.levels.iter().map(Level::bytes).sum::<usize>()
    }

    /// Divides the element by the chain's as far as that goes. Gives the rank of the first point
    /// that the rest moves, and the number of products.
    fn sift(&self, element: &mut Permutation) -> (Option<usize>, u64) {
        let mut levels = self.levels.iter();
        let mut products = 1;
        for (rank, point) in self.ranking.iter().enumerate() {
            let image = element.image(*point);
            if image == *point {
                continue;
            }
            match levels.find(|level| level.rank >= rank) {
                Some(level) if level.rank == rank && level.reaches(image) => {
                    products += level.divide(element, &self.labels);
                }
                _ => return (Some(rank), products),
            }
        }
        (None, products)
    }

    /// Makes what is left of the element a generator of the levels from `first` on that it belongs
    /// to, if anything is left. The levels before those have it in their groups already.
    fn add(
        &mut self,
        mut element: Permutation,
        first: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (rank, products) = self.sift(&mut element);
        budget.spend(products * self.labels.ticks())?;
        let Some(rank) = rank else { return Ok(false) };
        let last = self.levels.partition_point(|level| level.rank < rank);
        if self.levels.get(last).is_none_or(|level| level.rank != rank) {
            let level = Level::new(rank, self.ranking[rank], element.len(), self.levels.get(last));
            self.levels.insert(last, level);
        }
        let generator = self.labels.push(element);
        for level in &mut self.levels[first..=last] {
            level.add(generator, &mut self.labels, budget)?;
        }
        budget.hold(self.bytes())?;
        Ok(true)
    }
}

/// The orbits of the group that these generate, the smallest first. Each is in order.
pub(crate) fn orbits(points: usize, generators: &[Permutation]) -> Vec<Vec<u32>> {
    let mut classes = UnionFind::new(points);
    for (point, image) in generators.iter().flat_map(|generator| (0..).zip(generator.iter())) {
        classes.union(point, *image);
    }
    let mut orbits = vec![Vec::new(); points];
    (0..points as u32).for_each(|point| orbits[classes.find(point) as usize].push(point));
    orbits.retain(|orbit| !orbit.is_empty());
    orbits.sort_by_key(Vec::len);
    orbits
}
