//! Actions that show a no which the permutations have given.

use super::{Permuted, if_possible};
use crate::algebra::stabilisers::orbits;
use crate::algebra::{Permutation, Stabilisers, induced};
use crate::budget::{Budget, Stop};
use crate::model::Maps;
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::model;
use dehn_format::v2::Action;
use itertools::Itertools;

/// The work for one induced action.
const INDUCING_TICKS: u64 = 1 << 28;
/// The most points in the cycles of tuples that tell two classes apart: a few, and then many.
const CYCLE_POINTS: [usize; 2] = [1 << 14, 1 << 24];

/// An action whose point 0 the subgroup fixes and the element moves: on the images of the smallest
/// orbit of the subgroup that the element moves, or else on the cosets.
pub(super) fn outside(
    group: &Permuted,
    element: &Permutation,
    subgroup: &[Permutation],
    chain: &Stabilisers,
    budget: &mut Budget,
) -> Result<Action, Stop> {
    let points = group.image.points;
    let is_moved = |orbit: &Vec<u32>| {
        orbit.iter().any(|point| orbit.binary_search(&element.image(*point)).is_err())
    };
    let images = |points: &[u32], map: &Permutation| points.iter().map(|p| map.image(*p)).collect();
    let attempt = |budget: &mut Budget| match orbits(points, subgroup).into_iter().find(is_moved) {
        Some(orbit) => {
            let act = |set: &[u32], map: &_| Vec::into_iter(images(set, map)).sorted().collect();
            induced(orbit, &group.generators, act, budget)
        }
        None => {
            let least = |element: Vec<u32>| chain.least_in_coset(element.into()).to_vec();
            let act = |coset: &[u32], map: &_| least(images(coset, map));
            induced(least((0..points as u32).collect()), &group.generators, act, budget)
        }
    };
    let generators = if_possible(budget.within(INDUCING_TICKS, attempt))?.flatten();
    let reason = "the element is outside the subgroup, but only in an action that is too large";
    let mut image = FiniteImage::trivial(group.generators.len());
    image.add(&generators.ok_or_else(|| Stop::gave_up(reason))?);
    Ok(image.store())
}

/// An action with shifts that tells the classes of two elements apart.
pub(super) fn of_classes(
    group: &Permuted,
    [u, v]: [&Permutation; 2],
    must_be_small: bool,
    budget: &mut Budget,
) -> Result<Option<Action>, Stop> {
    let model = model(group.presentation, budget)?;
    let maps = Maps::new(&model.presentation, u.len(), group.generators.clone(), budget)?;
    for limit in &CYCLE_POINTS[..if must_be_small { 1 } else { 2 }] {
        for pair in [[u, v], [v, u]] {
            let action = if_possible(maps.tell_permutations(pair, *limit, budget))?.flatten();
            if action.is_some() {
                return Ok(action);
            }
        }
    }
    Ok(None)
}
