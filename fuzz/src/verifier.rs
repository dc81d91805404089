//! Runs `dehn-verify` beside the checker. Where both give a verdict, it must be the same one.

use dehn_check::{Error, Theorem};
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::process::Command;
use std::{fmt, fs, io};

/// The files of one call. Their names must fit on a command line.
pub const BATCH: usize = 2000;

/// What a program says of a file.
#[derive(Clone, Debug, PartialEq)]
enum Finding {
    Accepted(Vec<Printed>),
    /// The condition that fails.
    Rejected(String),
    LaterVersion,
    Uncovered,
    OverLimit,
    /// A limit on an earlier file ended the program.
    Unchecked,
    /// Any other message, or none, as after a crash.
    Other(String),
}

#[derive(Clone, Debug, PartialEq)]
struct Printed {
    statement: String,
    answer: String,
    area: Option<String>,
    meaning: Option<String>,
    warnings: Vec<String>,
}

impl Printed {
    fn of_theorem(theorem: Theorem) -> Printed {
        Printed {
            warnings: theorem.warnings(),
            answer: theorem.answer.to_string(),
            area: theorem.area.map(|area| area.to_string()),
            meaning: theorem.meaning.map(String::from),
            statement: theorem.statement,
        }
    }

    fn of_line(line: &Value) -> Printed {
        let text = |value: &Value| value.as_str().map(String::from);
        Printed {
            statement: text(&line["statement"]).unwrap_or_default(),
            answer: text(&line["answer"]).unwrap_or_default(),
            area: text(&line["area"]),
            meaning: text(&line["meaning"]),
            warnings: line["warnings"].as_array().into_iter().flatten().filter_map(text).collect(),
        }
    }
}

/// Nothing if the checker is over a limit.
fn by_checker(bytes: &[u8]) -> Option<Finding> {
    match dehn_check::check(bytes, crate::limits()) {
        Ok(theorems) => {
            Some(Finding::Accepted(theorems.into_iter().map(Printed::of_theorem).collect()))
        }
        Err(error) if error.is_later_version() => Some(Finding::LaterVersion),
        Err(Error::Rejected { condition, .. }) => Some(Finding::Rejected(condition.into())),
        Err(_) => None,
    }
}

fn of_message(message: &str) -> Finding {
    let condition = message.strip_suffix(')').and_then(|text| text.rsplit_once("(condition "));
    if let Some((_, condition)) = condition.filter(|_| message.starts_with("rejected")) {
        Finding::Rejected(condition.into())
    } else if message.contains(" is not covered") {
        Finding::Uncovered
    } else if message.contains("newer release") {
        Finding::LaterVersion
    } else if message.starts_with("over the limit") {
        Finding::OverLimit
    } else if message == "left unchecked" {
        Finding::Unchecked
    } else {
        Finding::Other(message.into())
    }
}

fn by_verifier(program: &Path, files: &[&[u8]]) -> io::Result<Vec<Finding>> {
    let folder = tempfile::tempdir()?;
    let names = Vec::from_iter((0..files.len()).map(|number| number.to_string()));
    for (name, bytes) in names.iter().zip(files) {
        fs::write(folder.path().join(name), bytes)?;
    }
    let mut command = Command::new(program.canonicalize()?);
    command.current_dir(&folder).args(["--json", "--max-seconds", "5", "--max-memory", "256M"]);
    let output = command.args(&names).output()?;

    let mut printed: HashMap<String, Vec<Printed>> = HashMap::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let line: Value = serde_json::from_str(line)?;
        let name = line["file"].as_str().unwrap_or_default();
        printed.entry(name.into()).or_default().push(Printed::of_line(&line));
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    let messages = errors.lines().filter_map(|l| l.strip_prefix("dehn-verify: ")?.split_once(": "));
    let messages: HashMap<&str, &str> = messages.collect();
    let finding = |name: &String| match (printed.remove(name), messages.get(name.as_str())) {
        (Some(theorems), None) => Finding::Accepted(theorems),
        (None, Some(message)) => of_message(message),
        (Some(_), Some(message)) => Finding::Other(format!("a verdict, and: {message}")),
        (None, None) => Finding::Other(output.status.to_string()),
    };
    let mut findings = Vec::from_iter(names.iter().map(finding));
    if let Some(rest @ 1..) = findings.iter().position(|finding| *finding == Finding::Unchecked) {
        findings.truncate(rest);
        findings.extend(by_verifier(program, &files[rest..])?);
    }
    Ok(findings)
}

/// A file, and what the two programs say of it.
pub struct Disagreement {
    pub bytes: Vec<u8>,
    pub account: String,
}

/// The comparisons so far.
#[derive(Default)]
pub struct Tally {
    pub accepted: usize,
    pub rejected: usize,
    pub uncovered: usize,
    /// Those that only `dehn-verify` finds too costly. The two do not spell out the same powers.
    pub over_limit: usize,
    /// The conditions that both have named for one file. If several fail, each may name any.
    pub conditions: BTreeSet<String>,
    pub disagreements: Vec<Disagreement>,
}

impl Tally {
    /// Compares the two on at most a batch of files, and gives back those that both accept.
    pub fn compare(&mut self, program: &Path, files: &[Vec<u8>]) -> io::Result<Vec<Vec<u8>>> {
        let (files, expected): (Vec<&[u8]>, Vec<Finding>) =
            files.iter().filter_map(|bytes| Some((&bytes[..], by_checker(bytes)?))).unzip();
        let found = by_verifier(program, &files)?;
        let mut accepted = Vec::new();
        for ((bytes, expected), found) in files.into_iter().zip(expected).zip(found) {
            match (expected, found) {
                (Finding::Accepted(ours), Finding::Accepted(theirs)) if ours == theirs => {
                    accepted.push(bytes.to_vec());
                }
                (Finding::Rejected(ours), Finding::Rejected(theirs)) => {
                    self.rejected += 1;
                    self.conditions.extend((ours == theirs).then_some(ours));
                }
                (Finding::LaterVersion, Finding::LaterVersion) => self.rejected += 1,
                (_, Finding::Uncovered) => self.uncovered += 1,
                (_, Finding::OverLimit) => self.over_limit += 1,
                (ours, theirs) => self.disagreements.push(Disagreement {
                    bytes: bytes.to_vec(),
                    account: format!("dehn-check: {ours:?}\ndehn-verify: {theirs:?}"),
                }),
            }
        }
        self.accepted += accepted.len();
        Ok(accepted)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Tally { accepted, rejected, uncovered, over_limit, .. } = self;
        write!(f, "both accept {accepted} and reject {rejected}; {uncovered} are not covered, ")?;
        write!(f, "{over_limit} are over a limit, and {} disagree", self.disagreements.len())
    }
}
