//! The order of work: brief attempts one after another, then a thread for each strategy.

use super::race::Race;
use super::turns::{Turns, lock};
use crate::budget::{Budget, Stop, Supervisor};
use crate::engines::Board;
use crate::engines::search;
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::{Proof, Question};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

/// Ticks for each unit of weight in the rounds of brief attempts.
const BRIEF_ROUNDS: [u64; 2] = [10_000, 100_000];
/// Ticks for each unit of weight in which to beat a proof that came in those rounds.
const RIVAL: u64 = 20_000;
/// The least and the most that a slice lasts. It grows with the time used.
const SLICE: (u64, u64) = (2_000_000, 40_000_000);
/// The least and the most ticks for improving a proof.
const POLISH: (u64, u64) = (500_000, 50_000_000);
/// A proof of at most this area is not worth shortening.
const TINY_AREA: u32 = 2;
/// Up to this area the search often finds the least, so it gets at least these ticks.
const SMALL_PROOF: (u32, u64) = (20, 2_000_000);
/// A question of more operations than this takes longer to read than a brief attempt lasts.
const LONG_QUESTION: usize = 20_000;
const TICKS_PER_OPERATION: u64 = 1000;
const STACK_BYTES: usize = 16 << 20;

fn operations(problem: &Problem) -> usize {
    let size = |question: &Question| match question {
        Question::Equal(left, right) => left.len() + right.len(),
        Question::Member(word, _) => word.len(),
        _ => 0,
    };
    problem.questions.iter().map(size).max().unwrap_or(0)
}

pub(super) fn is_long(problem: &Problem) -> bool {
    operations(problem) > LONG_QUESTION
}

/// Starts the work in the background. It ends by finishing the race.
pub(super) fn start(race: &Arc<Race>) {
    let shared = Arc::clone(race);
    let work = move || {
        let unfinished = brief_attempts(&shared);
        (0..shared.problem.questions.len())
            .for_each(|question| shorten(&shared, question, polishing(0)));
        if shared.is_answered() || unfinished.is_empty() {
            shared.finish();
        } else {
            share_cores(&shared, &unfinished);
        }
    };
    if !spawn(race, work) {
        race.finish();
    }
}

fn spawn(race: &Race, work: impl FnOnce() + Send + 'static) -> bool {
    let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    spawned.map_err(|error| race.fault(format!("a thread could not start: {error}"))).is_ok()
}

/// Gives the strategies that could use more time.
fn brief_attempts(race: &Arc<Race>) -> Vec<usize> {
    let mut unfinished: Vec<usize> = (0..race.strategies.len()).collect();
    // With one strategy there is nobody to hold up.
    if unfinished.len() == 1 {
        return unfinished;
    }
    let attempt = |strategy: usize, ticks: u64, role| Runner::new(race, strategy, role).run(ticks);
    if is_long(&race.problem) {
        let ticks = operations(&race.problem) as u64 * TICKS_PER_OPERATION;
        unfinished.retain(|&strategy| race.is_answered() || !attempt(strategy, ticks, Role::Brief));
        return unfinished;
    }
    for ticks in BRIEF_ROUNDS {
        unfinished.retain(|&strategy| {
            let ticks = ticks * race.strategies[strategy].weight;
            race.is_answered() || !attempt(strategy, ticks, Role::Brief)
        });
    }
    let beatable = |question| lock(&race.ledger).is_beatable(question);
    for &strategy in &unfinished {
        if race.polish && (0..race.problem.questions.len()).any(beatable) {
            attempt(strategy, RIVAL * race.strategies[strategy].weight, Role::Rival);
        }
    }
    unfinished
}

fn share_cores(race: &Arc<Race>, strategies: &[usize]) {
    let weights = strategies.iter().map(|&strategy| race.strategies[strategy].weight);
    let turns = Arc::new(Turns::new(weights, race.options.threads.max(1), race.options.memory));
    let running = Arc::new(AtomicUsize::new(strategies.len()));
    for (seat, &strategy) in strategies.iter().enumerate() {
        let leave = {
            let (race, turns, running) = (race.clone(), turns.clone(), running.clone());
            move || {
                turns.leave(seat);
                if running.fetch_sub(1, Relaxed) == 1 {
                    race.finish();
                }
            }
        };
        let (shared, turns, leave_after) = (race.clone(), turns.clone(), leave.clone());
        let work = move || {
            turns.take(seat, 0);
            let slice = Mutex::new(Slice { began: Instant::now(), before: 0 });
            Runner::new(&shared, strategy, Role::Seated { turns, seat, slice }).run(u64::MAX);
            leave_after();
        };
        if !spawn(race, work) {
            leave();
        }
    }
}

/// The ticks for improving a proof that took this many to find.
fn polishing(spent: u64) -> u64 {
    (spent / 2).clamp(POLISH.0, POLISH.1)
}

