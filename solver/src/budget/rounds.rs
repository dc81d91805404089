//! Restarts in rounds of growing work.
//!
//! Nobody knows beforehand how long a search needs. If each round has a constant times the ticks of
//! the last, all the rounds that fail cost only a constant times the one that succeeds.

use super::{Budget, Stop};

/// The ticks of the present round, and how they grow.
#[derive(Clone, Copy)]
pub(crate) struct Rounds {
    ticks: u64,
    growth: u64,
}

/// How one attempt ended.
pub(crate) enum Attempt<T> {
    Finished(T),
    /// It needs a later round.
    Unfinished,
    /// More ticks would not help it.
    Failed(Stop),
}

impl<T> Attempt<T> {
    /// Runs `work` for at most `ticks`. The error is a stop that ends all other attempts too.
    pub(crate) fn within(
        ticks: u64,
        budget: &mut Budget,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Attempt<T>, Stop> {
        match budget.within(ticks, work) {
            Ok(Some(result)) => Ok(Attempt::Finished(result)),
            Ok(None) => Ok(Attempt::Unfinished),
            Err(stop) if stop.is_local() => Ok(Attempt::Failed(stop)),
            Err(stop) => Err(stop),
        }
    }
}

impl Rounds {
    pub(crate) const fn new(first: u64, growth: u64) -> Rounds {
        Rounds { ticks: first, growth }
    }

    pub(crate) fn ticks(self) -> u64 {
        self.ticks
    }

    /// The round that is this many later.
    pub(crate) fn after(self, rounds: u32) -> Rounds {
        Rounds { ticks: self.ticks.saturating_mul(self.growth.saturating_pow(rounds)), ..self }
    }

    pub(crate) fn advance(&mut self) {
        *self = self.after(1);
    }

    /// The ticks of each round from this one on, with a size that doubles from `size`. They end
    /// once the ticks can grow no more, which only rounds that have run out of work come to.
    pub(crate) fn with_doubling(self, size: usize) -> impl Iterator<Item = (u64, usize)> {
        let next = move |&(ticks, size): &(u64, usize)| {
            Some((ticks.checked_mul(self.growth)?, size.saturating_mul(2)))
        };
        std::iter::successors(Some((self.ticks, size)), next)
    }

    /// Attempts each task that is still wanted, round after round, until it finishes or fails.
    /// The last one left is not restarted. If any failed, the error is the last such failure.
    pub(crate) fn each<T: Copy>(
        mut self,
        tasks: impl IntoIterator<Item = T>,
        budget: &mut Budget,
        is_wanted: impl Fn(T) -> bool,
        mut attempt: impl FnMut(T, &mut Budget) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut waiting: Vec<T> = tasks.into_iter().collect();
        let mut outcome = Ok(());
        while !waiting.is_empty() {
            waiting.retain(|&task| is_wanted(task));
            let ticks = if waiting.len() == 1 { u64::MAX } else { self.ticks };
            for task in std::mem::take(&mut waiting).into_iter().filter(|&task| is_wanted(task)) {
                match Attempt::within(ticks, budget, |budget| attempt(task, budget))? {
                    Attempt::Finished(()) => {}
                    Attempt::Unfinished => waiting.push(task),
                    Attempt::Failed(stop) => outcome = Err(stop),
                }
            }
            self.advance();
        }
        outcome
    }
}
