//! `dehn audit folder`: checks every certificate in a folder, and reports on each.

use super::check::worst;
use super::examined::{Compared, Examined};
use super::input::InputFlags;
use super::output::{Failure, Status, add_warnings, print_warnings};
use super::output::{say, vet_output, write_file};
use super::resources::CheckLimits;
use crate::{Options, audit};
use dehn::printable;
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// How much of a hash, and of a statement, the table shows.
const HASH_DIGITS: usize = 12;
const STATEMENT_WIDTH: usize = 100;

#[derive(clap::Args)]
pub(super) struct Folder {
    folder: PathBuf,
    /// Write the JSON report here
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print the JSON report, one object a line, in place of the table
    #[arg(long)]
    json: bool,
    /// Cores to use [default: all]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: CheckLimits,
    #[command(flatten)]
    input_limits: InputFlags,
}

/// A certificate, and the problem file that it was compared with.
struct Entry<'a> {
    examined: Examined<'a>,
    problem: Option<PathBuf>,
    included: Vec<PathBuf>,
}

impl Folder {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let paths = audit::certificates_under(&self.folder);
        let paths = paths.map_err(|error| Failure::file("list", &self.folder, error))?;
        if paths.is_empty() {
            return Err(Failure::bad_input(format!(
                "{} has no .dcert file",
                self.folder.display()
            )));
        }
        vet_output(self.report.as_deref(), paths.iter().map(PathBuf::as_path))?;
        let threads = self.threads.map_or(Options::default().threads, usize::from);
        let entries = audit::in_parallel(&paths, threads, |path| self.examine(path));
        // Only now is it known what the problem files include.
        let problems = entries.iter().flat_map(|entry| entry.problem.iter().chain(&entry.included));
        vet_output(self.report.as_deref(), problems.map(PathBuf::as_path))?;
        let lines = entries
            .iter()
            .flat_map(Entry::json)
            .map(|line| printable(&format!("{line}\n")).into_owned());
        let report: String = lines.collect();
        let written = self.report.as_ref().map(|path| write_file(path, report.as_bytes()));
        for Entry { examined, .. } in entries.iter().filter(|_| !self.json) {
            print_warnings(examined.warnings.iter().chain(&examined.theorem_warnings()));
        }
        say(if self.json { report.trim_end().to_string() } else { self.table(&entries) })?;
        written.transpose()?;
        Ok(worst(entries.iter().map(|entry| entry.examined.status())))
    }

    fn examine<'a>(&self, path: &'a Path) -> Entry<'a> {
        // Reading a named pipe would wait for ever.
        if !path.is_file() {
            let failure = Some(Failure::file("read", path, "it is not a file"));
            let examined = Examined::unread(path, failure);
            return Entry { examined, problem: None, included: Vec::new() };
        }
        let problem = audit::problem_beside(path);
        let load = |path: &PathBuf| {
            dehn::read(
                self.input_limits.open(path),
                Vec::new(),
                &Options::default(),
                &dehn::Control::new(),
            )
        };
        let against = problem.as_ref().map(load).transpose();
        let readable = against.as_ref().ok().and_then(Option::as_ref);
        let mut examined = Examined::new(path, readable, self.limits.get());
        let included = readable.map_or(Vec::new(), |problem| problem.included.clone());
        examined.failure = examined.failure.or(against.err().map(Failure::from));
        Entry { examined, problem, included }
    }

    fn table(&self, entries: &[Entry]) -> String {
        let name = |entry: &Entry| {
            let path = entry.examined.path;
            path.strip_prefix(&self.folder).unwrap_or(path).display().to_string().replace('\n', " ")
        };
        let width = entries.iter().map(|entry| name(entry).chars().count()).max().unwrap_or(0);
        let row = |file: &str, verdict: &str, hash: &str, rest: &str| {
            let row =
                format!("{file:width$}  {verdict:10}  {hash:HASH_DIGITS$.HASH_DIGITS$}  {rest}");
            row.trim_end().to_string()
        };
        let mut rows = vec![row("file", "verdict", "sha256", "statement")];
        for entry in entries {
            let (details, hash) = (entry.details(), entry.examined.sha256.as_deref());
            rows.push(row(&name(entry), entry.verdict(), hash.unwrap_or("-"), &details[0]));
            rows.extend(details[1..].iter().map(|detail| row("", "", "", detail)));
        }
        rows.push(summary(entries));
        rows.join("\n")
    }
}

fn summary(entries: &[Entry]) -> String {
    let verified = || entries.iter().filter(|entry| entry.examined.failure.is_none());
    let count = |scope| verified().filter(|entry| entry.examined.compared() == scope).count();
    let (all, compared) = (entries.len(), count(Compared::Problem));
    let text =
        format!("{} of {all} verified, {compared} against a problem file", verified().count());
    match count(Compared::Structure) {
        0 => text,
        some => {
            format!("{text}; {some} compared only with the structure of a file with no question")
        }
    }
}

impl Entry<'_> {
    fn verdict(&self) -> &'static str {
        match self.examined.status() {
            Status::Success => "verified",
            Status::Rejected if self.examined.theorems.is_empty() => "rejected",
            Status::Rejected => "mismatch",
            Status::BadInput => "unreadable",
            Status::Unknown => "over-limit",
        }
    }

    /// The statements, then what is wrong. There is at least one line.
    fn details(&self) -> Vec<String> {
        let statements = self.examined.theorems.iter().map(|theorem| {
            let statement = theorem.statement.trim_end().replace('\n', "  ");
            let statement = super::output::abridge(&statement, STATEMENT_WIDTH, "characters");
            let meaning = theorem.meaning.map_or(String::new(), |meaning| format!(" ({meaning})"));
            format!("{statement}: {}{meaning}", theorem.answer)
        });
        let faults = self.examined.failure.iter().flat_map(|failure| failure.message.lines());
        statements.chain(faults.map(String::from)).collect()
    }

    /// An object for each theorem, or one for a file that proves none.
    fn json(&self) -> Vec<Value> {
        let Examined { path, sha256, failure, warnings, .. } = &self.examined;
        let mut lines: Vec<Value> = self.examined.json().collect();
        if lines.is_empty() {
            lines.push(json!({ "file": path.to_string_lossy(), "sha256": sha256 }));
            add_warnings(&mut lines[0], warnings);
        }
        for line in &mut lines {
            line["verdict"] = json!(self.verdict());
            line["problem"] = json!(self.problem.as_ref().map(|path| path.to_string_lossy()));
            if let Some(failure) = failure {
                line["reason"] = json!(failure.message);
            }
        }
        lines
    }
}
