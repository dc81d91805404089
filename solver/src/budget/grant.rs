//! The limits of one call, with the clock started.

use super::activity::{Activity, ProgressBoard};
use super::loan::Lender;
use super::{Control, Stop, Supervisor};
use crate::machine;
use crate::options::Options;
use dehn_check::Limits;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(40);

/// What all the searches of one call may spend together. Clones share the account.
#[derive(Clone)]
pub(crate) struct Grant {
    deadline: Option<Instant>,
    memory: u64,
    threads: usize,
    limits: Limits,
    control: Control,
    /// Set when this stage of the call is over.
    ended: Arc<AtomicBool>,
    account: Arc<Account>,
    /// The parts of the call's work that this is within, from the outermost.
    portions: Vec<Arc<Portion>>,
}

/// The ticks that a part of a call may spend.
struct Portion {
    limit: u64,
    spent: AtomicU64,
    lender: Option<Lender>,
}

struct Account {
    start: Instant,
    caller: ThreadId,
    ticks: AtomicU64,
    board: Arc<ProgressBoard>,
}

impl Grant {
    pub(crate) fn new(options: &Options, control: &Control) -> Grant {
        Grant::with_room(options, control, machine::usable_memory())
    }

    /// For a caller that has asked the system for the usable memory, once for many calls.
    pub(crate) fn with_room(options: &Options, control: &Control, usable_memory: u64) -> Grant {
        let timeout = Instant::now().checked_add(options.timeout);
        Grant {
            deadline: timeout.into_iter().chain(control.deadline).min(),
            memory: options.memory.min(usable_memory),
            threads: options.threads.max(1),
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
            board: Arc::default(),
        };
        Grant {
            deadline: None,
            memory: u64::MAX,
            threads: 1,
            limits: Limits::default(),
            control: Control::new(),
            ended: Arc::default(),
            account: Arc::new(account),
            portions: Vec::new(),
        }
    }

    /// The same call, for searches that `end` can stop without stopping the call.
    pub(crate) fn stage(&self) -> Grant {
        Grant { ended: Arc::default(), ..self.clone() }
    }

    /// The same call, for a part of it that is out of work after these ticks.
    pub(crate) fn portion(&self, ticks: u64) -> Grant {
        self.with(Portion { limit: ticks, spent: AtomicU64::new(0), lender: None })
    }

    /// A portion that a search has lent. It also ends with that search's stage.
    pub(super) fn lent(&self, ticks: u64, lender: Lender) -> Grant {
        self.with(Portion { limit: ticks, spent: AtomicU64::new(0), lender: Some(lender) })
    }

    fn with(&self, portion: Portion) -> Grant {
        let mut grant = self.clone();
        grant.portions.push(Arc::new(portion));
        grant
    }

    /// What the innermost portion has spent.
    pub(super) fn spent_of_portion(&self) -> u64 {
        self.portions.last().map_or(0, |portion| portion.spent.load(Relaxed))
    }

    fn lenders(&self) -> impl Iterator<Item = (&Lender, &AtomicU64)> {
        self.portions.iter().filter_map(|portion| Some((portion.lender.as_ref()?, &portion.spent)))
    }

    /// From the innermost loan outwards.
    pub(super) fn lending_supervisors(&self) -> impl Iterator<Item = &Arc<dyn Supervisor>> {
        self.portions.iter().rev().filter_map(|it| it.lender.as_ref()?.supervisor.as_ref())
    }

    /// Lets each search that has lent these ticks end its turn, if that is due.
    pub(super) fn let_lenders_wait(&self) -> Result<(), Stop> {
        self.lenders().try_for_each(|(lender, spent)| lender.checkpoint(spent.load(Relaxed)))
    }

    pub(super) fn redeclare(&self, old: u64, new: u64) -> Result<(), Stop> {
        self.lenders().try_for_each(|(lender, _)| lender.redeclare(old, new))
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

    /// The same call, for a part of it that has this many cores.
    pub(crate) fn with_threads(&self, threads: usize) -> Grant {
        Grant { threads, ..self.clone() }
    }

    /// The same limits on memory, for the last check of answers that are already in hand.
    /// Nothing stops it, so the caller must have set time aside.
    pub(crate) fn to_the_end(&self) -> Grant {
        let mut control = Control::new();
        control.watcher.clone_from(&self.control.watcher);
        Grant { deadline: None, control, portions: Vec::new(), ..self.stage() }
    }

    pub(crate) fn memory(&self) -> u64 {
        self.memory
    }

    /// The most cores that it may use at once.
    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The checker's limits, as the caller gave them.
    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    /// The time that the call has, as its caller would put it, given the timeout of its options.
    pub(crate) fn time_limit(&self, timeout: Duration) -> Duration {
        let until = |deadline: Instant| deadline.saturating_duration_since(self.account.start);
        let own = self.control.deadline.map(|it| self.control.time_limit.unwrap_or(until(it)));
        own.map_or(timeout, |own| own.min(timeout))
    }

    pub(crate) fn work_limit(&self) -> Option<u64> {
        self.control.work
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
        let has_ended = |grant: &Grant| grant.ended.load(Relaxed);
        if self.control.is_cancelled()
            || has_ended(self)
            || self.lenders().any(|(lender, _)| has_ended(&lender.grant))
        {
            Err(Stop::Cancelled)
        } else if self.control.work.is_some_and(|work| self.account.ticks.load(Relaxed) >= work)
            || self.portions.iter().any(|portion| portion.spent.load(Relaxed) >= portion.limit)
        {
            Err(Stop::Work)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    pub(super) fn charge(&self, ticks: u64) {
        self.note_steps(ticks);
        let whole = self.control.work.map(|_| &self.account.ticks);
        for total in self.portions.iter().map(|portion| &portion.spent).chain(whole) {
            total.fetch_update(Relaxed, Relaxed, |total| Some(total.saturating_add(ticks))).ok();
        }
    }

    /// Tells the watcher of a part of the call, if there is one and this is the caller's thread.
    pub(crate) fn activity(&self, name: impl FnOnce() -> String) -> Activity {
        match self.is_watched() && thread::current().id() == self.account.caller {
            true => Activity::begin(&self.account.board, name()),
            false => Activity::default(),
        }
    }

    fn is_watched(&self) -> bool {
        self.control.watcher.is_some()
    }

    /// Counts work for the watcher, and for no limit.
    pub(crate) fn note_steps(&self, steps: u64) {
        if self.is_watched() {
            self.account.board.steps.fetch_add(steps, Relaxed);
        }
    }

    /// Sets what `show_progress` will say. The questions of a portion are not the caller's.
    pub(crate) fn note_progress(&self, answered: usize, reports: Vec<String>) {
        if self.portions.is_empty()
            && let Ok(mut progress) = self.account.board.progress.lock()
        {
            progress.answered = answered;
            progress.reports = reports;
        }
    }

    /// Tells the caller's watcher, if that is due and this is the caller's thread.
    pub(crate) fn show_progress(&self) {
        let Some(watcher) = &self.control.watcher else { return };
        let Ok(mut progress) = self.account.board.progress.lock() else { return };
        if self.elapsed() >= progress.elapsed + PROGRESS_INTERVAL
            && thread::current().id() == self.account.caller
        {
            progress.elapsed = self.elapsed();
            progress.steps = self.account.board.steps.load(Relaxed);
            watcher(&progress);
        }
    }
}
