//! A problem about an equational theory, in flat terms.

use super::lemma::{LemmaOrigin, TermLemma};
use super::signature::SearchSignature;
use super::term::{FlatTerm, MAX_SIZE, TermCell};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Equation, Question, Symbol};
use std::ops::Range;

const TICKS_PER_NODE: u64 = 40;

/// Each equation has its variables numbered by first occurrence.
pub(super) struct FlatTheory {
    pub(super) signature: SearchSignature,
    pub(super) axioms: Vec<[FlatTerm; 2]>,
    /// Some of the problem's questions, numbered from 0.
    pub(super) questions: Vec<FlatQuestion>,
    /// The problem's number for the first of them.
    pub(super) first_question: usize,
    pub(super) bytes: usize,
}

pub(super) enum FlatQuestion {
    Follows(Vec<[FlatTerm; 2]>),
    Convergent,
    /// A goal has a term of more than `MAX_SIZE` cells.
    TooLarge,
}

impl FlatTheory {
    pub(super) fn new(
        symbols: &[Symbol],
        axioms: &[Equation],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        FlatTheory::with_questions(symbols, axioms, &[], 0..0, budget)
    }

    pub(super) fn with_questions(
        symbols: &[Symbol],
        axioms: &[Equation],
        questions: &[Question],
        chosen: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut theory = FlatTheory {
            signature: SearchSignature::new(symbols, chosen.len()),
            axioms: Vec::new(),
            questions: Vec::new(),
            first_question: chosen.start,
            bytes: 0,
        };
        theory.axioms = theory.read(axioms, budget)?;
        let is_large = |(left, right): &Equation| left.len().max(right.len()) > MAX_SIZE;
        for question in &questions[chosen] {
            let question = match question {
                Question::Follows(goals) if goals.iter().any(is_large) => FlatQuestion::TooLarge,
                Question::Follows(goals) => FlatQuestion::Follows(theory.read(goals, budget)?),
                _ => FlatQuestion::Convergent,
            };
            theory.questions.push(question);
        }
        Ok(theory)
    }

    fn read(
        &mut self,
        equations: &[Equation],
        budget: &mut Budget,
    ) -> Result<Vec<[FlatTerm; 2]>, Stop> {
        let nodes = |(left, right): &Equation| left.len() + right.len();
        self.bytes += equations.len() * size_of::<[FlatTerm; 2]>();
        self.bytes += equations.iter().map(nodes).sum::<usize>() * size_of::<TermCell>();
        budget.hold(self.bytes)?;
        let read = |equation| {
            budget.spend(TICKS_PER_NODE * nodes(equation) as u64)?;
            self.signature.read(equation)
        };
        equations.iter().map(read).collect()
    }

    /// The problem's number for one of these questions.
    pub(super) fn number(&self, question: usize) -> usize {
        self.first_question + question
    }

    pub(super) fn goals(&self, question: usize) -> &[[FlatTerm; 2]] {
        match &self.questions[question] {
            FlatQuestion::Follows(goals) => goals,
            FlatQuestion::Convergent | FlatQuestion::TooLarge => &[],
        }
    }

    pub(super) fn axiom_lemmas(&self) -> Vec<TermLemma> {
        let axioms = self.axioms.iter().zip(0..);
        axioms
            .map(|([left, right], n)| TermLemma::given(left, right, LemmaOrigin::Axiom(n)))
            .collect()
    }
}
