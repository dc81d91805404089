//! Shrinks the action of a finished table while it still refutes a question, by passing to systems
//! of blocks (Atkinson's algorithm).

use crate::algebra::{Permutation, UnionFind};
use crate::budget::{Budget, Stop};
use crate::model::Maps;
use crate::model::{Goal, Setting};
use dehn_format::Argument;

/// How many points in a row may fail to give a smaller action before the search ends.
const TRIES: usize = 8;
const TICKS_PER_ENTRY: u64 = 8;

/// The proof that the answer is no, on as few points as a greedy search finds.
pub(super) fn refute(
    setting: &Setting,
    maps: &Maps,
    goal: &Goal,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut smallest: Option<Maps> = None;
    let mut partner = 1;
    while let current = smallest.as_ref().unwrap_or(maps)
        && partner < current.points.min(TRIES + 1)
    {
        budget.spend(TICKS_PER_ENTRY * current.points as u64 * u64::from(setting.generators))?;
        let coarser = blocks(setting, current, partner as u32, budget)?;
        partner += 1;
        if coarser.refute(goal, budget)?.is_some() {
            (smallest, partner) = (Some(coarser), 1);
        }
    }
    smallest.as_ref().unwrap_or(maps).refute(goal, budget)
}

/// The action on the finest blocks that put the partner with point 0.
fn blocks(setting: &Setting, maps: &Maps, partner: u32, budget: &mut Budget) -> Result<Maps, Stop> {
    let mut classes = UnionFind::new(maps.points);
    let mut pending = vec![(0, partner)];
    while let Some((p, q)) = pending.pop() {
        if let Some((p, q)) = classes.union(p, q) {
            pending.extend(maps.of_generators().map(|map| (map.image(p), map.image(q))));
        }
    }
    let leaders: Vec<u32> = classes.representatives().collect();
    let mut block = vec![0; maps.points];
    for (number, leader) in (0..).zip(&leaders) {
        block[*leader as usize] = number;
    }
    let on_blocks = |map: &Permutation| {
        leaders.iter().map(|p| block[classes.find(map.image(*p)) as usize]).collect()
    };
    Maps::new(setting, leaders.len(), maps.of_generators().map(on_blocks).collect(), budget)
}
