//! The state that the strategies at work on one problem share with the thread that waits for them.

use super::composed::Errand;
use super::coverage::{uncovered_argument, uncovered_question};
use super::kernel;
use super::ledger::{Accepted, Credit, Ledger};
use super::outcome::{Outcome, Reply};
use super::unknown::{Clues, Record};
use crate::budget::{Budget, Gauge, Grant, Stop};
use crate::engines::{Knowledge, Strategy};
use crate::error::{Cause, Error, Unknown};
use crate::locks::lock;
use crate::options::{Method, Options};
use crate::problem::Problem;
use crate::proof::lift_actions;
use dehn_check::{Answer, Theorem};
use dehn_format::v2::Proof;
use rustc_hash::FxHashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

/// What is known of one strategy.
#[derive(Clone, Debug, Default)]
pub(super) struct Note {
    pub(super) name: String,
    pub(super) method: Option<Method>,
    pub(super) progress: Option<String>,
    pub(super) gauge: Option<Gauge>,
    /// The most that its gauge has shown.
    pub(super) reading: u64,
    /// Whether it has asked for far more than its share of the time.
    pub(super) is_promising: bool,
    /// Whether it stopped with nothing left to try.
    pub(super) is_exhausted: bool,
    /// Why it stopped, if that was its own doing.
    pub(super) ending: Option<Unknown>,
    pub(super) ticks: u64,
    pub(super) time: Duration,
}

