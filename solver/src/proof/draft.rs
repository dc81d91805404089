//! A derivation in a group that is being shrunk.

use super::restate::bytes;
use super::trim::references;
use super::{Builder, Fact, Facts};
use crate::algebra::{Syllable, Word};
use crate::budget::{Budget, Stop};
use dehn_format::{Derivation, Step};

pub(super) const TICKS_PER_SYLLABLE: u64 = 50;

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

    pub(super) fn evaluate(&mut self, budget: &mut Budget) -> Result<Facts, Stop> {
        let roots: Vec<Word> = self.builder.derivation().roots.iter().map(Word::load).collect();
        let mut facts = Facts::new(self.builder.generators(), self.relators.clone(), &roots);
        let mut held = 0;
        for step in self.builder.steps_mut() {
            let cited = references(step).0.into_iter().map(|number| Fact::new(*number));
            let read: usize = cited.map(|fact| facts.word(fact).syllables().len()).sum();
            budget.spend(TICKS_PER_SYLLABLE * (read + bytes(step)) as u64)?;
            let fact = facts.replay(step)?;
            let written = facts.word(fact).syllables().len();
            budget.spend(TICKS_PER_SYLLABLE * written as u64)?;
            held += (written + bytes(step)) * size_of::<Syllable>();
            budget.hold(held)?;
        }
        Ok(facts)
    }
}
