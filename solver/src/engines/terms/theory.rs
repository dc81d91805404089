//! A problem about an equational theory, in flat terms.

use super::lemma::{Lemma, Origin};
use super::signature::Signature;
use super::term::Term;
use crate::budget::{Budget, Stop};
use dehn_format::{Equation, Question, Symbol};

const TICKS_PER_NODE: u64 = 40;

/// Each equation has its variables numbered by first occurrence.
pub(super) struct Theory {
    pub(super) signature: Signature,
    pub(super) axioms: Vec<[Term; 2]>,
    /// The goals of each question, or none if it asks for a convergent system.
    pub(super) questions: Vec<Option<Vec<[Term; 2]>>>,
}

impl Theory {
    pub(super) fn new(
        symbols: &[Symbol],
        axioms: &[Equation],
        questions: &[Question],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let signature = Signature::new(symbols, questions.len());
        let mut read = |equations: &[Equation]| {
            let one = |equation: &Equation| {
                budget.spend(TICKS_PER_NODE * (equation.0.len() + equation.1.len()) as u64)?;
                signature.read(equation)
            };
            equations.iter().map(one).collect::<Result<Vec<_>, Stop>>()
        };
        let axioms = read(axioms)?;
        let goals = questions.iter().map(|question| match question {
            Question::Follows(goals) => read(goals).map(Some),
            _ => Ok(None),
        });
        let questions = goals.collect::<Result<_, _>>()?;
        Ok(Theory { signature, axioms, questions })
    }

    pub(super) fn goals(&self, question: usize) -> &[[Term; 2]] {
        self.questions[question].as_deref().unwrap_or_default()
    }

    pub(super) fn axiom_lemmas(&self) -> Vec<Lemma> {
        let axioms = self.axioms.iter().zip(0..);
        axioms.map(|([left, right], n)| Lemma::given(left, right, Origin::Axiom(n))).collect()
    }
}
