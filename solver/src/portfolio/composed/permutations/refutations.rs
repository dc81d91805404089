//! Actions that show a no which the permutations have given.

use super::{Permuted, if_possible};
use crate::algebra::stabilisers::{orbits, telling_cycles};
use crate::algebra::{Permutation, Stabilisers, induced};
use crate::budget::{Budget, Stop};
use crate::model::Maps;
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::model;
use dehn_format::v2::Action;
use itertools::Itertools;
use num_traits::ToPrimitive;

/// The work for the action on a set, and for that on cosets.
const SET_TICKS: u64 = 1 << 28;
const COSET_TICKS: u64 = 1 << 32;
/// The most points of an action that tells two classes apart, and the most that their cycles hold.
pub(super) const MAX_CLASS_POINTS: usize = 1 << 20;
const MAX_CYCLE_POINTS: usize = 1 << 25;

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
    let attempt = if let Some(orbit) = orbits(points, subgroup).into_iter().find(is_moved) {
        let act = |set: &[u32], map: &_| Vec::into_iter(images(set, map)).sorted().collect();
        budget.within(SET_TICKS, |budget| induced(orbit, &group.generators, act, budget))
    } else {
        let edges = group.chain.order() / chain.order() * group.generators.len();
        let least = |element: Vec<u32>| chain.least_in_coset(element.into()).to_vec();
        let act = |coset: &[u32], map: &_| least(images(coset, map));
        match (edges * chain.coset_ticks()).to_u64().filter(|ticks| *ticks <= COSET_TICKS) {
            Some(ticks) => {
                budget.spend(ticks)?;
                induced(least((0..points as u32).collect()), &group.generators, act, budget)
                    .map(Some)
            }
            None => Ok(None),
        }
    };
    let generators = if_possible(attempt)?.flatten();
    let reason = "the element is outside the subgroup, but only in an action that is too large";
    let mut image = FiniteImage::trivial(group.generators.len());
    image.add(&generators.ok_or_else(|| Stop::gave_up(reason))?);
    Ok(image.store())
}

/// An action with shifts, on at most `limit` points, that tells the classes of two elements apart.
pub(super) fn of_classes(
    group: &Permuted,
    pair: [&Permutation; 2],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<Action>, Stop> {
    let Some((element, tuple)) = telling_cycles(&group.generators, pair, limit, budget)? else {
        return Ok(None);
    };
    let model = model(group.presentation, budget)?;
    let maps = Maps::new(&model.presentation, element.len(), group.generators.clone(), budget)?;
    maps.on_cycles(element, &tuple, MAX_CYCLE_POINTS, budget)
}
