//! What a search may spend.
//!
//! Work is counted in ticks of roughly a nanosecond. Engines decide by ticks and never by the
//! clock, so that one thread gives the same certificate on every run.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

/// Ticks between two looks at the clock.
const QUANTUM: u64 = 200_000;

/// Why a search ended without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The ticks of the innermost `Budget::within` ran out.
    Work,
    Time,
    Memory,
    /// Nobody waits for the result any more.
    Cancelled,
    /// The method cannot go on, for this reason.
    GaveUp(String),
}

impl Stop {
    pub(crate) fn gave_up(reason: impl Into<String>) -> Stop {
        Stop::GaveUp(reason.into())
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Stop::Work => "out of work",
            Stop::Time => "out of time",
            Stop::Memory => "out of memory",
            Stop::Cancelled => "interrupted",
            Stop::GaveUp(reason) => reason,
        })
    }
}

/// Whoever grants time and memory to a search.
pub(crate) trait Supervisor: Send + Sync {
    /// Called about every `QUANTUM` ticks. It may block, to give another search its turn.
    fn checkpoint(&self, ticks: u64) -> Result<(), Stop>;
    fn hold(&self, bytes: u64) -> Result<(), Stop>;
    fn report(&self, _progress: String) {}
}

struct Alone {
    deadline: Option<Instant>,
    memory: u64,
}

impl Supervisor for Alone {
    fn checkpoint(&self, _: u64) -> Result<(), Stop> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late { Err(Stop::Time) } else { Ok(()) }
    }

    fn hold(&self, bytes: u64) -> Result<(), Stop> {
        if bytes > self.memory { Err(Stop::Memory) } else { Ok(()) }
    }
}

/// One search's account of work and memory.
pub(crate) struct Budget {
    used: u64,
    /// The next value of `used` at which to leave the fast path.
    alarm: u64,
    cap: u64,
    supervisor: Arc<dyn Supervisor>,
}

impl Budget {
    pub(crate) fn new(supervisor: Arc<dyn Supervisor>) -> Self {
        Budget { used: 0, alarm: QUANTUM, cap: u64::MAX, supervisor }
    }

    /// For a search that runs outside the portfolio.
    pub(crate) fn alone(deadline: Option<Instant>, memory: u64) -> Self {
        Budget::new(Arc::new(Alone { deadline, memory }))
    }

    /// Without a deadline: bound the work with `within`.
    pub(crate) fn unlimited() -> Self {
        Budget::alone(None, u64::MAX)
    }

    /// Charges work. A search must call this at least every few milliseconds.
    #[inline]
    pub(crate) fn spend(&mut self, ticks: u64) -> Result<(), Stop> {
        self.used = self.used.saturating_add(ticks);
        if self.used < self.alarm { Ok(()) } else { self.checkpoint() }
    }

    #[cold]
    fn checkpoint(&mut self) -> Result<(), Stop> {
        if self.used >= self.cap {
            return Err(Stop::Work);
        }
        self.supervisor.checkpoint(self.used)?;
        self.alarm = self.cap.min(self.used.saturating_add(QUANTUM));
        Ok(())
    }

    pub(crate) fn used(&self) -> u64 {
        self.used
    }

    /// Declares the search's whole footprint, before it grows to that many bytes.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.supervisor.hold(bytes as u64)
    }

    /// Says how far the search has got, as in "1200 rules", for progress and for `unknown`.
    pub(crate) fn report(&mut self, progress: String) {
        self.supervisor.report(progress);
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
            Err(Stop::Work) if self.used < outer => Ok(None),
            result => result.map(Some),
        }
    }
}
