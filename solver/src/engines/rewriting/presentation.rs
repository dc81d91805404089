//! A model's presentation as strings of symbols.

use crate::algebra::{MAX_LENGTH, Meter, Symbol, Symbols, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model, WordPresentation};
use crate::proof::{Builder, Consequence, Fact};
use std::sync::Arc;

const TICKS_PER_LETTER: u64 = 5;

pub(super) struct StringPresentation<'a> {
    pub(super) is_group: bool,
    pub(super) generators: u32,
    /// In a group, each is a relator and the empty word.
    pub(super) relations: &'a [(Word, Word)],
    /// For each generator, whether a question mentions it.
    pub(super) is_asked: Vec<bool>,
    /// With only the steps that give the facts of the relations.
    pub(super) builder: Builder,
    pub(super) relation_facts: Vec<Fact>,
    /// It has the roots of the goals too.
    reading: &'a WordPresentation,
    root_lengths: Vec<u64>,
}

/// The presentation that is completed. Where it can, it leaves out the questions' roots, so that
/// one system serves every question.
pub(super) fn completed<'a>(model: &'a Model) -> &'a Arc<WordPresentation> {
    if model.base.roots.is_empty() { &model.base } else { &model.presentation }
}

impl<'a> StringPresentation<'a> {
    pub(super) fn new(model: &'a Model, budget: &mut Budget) -> Result<Self, Stop> {
        let reading = &*model.presentation;
        let WordPresentation { generators, is_group, ref relations, .. } = **completed(model);
        budget.spend(TICKS_PER_LETTER * model.syllables() as u64)?;
        // A monoid's proofs have no roots, so there its powers are written out.
        let roots = if is_group { &reading.roots[..] } else { &[] };
        let mut strings = StringPresentation {
            is_group,
            generators,
            relations,
            is_asked: asked_generators(model),
            builder: Builder::new(generators, relations.len(), roots),
            relation_facts: Fact::relators(relations.len()).collect(),
            reading,
            root_lengths: reading.root_lengths(),
        };
        if !roots.is_empty() && model.base.roots.is_empty() {
            strings.unfold_relators(&mut Meter::new(budget))?;
        }
        Ok(strings)
    }

    /// A presentation that the solver has made itself, without roots.
    pub(super) fn plain(reading: &'a WordPresentation) -> Self {
        let WordPresentation { generators, is_group, ref relations, .. } = *reading;
        StringPresentation {
            is_group,
            generators,
            relations,
            is_asked: vec![true; generators as usize],
            builder: Builder::new(generators, relations.len(), &[]),
            relation_facts: Fact::relators(relations.len()).collect(),
            reading,
            root_lengths: Vec::new(),
        }
    }

    /// The checker folds the relators' powers into the questions' roots, so they are unfolded again.
    fn unfold_relators(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        for (fact, folded) in self.relation_facts.iter_mut().zip(self.reading.relators()) {
            let (_, unfolding) = self.builder.unfold(folded, self.generators, meter)?;
            let plain = self.builder.product([&unfolding, &Consequence::of(*fact)], meter)?;
            *fact = self.builder.fact(&plain);
        }
        Ok(())
    }

    pub(super) fn symbols(&self) -> u32 {
        self.generators * if self.is_group { 2 } else { 1 }
    }

    /// How many symbols have inverses. They come first.
    pub(super) fn invertible(&self) -> u32 {
        if self.is_group { self.symbols() } else { 0 }
    }

    /// The symbol that stands for a subgroup, at the start of a coset.
    pub(super) fn marker(&self) -> Symbol {
        Symbol::new(self.symbols())
    }

    /// Whether words are equal just when they read alike.
    pub(super) fn is_free(&self) -> bool {
        self.relations.is_empty() && self.reading.roots.is_empty()
    }

    /// The number of letters once the roots are written out, or `u64::MAX` if that is more.
    pub(super) fn length(&self, word: &Word) -> u64 {
        self.reading.length(word, &self.root_lengths)
    }

    /// The symbols of a word, with any roots written out.
    pub(super) fn spell(&self, word: &Word, budget: &mut Budget) -> Result<Vec<Symbol>, Stop> {
        let letters = match word.is_within(self.generators) {
            true => word.spell()?,
            false => self.reading.spell(word, 2 * MAX_LENGTH).ok_or(Stop::TooLong)?,
        };
        budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
        Ok(Symbols::of(self.is_group).string(letters))
    }

    pub(super) fn word(&self, symbols: &[Symbol]) -> Word {
        Symbols::of(self.is_group).word(symbols)
    }
}

fn asked_generators(model: &Model) -> Vec<bool> {
    let WordPresentation { generators, roots, .. } = &*model.presentation;
    let mut is_asked = vec![false; *generators as usize + roots.len()];
    let words = model.goals.iter().map(|(_, goal)| goal).flat_map(Goal::words);
    words.flat_map(Word::syllables).for_each(|(letter, _)| is_asked[*letter] = true);
    for body in roots.iter().rev() {
        if is_asked.pop() == Some(true) {
            body.syllables().iter().for_each(|(letter, _)| is_asked[*letter] = true);
        }
    }
    is_asked
}
