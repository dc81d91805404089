//! `dehn commutators`: the commutator length of a word in a free group.

use super::failure::{Failure, Status};
use super::output::write_certificate;
use super::output::{print_warnings, vet_output, warn};
use super::progress;
use super::remedy::Remedy;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{CommutatorCount, CommutatorLength};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn commutators '[a, b]^3' -o culler.dcert
  dehn commutators '[left, right]^2' --generators left,right --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Commutators {
    /// A word in a free group
    word: String,
    /// The generators [default: each letter of the word, with any digits after it]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    generators: Vec<String>,
    /// Write the certificate of both bounds here
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Commutators {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let generators: Vec<&str> = self.generators.iter().map(String::as_str).collect();
        let options = self.resources.options();
        let control = self.resources.control();
        vet_output(self.output.as_deref(), [], &options, &control)?;
        progress::begin("counting commutators");
        let length = dehn::commutator_length(&self.word, &generators, &options, &control)?;
        print_warnings(&length.warnings);
        match &length.certificate {
            Some(certificate) => write_certificate(self.output.as_deref(), certificate)?,
            None if self.output.is_some() => warn("nothing was proved, so no file was written"),
            None => {}
        }
        let remedy = length.result.as_ref().err().map(Remedy::of).unwrap_or_default();
        let mut printer = Printer::default();
        if self.json {
            printer.say_json(&remedy.beside(&length))?;
        } else {
            printer.say(verdict(&length))?;
            for [x, y] in length.commutators.iter().flatten() {
                printer.say(format_args!("  [{x}, {y}]"))?;
            }
        }
        printer.flush()?;
        Ok(if length.result.is_ok() { Status::Success } else { Status::Unknown })
    }
}

fn verdict(length: &CommutatorLength) -> String {
    match &length.result {
        Ok(CommutatorCount::Infinite(generator)) => {
            format!("commutator length infinite: the exponent sum of {generator} is not 0")
        }
        Ok(_) => format!("commutator length {}", length.answer()),
        Err(unknown) => {
            let upper = length.at_most().map(|most| format!(", at most {most}"));
            let reason = Remedy::of(unknown).after(&unknown.reason);
            format!("unknown: {reason}; at least {}{}", length.at_least, upper.unwrap_or_default())
        }
    }
}
