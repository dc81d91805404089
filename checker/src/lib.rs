//! The checker: re-evaluates a certificate by the rules of `docs/format.md`.
//!
//! It never searches and believes nothing that it can recompute. There is a file for each kind of
//! proof, and a function for each rule, under the rule's name.
#![forbid(unsafe_code)]

mod action;
mod budget;
mod completion;
mod cosets;
mod equations;
mod error;
mod evaluate;
mod facts;
mod glosses;
mod gluing;
mod integer;
mod lemmas;
mod matrices;
mod model;
mod order;
mod path;
mod prelude;
mod rewriting;
mod statement;
mod term;
mod trace;
mod word;

pub use {budget::Limits, error::Error};

use {prelude::*, statement::*};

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
    /// For an equality or a membership, the relators used once all lemmas are expanded. This is
    /// an upper bound: another proof may use fewer.
    pub area: Option<BigUint>,
    /// What the answer says, in words, where the statement has its goals negated or has none.
    pub meaning: Option<&'static str>,
}

impl Theorem {
    /// Where a reader could take the statement for another. Show these with it.
    pub fn warnings(&self) -> Vec<String> {
        glosses::look_alikes(&self.statement)
    }
}

/// The theorems that a certificate proves, in the order of its questions.
pub fn check(certificate: &[u8], limits: Limits) -> Result<Vec<Theorem>, Error> {
    budget::start(limits, None);
    theorems(certificate).map_err(|error| *error)
}

/// As [`check`], but calls `stop` about once a millisecond or more often, and ends with
/// [`Error::Stopped`] if that gives true. It has no other effect on the result.
pub fn check_until(
    certificate: &[u8],
    limits: Limits,
    stop: impl Fn() -> bool + 'static,
) -> Result<Vec<Theorem>, Error> {
    budget::start(limits, Some(Box::new(stop)));
    let outcome = poll().and_then(|()| theorems(certificate));
    // This drops `stop`, with whatever it holds.
    budget::start(limits, None);
    outcome.map_err(|error| *error)
}

/// The text of a problem with this one question.
pub fn statement(structure: &Structure, asked: &Question, limits: Limits) -> Result<String, Error> {
    budget::start(limits, None);
    let text = heading(structure).and_then(|(setting, heading)| problem(setting, &heading, asked));
    within("statement", text).map_err(|error| *error)
}

/// The lines that state a structure, and those of each question. `statement` joins the two.
pub fn statement_parts(
    structure: &Structure,
    asked: &[Question],
    limits: Limits,
) -> Result<(String, Vec<String>), Error> {
    budget::start(limits, None);
    let parts = heading(structure).and_then(|(setting, heading)| {
        Ok((heading, each("question", asked, |question| problem(setting, "", question))?))
    });
    within("statement", parts).map_err(|error| *error)
}

fn theorems(bytes: &[u8]) -> Result<Vec<Theorem>> {
    deduct(bytes.len() as u64, LIMITS.get().file_size, "file size")?;
    let decoded = decode(bytes).or_else(|DecodeError(condition, reason)| reject(condition, reason));
    let Certificate { structure, questions, proofs, .. } = within("file", decoded)?;
    let (setting, heading) = within("statement", heading(&structure))?;
    let mut texts = each("question", &questions, |question| problem(setting, &heading, question))?;
    let mut listed = Vec::from_iter(proofs.iter().flat_map(|proof| &proof.questions));
    listed.sort_unstable();
    let once = !listed.is_empty() && listed.iter().map(|n| **n as usize).eq(0..questions.len());
    within("file", ensure(once, "P1", "the proofs do not list each question once"))?;
    let mut theorems = BTreeMap::new();
    each("proof", &proofs, |Proof { questions: numbers, argument }| {
        ensure(!numbers.is_empty(), "P1", "it lists no question")?;
        let asked = each("claim", numbers, |number| cite(&questions, *number, "question"))?;
        for (number, (answer, area)) in numbers.iter().zip(answers(setting, argument, &asked)?) {
            let mut statement = std::mem::take(texts.at_mut(*number as usize)?);
            let question = questions.at(*number as usize)?;
            if *question == Question::Convergent {
                statement += &rules(setting, argument)?;
            }
            let meaning = glosses::meaning(question, &answer);
            theorems.insert(*number, Theorem { statement, answer, area, meaning });
        }
        Ok(())
    })?;
    Ok(theorems.into_values().collect())
}

/// What an argument shows about each question.
fn answers(setting: Setting, argument: &Argument, asked: Asked) -> Result<Vec<Verdict>> {
    use {Argument as A, Setting::Terms, Setting::Words};
    let answers = match (setting, argument) {
        (Words(p), A::Facts(d, ends)) => return Facts::derive(p, None, d)?.conclude(ends, asked),
        (Words(p), A::Action(action)) => action::action(p, action, asked),
        (Words(p), A::Matrices(matrices)) => matrices::matrices(p, matrices, asked),
        (Words(p), A::Trace(trace)) if p.group => trace::trace(p, trace, asked),
        (Words(p), A::Rewriting(system)) => rewriting::rewriting(p, system, asked),
        (Words(p), A::Cosets(enumeration)) if p.group => cosets::cosets(p, enumeration, asked),
        (Words(p), A::Solution(values)) => equations::solution(p, values, asked),
        (Words(p), A::Unsolvable(s, why)) => equations::unsolvable(p.generators, s, why, asked),
        (Terms(t), A::Lemmas(chains, instances)) => lemmas::lemmas(t, chains, instances, asked),
        (Terms(t), A::Model(model)) => model::model(t, model, asked),
        (Terms(t), A::Completion(completion)) => completion::completion(t, completion, asked),
        _ => unsuited(),
    };
    Ok(answers?.into_iter().map(|answer| (answer, None)).collect())
}
