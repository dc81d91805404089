//! The limits of one call, with the clock started.

use super::{Control, Progress, Stop};
use crate::machine;
use crate::options::Options;
use dehn_check::Limits;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(40);

/// What all the searches of one call may spend together. Clones share the account.
#[derive(Clone)]
pub(crate) struct Grant {
    deadline: Option<Instant>,
    memory: u64,
    limits: Limits,
    control: Control,
    /// Set when this stage of the call is over.
    ended: Arc<AtomicBool>,
    account: Arc<Account>,
}

struct Account {
    start: Instant,
    caller: ThreadId,
    ticks: AtomicU64,
    /// Its `elapsed` is when it was last shown.
    progress: Mutex<Progress>,
}

impl Grant {
    pub(crate) fn new(options: &Options, control: &Control) -> Grant {
        let timeout = Instant::now().checked_add(options.timeout);
        Grant {
            deadline: timeout.into_iter().chain(control.deadline).min(),
            memory: options.memory.min(machine::usable_memory()),
            limits: options.limits,
            control: control.clone(),
            ..Grant::unlimited()
        }
    }

    pub(crate) fn unlimited() -> Grant {
        let account = Account {
            start: Instant::now(),
            caller: thread::current().id(),
            ticks: AtomicU64::new(0),
            progress: Mutex::default(),
        };
        Grant {
            deadline: None,
            memory: u64::MAX,
            limits: Limits::default(),
            control: Control::new(),
            ended: Arc::default(),
            account: Arc::new(account),
        }
    }

    /// The same call, for searches that `end` can stop without stopping the call.
    pub(crate) fn stage(&self) -> Grant {
        Grant { ended: Arc::default(), ..self.clone() }
    }

    pub(crate) fn end(&self) {
        self.ended.store(true, Relaxed);
    }

    /// The same call, for a stage that has to leave this much time to the next.
    pub(crate) fn sparing_time(&self, time: Duration) -> Grant {
        let earlier = |deadline: Instant| deadline.checked_sub(time).unwrap_or(self.account.start);
        Grant { deadline: self.deadline.map(earlier), ..self.clone() }
    }

    /// The same call, once these bytes are taken.
    pub(crate) fn sparing_memory(&self, bytes: usize) -> Grant {
        Grant { memory: self.memory.saturating_sub(bytes as u64), ..self.clone() }
    }

    /// The same limits on memory, for the last check of answers that are already in hand.
    /// Nothing stops it, so the caller must have set time aside.
    pub(crate) fn to_the_end(&self) -> Grant {
        Grant { deadline: None, control: Control::new(), ..self.stage() }
    }

    pub(crate) fn memory(&self) -> u64 {
        self.memory
    }

    /// The checker's limits, as the caller gave them.
    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.account.start.elapsed()
    }

    pub(crate) fn time_left(&self) -> Duration {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        self.deadline.map_or(Duration::MAX, left)
    }

    /// Fails once the call is over.
    pub(crate) fn poll(&self) -> Result<(), Stop> {
        if self.control.is_cancelled() || self.ended.load(Relaxed) {
            Err(Stop::Cancelled)
        } else if self.control.work.is_some_and(|work| self.account.ticks.load(Relaxed) >= work) {
            Err(Stop::Work)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    pub(super) fn charge(&self, ticks: u64) {
        if self.control.work.is_some() {
            let add = |total: u64| Some(total.saturating_add(ticks));
            self.account.ticks.fetch_update(Relaxed, Relaxed, add).ok();
        }
    }

    /// Sets what `show_progress` will say.
    pub(crate) fn note_progress(&self, answered: usize, reports: Vec<String>) {
        if let Ok(mut progress) = self.account.progress.lock() {
            progress.answered = answered;
            progress.reports = reports;
        }
    }

    /// Tells the caller's watcher, if that is due and this is the caller's thread.
    pub(crate) fn show_progress(&self) {
        let Some(watcher) = &self.control.watcher else { return };
        let Ok(mut progress) = self.account.progress.lock() else { return };
        if self.elapsed() >= progress.elapsed + PROGRESS_INTERVAL
            && thread::current().id() == self.account.caller
        {
            progress.elapsed = self.elapsed();
            watcher(&progress);
        }
    }
}
