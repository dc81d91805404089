//! The checker: re-evaluates a certificate by the rules of `docs/format.md`.
//!
//! It never searches and believes nothing that it can recompute. There is a file for each kind of
//! proof, and a function for each rule, under the rule's name.
#![forbid(unsafe_code)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![deny(clippy::cast_possible_truncation)]

mod action;
mod budget;
mod completion;
mod cosets;
mod equations;
mod error;
mod evaluate;
mod facts;
mod gluing;
mod integer;
mod lemmas;
mod matrices;
mod model;
mod order;
mod path;
mod permutation;
mod rewriting;
mod statement;
mod term;
mod trace;
mod word;

pub use budget::Limits;
pub use error::Error;

use dehn_format::{Argument, Certificate, DecodeError, Question, Structure};
use error::{At, Result, cite, each, ensure, present, reject, unsuited, within};
use num_bigint::BigUint;
use statement::{Setting, Text};
use std::fmt;

/// The answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    Yes,
    No,
    Infinite,
    Order(BigUint),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Answer::Yes => f.write_str("yes"),
            Answer::No => f.write_str("no"),
            Answer::Infinite => f.write_str("infinite"),
            Answer::Order(order) => write!(f, "{order}"),
        }
    }
}

/// A question and its verified answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// A problem file with this one question, without a final line break.
    pub statement: String,
    pub answer: Answer,
    /// For an equality or a membership, the relators used once all lemmas are expanded.
    pub area: Option<BigUint>,
}

/// The theorems that a certificate proves, in the order of its questions.
pub fn check(certificate: &[u8], limits: Limits) -> std::result::Result<Vec<Theorem>, Error> {
    budget::start(limits);
    let certificate = within("file", decode(certificate));
    certificate.and_then(|certificate| theorems(&certificate)).map_err(|error| *error)
}

/// The text of a problem with this one question.
pub fn statement(
    structure: &Structure,
    question: &Question,
    limits: Limits,
) -> std::result::Result<String, Error> {
    budget::start(limits);
    let mut text = Text::default();
    let printed = text.structure(structure).and_then(|setting| text.question(setting, question));
    within("statement", printed).map(|()| text.0).map_err(|error| *error)
}

fn decode(bytes: &[u8]) -> Result<Certificate> {
    budget::deduct(bytes.len() as u64, budget::limits().file_size, "file size")?;
    dehn_format::decode(bytes).or_else(|error| match error {
        DecodeError::Magic => reject("D1", "it is not a certificate"),
        DecodeError::Version => reject("D2", "its version is not 1"),
        DecodeError::Malformed(_) => reject("D3", "it is cut short or malformed"),
        DecodeError::NotCanonical => reject("D4", "it has trailing bytes or an overlong number"),
    })
}

/// The questions of one proof, with their numbers.
struct Questions<'a>(Vec<(u32, &'a Question)>);

impl Questions<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    /// The only way to the questions: a rule cannot pass one over.
    fn each<T>(&self, mut answer: impl FnMut(&Question) -> Result<T>) -> Result<Vec<T>> {
        self.0
            .iter()
            .map(|(n, question)| within(format_args!("question {n}"), answer(question)))
            .collect()
    }
}

fn theorems(certificate: &Certificate) -> Result<Vec<Theorem>> {
    let Certificate { structure, questions, proofs, .. } = certificate;
    within("statement", ensure(!questions.is_empty(), "P1", "there is no question"))?;
    let mut heading = Text::default();
    let setting = within("statement", heading.structure(structure))?;
    // A question's text waits here until its proof turns it into a theorem.
    let mut texts = each("question", questions, |question| {
        let mut text = Text::default();
        text.put(&heading.0)?;
        text.question(setting, question)?;
        Ok(Some(text))
    })?;
    let mut theorems = vec![None; questions.len()];
    each("proof", proofs, |proof| {
        ensure(!proof.questions.is_empty(), "P1", "it lists no question")?;
        let listed = proof.questions.iter().map(|n| Ok((*n, cite(questions, *n, "question")?)));
        let listed = Questions(listed.collect::<Result<_>>()?);
        let answers = answers(setting, &proof.argument, &listed)?;
        for ((number, question), (answer, area)) in listed.0.into_iter().zip(answers) {
            let text = texts.at_mut(number as usize)?.take();
            ensure(text.is_some(), "P1", "a question is listed twice")?;
            let mut text = present(text)?;
            if *question == Question::Convergent {
                text.rules(setting, &proof.argument)?;
            }
            *theorems.at_mut(number as usize)? = Some(Theorem { statement: text.0, answer, area });
        }
        Ok(())
    })?;
    each("question", theorems, |theorem| {
        theorem.map_or_else(|| reject("P1", "it has no proof"), Ok)
    })
}

/// The answer that an argument gives to each question, and its area if it has one.
fn answers(
    setting: Setting,
    argument: &Argument,
    questions: &Questions,
) -> Result<Vec<(Answer, Option<BigUint>)>> {
    use Setting::{Terms, Words};
    let answers = match (setting, argument) {
        (Words(p, _), Argument::Facts(derivation, conclusions)) => {
            let areas = facts::conclusions(p, derivation, conclusions, questions)?;
            return areas.iter().map(|area| Ok((Answer::Yes, Some(area.printable()?)))).collect();
        }
        (Words(p, _), Argument::Action(action)) => action::action(p, action, questions),
        (Words(p, _), Argument::Matrices(images)) => matrices::matrices(p, images, questions),
        (Words(p, _), Argument::Trace(trace)) if p.group => trace::trace(p, trace, questions),
        (Words(p, _), Argument::Rewriting(system)) => rewriting::rewriting(p, system, questions),
        (Words(p, _), Argument::Cosets(replay)) if p.group => cosets::cosets(p, replay, questions),
        (Words(p, _), Argument::Solution(values)) => {
            equations::solution(p.generators, values, questions)
        }
        (Words(p, _), Argument::Unsolvable(substitutions, obstruction)) => {
            equations::unsolvable(p.generators, substitutions, obstruction, questions)
        }
        (Terms(t), Argument::Lemmas(chains, ends)) => lemmas::lemmas(t, chains, ends, questions),
        (Terms(t), Argument::Model(model)) => model::model(t, model, questions),
        (Terms(t), Argument::Completion(system)) => completion::completion(t, system, questions),
        _ => unsuited(),
    }?;
    Ok(answers.into_iter().map(|answer| (answer, None)).collect())
}