/// Searches for a proof of smaller area.
fn shorten(race: &Race, question: usize, ticks: u64) {
    let area = lock(&race.ledger).entry(question).and_then(|(_, theorem)| theorem.area.clone());
    let area = area.filter(|area| *area > TINY_AREA.into());
    let wanted = race.polish && matches!(race.options.method, Method::Auto | Method::Search);
    let small = area.as_ref().is_some_and(|area| *area <= SMALL_PROOF.0.into());
    let ticks = if small { ticks.max(SMALL_PROOF.1) } else { ticks };
    if let Some(area) = area.filter(|_| wanted && !race.is_closed())
        && let Some(proof) =
            search::shorten(&race.problem, question, &area, &mut Budget::unlimited(), ticks)
    {
        // A rejection is recorded as a fault, and the first proof stands.
        race.submit(proof, Method::Search, "the search for a shorter proof", ticks).ok();
    }
}

/// The present turn of a seated strategy, and how much it had before.
struct Slice {
    began: Instant,
    before: u64,
}

enum Role {
    Brief,
    /// It tries to beat the proofs of other methods.
    Rival,
    Seated {
        turns: Arc<Turns>,
        seat: usize,
        slice: Mutex<Slice>,
    },
}

/// The portfolio, as one run of one strategy sees it.
struct Runner {
    race: Arc<Race>,
    strategy: usize,
    role: Role,
    ticks: AtomicU64,
    offered: Mutex<Vec<bool>>,
}

impl Runner {
    fn new(race: &Arc<Race>, strategy: usize, role: Role) -> Arc<Runner> {
        let offered = Mutex::new(vec![false; race.problem.questions.len()]);
        Arc::new(Runner { race: race.clone(), strategy, role, ticks: AtomicU64::new(0), offered })
    }

    /// Whether the strategy came to its end within that many ticks.
    fn run(self: Arc<Self>, ticks: u64) -> bool {
        let (race, strategy) = (&self.race, &self.race.strategies[self.strategy]);
        if race.is_closed() {
            return true;
        }
        let work = |budget: &mut Budget| (strategy.run)(&race.problem, budget, &*self);
        let ending = match catch_unwind(AssertUnwindSafe(|| {
            Budget::supervised(&crate::budget::Grant::unlimited(), self.clone()).within(ticks, work)
        })) {
            Ok(Ok(None) | Err(Stop::Cancelled | Stop::Work)) => return false,
            Ok(Ok(Some(()))) => "nothing left to try".to_string(),
            Ok(Err(stop)) => stop.to_string(),
            Err(_) => {
                race.fault(format!("{} failed", strategy.name));
                "an internal error".to_string()
            }
        };
        lock(&race.notes)[self.strategy].ending.get_or_insert(ending);
        true
    }
}

impl Board for Runner {
    fn is_open(&self, question: usize) -> bool {
        let ledger = lock(&self.race.ledger);
        let method = self.race.strategies[self.strategy].method;
        let open = match (&self.role, ledger.entry(question)) {
            (Role::Rival, Some((entry, _))) => {
                entry.method != method && ledger.is_beatable(question)
            }
            (Role::Rival, None) => false,
            (_, entry) => entry.is_none(),
        };
        open && !lock(&self.offered)[question]
    }

    fn offer(&self, proof: Proof) {
        let (race, strategy) = (&self.race, &self.race.strategies[self.strategy]);
        let questions: Vec<usize> = proof.questions.iter().map(|&q| q as usize).collect();
        if race.is_closed() || !questions.iter().any(|&question| self.is_open(question)) {
            return;
        }
        questions.iter().for_each(|&question| lock(&self.offered)[question] = true);
        let ticks = polishing(self.ticks.load(Relaxed));
        if let Err(error) = race.submit(proof, strategy.method, strategy.name, ticks) {
            lock(&race.notes)[self.strategy].ending = Some(format!("its proof failed: {error}"));
        } else if matches!(self.role, Role::Seated { .. }) {
            questions.iter().for_each(|&question| shorten(race, question, ticks));
            if race.is_answered() {
                race.finish();
            }
        }
    }
}

impl Supervisor for Runner {
    fn checkpoint(&self, ticks: u64) -> Result<(), Stop> {
        self.ticks.store(ticks, Relaxed);
        if let Role::Seated { turns, seat, slice } = &self.role {
            let mut slice = lock(slice);
            // The clock is fairer than ticks, but only ticks are the same on every run.
            let alone = self.race.options.threads <= 1;
            let used =
                if alone { ticks } else { slice.before + slice.began.elapsed().as_nanos() as u64 };
            if used - slice.before >= (used / 8).clamp(SLICE.0, SLICE.1) {
                turns.take(*seat, used);
                *slice = Slice { began: Instant::now(), before: used };
            }
            if turns.was_evicted(*seat) {
                return Err(Stop::Memory);
            }
        }
        if self.race.is_closed() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    fn poll(&self) -> Result<(), Stop> {
        Ok(())
    }

    fn hold(&self, bytes: u64) -> Result<(), Stop> {
        let refused = match &self.role {
            Role::Seated { turns, seat, .. } => {
                turns.hold(*seat, bytes);
                turns.was_evicted(*seat)
            }
            _ => bytes > self.race.options.memory,
        };
        if refused { Err(Stop::Memory) } else { Ok(()) }
    }

    fn report(&self, progress: String) {
        lock(&self.race.notes)[self.strategy].progress = Some(progress);
    }
}
