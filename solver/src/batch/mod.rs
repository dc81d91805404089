//! Solves many problems, one on each core, and keeps a journal from which to resume.
//!
//! Problems are read as they are needed and results are written as they come, so nothing is
//! kept for a problem once it is done. Nor is it known beforehand which files the problems name,
//! so a batch replaces only what a batch wrote: a journal or a certificate, and neither is a problem.

mod input;
mod journal;
mod plan;
mod tasks;
mod witness;

pub use journal::{BatchLine, BatchTally};
pub use plan::{Batch, Shard};
pub use witness::{BatchMaps, BatchWitness};

use crate::budget::{Control, Grant};
use crate::error::{Cause, Error, Unknown};
use crate::files::{self, failure};
use crate::locks::lock;
use crate::options::Options;
use crate::portfolio::{self, Ceilings, Outcome};
use crate::problem::Problem;
use crate::statements::Statements;
use crate::workers;
use input::{BatchEntry, Entries};
use journal::Journal;
use std::io::{self, Read};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;
use tasks::{Task, Unread};

/// A text is held this many times while its key is worked out.
const COPIES_FOR_KEY: u64 = 3;

/// Gives the `witnesses` of a line.
type WitnessWriter = fn(&Outcome, &Problem) -> Vec<Option<BatchWitness>>;

/// One run, which all its threads share.
struct BatchRun<'a, W> {
    batch: &'a Batch,
    /// Those of one problem.
    options: Options,
    ceilings: Ceilings,
    control: Control,
    /// It ends only when the caller ends the run. Texts are loaded under it, so that a problem's
    /// key does not depend on the timeout.
    whole: Grant,
    witnesses: WitnessWriter,
    entries: Mutex<Entries>,
    journal: Mutex<(Journal, W)>,
}

pub(crate) fn run(
    batch: &Batch,
    options: &Options,
    control: &Control,
    witnesses: WitnessWriter,
    watch: impl FnMut(&BatchTally, &BatchLine) + Send,
) -> Result<BatchTally, Error> {
    let threads = workers::that_fit(options.threads);
    let memory = Grant::new(options, control).memory() / threads as u64;
    let options = Options { threads: 1, memory, polish: false, ..options.clone() };
    // The caller's watcher belongs to one thread and one problem. `watch` takes its place.
    let control = control.clone().with_progress(|_| {});
    let longest_text = (memory / COPIES_FOR_KEY).max(1);
    let loading = Options { timeout: Duration::MAX, memory: longest_text, ..options.clone() };
    let entries = input::entries(&batch.input, longest_text);
    let entries = Mutex::new(entries.map_err(failure("read", &batch.input))?);
    let journal = Mutex::new((open_journal(batch, options.timeout)?, watch));
    // The work that a control allows is for each problem, and loading them all must not use it up.
    let whole = Grant::new(&loading, &control.clone().with_work(u64::MAX));
    let ceilings = Ceilings::of_call(&options, &Grant::new(&options, &control));
    let run = BatchRun { batch, options, ceilings, control, whole, witnesses, entries, journal };
    let is_finished = run.on_threads(threads)?;
    let mut tally = *lock(&run.journal).0.tally();
    tally.stopped = run.whole.poll().err().filter(|_| !is_finished).map(|s| Unknown::from(s).cause);
    Ok(tally)
}

fn open_journal(batch: &Batch, timeout: Duration) -> Result<Journal, Error> {
    std::fs::create_dir_all(&batch.folder).map_err(failure("write", &batch.folder))?;
    let path = batch.journal_path();
    files::vet(&path, [batch.input.as_path()]).map_err(failure("write", &path))?;
    let retry_below = if batch.retry { timeout.as_secs_f64() } else { 0.0 };
    Journal::open(&path, retry_below).map_err(failure("write", &path))
}

