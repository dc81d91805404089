//! One search, cut into branches that several cores follow at once.

use super::Backtrack;
use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};

/// A search is cut once it has had this many ticks.
const WHOLE_TICKS: u64 = 2_000_000;
/// Branches end at any time, so there are this many for each core.
const BRANCHES_PER_CORE: usize = 4;
/// In one step a branch gets a part of the ticks so far, up to so many, and finds at most so many tables.
const STEP_PARTS: u64 = 16;
const MAX_STEP: u64 = 2_000_000;
const MAX_FOUND: usize = 16;

pub(in crate::engines::quotients) struct Branches<'a> {
    running: Vec<Backtrack<'a>>,
    ticks: u64,
    /// Whether a larger table would have led further in a branch that has ended.
    pub(in crate::engines::quotients) met_limit: bool,
}

impl<'a> Branches<'a> {
    pub(in crate::engines::quotients) fn new(whole: Backtrack<'a>) -> Self {
        Branches { running: vec![whole], ticks: 0, met_limit: false }
    }

    pub(in crate::engines::quotients) fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    /// Searches for a while, and gives the full tables with more than `least` points.
    pub(in crate::engines::quotients) fn next(
        &mut self,
        least: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Permutation>>, Stop> {
        let start = budget.used();
        let cores = if self.ticks < WHOLE_TICKS { 1 } else { budget.cores() };
        let (count, ticks) = match cores {
            1 => (1, 0),
            _ => (BRANCHES_PER_CORE * cores, MAX_STEP.min(self.ticks / STEP_PARTS)),
        };
        for place in 0..self.running.len().min(count.saturating_sub(self.running.len())) {
            let other = self.running[place].split();
            self.running.extend(other);
        }
        let held = self.running.iter().skip(1).map(|it| it.fixed_bytes + it.stack_bytes).sum();
        let step = |branch: &mut Backtrack, budget: &mut Budget| {
            let (until, mut found) = (budget.used().saturating_add(ticks), Vec::new());
            loop {
                found.extend(branch.next(budget)?.filter(|images| images[0].len() > least));
                if budget.used() >= until || found.len() == MAX_FOUND || !branch.is_running() {
                    return Ok(found);
                }
            }
        };
        let branches = self.running.iter_mut().take(count).collect();
        let found = budget.beside(held, |budget| budget.map(branches, step))?;
        self.met_limit |= self.running.iter().any(|branch| branch.met_limit);
        self.running.retain(Backtrack::is_running);
        self.ticks += budget.used() - start;
        Ok(found.into_iter().flatten().collect())
    }
}
