//! `dehn audit folder`: checks every certificate in a folder, and reports on each.

use super::examined::{CheckResources, objection, theorem_warnings, worst};
use super::failure::{Failure, Status};
use super::input::InputFlags;
use super::output::{abridge, print_warnings, say, vet_output, write_file};
use super::progress;
use dehn::{Compared, FolderEntry};
use std::num::NonZeroUsize;
use std::path::PathBuf;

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
    resources: CheckResources,
    #[command(flatten)]
    input_limits: InputFlags,
}

impl Folder {
    pub(super) fn run(self) -> Result<Status, Failure> {
        progress::begin(format!("verifying {}", self.folder.display()));
        let paths = dehn::certificates_under(&self.folder)?;
        if paths.is_empty() {
            return Err(Failure::bad_input(format!(
                "{} has no .dcert file",
                self.folder.display()
            )));
        }
        let mut options = self.resources.options();
        options.threads = self.threads.map_or(options.threads, usize::from);
        let control = self.resources.control();
        vet_output(self.report.as_deref(), paths.iter().map(PathBuf::as_path), &options, &control)?;
        let entries = dehn::examine_all(&paths, self.input_limits.get(), &options, &control);
        // Only now is it known what the problem files include.
        let problems = entries.iter().flat_map(|entry| entry.problem.iter().chain(&entry.included));
        // The report is written even if the deadline has passed.
        vet_output(
            self.report.as_deref(),
            problems.map(PathBuf::as_path),
            &options,
            &dehn::Control::new(),
        )?;
        let report =
            if self.json || self.report.is_some() { json(&entries)? } else { String::new() };
        let written = self.report.as_ref().map(|path| write_file(path, report.as_bytes()));
        for FolderEntry { path, examination, .. } in entries.iter().filter(|_| !self.json) {
            print_warnings(examination.warnings.iter().chain(&theorem_warnings(path, examination)));
        }
        say(if self.json { report.trim_end().to_string() } else { self.table(&entries) })?;
        written.transpose()?;
        Ok(worst(entries.iter().map(|entry| entry.examination.verdict())))
    }

    fn table(&self, entries: &[FolderEntry]) -> String {
        let name = |FolderEntry { path, .. }: &FolderEntry| {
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
            let details = details(entry);
            let hash = entry.examination.sha256.as_deref().unwrap_or("-");
            rows.push(row(&name(entry), entry.examination.verdict().name(), hash, &details[0]));
            rows.extend(details[1..].iter().map(|detail| row("", "", "", detail)));
        }
        rows.push(summary(entries));
        rows.join("\n")
    }
}

fn summary(entries: &[FolderEntry]) -> String {
    let examinations = || entries.iter().map(|entry| &entry.examination);
    let verified = || examinations().filter(|examination| examination.objection.is_none());
    let count = |scope| verified().filter(|found| found.compared() == Some(scope)).count();
    let all = entries.len();
    let compared = count(Compared::Problem);
    let text =
        format!("{} of {all} verified, {compared} against a problem file", verified().count());
    match count(Compared::Structure) {
        0 => text,
        some => {
            format!("{text}; {some} compared only with the structure of a file with no question")
        }
    }
}

/// The statements, the laws, and then what is wrong. There is at least one line.
fn details(entry: &FolderEntry) -> Vec<String> {
    let statements = entry.examination.theorems.iter().map(|theorem| {
        let statement = theorem.statement.trim_end().replace('\n', "  ");
        let statement = abridge(&statement, STATEMENT_WIDTH, "characters");
        let meaning = theorem.meaning.map_or(String::new(), |meaning| format!(" ({meaning})"));
        format!("{statement}: {}{meaning}", theorem.answer)
    });
    let objection = objection(&entry.examination).unwrap_or_default();
    let laws = entry.examination.laws.iter().map(|law| format!("added {law}"));
    let laws = laws.flat_map(|law| Vec::from_iter(law.lines().map(String::from)));
    statements.chain(laws).chain(objection.lines().map(String::from)).collect()
}

fn json(entries: &[FolderEntry]) -> Result<String, Failure> {
    let mut report = String::new();
    for entry in entries {
        let reason = objection(&entry.examination);
        for mut line in entry.lines() {
            line.reason.clone_from(&reason);
            report += &dehn::printable(&serde_json::to_string(&line).map_err(Failure::bad_input)?);
            report.push('\n');
        }
    }
    Ok(report)
}
