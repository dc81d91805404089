//! Many equalities from one system: what does not depend on a question is checked once.
//!
//! There is no rule here. Each call gives what `check` gives for the whole certificate, and a
//! rejection names its place in that certificate.

use crate::budget::{Limits, lasting, metered, poll};
use crate::error::{Error, Result, unsuited, within};
use crate::facts::Facts;
use crate::index::Index;
use crate::statement::{Printer, Setting};
use crate::theorem::{Theorem, Verdict};
use crate::{conclusions, rewriting};
use dehn_format::v2::{Op, Question, Rewrite, Structure, System, Word};

/// A convergent rewriting system for a group, monoid or semigroup, checked once for many questions.
///
/// The limits of a call bound what that call adds, and not what is kept from earlier ones. A call
/// that fails does no harm to later ones.
pub struct CheckedSystem<'a> {
    printer: Printer<'a>,
    index: Index,
    /// No question adds to these, though it may be the first to cite the fact of a relation.
    facts: Facts<'a>,
    /// How many steps the derivation has.
    steps: usize,
}

impl<'a> CheckedSystem<'a> {
    /// Checks all that does not depend on a question. Rejects a system without facts, and a theory.
    ///
    /// `stop` is as in [`check_until`](crate::check_until), and serves this call only. Only
    /// this call uses more than one thread.
    pub fn new(
        structure: &'a Structure,
        system: &'a System,
        limits: Limits,
        stop: impl Fn() -> bool + 'static,
    ) -> Result<Self, Error> {
        metered(limits, Some(lasting(stop)), || {
            poll()?;
            let printer = within("statement", Printer::new(structure))?;
            within("proof 0", Self::check(printer, system))
        })
    }

    fn check(printer: Printer<'a>, system: &'a System) -> Result<Self> {
        let Setting::Words(presented) = printer.setting() else { return unsuited() };
        let (index, facts) = rewriting::check_system(presented, system, Ok)?;
        let steps = system.facts.as_ref().map_or(0, |(derivation, _)| derivation.steps.len());
        Ok(CheckedSystem { printer, index, facts: rewriting::derived(facts)?, steps })
    }

    /// The no. The question must be `Equal`.
    pub fn unequal(&mut self, question: &Question, limits: Limits) -> Result<Theorem, Error> {
        self.answer(question, limits, |this, left, right| {
            let answer = within("claim 0", rewriting::unequal(&this.index, left, right))?;
            Ok(Verdict { answer, area: None })
        })
    }

    /// The yes, by the step `Path(start, rewrites)`. The question must be `Equal`.
    pub fn equal(
        &mut self,
        question: &Question,
        start: &Word,
        rewrites: &[Rewrite],
        limits: Limits,
    ) -> Result<Theorem, Error> {
        self.answer(question, limits, |CheckedSystem { facts, steps, .. }, left, right| {
            let fact = within(format_args!("step {steps}"), facts.path(start, rewrites))?;
            let area = within("claim 0", conclusions::equal(facts, left, right, || Ok(&fact)))?;
            conclusions::yes(&area)
        })
    }

    /// Checks the question, and only then lets `prove` see its two sides.
    fn answer(
        &mut self,
        question: &Question,
        limits: Limits,
        prove: impl FnOnce(&Self, &[Op], &[Op]) -> Result<Verdict>,
    ) -> Result<Theorem, Error> {
        metered(limits, None, || {
            let statement = within("question 0", self.printer.problem(question))?;
            let verdict = match question {
                Question::Equal(left, right) => prove(self, left, right),
                _ => within("claim 0", unsuited()),
            };
            within("proof 0", verdict)?.into_theorem(question, statement)
        })
    }
}
