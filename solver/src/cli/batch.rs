//! `dehn batch`: many problems, with a certificate and a result line for each.

use super::output::{Failure, Status, print_warnings, say};
use super::progress;
use super::resources::Resources;
use crate::batch::{self, Shard, Tally};
use std::path::PathBuf;

const EXAMPLES: &str = "\
A line of the input is a JSON object such as
  {\"id\": \"A5\", \"problem\": \"group <a, b | a^2, b^3, (a*b)^5>\\norder\"}
Run the same command again to resume.

Examples:
  dehn batch examples/triangles.jsonl -o results --timeout 1
  dehn batch examples/triangles.jsonl -o results --timeout 30 --retry
  dehn batch census/ --ask 'a*b = b*a' -o results --shard 3/16";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Batch {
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

impl Batch {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let Batch { input, output: folder, ask: asks, shard, retry, resources } = self;
        let batch =
            batch::Batch { input, folder, asks, shard, retry, options: resources.options() };
        let watch = |tally: &Tally, warnings: &[String]| {
            print_warnings(warnings);
            progress::show(|| summary(tally));
        };
        let tally = batch.run(watch).map_err(Failure::bad_input)?;
        say(format_args!("{}; results in {}", summary(&tally), batch.journal_path().display()))?;
        Ok(match tally {
            Tally { bad: 1.., .. } => Status::BadInput,
            Tally { unknown: 1.., .. } => Status::Unknown,
            _ => Status::Success,
        })
    }
}

fn summary(Tally { answered, unknown, bad, earlier }: &Tally) -> String {
    let resumed =
        if *earlier > 0 { format!(" ({earlier} from earlier runs)") } else { String::new() };
    format!("{answered} answered, {unknown} unknown, {bad} unreadable{resumed}")
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let shard = numbers.map(|(index, count)| Shard { index, count });
    shard.filter(|s| (1..=s.count).contains(&s.index)).ok_or("expected I/N with I from 1 to N")
}
