//! `dehn batch`: many problems, with a certificate and a result line for each.

use super::failure::with_flags;
use super::failure::{Failure, Status};
use super::input::ASKED;
use super::output::{print_warnings, say, warn};
use super::remedy::with_remedy;
use super::resources::Resources;
use super::{progress, signals};
use dehn::{BatchLine, BatchTally, Cause, Shard};
use std::path::PathBuf;

const EXAMPLES: &str = "\
A line of the input is a JSON object such as
  {\"id\": \"A5\", \"problem\": \"group <a, b | a^2, b^3, (a*b)^5>\\norder\"}
Run the same command again to resume.

Examples:
  dehn batch examples/triangles.jsonl -o results --timeout 1
  dehn batch examples/triangles.jsonl -o results --timeout 30 --retry
  dehn batch census/ --ask 'a*b = b*a' -o results --shard 3/16";

/// The limits that a later run can raise, with how the summary names them.
const LIMITS: [(Cause, &str); 3] = [
    (Cause::Timeout, "out of time"),
    (Cause::Memory, "out of memory, which the threads share"),
    (Cause::CheckerLimit, "over a limit of the checker"),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchArguments {
    /// A file of JSON Lines, or a folder of problem files
    input: PathBuf,
    /// The folder for the certificates and results.jsonl
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Ask this of every problem, in place of its own questions
    #[arg(long, value_name = "QUESTION")]
    ask: Vec<String>,
    /// Do only part I of N, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    /// Try again the unknowns that had a shorter --timeout
    #[arg(long)]
    retry: bool,
    #[command(flatten)]
    resources: Resources,
}

impl BatchArguments {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let mut batch = dehn::Batch::new(self.input, self.output);
        batch.asked = self.ask;
        batch.shard = self.shard;
        batch.retry = self.retry;
        batch.asked_name = ASKED.to_string();
        batch.reword = with_flags;
        let mut stopped = [0; LIMITS.len()];
        let watch = |tally: &BatchTally, line: &BatchLine| {
            let limit = LIMITS.iter().position(|(cause, _)| line.cause == Some(*cause));
            limit.inspect(|limit| stopped[*limit] += 1);
            watch(tally, line);
        };
        progress::begin(format!("solving the problems of {}", batch.input.display()));
        progress::show(|| summary(&BatchTally::default()));
        let run = || batch.run(&self.resources.options(), &signals::control(), watch);
        let tally = signals::while_using(&batch.input, run)?;
        let journal = batch.journal_path();
        let ending =
            if tally.stopped.is_some() { "; interrupted, run it again to resume" } else { "" };
        say(format_args!("{}; results in {}{ending}", summary(&tally), journal.display()))?;
        for (count, (cause, reason)) in stopped.into_iter().zip(LIMITS).filter(|it| it.0 > 0) {
            // Only a longer timeout makes `--retry` take a problem up again.
            let again = if cause == Cause::Timeout { "" } else { " and a longer --timeout" };
            say(format_args!(
                "  {count} {}, with --retry{again}",
                with_remedy(reason, Some(cause))
            ))?;
        }
        Ok(match tally {
            BatchTally { unreadable: 1.., .. } => Status::BadInput,
            BatchTally { unknown: 1.., .. } | BatchTally { stopped: Some(_), .. } => {
                Status::Unknown
            }
            _ => Status::Success,
        })
    }
}

fn watch(tally: &BatchTally, line: &BatchLine) {
    print_warnings(&line.warnings);
    for fault in &line.faults {
        warn(format_args!("warning: {}: this is a bug: {fault}", line.id));
    }
    progress::show(|| summary(tally));
}

fn summary(BatchTally { answered, unknown, unreadable, earlier, .. }: &BatchTally) -> String {
    let resumed =
        if *earlier > 0 { format!(" ({earlier} from earlier runs)") } else { String::new() };
    format!("{answered} answered, {unknown} unknown, {unreadable} unreadable{resumed}")
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let shard = |(index, count): (&str, &str)| Shard::new(index.parse().ok()?, count.parse().ok()?);
    text.split_once('/').and_then(shard).ok_or("expected I/N with I from 1 to N")
}
