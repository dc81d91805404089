//! Smaller actions within an action: on an orbit, and on blocks (Atkinson's algorithm).

use super::stabilisers::orbits;
use super::{Permutation, UnionFind};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

const TICKS_PER_ENTRY: u64 = 8;

/// The action on the finest blocks that put the partner with point 0. That block is the first.
pub(crate) fn on_blocks<'a>(
    points: usize,
    generators: impl Iterator<Item = &'a Permutation> + Clone,
    partner: u32,
    budget: &mut Budget,
) -> Result<(usize, Vec<Permutation>), Stop> {
    budget.spend(TICKS_PER_ENTRY * (points * generators.clone().count()) as u64)?;
    let mut classes = UnionFind::new(points);
    let mut pending = vec![(0, partner)];
    while let Some((p, q)) = pending.pop() {
        if let Some((p, q)) = classes.union(p, q) {
            pending.extend(generators.clone().map(|map| (map.image(p), map.image(q))));
        }
    }
    let leaders = classes.representatives().collect_vec();
    Ok((leaders.len(), restricted(generators, &leaders, |point| classes.find(point))))
}

/// The actions on the orbits of two or more points, the smallest first.
pub(crate) fn on_orbits(
    points: usize,
    generators: &[Permutation],
) -> impl Iterator<Item = Vec<Permutation>> {
    let orbits = orbits(points, generators).into_iter().filter(|orbit| orbit.len() > 1);
    orbits.map(|orbit| restricted(generators.iter(), &orbit, |point| point))
}

/// The action on these points, each of which stands for those that it leads.
fn restricted<'a>(
    generators: impl Iterator<Item = &'a Permutation>,
    leaders: &[u32],
    mut leader: impl FnMut(u32) -> u32,
) -> Vec<Permutation> {
    let mut places = vec![0; leaders.last().map_or(0, |last| *last as usize + 1)];
    (0..).zip(leaders).for_each(|(place, point)| places[*point as usize] = place);
    let mut image = |map: &Permutation, point: u32| places[leader(map.image(point)) as usize];
    generators.map(|map| leaders.iter().map(|point| image(map, *point)).collect()).collect()
}

/// A transitive action on blocks that are as large as that many tries in a row can find.
pub(crate) fn coarsest(
    mut action: Vec<Permutation>,
    tries: usize,
    budget: &mut Budget,
) -> Result<Vec<Permutation>, Stop> {
    let mut partner = 1;
    while let Some(points) = action.first().map(|map| map.len())
        && partner < points.min(tries + 1)
    {
        let (blocks, coarser) = on_blocks(points, action.iter(), partner as u32, budget)?;
        partner += 1;
        if blocks > 1 {
            (action, partner) = (coarser, 1);
        }
    }
    Ok(action)
}
