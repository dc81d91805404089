//! What one run of a strategy has had of the cores, and when its turn ends.

use super::race::Note;
use super::turns::{Standing, Turns};
use crate::budget::{Gauge, Stop, Supervisor};
use crate::engines::Prior;
use crate::locks::lock;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long a turn lasts, in ticks or nanoseconds. It grows with what the strategy has had.
const TURN: RangeInclusive<u64> = 2_000_000..=40_000_000;
/// A search asks for this much of its usual share only once it has seen signs of success.
const PROMISING_PERCENT: u64 = 500;

/// A thread's place among those that share the cores.
#[derive(Clone)]
pub(super) struct Share {
    pub(super) turns: Arc<Turns>,
    pub(super) number: usize,
}

/// What a run has had.
struct Usage {
    /// Its time on all its cores, up to the moment `since`.
    time: Duration,
    since: Instant,
    ticks: u64,
    /// Its ticks or nanoseconds when the present turn began.
    at_turn: u64,
    /// What those count for in sharing the cores, given its prior and the share that it asks for.
    counted: u64,
    percent: u64,
}

impl Usage {
    fn run_until_now(&mut self, cores: usize) {
        let now = Instant::now();
        self.time += (now - std::mem::replace(&mut self.since, now)) * cores as u32;
    }
}

/// Watches one run from inside its budget. While one of the run's threads waits for a turn, it
/// holds the lock on the usage, so the others wait too.
pub(super) struct Monitor {
    note: Arc<Mutex<Note>>,
    share: Option<Share>,
    prior: Prior,
    usage: Mutex<Usage>,
}

impl Monitor {
    pub(super) fn new(note: Arc<Mutex<Note>>, share: Option<Share>, prior: Prior) -> Self {
        let (time, since) = (Duration::ZERO, Instant::now());
        let usage = Usage { time, since, ticks: 0, at_turn: 0, counted: 0, percent: 100 };
        Monitor { note, share, prior, usage: Mutex::new(usage) }
    }

    pub(super) fn ticks(&self) -> u64 {
        lock(&self.usage).ticks
    }

    pub(super) fn time(&self) -> Duration {
        lock(&self.usage).time
    }

    /// Enters the run in its strategy's note.
    pub(super) fn close(&self) {
        let mut usage = lock(&self.usage);
        usage.run_until_now(1);
        let mut note = lock(&self.note);
        note.time += usage.time;
        note.is_promising = usage.percent >= PROMISING_PERCENT;
    }
}

impl Supervisor for Monitor {
    fn checkpoint(&self, ticks: u64) -> Result<(), Stop> {
        let mut usage = lock(&self.usage);
        usage.ticks = usage.ticks.max(ticks);
        let Some(Share { turns, number }) = &self.share else { return Ok(()) };
        let Standing { cores, must_pause } = turns.standing(*number);
        usage.run_until_now(cores);
        // The clock is fairer than ticks, but only ticks are the same on every run.
        let used = if turns.cores() > 1 { usage.time.as_nanos() as u64 } else { usage.ticks };
        let turn = used - usage.at_turn;
        if must_pause || turn >= (used / 8).clamp(*TURN.start(), *TURN.end()) {
            let share = usage.percent * self.prior.after(usage.ticks);
            let counted = turn.saturating_mul(100 * 100) / share;
            usage.counted = usage.counted.saturating_add(counted).max(1);
            turns.take(*number, usage.counted);
            (usage.at_turn, usage.since) = (used, Instant::now());
        }
        if turns.was_evicted(*number) { Err(Stop::Memory) } else { Ok(()) }
    }

    fn cores(&self, wanted: usize) -> Option<usize> {
        let Share { turns, number } = self.share.as_ref().filter(|it| it.turns.cores() > 1)?;
        Some(turns.ask(*number, wanted))
    }

    fn hold(&self, bytes: u64) -> Result<(), Stop> {
        let Some(Share { turns, number }) = &self.share else { return Ok(()) };
        let has_evicted = turns.hold(*number, bytes);
        if turns.was_evicted(*number) {
            return Err(Stop::Memory);
        }
        if has_evicted {
            // The other must free its memory before this one takes more.
            let mut usage = lock(&self.usage);
            usage.run_until_now(1);
            turns.take(*number, usage.counted + 1);
            usage.since = Instant::now();
        }
        Ok(())
    }

    fn favour(&self, percent: u64) {
        lock(&self.usage).percent = percent.max(1);
    }

    fn report(&self, progress: String) {
        let mut note = lock(&self.note);
        tracing::debug!("{}: {progress}", note.name);
        note.progress = Some(progress);
    }

    fn measure(&self, gauge: Gauge, reading: u64) {
        let mut note = lock(&self.note);
        if note.gauge == Some(gauge) {
            note.reading = note.reading.max(reading);
        }
    }
}
