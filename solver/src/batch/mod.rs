//! Solves many problems, one on each core, and keeps a journal from which to resume.
//!
//! Problems are read as they are needed and results are written as they come, so nothing is
//! kept for a problem once it is done. Nor is it known beforehand which files the problems name,
//! so a batch replaces only what a batch wrote: a journal or a certificate, and neither is a problem.

mod journal;
mod tasks;

use crate::files::{self, write_whole};
use crate::options::Options;
use crate::portfolio::Reply;
use crate::problem::Problem;
use crate::statements::Statements;
pub(crate) use journal::Tally;
use journal::{Journal, Line};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;
use tasks::Task;

/// Part `index` of `count`, counting from 1.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

pub(crate) struct Batch {
    /// A file of JSON Lines, or a folder of problem files.
    pub(crate) input: PathBuf,
    pub(crate) folder: PathBuf,
    /// The questions for every problem, in place of its own.
    pub(crate) asks: Vec<String>,
    pub(crate) shard: Option<Shard>,
    /// Whether to try again the unknowns that had less time.
    pub(crate) retry: bool,
    pub(crate) options: Options,
}

/// Adds the path to an error's message.
fn at(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// A kill may have left a certificate without its line. Anything else there is someone's file.
fn vet_certificate(path: &Path) -> io::Result<()> {
    const MAGIC: &[u8] = b"DEHN\x01";
    let mut start = Vec::new();
    if path.is_file() {
        std::fs::File::open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
    }
    if !MAGIC.starts_with(&start) {
        return Err(io::Error::other("it is not a certificate, and would be lost"));
    }
    Ok(())
}

impl Batch {
    pub(crate) fn journal_path(&self) -> PathBuf {
        self.folder.join(match self.shard {
            Some(Shard { index, count }) => format!("results-{index}-of-{count}.jsonl"),
            None => "results.jsonl".to_string(),
        })
    }

    /// Gives the tally of these problems, with those done by earlier runs. After each problem,
    /// `watch` gets the tally so far and that problem's warnings.
    pub(crate) fn run(&self, watch: impl FnMut(&Tally, &[String]) + Send) -> io::Result<Tally> {
        let tasks =
            Mutex::new(tasks::read(&self.input, &self.asks, self.shard).map_err(at(&self.input))?);
        std::fs::create_dir_all(&self.folder).map_err(at(&self.folder))?;
        let path = self.journal_path();
        files::vet(&path, [self.input.as_path()]).map_err(at(&path))?;
        let retry_below = if self.retry { self.options.timeout.as_secs_f64() } else { 0.0 };
        let journal = Mutex::new((Journal::open(&path, retry_below).map_err(at(&path))?, watch));
        let work = || -> io::Result<()> {
            loop {
                let next = tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
                let Some(task) = next.transpose().map_err(at(&self.input))? else { return Ok(()) };
                let journal = || journal.lock().unwrap_or_else(PoisonError::into_inner);
                if !journal().0.recall(task.key) {
                    let line = self.line(task)?;
                    let (journal, watch) = &mut *journal();
                    journal.append(&line).map_err(at(&path))?;
                    watch(journal.tally(), &line.warnings);
                }
            }
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.options.threads).map(|_| scope.spawn(work)).collect();
            let failed = |_| Err(io::Error::other("a worker failed"));
            workers.into_iter().try_for_each(|worker| worker.join().unwrap_or_else(failed))
        })?;
        Ok(*journal.into_inner().unwrap_or_else(PoisonError::into_inner).0.tally())
    }

    fn line(&self, task: Task) -> io::Result<Line> {
        let start = Instant::now();
        let mut line = Line::new(&task.id, task.key, self.options.timeout);
        match task.problem() {
            Err(message) => line.error = Some(message),
            Ok(problem) => {
                line.statement = Some(Statements::of(&problem).whole());
                line.atoms = problem.atoms().to_vec();
                line.warnings = problem.warnings.clone();
                if problem.questions.is_empty() {
                    line.error = Some("there is no question".into());
                } else {
                    self.solve(&problem, task.certificate_name(), &mut line)?;
                }
            }
        }
        line.seconds = start.elapsed().as_micros() as f64 / 1e6;
        Ok(line)
    }

    /// The certificate is written before its line, so a line never names a missing file.
    fn solve(&self, problem: &Problem, name: String, line: &mut Line) -> io::Result<()> {
        let path = self.folder.join(&name);
        vet_certificate(&path).map_err(at(&path))?;
        let memory = self.options.memory / self.options.threads as u64;
        let options = Options { threads: 1, memory, polish: false, ..self.options.clone() };
        let outcome = crate::solve(problem, &options);
        line.answers = outcome.replies.iter().map(Reply::answer).collect();
        line.reason = outcome.replies.into_iter().find_map(|reply| reply.result.err());
        if let Some(bytes) = outcome.certificate {
            write_whole(&path, &bytes).map_err(at(&path))?;
            (line.certificate, line.sha256) = (Some(name), Some(dehn_format::sha256(&bytes)));
        }
        Ok(())
    }
}
