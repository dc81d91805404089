//! The file of results, a line for each problem, which is also the record of what is done.

use super::BatchWitness;
use crate::added_law::AddedLaw;
use crate::error::{Cause, Unknown};
use crate::files::replace_whole;
use serde::{Deserialize, Serialize};
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::time::Duration;

/// The result for one problem. It serialises as a line of the journal.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatchLine {
    /// The problem's name.
    pub id: String,
    /// A digest of its name, text and questions.
    pub key: String,
    /// One for each question; or one `unknown`, if the problem was not read to its end.
    pub answers: Vec<String>,
    /// For each question of several parts whose answer is no, the part that is refuted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub failed: Vec<String>,
    /// One for each answer, if any has a conjugator or an isomorphism.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Option<BatchWitness>>,
    /// Why an answer is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The kind of that reason. It is not read back, since a later release may have more kinds.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// Why the problem is refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// The name of the file in the batch's folder, if anything was proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// The digest of that file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// The time taken.
    pub seconds: f64,
    /// The seconds allowed.
    pub timeout: f64,
    /// The problem as it was understood. Older journals lack this and the fields after it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// What the atoms of the statement stand for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub atoms: Vec<String>,
    /// The relations of the statement that laws of powers have added.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub laws: Vec<AddedLaw>,
    /// Other readings of the problem's text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// Bugs met on the way, such as a proof that the checker rejected.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LineKind {
    Answered,
    Unknown,
    Unreadable,
}

impl BatchLine {
    pub(super) fn new(id: &str, key: u64, timeout: Duration) -> BatchLine {
        let key = format!("{key:016x}");
        BatchLine {
            id: id.to_string(),
            key,
            timeout: timeout.as_secs_f64(),
            ..BatchLine::default()
        }
    }

    pub(super) fn give_up(&mut self, why: Unknown) {
        self.answers = vec!["unknown".to_string()];
        (self.reason, self.cause) = (Some(why.reason), Some(why.cause));
    }

    fn kind(&self) -> LineKind {
        match (&self.error, &self.reason) {
            (Some(_), _) => LineKind::Unreadable,
            (None, Some(_)) => LineKind::Unknown,
            (None, None) => LineKind::Answered,
        }
    }
}

/// Numbers of problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchTally {
    /// Those of which every question has an answer.
    pub answered: u64,
    /// Those with an unknown answer.
    pub unknown: u64,
    /// Those that were refused.
    pub unreadable: u64,
    /// Of all those, how many an earlier run did.
    pub earlier: u64,
    /// Why the run ended before its last problem, if it did.
    pub stopped: Option<Cause>,
}

impl BatchTally {
    fn count(&mut self, kind: LineKind) {
        *match kind {
            LineKind::Answered => &mut self.answered,
            LineKind::Unknown => &mut self.unknown,
            LineKind::Unreadable => &mut self.unreadable,
        } += 1;
    }
}

pub(super) struct Journal {
    file: File,
    /// The keys of the lines from earlier runs, in order.
    done: Vec<(u64, LineKind)>,
    tally: BatchTally,
    /// Keeps out a second run for as long as it is open.
    lock: File,
}

impl Drop for Journal {
    fn drop(&mut self) {
        // A child that the caller has forked meanwhile shares the lock, so closing is not enough.
        self.lock.unlock().ok();
    }
}

impl Journal {
    /// Forgets a last line that a kill cut short, and the unknowns that had under `retry_below` seconds.
    pub(super) fn open(path: &Path, retry_below: f64) -> io::Result<Journal> {
        // Appending nothing leaves whatever has this name as it was.
        let lock = File::options().create(true).append(true).open(path.with_extension("lock"))?;
        // Some cluster file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(io::Error::other("another batch is writing to it"));
        }
        let mut done = Vec::new();
        if path.exists() {
            let mut earlier = BufReader::new(File::open(path)?);
            replace_whole(path, |kept| copy_lines(&mut earlier, kept, retry_below, &mut done))?;
        }
        done.sort_unstable();
        let file = File::options().create(true).append(true).open(path)?;
        Ok(Journal { file, done, tally: BatchTally::default(), lock })
    }

    /// Whether an earlier run did this problem. If so, its result is counted.
    pub(super) fn recall(&mut self, key: u64) -> bool {
        let Ok(found) = self.done.binary_search_by_key(&key, |(key, _)| *key) else { return false };
        self.tally.count(self.done[found].1);
        self.tally.earlier += 1;
        true
    }

    pub(super) fn append(&mut self, line: &BatchLine) -> io::Result<()> {
        self.file.write_all((serde_json::to_string(line)? + "\n").as_bytes())?;
        self.tally.count(line.kind());
        Ok(())
    }

    pub(super) fn tally(&self) -> &BatchTally {
        &self.tally
    }
}

fn copy_lines(
    earlier: &mut impl BufRead,
    kept: &mut dyn Write,
    retry_below: f64,
    done: &mut Vec<(u64, LineKind)>,
) -> io::Result<()> {
    let mut bytes = Vec::new();
    for number in 1u64.. {
        bytes.clear();
        earlier.read_until(b'\n', &mut bytes)?;
        let foreign = || io::Error::other(format!("line {number} is not a result of dehn batch"));
        if bytes.last() != Some(&b'\n') {
            return if is_cut_short(&bytes) { Ok(()) } else { Err(foreign()) };
        }
        let line: BatchLine = serde_json::from_slice(&bytes).map_err(|_| foreign())?;
        if line.kind() != LineKind::Unknown || line.timeout >= retry_below {
            done.push((u64::from_str_radix(&line.key, 16).map_err(|_| foreign())?, line.kind()));
            kept.write_all(&bytes)?;
        }
    }
    Ok(())
}

/// Whether these bytes could be the start of a line. After a power cut they may be zeros.
fn is_cut_short(bytes: &[u8]) -> bool {
    bytes.iter().zip(br#"{"id":""#).all(|(byte, expected)| byte == expected || *byte == 0)
}
