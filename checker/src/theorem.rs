//! What a check gives.

use crate::error::Result;
use crate::glosses;
use crate::list::List;
use crate::text::Text;
use dehn_format::v2::Question;
use num_bigint::BigUint;
use std::fmt;

/// The answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    Yes,
    No,
    Infinite,
    /// An order or an index.
    Order(BigUint),
    /// Abelian invariants: each divides the next, none is 1, and 0 stands for Z.
    Invariants(Vec<BigUint>),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Answer::Yes => f.write_str("yes"),
            Answer::No => f.write_str("no"),
            Answer::Infinite => f.write_str("infinite"),
            Answer::Order(order) => write!(f, "{order}"),
            Answer::Invariants(invariants) => match invariants.split_first() {
                None => f.write_str("1"),
                Some((first, rest)) => {
                    write!(f, "{first}")?;
                    rest.iter().try_for_each(|invariant| write!(f, " {invariant}"))
                }
            },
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

/// What a proof shows about one question.
pub struct Verdict {
    pub answer: Answer,
    pub area: Option<BigUint>,
}

impl Verdict {
    /// The statement is the text of this question.
    pub fn into_theorem(self, question: &Question, statement: Text) -> Result<Theorem> {
        let Verdict { answer, area } = self;
        let meaning = glosses::meaning(question, &answer);
        Ok(Theorem { statement: statement.into_string()?, answer, area, meaning })
    }

    pub fn without_areas(answers: List<Answer>) -> Result<List<Verdict>> {
        List::of(answers.into_iter().map(|answer| Verdict { answer, area: None }))
    }
}
