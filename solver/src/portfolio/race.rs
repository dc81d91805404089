//! The state that the strategies at work on one problem share with the thread that waits for them.

use super::ledger::{Checked, Ledger};
use super::turns::lock;
use super::{Options, Outcome, Reply};
use crate::budget::Budget;
use crate::engines::Strategy;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof;
use dehn_check::{Answer, Error};
use dehn_format::Proof;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex};
use std::time::{Duration, Instant};

/// What is known of one strategy.
#[derive(Clone, Default)]
pub(super) struct Note {
    pub(super) progress: Option<String>,
    /// Why it stopped, if that was its own doing.
    pub(super) ending: Option<String>,
}

pub(super) struct Race {
    pub(super) problem: Problem,
    pub(super) options: Options,
    pub(super) strategies: Vec<Strategy>,
    pub(super) polish: bool,
    pub(super) ledger: Mutex<Ledger>,
    pub(super) notes: Mutex<Vec<Note>>,
    start: Instant,
    faults: Mutex<Vec<String>>,
    closed: AtomicBool,
    finished: Mutex<bool>,
    bell: Condvar,
}

impl Race {
    pub(super) fn new(
        problem: &Problem,
        options: &Options,
        strategies: Vec<Strategy>,
        polish: bool,
    ) -> Self {
        Race {
            problem: problem.clone(),
            options: options.clone(),
            polish,
            ledger: Mutex::new(Ledger::new(problem.questions.len())),
            notes: Mutex::new(vec![Note::default(); strategies.len()]),
            strategies,
            start: Instant::now(),
            faults: Mutex::default(),
            closed: AtomicBool::new(false),
            finished: Mutex::new(false),
            bell: Condvar::new(),
        }
    }

    /// Records a proof if the checker accepts it, and also what it shrinks to in that many ticks.
    pub(super) fn submit(
        &self,
        proof: Proof,
        method: Method,
        author: &str,
        ticks: u64,
    ) -> Result<(), Error> {
        let checked = self.check(proof, author)?;
        let original = self.polish.then(|| checked.worth_shrinking()).flatten();
        self.record(checked, method);
        if let Some(original) = original {
            let shrink = |budget: &mut Budget| {
                Ok(proof::shrink(&self.problem.structure, original.clone(), budget))
            };
            if let Ok(Some(shrunk)) = Budget::unlimited().within(ticks, shrink)
                && shrunk != original
                && let Ok(checked) = self.check(shrunk, "the shrinker")
            {
                self.record(checked, method);
            }
        }
        Ok(())
    }

    fn check(&self, proof: Proof, author: &str) -> Result<Checked, Error> {
        Checked::new(&self.problem, proof).inspect_err(|error| {
            if !matches!(error, Error::Limit(_)) {
                self.fault(format!("the checker rejected a proof by {author}: {error}"));
            }
        })
    }

    fn record(&self, checked: Checked, method: Method) {
        let mut ledger = lock(&self.ledger);
        if !self.is_closed() {
            ledger.record(checked, method, self.start.elapsed());
        }
    }

    pub(super) fn fault(&self, fault: String) {
        let mut faults = lock(&self.faults);
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }

    pub(super) fn is_answered(&self) -> bool {
        lock(&self.ledger).answered() == self.problem.questions.len()
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// Stops every strategy, and wakes the waiting thread.
    pub(super) fn finish(&self) {
        self.closed.store(true, Relaxed);
        *lock(&self.finished) = true;
        self.bell.notify_all();
    }

    /// Whether the race finished within that time.
    pub(super) fn wait(&self, time: Duration) -> bool {
        let waited = self.bell.wait_timeout_while(lock(&self.finished), time, |done| !*done);
        waited.is_ok_and(|(done, _)| *done)
    }

    /// The time to keep in hand for `close`.
    pub(super) fn reserve(&self) -> Duration {
        lock(&self.ledger).merging_time()
    }

    pub(super) fn progress(&self) -> (usize, Vec<String>) {
        let notes = lock(&self.notes).clone();
        let reports = self.strategies.iter().zip(notes).filter_map(|(strategy, note)| {
            let progress = note.progress.filter(|_| note.ending.is_none())?;
            Some(format!("{}: {progress}", strategy.name))
        });
        (lock(&self.ledger).answered(), reports.collect())
    }

    /// Takes the answers so far. The others are unknown, for the reason `ending`.
    pub(super) fn close(&self, ending: &crate::error::Unknown) -> Outcome {
        self.finish();
        let mut ledger =
            std::mem::replace(&mut *lock(&self.ledger), Ledger::new(self.problem.questions.len()));
        let (method, time) = (self.options.method, self.start.elapsed());
        let unknown =
            |reason| Reply { result: Err(reason), method, time, cause: Some(ending.cause) };
        let reply = |question| match ledger.entry(question) {
            // The atoms know only some of the relations that hold among the powers they stand for.
            Some((_, theorem)) if self.problem.is_symbolic() && theorem.answer != Answer::Yes => {
                let reason = format!(
                    "the answer is {} for the atoms, which does not settle the question",
                    theorem.answer
                );
                ledger.withdraw(question);
                unknown(reason)
            }
            Some((entry, theorem)) => Reply {
                result: Ok(theorem.clone()),
                method: entry.method,
                time: entry.time,
                cause: None,
            },
            None => unknown(self.reason(&ending.reason)),
        };
        let mut replies: Vec<Reply> = (0..self.problem.questions.len()).map(reply).collect();
        let certificate = ledger.certificate(&self.problem).unwrap_or_else(|error| {
            replies.fill(unknown(format!("the proofs do not check as one certificate: {error}")));
            None
        });
        Outcome { replies, certificate, faults: lock(&self.faults).clone(), warnings: Vec::new() }
    }

    fn reason(&self, ending: &str) -> String {
        if self.strategies.is_empty() {
            return format!("the method {} does not apply to this problem", self.options.method);
        }
        let notes = lock(&self.notes).clone();
        let tried = self.strategies.iter().zip(notes).map(|(strategy, note)| {
            let details: Vec<String> = note.progress.into_iter().chain(note.ending).collect();
            match details.join(", ").as_str() {
                "" => strategy.name.to_string(),
                details => format!("{} ({details})", strategy.name),
            }
        });
        format!("{ending}; tried {}", tried.collect::<Vec<_>>().join("; "))
    }
}
