//! A theorem that nobody asked for.

use crate::budget::Stop;
use crate::certified::Certified;
use crate::portfolio::Outcome;
use crate::syntax::show_question;
use crate::text::clip;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Int, Question, Structure};
use num_bigint::BigUint;
use serde::Serialize;

/// A longer answer is cut in a sentence.
const MAX_CHARACTERS: usize = 200;

/// Something that was proved of a group while a question about it stayed unknown.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Learnt {
    /// The question that it answers, as it can be asked.
    pub question: String,
    /// As `Reply::answer` would give it.
    pub answer: String,
    /// Both in a sentence, such as "the order is at least 168".
    pub text: String,
    /// A certificate of just this.
    #[serde(skip)]
    pub certificate: Certified,
    #[serde(skip)]
    pub(super) asked: Question,
}

/// What came of the moment after a search.
#[derive(Default)]
pub(in crate::portfolio) struct Learning {
    pub(in crate::portfolio) facts: Vec<Learnt>,
    /// The order of the largest quotient that was met, whether or not there was time to check it.
    pub(in crate::portfolio) least: Option<BigUint>,
    /// The same for the least upper bound.
    pub(in crate::portfolio) most: Option<BigUint>,
    /// Whether the search met a proper subgroup of finite index.
    pub(super) has_actions: bool,
}

impl Learnt {
    /// The certificate is of this one question.
    pub(in crate::portfolio) fn new(
        structure: &Structure,
        asked: Question,
        certificate: Certified,
    ) -> Learnt {
        let question = show_question(structure, &asked);
        let answer = &certificate.theorems()[0].answer;
        let text = sentence(&asked, &question, answer);
        Learnt { question, answer: answer.to_string(), text, certificate, asked }
    }

    pub(super) fn theorem_answer(&self) -> &Answer {
        &self.certificate.theorems()[0].answer
    }

    /// The N, if it says that the order is at least N.
    pub fn least_order(&self) -> Option<&BigUint> {
        match (&self.asked, self.theorem_answer()) {
            (Question::OrderAtLeast(least), Answer::Yes) => Some(least.0.magnitude()),
            _ => None,
        }
    }

    /// Whether it shows that the group is infinite.
    pub(super) fn shows_infinite(&self) -> bool {
        match self.theorem_answer() {
            Answer::Invariants(all) => all.contains(&BigUint::ZERO),
            answer => *answer == Answer::Infinite,
        }
    }
}

impl Outcome {
    /// The best lower bound on the order that was learnt, as a question whose answer is yes, with the
    /// argument that the checker has accepted for it.
    pub(crate) fn order_bound(&self) -> Result<Option<(Question, Argument)>, Stop> {
        let Some(learnt) = self.learnt.iter().find(|learnt| learnt.least_order().is_some()) else {
            return Ok(None);
        };
        let proof = learnt.certificate.decode()?.proofs.pop();
        Ok(proof.map(|proof| (learnt.asked.clone(), proof.argument)))
    }
}

pub(in crate::portfolio) fn at_least(order: BigUint) -> Question {
    Question::OrderAtLeast(Int(order.into()))
}

fn sentence(asked: &Question, question: &str, answer: &Answer) -> String {
    let value = clip(&answer.to_string(), MAX_CHARACTERS);
    let subject = question.split_once(' ').map_or("", |(_, subject)| subject);
    match (asked, answer) {
        (_, Answer::Invariants(all)) if all.is_empty() => {
            "the abelianisation is trivial, so the group is perfect".into()
        }
        (_, Answer::Invariants(all)) if all.contains(&BigUint::ZERO) => {
            format!("the abelian invariants are {value}, so the group is infinite")
        }
        (_, Answer::Invariants(_)) => format!("the abelian invariants are {value}"),
        (Question::OrderAtLeast(least), Answer::Yes) => {
            format!("the order is at least {}", least.0)
        }
        (Question::OrderAtLeast(least), _) => format!("the order is at most {}", &least.0 - 1),
        (Question::Order, _) => format!("the order of the group is {value}"),
        (Question::Index(_), _) => format!("the index of {subject} is {value}"),
        (Question::ElementOrder(_) | Question::SubgroupOrder(_), _) => {
            format!("the order of {subject} is {value}")
        }
        (_, Answer::Yes) => format!("{question} holds"),
        _ => format!("{question} does not hold"),
    }
}
