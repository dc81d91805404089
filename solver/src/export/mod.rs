//! From a certificate to something that a person or another program can read.
//!
//! The certificate is checked first, and the rest of this module relies on that: every number in
//! it is in range. Its annotations are never printed. They count only through
//! `symbolic::original`, which confirms them against the statement.

mod assistant;
mod calculation;
mod coq;
mod diagram;
mod equational;
mod gap;
mod json;
mod lean;
mod picture;
mod prose;
mod tstp;

use crate::algebra::Word;
use crate::budget::Stop;
use crate::certified::Certified;
use crate::proof::{Consequence, Fact, Facts};
use crate::syntax::symbolic::{self, Original};
use crate::text::clip;
use dehn_check::Theorem;
use dehn_format::{Argument, Certificate, Conclusion, Presentation, Proof, Question, Structure};
use num_traits::ToPrimitive;

/// The most characters of a statement or number in a message or comment.
const LONGEST_QUOTE: usize = 200;

/// What a certificate can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ExplanationFormat {
    /// The proof in words and chains of equalities
    Text,
    /// The same, as a LaTeX document
    Latex,
    /// Every field of the certificate
    Json,
    /// An equality in a group, as a product of conjugates of relators
    Gap,
    /// A proof or refutation in an equational theory
    Tstp,
    /// The van Kampen diagram of an equality in a group
    Svg,
    /// A self-contained Coq file that proves each yes
    Coq,
    /// A Lean 4 file, over Mathlib, that proves each yes
    Lean,
}

/// Writes a certificate out, or only the question at this place.
pub(crate) fn write(
    certified: &Certified,
    format: ExplanationFormat,
    only: Option<usize>,
) -> Result<String, Stop> {
    let certificate = certified.decode()?;
    let original = symbolic::original(&certificate);
    let subject = Subject { certificate, theorems: certified.theorems().to_vec(), original, only };
    match format {
        ExplanationFormat::Text => Ok(prose::explain(&subject).text()),
        ExplanationFormat::Latex => Ok(prose::explain(&subject).latex()),
        ExplanationFormat::Json => Ok(json::dump(&subject, certified.bytes())),
        ExplanationFormat::Gap => gap::write(&subject),
        ExplanationFormat::Tstp => tstp::write(&subject),
        ExplanationFormat::Svg => picture::draw(&subject),
        ExplanationFormat::Coq => coq::write(&subject),
        ExplanationFormat::Lean => lean::write(&subject),
    }
}

/// A certificate that the checker has accepted.
struct Subject {
    certificate: Certificate,
    theorems: Vec<Theorem>,
    /// The problem with symbolic exponents, if the certificate states one in atoms.
    original: Option<Original>,
    only: Option<usize>,
}

/// A question that is to be explained.
#[derive(Clone, Copy)]
struct Asked<'a> {
    /// Its place in the certificate, and in its proof's list.
    number: usize,
    place: usize,
    question: &'a Question,
}

/// An equality in a group, with left·right⁻¹ as a product of conjugates of relators.
struct Flat<'a> {
    group: &'a Presentation,
    question: usize,
    relators: Vec<Word>,
    left: Word,
    right: Word,
    factors: Vec<Consequence>,
}

impl Subject {
    /// The proofs that are to be explained, in the order of their first questions.
    fn proofs<'a>(&'a self) -> Vec<(&'a Argument, Vec<Asked<'a>>)> {
        let asked = |proof: &'a Proof| {
            let numbers = proof.questions.iter().map(|&number| number as usize).enumerate();
            let asked = numbers.map(|(place, number)| Asked {
                number,
                place,
                question: &self.certificate.questions[number],
            });
            let mut asked: Vec<_> =
                asked.filter(|a| self.only.is_none_or(|n| n == a.number)).collect();
            asked.sort_by_key(|asked| asked.number);
            (!asked.is_empty()).then_some((&proof.argument, asked))
        };
        let mut proofs: Vec<_> = self.certificate.proofs.iter().filter_map(asked).collect();
        proofs.sort_by_key(|(_, asked)| asked[0].number);
        proofs
    }

    fn presentation(&self) -> Option<&Presentation> {
        match &self.certificate.structure {
            Structure::Group(presentation) | Structure::Monoid(presentation) => Some(presentation),
            Structure::Theory(..) => None,
        }
    }

    fn is_group(&self) -> bool {
        matches!(self.certificate.structure, Structure::Group(_))
    }

    /// A question about a group or monoid, as the checker prints it.
    fn question(&self, number: usize) -> &str {
        self.theorems[number].statement.lines().nth(1).unwrap_or_default()
    }

    /// The equalities proved in a group, flattened. The format takes `most` of its `units`.
    fn flat<'a>(
        &'a self,
        format: &'static str,
        most: usize,
        units: &'static str,
    ) -> Result<impl Iterator<Item = Result<Flat<'a>, Stop>>, Stop> {
        let mut equalities = Vec::new();
        for (argument, all) in self.proofs() {
            for Asked { number, place, question } in all {
                if let Structure::Group(group) = &self.certificate.structure
                    && let (Argument::Facts(derivation, conclusions), Question::Equal(u, v)) =
                        (argument, question)
                    && let Conclusion::Equal(fact) = conclusions[place]
                {
                    equalities.push((number, group, derivation, fact, [u, v]));
                }
            }
        }
        if equalities.is_empty() {
            return Err(inapplicable(format, "an equality that holds in a group"));
        }
        equalities.sort_by_key(|equality| equality.0);
        Ok(equalities.into_iter().map(move |(question, group, derivation, fact, sides)| {
            let area = self.theorems[question].area.clone().unwrap_or_default();
            if area.to_usize().is_none_or(|area| area > most) {
                let (area, number) = (quote(&area), question + 1);
                return Err(Stop::gave_up(format!(
                    "the proof of question {number} has area {area}, and the {format} format is limited to {most} {units}"
                )));
            }
            let (facts, reader) = Facts::replayed(group, derivation)?;
            let relators = reader.relators(group)?;
            let [left, right] = sides.map(|side| facts.unfold(&reader.read(side)?));
            Ok(Flat {
                group,
                question,
                relators: relators.iter().map(|r| facts.unfold(r)).collect::<Result<_, _>>()?,
                left: left?,
                right: right?,
                factors: facts.flatten(Fact::new(fact), most)?,
            })
        }))
    }
}

fn inapplicable(format: &str, what: &str) -> Stop {
    Stop::gave_up(format!(
        "the {format} format is for {what}, and there is none here: text, latex and json take any proof"
    ))
}

/// A number, or its size if it is too long to quote.
fn quote(number: &impl ToString) -> String {
    let digits = number.to_string();
    match digits.len() {
        count if count <= LONGEST_QUOTE / 4 => digits,
        count => format!("{} ({count} digits)", clip(&digits, 12)),
    }
}

fn join(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut text = String::new();
    for (i, item) in items.into_iter().enumerate() {
        text.extend([if i == 0 { "" } else { separator }, item.as_ref()]);
    }
    text
}