pub(super) struct Race<'a> {
    pub(super) problem: &'a Problem,
    pub(super) options: &'a Options,
    pub(super) errand: Errand,
    /// It ends with the race.
    pub(super) grant: Grant,
    pub(super) ledger: Mutex<Ledger>,
    /// The ticks that have gone into improving proofs.
    pub(super) polished: AtomicU64,
    /// The bytes that new knowledge may take.
    pub(super) room: usize,
    pub(super) clues: Clues,
    /// Whether the questions about words were read apart, so that no search has had them all.
    pub(super) has_many_models: AtomicBool,
    /// Whether Tietze moves have made the presentation smaller.
    pub(super) is_reducible: AtomicBool,
    /// Engines ask after these in their inner loops, so they need no lock.
    open: Vec<AtomicBool>,
    open_count: AtomicUsize,
    abandoned: Mutex<FxHashMap<usize, Stop>>,
    notes: Mutex<Vec<Arc<Mutex<Note>>>>,
    learnt: Mutex<Vec<Box<dyn Knowledge>>>,
    faults: Mutex<Vec<String>>,
    is_finished: Mutex<bool>,
    finishing: Condvar,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        options: &'a Options,
        grant: &Grant,
        room: usize,
    ) -> Self {
        let questions = problem.questions.len();
        Race {
            problem,
            options,
            errand: Errand::default(),
            grant: grant.stage(),
            ledger: Mutex::new(Ledger::new(questions)),
            polished: AtomicU64::new(0),
            room,
            clues: Clues::default(),
            has_many_models: AtomicBool::new(false),
            is_reducible: AtomicBool::new(false),
            open: (0..questions).map(|_| AtomicBool::new(true)).collect(),
            open_count: AtomicUsize::new(questions),
            abandoned: Mutex::default(),
            notes: Mutex::default(),
            learnt: Mutex::default(),
            faults: Mutex::default(),
            is_finished: Mutex::new(false),
            finishing: Condvar::new(),
        }
    }

    pub(super) fn is_open(&self, question: usize) -> bool {
        self.open[question].load(Relaxed)
    }

    pub(super) fn has_open(&self) -> bool {
        self.open_count.load(Relaxed) > 0
    }

    pub(super) fn open_count(&self) -> usize {
        self.open_count.load(Relaxed)
    }

    fn close_question(&self, question: usize) {
        if self.open[question].swap(false, Relaxed) {
            self.open_count.fetch_sub(1, Relaxed);
        }
    }

    pub(super) fn abandon(&self, question: usize, why: Stop) {
        lock(&self.abandoned).insert(question, why);
        self.close_question(question);
    }

    /// Runs the checker, in the memory that earlier proofs have left.
    pub(super) fn check(&self, proofs: Vec<Proof>) -> Result<Accepted, Error> {
        self.check_on(1, proofs)
    }

    /// The same, with that many cores.
    pub(super) fn check_on(&self, cores: usize, proofs: Vec<Proof>) -> Result<Accepted, Error> {
        let grant = self.grant.sparing_memory(lock(&self.ledger).bytes()).with_threads(cores);
        let proofs = lift_actions(self.problem, proofs, &mut Budget::new(&grant))?;
        let is_uncovered = proofs.iter().any(|proof| self.is_uncovered(proof));
        let mut accepted = Accepted::new(self.problem, proofs, &grant)?;
        accepted.is_uncovered = is_uncovered;
        if self.options.for_kernel {
            accepted.kernel_work = kernel::measure(self.problem, &accepted, &grant);
        }
        Ok(accepted)
    }

    /// The race after it has finished, with its answers, for more strategies to improve on them.
    pub(super) fn reopened(self, grant: &Grant) -> Self {
        Race { grant: grant.stage(), is_finished: Mutex::new(false), ..self }
    }

    /// Whether proofs that `dehn-verify` covers are preferred, and one might replace this.
    pub(super) fn is_uncovered(&self, proof: &Proof) -> bool {
        let can_be_covered =
            |&q: &u32| uncovered_question(&self.problem.questions[q as usize]).is_none();
        self.options.for_verify
            && uncovered_argument(&proof.argument).is_some()
            && proof.questions.iter().all(can_be_covered)
    }

    /// Whether other proofs of the answers so far could make a certificate that `dehn-verify` covers.
    pub(super) fn could_be_covered(&self) -> bool {
        let ledger = lock(&self.ledger);
        let is_hopeless = |(number, question)| {
            ledger.theorem(number).is_some() && uncovered_question(question).is_some()
        };
        (0..self.open.len()).any(|question| ledger.is_uncovered(question))
            && !self.problem.questions.iter().enumerate().any(is_hopeless)
    }

    /// The race after it has finished, in which just the questions without a covered proof are open.
    pub(super) fn reopened_for_verify(self, grant: &Grant) -> Self {
        let questions = 0..self.open.len();
        let open = Vec::from_iter(questions.map(|q| lock(&self.ledger).is_uncovered(q)));
        Race {
            errand: Errand { wants_covered: true, ..self.errand },
            open_count: open.iter().filter(|is_open| **is_open).count().into(),
            open: open.into_iter().map(AtomicBool::new).collect(),
            ..self.reopened(grant)
        }
    }

    pub(super) fn record(&self, accepted: Accepted, method: Method) {
        if self.errand.wants_covered && accepted.is_uncovered {
            return;
        }
        let questions = accepted.questions.clone();
        let bytes = accepted.certified.bytes().len();
        let is_refuted = |theorem: &Theorem| theorem.answer == Answer::No;
        if self.errand.wants_action && accepted.certified.theorems().iter().any(is_refuted) {
            (0..self.open.len()).for_each(|question| self.close_question(question));
        }
        let answers = questions.iter().zip(accepted.certified.theorems());
        let refuted = answers.filter(|(_, theorem)| is_refuted(theorem));
        let mut needless: Vec<_> =
            refuted.map(|(&q, _)| self.problem.siblings(q as usize)).collect();
        needless.dedup();
        lock(&self.ledger).record(accepted, Credit { method, time: self.grant.elapsed() });
        questions.iter().for_each(|&question| self.close_question(question as usize));
        needless.into_iter().flatten().for_each(|question| self.close_question(question));
        if self.errand.depth == 0 {
            tracing::info!(%method, first = questions[0] + 1, count = questions.len(), bytes, "answered");
        }
    }

    /// Notes a failed check as a bug, unless a limit ended it.
    pub(super) fn blame(&self, author: &str, error: &Error) {
        if let Error::Rejected(error) = error {
            self.fault(format!("the checker rejected a proof by {author}: {error}"));
        }
    }

    pub(super) fn fault(&self, fault: String) {
        let mut faults = lock(&self.faults);
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }

    /// Runs untrusted work. A panic is noted as a bug, and gives `None`.
    pub(super) fn guard<T>(&self, author: &str, work: impl FnOnce() -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(work));
        result.map_err(|_| self.fault(format!("{author} failed"))).ok()
    }

    /// Enters a strategy in the race.
    pub(super) fn new_note(&self, strategy: &Strategy) -> Arc<Mutex<Note>> {
        let (name, method, gauge) = (strategy.name.clone(), Some(strategy.method), strategy.gauge);
        let note = Arc::new(Mutex::new(Note { name, method, gauge, ..Note::default() }));
        lock(&self.notes).push(note.clone());
        note
    }

    pub(super) fn learn(&self, knowledge: Box<dyn Knowledge>) {
        let mut learnt = lock(&self.learnt);
        let held: usize = learnt.iter().map(|piece| piece.bytes()).sum();
        if held + knowledge.bytes() <= self.room && learnt.len() < super::knowledge::MAX_PIECES {
            learnt.push(knowledge);
        }
    }

    pub(super) fn take_learnt(&self) -> Vec<Box<dyn Knowledge>> {
        std::mem::take(&mut lock(&self.learnt))
    }

    /// Whether nothing more is to be started.
    pub(super) fn is_over(&self) -> bool {
        self.grant.poll().is_err()
    }

    /// Stops every strategy, and wakes the waiting thread.
    pub(super) fn finish(&self) {
        self.grant.end();
        *lock(&self.is_finished) = true;
        self.finishing.notify_all();
    }

    /// Whether the race finished within that time.
    pub(super) fn wait(&self, time: Duration) -> bool {
        let waited =
            self.finishing.wait_timeout_while(lock(&self.is_finished), time, |done| !*done);
        waited.is_ok_and(|(done, _)| *done)
    }

    /// The time to keep in hand for `close`.
    pub(super) fn merging_time(&self) -> Duration {
        lock(&self.ledger).merging_time()
    }

    pub(super) fn answered(&self) -> usize {
        lock(&self.ledger).answered()
    }

    /// How far each strategy that is still going has got.
    pub(super) fn reports(&self) -> Vec<String> {
        let report = |note: &Arc<Mutex<Note>>| {
            let note = lock(note);
            let progress = note.progress.as_ref().filter(|_| note.ending.is_none())?;
            Some(format!("{}: {progress}", note.name))
        };
        lock(&self.notes).iter().filter_map(report).collect()
    }

    /// The answers so far, and the faults.
    pub(super) fn into_parts(self) -> (Ledger, Vec<String>) {
        (std::mem::take(&mut lock(&self.ledger)), std::mem::take(&mut lock(&self.faults)))
    }

    /// Takes the answers so far. `ending` is the limit that ended the race, if one did.
    pub(super) fn close(self, ending: Option<Stop>, grant: &Grant) -> Outcome {
        self.log_shares();
        let mut ledger = std::mem::take(&mut *lock(&self.ledger));
        let mut replies = self.replies_without_theorems(&mut ledger, ending);
        let credits: Vec<_> = (0..replies.len()).map(|question| ledger.credit(question)).collect();
        let (whole, loss) = ledger.merge(self.problem, &grant.to_the_end());
        if let Some(error) = loss {
            self.blame("the merging of proofs", &error);
            let reason = format!("the proofs do not check as one certificate: {error}");
            let lost = match &error {
                Error::Unknown(why) => why.reworded(reason),
                _ => Unknown::new(Cause::GaveUp, reason),
            };
            for (reply, _) in replies.iter_mut().zip(&credits).filter(|(_, c)| c.is_some()) {
                *reply = Reply::unknown(&lost, reply.method, reply.time);
            }
        }
        let certificate = whole.map(|whole| {
            let (bytes, theorems) = whole.certified.into_parts();
            for (question, theorem) in whole.questions.into_iter().zip(theorems) {
                if let Some(Credit { method, time }) = credits[question as usize] {
                    replies[question as usize] = Reply::proved(theorem, method, time);
                }
            }
            bytes
        });
        let faults = std::mem::take(&mut *lock(&self.faults));
        let is_unknown = replies.iter().any(|reply| reply.result.is_err());
        let record = is_unknown.then(|| Record {
            notes: lock(&self.notes).iter().map(|note| lock(note).clone()).collect(),
            has_many_models: self.has_many_models.load(Relaxed),
            is_reducible: self.is_reducible.load(Relaxed),
            clues: self.clues.take(),
        });
        Outcome { record: record.map(Box::new), faults, ..Outcome::new(replies, certificate) }
    }

    /// For each question, why it is unknown unless the final certificate answers it.
    fn replies_without_theorems(&self, ledger: &mut Ledger, ending: Option<Stop>) -> Vec<Reply> {
        let general = self.reason(ending);
        let answered = Unknown::new(general.cause, "");
        let time = self.grant.elapsed();
        let unknown = |why: &Unknown| Reply::unknown(why, self.options.method, time);
        let mut abandoned = lock(&self.abandoned);
        let reply = |question| match ledger.theorem(question) {
            // The atoms know only some of the relations that hold among the powers they stand for.
            Some(theorem) if self.problem.is_symbolic() && theorem.answer != Answer::Yes => {
                let reason = format!(
                    "the answer is {} for the atoms, which does not settle the question",
                    theorem.answer
                );
                ledger.withdraw(question);
                unknown(&Unknown::new(Cause::Symbolic, reason))
            }
            Some(_) => unknown(&answered),
            None => match abandoned.remove(&question) {
                Some(why) => unknown(&why.into()),
                None => unknown(&general).after_search(),
            },
        };
        (0..self.problem.questions.len()).map(reply).collect()
    }

    /// Why the race left questions open.
    fn reason(&self, ending: Option<Stop>) -> Unknown {
        if let Some(stop) = ending {
            return stop.into();
        }
        let notes = lock(&self.notes);
        let endings = Vec::from_iter(notes.iter().filter_map(|note| lock(note).ending.clone()));
        let by = |cause| endings.iter().find(|ending| ending.cause == cause);
        let method = self.options.method;
        // The user can do something about the first two.
        if let Some(ending) = by(Cause::CheckerLimit) {
            ending.clone()
        } else if by(Cause::Memory).is_some() {
            Stop::Memory.into()
        } else if notes.is_empty() {
            let reason = format!("the method {method} does not apply to this problem");
            Unknown::new(Cause::Inapplicable, reason)
        } else if let ([only], Some(_)) = (&endings[..], self.options.bound) {
            Unknown::new(Cause::GaveUp, only)
        } else {
            let who = match method {
                Method::Auto => "every method".to_string(),
                _ => format!("the method {method}"),
            };
            let reason = "came to its end without an answer, so more time would not help";
            Unknown::new(Cause::GaveUp, format_args!("{who} {reason}"))
        }
    }

    fn log_shares(&self) {
        for note in lock(&self.notes).iter() {
            let Note { name, progress, ending, ticks, time, .. } = &*lock(note);
            let ending = ending.as_ref().map(|ending| ending.reason.as_str());
            if !time.is_zero() {
                tracing::info!(ticks, progress, ending, "{name} had {:.4} s", time.as_secs_f64());
            }
        }
    }
}
