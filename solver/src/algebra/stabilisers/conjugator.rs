//! The search for a conjugator, by backtracking over the images of a base.
//!
//! The points are ranked along the cycles of u, so the image of a cycle's first point forces those
//! of the others. A choice at one level settles the image of each point before the next base.

use super::Stabilisers;
use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use num_bigint::BigUint;
use std::cmp::Reverse;

const TICKS_PER_POINT: u64 = 60;

/// A point's place among the cycles of a permutation.
#[derive(Clone, Copy)]
struct Place {
    first: u32,
    length: usize,
}

/// The search for an element that takes some cycles of u to cycles of v.
pub(super) struct Matching<'a> {
    /// Its ranking and its levels end with the points of those cycles.
    chain: Stabilisers,
    v: &'a Permutation,
    /// For u and for v, of each point.
    places: [Vec<Place>; 2],
}

/// A g with uᵍ = v in the group that these generate, which holds u and v. If there is none to give,
/// that is almost sure, as the chain is a random one.
pub(crate) fn conjugator(
    generators: &[Permutation],
    pair: [&Permutation; 2],
    budget: &mut Budget,
) -> Result<Option<Permutation>, Stop> {
    let [of_u, of_v] = pair.map(places);
    let lengths = |places: &[Place]| places.iter().map(|place| place.length).sorted();
    if !lengths(&of_u).eq(lengths(&of_v)) {
        return Ok(None);
    }
    let cycles = of_u.iter().map(|place| (Reverse(place.length), place.first)).sorted().dedup();
    let firsts = cycles.map(|(_, first)| first).collect_vec();
    Matching::new(generators, pair, &firsts, budget)?.search(budget)
}

fn places(element: &Permutation) -> Vec<Place> {
    let mut places =
        (0..element.len() as u32).map(|first| Place { first, length: 1 }).collect_vec();
    for cycle in element.cycles() {
        let place = Place { first: cycle[0], length: cycle.len() };
        cycle.iter().for_each(|point| places[*point as usize] = place);
    }
    places
}

impl<'a> Matching<'a> {
    /// For the cycles that have these least points.
    pub(super) fn new(
        generators: &[Permutation],
        [u, v]: [&'a Permutation; 2],
        firsts: &[u32],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let places = [u, v].map(places);
        let cycle = |first: &u32| {
            let points = std::iter::successors(Some(*first), |point| Some(u.image(*point)));
            points.take(places[0][*first as usize].length)
        };
        let matched = firsts.iter().flat_map(cycle).collect_vec();
        budget.spend(TICKS_PER_POINT * u.len() as u64)?;
        let ranking = matched.iter().copied().chain(0..u.len() as u32).unique().collect();
        let mut chain = Stabilisers::ranked(ranking, generators, budget)?;
        chain.ranking.truncate(matched.len());
        chain.levels.retain(|level| level.rank < matched.len());
        Ok(Matching { chain, v, places })
    }

    /// The number of images of the tuple of the cycles' points.
    pub(super) fn tuples(&self) -> BigUint {
        self.chain.order()
    }

    pub(super) fn search(&self, budget: &mut Budget) -> Result<Option<Permutation>, Stop> {
        let Stabilisers { ranking, labels, levels } = &self.chain;
        budget.hold(self.chain.bytes() + levels.len() * size_of_val(&self.v[..]))?;
        // For each level, the product of the choices above it and the points that are left to try.
        let mut choices = Vec::new();
        let mut chosen = Some(Permutation::identity(self.v.len()));
        loop {
            if let Some(element) = chosen.take() {
                let Some(level) = levels.get(choices.len()) else { return Ok(Some(element)) };
                choices.push((element, level.orbit().iter()));
            }
            let Some(depth) = choices.len().checked_sub(1) else { return Ok(None) };
            let (above, points) = &mut choices[depth];
            let level = &levels[depth];
            budget.spend(labels.ticks())?;
            let is_candidate = |point: &&u32| {
                let image = above.image(**point);
                // A power of v makes any conjugator start at the first point of a cycle.
                let is_least = depth > 0 || self.places[1][image as usize].first == image;
                is_least && self.allows(above, level.rank, image)
            };
            let Some(point) = points.find(is_candidate) else {
                choices.pop();
                continue;
            };
            budget.spend(level.ticks(labels))?;
            let element = level.leading_to(*point, labels).then(above);
            let mut settled = level.rank..levels.get(depth + 1).map_or(ranking.len(), |l| l.rank);
            let fits =
                settled.all(|rank| self.allows(&element, rank, element.image(ranking[rank])));
            chosen = fits.then_some(element);
        }
    }

    /// Whether the point of this rank may have that image, given those of the points before it.
    fn allows(&self, element: &Permutation, rank: usize, image: u32) -> bool {
        let point = self.chain.ranking[rank];
        let place = self.places[0][point as usize];
        if place.first == point {
            place.length == self.places[1][image as usize].length
        } else {
            image == self.v.image(element.image(self.chain.ranking[rank - 1]))
        }
    }
}
