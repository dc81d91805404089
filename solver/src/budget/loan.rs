//! Ticks that a search lends to other searches, which it runs as part of its own work.
//!
//! Those then take their turns on the cores, and their memory, as that one search.

use super::{Budget, Grant, Stop, Supervisor};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The search that has lent its ticks, as it was then.
pub(super) struct Lender {
    pub(super) supervisor: Option<Arc<dyn Supervisor>>,
    used: u64,
    /// Its own bytes, and those that the borrowers have declared.
    held: AtomicU64,
    pub(super) grant: Grant,
}

impl Lender {
    pub(super) fn checkpoint(&self, spent: u64) -> Result<(), Stop> {
        let ticks = self.used.saturating_add(spent);
        self.supervisor.as_ref().map_or(Ok(()), |supervisor| supervisor.checkpoint(ticks))
    }

    /// Notes that a borrower's footprint has changed.
    pub(super) fn redeclare(&self, old: u64, new: u64) -> Result<(), Stop> {
        let change = new.wrapping_sub(old);
        let held = self.held.fetch_add(change, Relaxed).wrapping_add(change);
        self.supervisor.as_ref().map_or(Ok(()), |supervisor| supervisor.hold(held))
    }
}

impl Budget {
    /// Runs `work` with a grant of at most these ticks, and is charged what that spends. Only one
    /// of its searches may run at a time.
    pub(crate) fn lend<T>(
        &mut self,
        ticks: u64,
        work: impl FnOnce(&Grant) -> T,
    ) -> Result<T, Stop> {
        // The other strategies need memory too.
        self.lend_sparing(ticks, self.grant.memory() / 2, work)
    }

    /// The same for all its ticks, which that many threads spend at once.
    pub(super) fn lend_to_threads<T>(
        &mut self,
        threads: usize,
        work: impl FnOnce(&Grant) -> T,
    ) -> Result<T, Stop> {
        let spare = self.grant.memory().saturating_sub(self.declared);
        let withheld = self.grant.memory() - spare / threads as u64;
        self.lend_sparing(u64::MAX, withheld, |grant| work(&grant.with_threads(1)))
    }

    fn lend_sparing<T>(
        &mut self,
        ticks: u64,
        withheld: u64,
        work: impl FnOnce(&Grant) -> T,
    ) -> Result<T, Stop> {
        let lender = Lender {
            supervisor: self.supervisor.clone(),
            used: self.used,
            held: AtomicU64::new(self.declared),
            grant: self.grant.clone(),
        };
        let withheld = usize::try_from(withheld).unwrap_or(usize::MAX);
        let ticks = ticks.min(self.cap.saturating_sub(self.used));
        let grant = self.grant.sparing_memory(withheld).lent(ticks, lender);
        let result = work(&grant);
        let spent = grant.spent_of_portion();
        // The call's account has had these already.
        self.charged = self.charged.saturating_add(spent);
        self.spend(spent)?;
        self.poll()?;
        Ok(result)
    }
}
