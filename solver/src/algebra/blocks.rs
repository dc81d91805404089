//! Smaller actions within an action: on an orbit, and on blocks (Atkinson's algorithm).

use super::stabilisers::orbits;
use super::{Permutation, UnionFind, induced};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

const TICKS_PER_ENTRY: u64 = 8;
/// How many orbits on pairs are compared, and how many systems of blocks in one.
const PAIRS: usize = 16;
const SYSTEMS: usize = 64;
/// About what `induced` charges for a pair and a generator.
const TICKS_PER_PAIR: u64 = 200;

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

/// A small action whose stabiliser lies properly in that of a point: on blocks of the pairs of
/// points in one orbit, which has about that many at most. In a geometry they are its flags.
pub(crate) fn on_flags(
    action: &[Permutation],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Permutation>>, Stop> {
    let points = action[0].len();
    let act = |pair: &[u32], map: &Permutation| pair.iter().map(|p| map.image(*p)).collect();
    let mut orbits = Vec::new();
    for second in (1..points as u32).step_by(1 + points / PAIRS) {
        let orbit = |budget: &mut Budget| induced(vec![0, second], action, act, budget);
        orbits.extend(budget.within(TICKS_PER_PAIR * (limit * action.len()) as u64, orbit)?);
    }
    let larger = orbits.into_iter().filter(|orbit| orbit[0].len() > points);
    let Some(pairs) = larger.min_by_key(|orbit| orbit[0].len()) else { return Ok(None) };
    // Each pair is numbered after one that is taken to it.
    let mut firsts = vec![0; pairs[0].len()];
    for (pair, (on_pairs, map)) in (0..firsts.len()).cartesian_product(pairs.iter().zip(action)) {
        firsts[on_pairs[pair] as usize] = map.image(firsts[pair]);
    }
    let mut best = pairs.clone();
    for partner in firsts.iter().positions(|first| *first == 0).skip(1).take(SYSTEMS) {
        let (flags, coarser) = on_blocks(firsts.len(), pairs.iter(), partner as u32, budget)?;
        if (points + 1..best[0].len()).contains(&flags) {
            best = coarser;
        }
    }
    Ok(Some(best))
}
