//! Shrinks the action of a finished table while it still refutes a question, by passing to systems
//! of blocks (Atkinson's algorithm).

use crate::algebra::{Permutation, UnionFind};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Maps, WordPresentation};
use dehn_format::v2::Argument;
use std::borrow::Cow;

/// How many points in a row may fail to give a smaller action before the search ends.
const TRIES: usize = 8;
const MAX_FOUND: usize = 4;
const TICKS_PER_ENTRY: u64 = 8;

/// Refutes goals on as few points as a greedy search finds.
pub(super) struct Coarsening<'a> {
    presentation: &'a WordPresentation,
    whole: &'a Maps,
    /// The actions that earlier goals ended with. They are tried first, so that goals share them.
    found: Vec<Cow<'a, Maps>>,
}

impl<'a> Coarsening<'a> {
    pub(super) fn new(presentation: &'a WordPresentation, whole: &'a Maps) -> Self {
        Coarsening { presentation, whole, found: Vec::new() }
    }

    /// The proof that the answer is no, if the whole action shows it.
    pub(super) fn refute(
        &mut self,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        for maps in &self.found {
            if let Some(argument) = maps.refute(goal, budget)? {
                return Ok(Some(argument));
            }
        }
        let Some(mut argument) = self.whole.refute(goal, budget)? else { return Ok(None) };
        let mut smallest = Cow::Borrowed(self.whole);
        let mut partner = 1;
        while partner < smallest.points.min(TRIES + 1) {
            let entries = smallest.points as u64 * u64::from(self.presentation.generators);
            budget.spend(TICKS_PER_ENTRY * entries)?;
            let coarser = blocks(self.presentation, &smallest, partner as u32, budget)?;
            partner += 1;
            if let Some(smaller) = coarser.refute(goal, budget)? {
                argument = smaller;
                smallest = Cow::Owned(coarser);
                partner = 1;
            }
        }
        self.found.truncate(MAX_FOUND - 1);
        self.found.push(smallest);
        self.found.sort_by_key(|maps| maps.points);
        Ok(Some(argument))
    }
}

/// The action on the finest blocks that put the partner with point 0.
fn blocks(
    presentation: &WordPresentation,
    maps: &Maps,
    partner: u32,
    budget: &mut Budget,
) -> Result<Maps, Stop> {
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
    Maps::new(presentation, leaders.len(), maps.of_generators().map(on_blocks).collect(), budget)
}
