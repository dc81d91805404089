//! What a call may spend, and each search's account of it.
//!
//! Work is counted in ticks of roughly a nanosecond. Engines decide by ticks and never by the
//! clock, so that one thread gives the same certificate on every run.

mod activity;
mod control;
mod cores;
mod gauge;
mod grant;
mod loan;
mod rounds;

pub(crate) use activity::Activity;
pub use control::{Control, Progress};
pub(crate) use gauge::Gauge;
pub(crate) use grant::Grant;
pub(crate) use rounds::{Attempt, Rounds};

use std::sync::Arc;

/// Ticks between two looks at the clock.
const QUANTUM: u64 = 200_000;

/// Why a search ended without a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    /// The ticks of the innermost `Budget::within` ran out, or those of the whole call.
    #[error("out of work")]
    Work,
    #[error("out of time")]
    Time,
    #[error("out of memory")]
    Memory,
    /// Nobody waits for the result any more.
    #[error("interrupted")]
    Cancelled,
    #[error("a word is too long to write out")]
    TooLong,
    /// The method cannot go on. The reason is for people: nothing may branch on it.
    #[error("{0}")]
    GaveUp(String),
}

impl Stop {
    pub(crate) fn gave_up(reason: impl Into<String>) -> Stop {
        Stop::GaveUp(reason.into())
    }

    /// Whether it ends only this attempt, so that another may still succeed.
    pub(crate) fn is_local(&self) -> bool {
        matches!(self, Stop::Memory | Stop::TooLong | Stop::GaveUp(_))
    }
}

/// Whoever shares a call's time and memory among several searches.
pub(crate) trait Supervisor: Send + Sync {
    /// Called about every `QUANTUM` ticks. It may block, to give another search its turn.
    fn checkpoint(&self, ticks: u64) -> Result<(), Stop>;

    /// How many cores the search has, now that it could use so many. `None` leaves that to others.
    fn cores(&self, wanted: usize) -> Option<usize>;

    fn hold(&self, bytes: u64) -> Result<(), Stop>;
    fn favour(&self, percent: u64);
    fn report(&self, progress: String);
    fn measure(&self, gauge: Gauge, reading: u64);
}

/// One search's account of work and memory.
pub(crate) struct Budget {
    used: u64,
    /// The next value of `used` at which to leave the fast path.
    alarm: u64,
    cap: u64,
    /// The ticks that the grant has been told of.
    charged: u64,
    /// The bytes that callers hold for the length of a `holding`.
    reserved: u64,
    /// The footprint that it last declared, with those.
    declared: u64,
    grant: Grant,
    supervisor: Option<Arc<dyn Supervisor>>,
}

impl Budget {
    /// For a search that has the call to itself.
    pub(crate) fn new(grant: &Grant) -> Self {
        Budget {
            used: 0,
            alarm: QUANTUM,
            cap: u64::MAX,
            charged: 0,
            reserved: 0,
            declared: 0,
            grant: grant.clone(),
            supervisor: None,
        }
    }

    pub(crate) fn supervised(grant: &Grant, supervisor: Arc<dyn Supervisor>) -> Self {
        Budget { supervisor: Some(supervisor), ..Budget::new(grant) }
    }

    /// Without a deadline: bound the work with `within`.
    pub(crate) fn unlimited() -> Self {
        Budget::new(&Grant::unlimited())
    }

    pub(crate) fn grant(&self) -> &Grant {
        &self.grant
    }

    /// Charges work. A search must call this, or `poll`, at least every few milliseconds.
    #[inline]
    pub(crate) fn spend(&mut self, ticks: u64) -> Result<(), Stop> {
        self.used = self.used.saturating_add(ticks);
        if self.used < self.alarm { Ok(()) } else { self.checkpoint() }
    }

    /// Tells the grant of the ticks so far.
    fn charge(&mut self) {
        // What passes the cap is refused, and so is not done.
        let done = self.used.min(self.cap).max(self.charged);
        self.grant.charge(done - std::mem::replace(&mut self.charged, done));
    }

    #[cold]
    fn checkpoint(&mut self) -> Result<(), Stop> {
        self.charge();
        if self.used >= self.cap {
            return Err(Stop::Work);
        }
        self.grant.poll()?;
        self.grant.let_lenders_wait()?;
        match &self.supervisor {
            Some(supervisor) => {
                supervisor.checkpoint(self.used)?;
                // The call may have ended while this search waited for its turn.
                self.grant.poll()?;
            }
            None => self.grant.show_progress(),
        }
        self.alarm = self.cap.min(self.used.saturating_add(QUANTUM));
        Ok(())
    }

    /// Fails if the call has ended, and charges nothing. It is for work that is worth finishing
    /// whatever ticks are left, such as writing out a proof. It reads the clock.
    pub(crate) fn poll(&self) -> Result<(), Stop> {
        self.grant.poll()
    }

    pub(crate) fn used(&self) -> u64 {
        self.used
    }

    /// Declares the search's whole footprint, before it grows to that many bytes.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        let bytes = self.reserved.saturating_add(bytes as u64);
        if bytes > self.grant.memory() {
            return Err(Stop::Memory);
        }
        let Some(supervisor) = &self.supervisor else {
            self.declared = bytes;
            return Ok(());
        };
        supervisor.hold(bytes)?;
        self.grant.redeclare(std::mem::replace(&mut self.declared, bytes), bytes)
    }

    /// Runs `work` with these bytes added to every footprint that it declares.
    pub(crate) fn holding<T, E: From<Stop>>(
        &mut self,
        bytes: usize,
        work: impl FnOnce(&mut Budget) -> Result<T, E>,
    ) -> Result<T, E> {
        self.hold(bytes)?;
        self.beside(bytes, work)
    }

    /// The same where the bytes have been declared already, which makes it cheap.
    pub(crate) fn beside<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Budget) -> T) -> T {
        self.reserved += bytes as u64;
        let result = work(self);
        self.reserved -= bytes as u64;
        result
    }

    /// Asks for this many percent of its usual share of the time from now on. It is for a search that
    /// can tell its prospects only as it goes.
    pub(crate) fn favour(&mut self, percent: u64) {
        if let Some(supervisor) = &self.supervisor {
            supervisor.favour(percent);
        }
    }

    /// Says how far the search has got, as in "1200 rules", for progress and for the log.
    pub(crate) fn report(&mut self, progress: String) {
        match &self.supervisor {
            Some(supervisor) => supervisor.report(progress),
            None => self.grant.note_progress(0, vec![progress]),
        }
    }

    /// Runs `work` for at most `ticks`, and gives `None` if that was too few.
    pub(crate) fn within<T>(
        &mut self,
        ticks: u64,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.cap;
        self.cap = outer.min(self.used.saturating_add(ticks));
        self.alarm = self.alarm.min(self.cap);
        let result = work(self);
        self.cap = outer;
        match result {
            // A loop of attempts that each end before a checkpoint must still see the call end.
            Err(Stop::Work) if self.used < outer => self.poll().map(|()| None),
            result => result.map(Some),
        }
    }
}
