//! Shrinks the action of a finished table while it still refutes a question, by passing to systems
//! of blocks.

use crate::algebra::blocks::on_blocks;
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Maps, WordPresentation};
use dehn_format::v2::Argument;
use std::borrow::Cow;

/// How many points in a row may fail to give a smaller action before the search ends.
const TRIES: usize = 8;
const MAX_FOUND: usize = 4;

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
            let (points, maps) =
                on_blocks(smallest.points, smallest.of_generators(), partner as u32, budget)?;
            let coarser = Maps::new(self.presentation, points, maps, budget)?;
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
