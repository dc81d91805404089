//! A derivation in a group that is being shrunk.

use super::trim::references;
use super::{Builder, Fact, Facts};
use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Derivation, Step};

/// What matters most in a proof. Only an equality or a membership has an area to show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Objective {
    Area,
    Bytes,
}

/// A derivation, and the facts of it that are wanted.
pub(super) struct Draft {
    relators: Vec<Word>,
    pub(super) objective: Objective,
    pub(super) builder: Builder,
    pub(super) cited: Vec<Fact>,
}

impl Draft {
    pub(super) fn new(
        derivation: Derivation,
        generators: u32,
        relators: Vec<Word>,
        cited: Vec<Fact>,
        objective: Objective,
    ) -> Draft {
        let builder = Builder::resume(generators, relators.len(), derivation);
        Draft { relators, objective, builder, cited }
    }

    pub(super) fn replace(&mut self, fact: Fact, step: Step) {
        if let Some(old) = self.builder.step_mut(fact) {
            *old = step;
        }
    }

    /// The facts that the step of this one cites.
    pub(super) fn citations(&mut self, fact: Fact) -> Vec<Fact> {
        let cited = self.builder.step_mut(fact).map(|step| references(step).0);
        cited.into_iter().flatten().map(|number| Fact::new(*number)).collect()
    }

    /// Drops the steps that the wanted facts do not need.
    pub(super) fn trim(&mut self) {
        let trimmed = self.builder.trimmed(&mut self.cited);
        self.builder = Builder::resume(self.builder.generators(), self.relators.len(), trimmed);
    }

    pub(super) fn evaluate(&self, budget: &mut Budget) -> Result<Facts, Stop> {
        let roots: Vec<Word> = self.builder.derivation().roots.iter().map(Word::load).collect();
        let meter = &mut Meter::new(budget);
        self.relators.iter().chain(&roots).try_for_each(|word| meter.keep(word))?;
        let mut facts = Facts::new(self.builder.generators(), self.relators.clone(), &roots);
        for step in &self.builder.derivation().steps {
            facts.replay(step, meter)?;
        }
        Ok(facts)
    }
}
