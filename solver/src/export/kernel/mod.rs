//! Proofs for the checker in `bindings/lean`, which Lean's kernel runs.
//!
//! The tactic reads them as the text that `write` gives, and the Lean export prints them as terms.

mod argument;
mod encoder;
mod group;
mod monoid;
mod script;

use super::allowance::Allowance;
use super::assistant::Derived;
use super::error::{ExportError, Result};
use super::subject::ExportSubject;
use crate::syntax::symbolic::{Exponent, Tree};
use dehn_format::v2::{Argument, Question, Structure};
use encoder::Encoder;
pub(super) use script::{Lemma, Pair, Rule, Script};

impl<'a> Derived<'a> {
    /// The equality at this place of an argument's questions, if the argument is a derivation.
    fn equality(
        structure: &'a Structure,
        question: &'a Question,
        argument: &'a Argument,
        place: usize,
    ) -> Option<Derived<'a>> {
        let (Structure::Group(presentation) | Structure::Monoid(presentation)) = structure else {
            return None;
        };
        let (Argument::Facts(derivation, conclusions), Question::Equal(..)) = (argument, question)
        else {
            return None;
        };
        let conclusion = conclusions.get(place)?;
        Some(Derived { structure, presentation, question, derivation, conclusion })
    }

    pub(super) fn script(&self, allowance: &Allowance) -> Result<Script> {
        match self.structure {
            Structure::Group(_) => group::script(self, allowance),
            _ => monoid::script(self, allowance),
        }
    }
}

/// The first equality that holds, as the tactic reads it.
pub(super) fn write(subject: &ExportSubject) -> Result<String> {
    let structure = &subject.certificate.structure;
    let proofs = subject.proofs();
    let questions =
        proofs.iter().flat_map(|(argument, all)| all.iter().map(move |a| (argument, a)));
    let equalities = questions.filter_map(|(argument, asked)| {
        Some((asked.number, Derived::equality(structure, asked.question, argument, asked.place)?))
    });
    let refusal = ExportError::Inapplicable { format: "kernel", what: "an equality that holds" };
    let (number, derived) = equalities.min_by_key(|(number, _)| *number).ok_or(refusal)?;
    subject.revisit(number)?;
    let mut encoder = Encoder::new(&subject.allowance);
    match &subject.original {
        Some(original) => argument::symbolic(&mut encoder, original, number, &derived)?,
        None => argument::plain(&mut encoder, &derived)?,
    }
    Ok(encoder.finish())
}

/// The factors of a product, a conjugate or a commutator, each with whether it is inverted.
/// A letter and a power have none.
pub(super) fn factors(tree: &Tree) -> Vec<(&Tree, bool)> {
    match tree {
        Tree::Letter(_) | Tree::Power(..) => Vec::new(),
        Tree::Product(factors) => factors.iter().map(|factor| (factor, false)).collect(),
        Tree::Conjugate(u, v) => vec![(v, true), (u, false), (v, false)],
        Tree::Commutator(u, v) => vec![(u, true), (v, true), (u, false), (v, false)],
    }
}

/// The exponent of a power in a statement that the checker has read, which is a number.
pub(super) fn numeral(exponent: &Exponent) -> Result<&num_bigint::BigInt> {
    match exponent {
        Exponent::Number(n) => Ok(n),
        _ => Err(ExportError::Inconsistent("a statement has a symbolic exponent")),
    }
}