impl<W: FnMut(&BatchTally, &BatchLine) + Send> BatchRun<'_, W> {
    /// Tells whether every problem has a line.
    fn on_threads(&self, threads: usize) -> Result<bool, Error> {
        let work = || {
            // After a failure to read or write, the other threads take no further problem.
            self.work().inspect_err(|_| *lock(&self.entries) = Box::new(std::iter::empty()))
        };
        thread::scope(|scope| {
            // This thread works too, so one that cannot be started is not missed.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..threads).filter_map(spawn).collect();
            let mut is_finished = work()?;
            for other in others {
                is_finished &= other.join().unwrap_or_else(|panic| panic::resume_unwind(panic))?;
            }
            Ok(is_finished)
        })
    }

    /// Tells whether it came to the end of the input, and left no problem without a line.
    fn work(&self) -> Result<bool, Error> {
        loop {
            let next = lock(&self.entries).next().transpose();
            let Some(entry) = next.map_err(failure("read", &self.batch.input))? else {
                return Ok(true);
            };
            if self.whole.poll().is_err() || !self.take_up(entry)? {
                return Ok(false);
            }
        }
    }

    /// Tells whether the entry is done with, and was not cut short by the end of the run.
    fn take_up(&self, entry: BatchEntry) -> Result<bool, Error> {
        let grant = Grant::new(&self.options, &self.control);
        let Some(task) = Task::load(entry, self.batch, &self.whole) else { return Ok(true) };
        if lock(&self.journal).0.recall(task.key) {
            return Ok(true);
        }
        let name = task.certificate_name();
        let path = self.batch.folder.join(&name);
        vet_certificate(&path).map_err(failure("write", &path))?;
        let mut line = BatchLine::new(&task.id, task.key, self.options.timeout);
        let certificate = surviving_panics(&mut line, |line| self.solve(task, &grant, line));
        if line.reason.is_some() && self.whole.poll().is_err() {
            return Ok(false);
        }
        // The certificate is written before its line, so a line never names a missing file.
        if let Some(bytes) = certificate {
            files::write_whole(&path, &bytes).map_err(failure("write", &path))?;
            line.certificate = Some(name);
            line.sha256 = Some(dehn_format::v2::sha256(&bytes));
        }
        line.seconds = grant.elapsed().as_micros() as f64 / 1e6;
        let (journal, watch) = &mut *lock(&self.journal);
        journal.append(&line).map_err(failure("write", &self.batch.journal_path()))?;
        watch(journal.tally(), &line);
        Ok(true)
    }

    /// Fills in the line, and gives the certificate if anything is proved.
    fn solve(&self, task: Task, grant: &Grant, line: &mut BatchLine) -> Option<Vec<u8>> {
        let problem = task.problem(self.batch, grant).map_err(|unread| match unread {
            Unread::Refused(message) => line.error = Some(message),
            Unread::Stopped(stop) => line.give_up(Unknown::while_reading(stop)),
        });
        let problem = problem.ok()?;
        state(&problem, grant, line);
        line.warnings = problem.warnings.clone();
        if problem.questions.is_empty() {
            line.error = Some("there is no question".into());
            return None;
        }
        let mut outcome = portfolio::run(&problem, &self.options, grant);
        portfolio::diagnose(&mut outcome, &problem, &self.options, &self.ceilings);
        outcome.restated.iter().for_each(|restated| state(restated, grant, line));
        line.witnesses = (self.witnesses)(&outcome, &problem);
        record(outcome, line)
    }
}

fn state(problem: &Problem, grant: &Grant, line: &mut BatchLine) {
    line.statement = Some(Statements::within(problem, grant).summarised(problem).whole());
    line.atoms = problem.atoms().to_vec();
    line.laws = problem.laws().to_vec();
}

fn record(outcome: Outcome, line: &mut BatchLine) -> Option<Vec<u8>> {
    for (number, reply) in outcome.replies.iter().enumerate() {
        let summary = outcome.summary_of(number);
        if outcome.is_deciding(number) {
            line.answers.push(summary.map_or_else(|| reply.answer(), |s| s.answer().into()));
            line.failed.extend(summary.and_then(|summary| summary.failed.clone()));
            line.reason = line.reason.take().or_else(|| reply.result.as_ref().err().cloned());
            line.cause = line.cause.or(reply.cause());
        }
    }
    line.faults = outcome.faults;
    outcome.certificate
}

/// A bug that one problem meets costs only that problem.
fn surviving_panics<T>(
    line: &mut BatchLine,
    solve: impl FnOnce(&mut BatchLine) -> Option<T>,
) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(|| solve(line))).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        line.faults.push(format!("the solver panicked: {message}"));
        line.give_up(Unknown::new(Cause::GaveUp, "the solver failed"));
        None
    })
}

/// A kill may have left a certificate without its line. Anything else there is someone's file.
fn vet_certificate(path: &Path) -> io::Result<()> {
    const STARTS: [&[u8; 5]; 2] = [b"DEHN\x01", b"DEHN\x02"];
    let mut start = Vec::new();
    if path.is_file() {
        std::fs::File::open(path)?.take(STARTS[0].len() as u64).read_to_end(&mut start)?;
    }
    if !STARTS.iter().any(|known| known.starts_with(&start)) {
        return Err(io::Error::other("it is not a certificate, and would be lost"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_unknown_with_a_fault() {
        let mut line = BatchLine::new("id", 0, Duration::ZERO);
        let result: Option<()> = surviving_panics(&mut line, |_| panic!("on purpose"));
        assert_eq!(result, None);
        assert_eq!(line.answers, ["unknown"]);
        assert_eq!(line.faults, ["the solver panicked: on purpose"]);
    }

    #[test]
    fn the_faults_of_an_outcome_are_in_its_line() {
        let problem = crate::parse("<a | a^2>\norder").unwrap();
        let mut outcome = crate::solve(&problem, &Options::default());
        outcome.faults.push("a proof was rejected".into());
        let mut line = BatchLine::new("id", 0, Duration::ZERO);
        assert!(record(outcome, &mut line).is_some());
        let json = serde_json::to_value(&line).unwrap();
        assert_eq!(json["faults"][0], "a proof was rejected");
        assert_eq!(json["answers"][0], "2");
    }
}
