//! Shrinks the action of a finished table while it still refutes a question, by passing to systems
//! of blocks (Atkinson's algorithm).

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
        let coarser = blocks(setting, current, partner as u32);
        partner += 1;
        if coarser.refute(goal, budget)?.is_some() {
            (smallest, partner) = (Some(coarser), 1);
        }
    }
    smallest.as_ref().unwrap_or(maps).refute(goal, budget)
}

/// The action on the finest blocks that put the partner with point 0.
fn blocks(setting: &Setting, maps: &Maps, partner: u32) -> Maps {
    let mut parent: Vec<u32> = (0..maps.points as u32).collect();
    let mut pending = vec![(0, partner)];
    while let Some((p, q)) = pending.pop() {
        let (p, q) = (root(&mut parent, p), root(&mut parent, q));
        if p != q {
            parent[p.max(q) as usize] = p.min(q);
            pending.extend(maps.of_generators().map(|map| (map[p as usize], map[q as usize])));
        }
    }
    // A parent is an earlier point, so its block is already known.
    let (mut leaders, mut block) = (Vec::new(), Vec::new());
    for (point, parent) in parent.into_iter().enumerate() {
        block.push(block.get(parent as usize).copied().unwrap_or(leaders.len() as u32));
        if parent as usize == point {
            leaders.push(point);
        }
    }
    let on_blocks = |map: &Vec<u32>| leaders.iter().map(|p| block[map[*p] as usize]).collect();
    Maps::new(setting, leaders.len(), maps.of_generators().map(on_blocks).collect())
}

fn root(parent: &mut [u32], mut point: u32) -> u32 {
    while parent[point as usize] != point {
        parent[point as usize] = parent[parent[point as usize] as usize];
        point = parent[point as usize];
    }
    point
}
