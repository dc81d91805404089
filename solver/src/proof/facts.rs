//! A derivation in a group, evaluated as it is built, so that each fact's word and area are known.

use super::builder::area;
use super::{Builder, Consequence, Fact, Triple};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Derivation, Step};
use num_bigint::BigUint;

/// A `Builder`, and the value of each of its facts.
#[derive(Clone, Debug)]
pub(crate) struct Facts {
    builder: Builder,
    words: Vec<Word>,
    areas: Vec<BigUint>,
}

impl Facts {
    pub(crate) fn new(generators: u32, relators: Vec<Word>, roots: &[Word]) -> Facts {
        let builder = Builder::new(generators, relators.len(), roots);
        let definitions =
            Generator::after(generators).zip(roots).map(|(d, body)| defining(d, body));
        let words = [Word::one()].into_iter().chain(relators).chain(definitions).collect();
        Facts { words, areas: builder.areas(), builder }
    }

    pub(crate) fn word(&self, fact: Fact) -> &Word {
        &self.words[fact]
    }

    pub(crate) fn area(&self, fact: Fact) -> &BigUint {
        &self.areas[fact]
    }

    /// The step that made a fact, unless it is the empty word, a relator or a root.
    pub(crate) fn step(&self, fact: Fact) -> Option<&Step> {
        self.builder.step(fact)
    }

    /// The facts that steps give.
    pub(crate) fn derived(&self) -> impl Iterator<Item = Fact> + use<> {
        self.builder.derived()
    }

    /// For a root or defined letter d, its body and the fact d⁻¹ · body.
    pub(crate) fn definition(&self, letter: Generator) -> Option<(&Word, Fact)> {
        self.builder.definition(letter)
    }

    /// What a letter stands for, unless it is a generator of the presentation.
    pub(crate) fn body(&self, letter: Generator) -> Option<&Word> {
        self.definition(letter).map(|(body, _)| body)
    }

    /// A new fact, ∏ (gᵢ rᵢ)^nᵢ · (∏ gᵢ^nᵢ)⁻¹.
    pub(crate) fn triples(&mut self, triples: &[Triple]) -> Result<Fact, Stop> {
        let step = Step::Triples(triples.iter().map(Triple::store).collect());
        self.replay(&step, &mut Meter::new(&mut Budget::unlimited()))
    }

    /// The product of these conjugates. A lone fact is its own product.
    pub(crate) fn conjugates(&mut self, factors: &[Consequence]) -> Result<Fact, Stop> {
        let counted = factors.iter().filter(|factor| !self.word(factor.fact).is_one());
        match &Triple::product(counted)[..] {
            [] => Ok(Fact::EMPTY),
            [Triple { word, fact, inverse: false, .. }] if word.is_one() => Ok(*fact),
            triples => self.triples(triples),
        }
    }

    /// The derivation of just the cited facts, which are renumbered in place.
    pub(crate) fn derivation<'a>(
        &self,
        cited: impl IntoIterator<Item = &'a mut Fact>,
    ) -> Derivation {
        self.builder.trimmed(cited)
    }

    pub(super) fn next_letter(&self) -> Generator {
        self.builder.next_letter()
    }

    pub(super) fn record(&mut self, step: Step, word: Word) -> Fact {
        self.words.push(word);
        self.areas.push(area(&step, &self.areas));
        self.builder.push(step)
    }
}

/// The fact of a definition.
pub(super) fn defining(letter: Generator, body: &Word) -> Word {
    &Word::syllable(letter, -1) * body
}
