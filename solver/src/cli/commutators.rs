//! `dehn commutators`: the commutator length of a word in a free group.

use super::input::argument;
use super::output::{Failure, Status, certify, say, vet_output, warn};
use super::resources::Resources;
use crate::algebra::{Word, show};
use crate::budget::Stop;
use crate::engines::equations::Length;
use crate::model::reading::Reader;
use crate::problem::Problem;
use crate::syntax;
use dehn_format::{Argument, Expression, Proof};
use serde_json::json;
use std::collections::BTreeSet;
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
        let (group, names) = self.free_group()?;
        let expression = argument("word", &self.word, |word| syntax::word(&group, word))?;
        vet_output(self.output.as_deref(), [])?;
        let word = Reader::plain().read(&expression);
        let word = word.map_err(|stop| Failure::new(Status::Unknown, stop))?;
        let mut length = Length::new(names.len() as u32, word);
        let ending = length.narrow(&mut self.resources.budget());
        self.certify(group, &names, &expression, &length)?;
        let status = if ending.is_ok() { Status::Success } else { Status::Unknown };
        let lines = if self.json { json_line } else { plain_lines };
        say(lines(&length, &names, ending))?;
        Ok(status)
    }

    fn free_group(&self) -> Result<(Problem, Vec<String>), Failure> {
        let names = match &self.generators[..] {
            [] => letters_of(&self.word),
            given => given.iter().map(|name| name.trim().to_string()).collect(),
        };
        let group = syntax::parse(format!("group <{} | >", names.join(", ")))?;
        match group.group() {
            Some(free) if free.generators == names => Ok((group, names)),
            _ => {
                Err(Failure::bad_input("--generators takes names with commas between, such as a,b"))
            }
        }
    }

    /// Checks, and perhaps writes, one certificate for what is known on each side.
    fn certify(
        &self,
        mut problem: Problem,
        names: &[String],
        word: &Expression,
        length: &Length,
    ) -> Result<(), Failure> {
        let mut proofs = Vec::new();
        for (number, claim) in (0..).zip(length.solved.iter().chain(&length.refuted)) {
            problem.questions.push(claim.question(names, word));
            proofs.push(Proof { questions: vec![number], argument: claim.argument.clone() });
        }
        if !proofs.is_empty() {
            certify(problem.certificate(proofs), self.output.as_deref())?;
        } else if self.output.is_some() {
            warn("nothing was proved, so no file was written");
        }
        Ok(())
    }
}

/// The small form of each letter in the text, with the digits that follow it.
fn letters_of(text: &str) -> Vec<String> {
    let names = text.match_indices(char::is_alphabetic).map(|(start, letter)| {
        let digits = text[start + letter.len()..].chars().take_while(char::is_ascii_digit);
        letter.to_lowercase().chars().chain(digits).collect()
    });
    names.collect::<BTreeSet<String>>().into_iter().collect()
}

/// The commutators of the shortest product that was found, each as two words.
fn factors(length: &Length, names: &[String]) -> Option<Vec<[String; 2]>> {
    let Argument::Solution(values) = &length.solved.as_ref()?.argument else { return None };
    let pair = |pair: &[_]| [&pair[0], &pair[1]].map(|value| show(&Word::load(value), names));
    Some(values.chunks_exact(2).map(pair).collect())
}

fn json_line(length: &Length, names: &[String], ending: Result<(), Stop>) -> String {
    let mut line = json!({ "at_least": length.at_least(), "at_most": length.at_most() });
    line["commutators"] = json!(factors(length, names));
    line["answer"] = json!(match (ending, length.at_most()) {
        (Ok(()), Some(count)) => count.to_string(),
        (Ok(()), None) => "infinite".to_string(),
        (Err(stop), _) => {
            line["reason"] = json!(stop.to_string());
            "unknown".to_string()
        }
    });
    line.to_string()
}

fn plain_lines(length: &Length, names: &[String], ending: Result<(), Stop>) -> String {
    let least = length.at_least();
    let mut text = match (ending, length.unbalanced(), length.at_most()) {
        (Ok(()), Some(generator), _) => {
            let name = &names[generator as usize];
            format!("commutator length infinite: the exponent sum of {name} is not 0")
        }
        (Ok(()), ..) => format!("commutator length {least}"),
        (Err(stop), _, Some(most)) => format!("unknown: {stop}; at least {least}, at most {most}"),
        (Err(stop), _, None) => format!("unknown: {stop}; at least {least}"),
    };
    for [x, y] in factors(length, names).into_iter().flatten() {
        text += &format!("\n  [{x}, {y}]");
    }
    text
}
