//! `dehn reduce`: prints normal forms, and writes their certificate.

use super::complete::{Alphabet, Ordering};
use super::complete_terms::{Request, TheoryFlags};
use super::input::Input;
use super::output::{Failure, Status, certify, say};
use super::resources::Resources;
use crate::problem::Problem;
use crate::word::show;
use crate::{rewriting, syntax};
use serde_json::json;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn reduce examples/bicyclic.dehn --word 'c*b^3*c^2' -o forms.dcert
  dehn reduce -e 'group <a, b | a^2, b^3, (a*b)^5>' --word '(a*b)^(10^18 + 1)' 'b*a*b^2'
  dehn reduce examples/knuth-bendix/01-groups.dehn --word '(a*b^-1)^-1*a'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Reduce {
    #[command(flatten)]
    input: Input,
    /// The words or terms to reduce; may be repeated
    #[arg(long, value_name = "WORD", required = true, num_args = 1..)]
    word: Vec<String>,
    /// Write the certificate here
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one JSON object a line, for each word
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ordering: Ordering,
    #[command(flatten)]
    flags: TheoryFlags,
    #[command(flatten)]
    resources: Resources,
}

impl Reduce {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem = &self.input.load()?;
        if problem.presentation().is_some() {
            self.flags.forbid()?;
            return self.strings(problem);
        }
        let Self { ordering, flags, resources, output, json, .. } = &self;
        Request { problem, ordering, flags, resources, output: output.as_deref(), json: *json }
            .reduce(&self.word)
    }

    fn strings(&self, problem: &Problem) -> Result<Status, Failure> {
        let alphabet = Alphabet::of(problem)?;
        let preference = self.ordering.preference(&alphabet)?;
        let words = self.word.iter().map(|text| syntax::word(problem, text));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let reduced =
            rewriting::normal_forms(problem, &words, &preference, &mut self.resources.budget())
                .map_err(|stop| {
                    Failure::new(Status::Unknown, format!("no normal forms were found: {stop}"))
                })?;
        certify(&reduced.certificate, self.output.as_deref())?;
        let (kind, precedence) = alphabet.order(&reduced.order);
        for (word, form) in self.word.iter().zip(&reduced.forms) {
            let form = show(form, alphabet.names);
            if self.json {
                say(
                    json!({ "word": word, "normal_form": form, "order": kind, "precedence": precedence }),
                )?;
            } else {
                say(format_args!("{word} -> {form}"))?;
            }
        }
        if !self.json {
            say(format_args!("normal forms in the {kind} order, {precedence}"))?;
        }
        Ok(Status::Success)
    }
}
