//! Best-first search from two ends, until the two meet.

use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::rc::Rc;

const TICKS_PER_STATE: u64 = 150;
/// Beside the state's own and its visit, for its box, the table and the queue.
const BYTES_PER_STATE: usize = 170;
/// The states get one part in this many of the memory. They are small blocks, which the allocator
/// seldom gives back for others to use.
const MEMORY_PARTS: u64 = 4;

/// A graph whose moves can be undone.
pub(super) trait SearchSpace {
    type State: Hash + Eq;
    type Move: Clone;

    /// The cheapest state is expanded first, and then the oldest.
    fn cost(&self, state: &Self::State) -> usize;

    fn bytes(&self, state: &Self::State) -> usize;

    fn moves(
        &mut self,
        state: &Self::State,
        budget: &mut Budget,
    ) -> Result<Vec<Neighbour<Self>>, Stop>;
}

/// A move, and the state that it leads to.
pub(super) type Neighbour<S> = (<S as SearchSpace>::Move, <S as SearchSpace>::State);

struct Visit<S: SearchSpace> {
    state: Rc<S::State>,
    side: usize,
    parent: Option<(usize, S::Move)>,
}

/// The moves that lead from each start to a common state. There are none if either side has run
/// out of states and is `exhaustive`, or if both have.
pub(super) fn meet<S: SearchSpace>(
    space: &mut S,
    starts: [S::State; 2],
    is_exhaustive: bool,
    budget: &mut Budget,
) -> Result<Option<[Vec<S::Move>; 2]>, Stop> {
    if starts[0] == starts[1] {
        return Ok(Some([Vec::new(), Vec::new()]));
    }
    let mut visits: Vec<Visit<S>> = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut queues = [BinaryHeap::new(), BinaryHeap::new()];
    for (side, state) in starts.into_iter().map(Rc::new).enumerate() {
        numbers.insert(state.clone(), side);
        queues[side].push(Reverse((0, side)));
        visits.push(Visit { state, side, parent: None });
    }
    let mut bytes = 0;
    for side in [0, 1].into_iter().cycle() {
        let Some(Reverse((_, from))) = queues[side].pop() else {
            if is_exhaustive || queues[1 - side].is_empty() {
                break;
            }
            continue;
        };
        if bytes as u64 > budget.grant().memory() / MEMORY_PARTS {
            return Err(Stop::Memory);
        }
        budget.hold(bytes)?;
        for (step, state) in space.moves(&visits[from].state, budget)? {
            budget.spend(TICKS_PER_STATE + space.bytes(&state) as u64 / 4)?;
            match numbers.get(&state) {
                Some(&other) if visits[other].side != side => {
                    let mut paths = [path(&visits, from), path(&visits, other)];
                    paths[0].push(step);
                    paths.rotate_left(side);
                    return Ok(Some(paths));
                }
                Some(_) => {}
                None => {
                    bytes += BYTES_PER_STATE + 2 * size_of::<Visit<S>>() + space.bytes(&state);
                    queues[side].push(Reverse((space.cost(&state), visits.len())));
                    let state = Rc::new(state);
                    numbers.insert(state.clone(), visits.len());
                    visits.push(Visit { state, side, parent: Some((from, step)) });
                }
            }
        }
    }
    Ok(None)
}

fn path<S: SearchSpace>(visits: &[Visit<S>], mut visit: usize) -> Vec<S::Move> {
    let mut moves = Vec::new();
    while let Some((parent, step)) = &visits[visit].parent {
        moves.push(step.clone());
        visit = *parent;
    }
    moves.reverse();
    moves
}
