//! The judge looks for a reason why a theorem is false, and never calls a true one false.
//!
//! It is slow and plain, and shares nothing with the solver or the checker.

mod abelian;
mod enumeration;
mod groups;
mod indices;
mod models;
mod monoid;
mod quotients;
mod theories;
mod words;

#[cfg(test)]
mod tests;

use dehn_check::Answer;
use dehn_format::v2::{Argument, Question, Structure};
use monoid::{Kind, Monoid};

/// Whether the answer is certainly false. An answer to a question that has no meaning is.
///
/// The argument is read only where it is part of the claim: for rules, and for a solution.
pub fn refutes(
    structure: &Structure,
    question: &Question,
    answer: &Answer,
    argument: &Argument,
) -> bool {
    let about = |presentation, kind| {
        let monoid = Monoid::new(presentation, kind)?;
        match question {
            Question::Exists(..) | Question::Convergent => {}
            _ if kind == Kind::Group => return groups::refutes(&monoid, question, answer),
            _ => {}
        }
        words::refutes(&monoid, question, answer, argument)
    };
    let refuted = match structure {
        Structure::Group(presentation) => about(presentation, Kind::Group),
        Structure::Monoid(presentation) => about(presentation, Kind::Monoid),
        Structure::Semigroup(presentation) => about(presentation, Kind::Semigroup),
        Structure::Theory(symbols, axioms) => {
            theories::refutes(symbols, axioms, question, answer, argument)
        }
        _ => unimplemented!("the judge must learn {structure:?}"),
    };
    refuted == Some(true)
}
