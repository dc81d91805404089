//! `dehn reduce`: prints normal forms, and writes their certificate.

use super::complete::{Alphabet, Completing};
use super::input::argument;
use super::output::{Failure, Status, certify, say};
use crate::algebra::show;
use crate::engines::rewriting;
use crate::problem::Problem;
use crate::syntax;
use serde_json::json;

const EXAMPLES: &str = "\
Examples:
  dehn reduce examples/bicyclic.dehn --word 'c*b^3*c^2' -o forms.dcert
  dehn reduce -e 'group <a, b | a^2, b^3, (a*b)^5>' --word '(a*b)^(10^18 + 1)' 'b*a*b^2'
  dehn reduce examples/knuth-bendix/01-groups.dehn --word '(a*b^-1)^-1*a'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Reduce {
    /// The words or terms to reduce; may be repeated
    #[arg(long, value_name = "WORD", required = true, num_args = 1..)]
    word: Vec<String>,
    #[command(flatten)]
    shared: Completing,
}

impl Reduce {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem = &self.shared.load()?;
        match self.shared.of_theory(problem) {
            Some(request) => request.reduce(&self.word),
            None => self.strings(problem),
        }
    }

    fn strings(&self, problem: &Problem) -> Result<Status, Failure> {
        let Completing { ordering, resources, output, json, .. } = &self.shared;
        let alphabet = Alphabet::of(problem)?;
        let preference = ordering.preference(&alphabet)?;
        let words =
            self.word.iter().map(|text| argument("word", text, |word| syntax::word(problem, word)));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let reduced =
            rewriting::normal_forms(problem, &words, &preference, &mut resources.budget())
                .map_err(|stop| {
                    Failure::new(Status::Unknown, format!("no normal forms were found: {stop}"))
                })?;
        certify(reduced.certificate, output.as_deref())?;
        let (kind, precedence) = alphabet.order(&reduced.order);
        for (word, form) in self.word.iter().zip(&reduced.forms) {
            let form = show(form, alphabet.names);
            if *json {
                say(
                    json!({ "word": word, "normal_form": form, "order": kind, "precedence": precedence }),
                )?;
            } else {
                say(format_args!("{word} -> {form}"))?;
            }
        }
        if !*json {
            say(format_args!("normal forms in the {kind} order, {precedence}"))?;
        }
        Ok(Status::Success)
    }
}
