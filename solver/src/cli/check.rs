//! `dehn check`: verifies certificates, and that they are about a given problem.

use super::examined::{Compared, Examined};
use super::input::InputFlags;
use super::output::{Failure, Status, print_warnings, say, warn};
use super::resources::CheckLimits;
use crate::{Problem, Theorem};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn check proof.dcert
  dehn check proof.dcert --against problem.dehn
  dehn check proof.dcert --against group.g --ask order --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    #[arg(value_name = "CERT", required = true)]
    certificates: Vec<PathBuf>,
    /// Each certificate must be about this file's structure, and answer any questions in it
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// A question, in place of that file's own; may be repeated
    #[arg(long, value_name = "QUESTION", requires = "against", allow_hyphen_values = true)]
    ask: Vec<String>,
    /// Print one JSON object a line, for each verified question
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: CheckLimits,
    #[command(flatten)]
    input_limits: InputFlags,
}

impl Check {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let load = |path: &PathBuf| {
            let mut options = dehn::Options::default();
            options.timeout = std::time::Duration::MAX;
            dehn::read(
                self.input_limits.open(path),
                self.input_limits.asked(&self.ask),
                &options,
                &dehn::Control::new(),
            )
        };
        let problem = self.against.as_ref().map(load).transpose()?;
        let mut unshown = problem.as_ref().map_or(&[][..], Problem::warnings);
        let mut statuses = Vec::new();
        for path in &self.certificates {
            let examined = Examined::new(path, problem.as_ref(), self.limits.get());
            if !self.json || examined.failure.is_some() {
                print_warnings(std::mem::take(&mut unshown));
            }
            match &examined.failure {
                None if self.json => examined.json().try_for_each(|line| say(line).map(drop))?,
                None => self.print(&examined)?,
                Some(failure) => warn(format_args!("{}: {}", path.display(), failure.message)),
            }
            statuses.push(examined.status());
        }
        Ok(worst(statuses))
    }

    fn print(&self, examined: &Examined) -> Result<(), Failure> {
        for (number, theorem) in examined.theorems.iter().enumerate() {
            let Theorem { statement, answer, area, meaning, .. } = theorem;
            let mut text = format!("{}\n  {answer}", statement.trim_end());
            text.extend(area.iter().map(|area| format!(", area {area} (an upper bound)")));
            text.extend(meaning.map(|meaning| format!(": {meaning}")));
            if examined.compared() == Compared::Problem && !examined.is_asked(number) {
                text += "\n  (the problem does not ask this)";
            }
            say(text)?;
        }
        for atom in &examined.atoms {
            say(format_args!("where {atom}"))?;
        }
        print_warnings(examined.theorem_warnings());
        let file = self.against.as_deref().unwrap_or("".as_ref()).display();
        let scope = match examined.compared() {
            Compared::Problem => format!(" against {file}"),
            Compared::Structure => {
                format!("; only its structure was compared with {file}, which has no question")
            }
            Compared::Nothing => String::new(),
        };
        let sha256 = examined.sha256.as_deref().unwrap_or_default();
        say(format_args!("{}: verified{scope}\nsha256 {sha256}", examined.path.display())).map(drop)
    }
}

/// A rejection outweighs an unreadable file, and that outweighs a limit.
pub(super) fn worst(statuses: impl IntoIterator<Item = Status>) -> Status {
    let failures = statuses.into_iter().filter(|status| *status != Status::Success);
    failures.min_by_key(|status| *status as u8).unwrap_or(Status::Success)
}
