//! A derivation in a group, evaluated as it is built, so that each fact's word and area are known.

use super::builder::area;
use super::{Builder, Consequence, Cursor, Fact, Triple};
use crate::algebra::{Generator, MAX_LENGTH, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Derivation, Presentation, Rewrite, Step};
use num_bigint::BigUint;
use num_traits::One;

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

    pub(crate) fn of(group: &Presentation, reader: &Reader) -> Result<Facts, Stop> {
        Ok(Facts::new(group.generators.len() as u32, reader.relators(group)?, reader.roots()))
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

    /// What a letter stands for, unless it is a generator of the presentation.
    pub(crate) fn body(&self, letter: Generator) -> Option<&Word> {
        self.builder.definition(letter).map(|(body, _)| body)
    }

    /// A new fact, ∏ (gᵢ rᵢ)^nᵢ · (∏ gᵢ^nᵢ)⁻¹.
    pub(crate) fn triples(&mut self, triples: &[Triple]) -> Result<Fact, Stop> {
        let word = self.eval(triples)?;
        Ok(self.record(Step::Triples(triples.iter().map(Triple::store).collect()), word))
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

    /// Adds a step of a derivation that the checker has accepted.
    pub(crate) fn replay(&mut self, step: &Step) -> Result<Fact, Stop> {
        let word = match step {
            Step::Triples(all) => self.eval(&all.iter().map(Triple::load).collect::<Vec<_>>())?,
            Step::Path(start, rewrites) => self.follow(&Word::load(start), rewrites)?,
            Step::Definition(body) => defining(self.builder.next_letter(), &Word::load(body)),
        };
        Ok(self.record(step.clone(), word))
    }

    /// The derivation of just the cited facts, which are renumbered in place.
    pub(crate) fn derivation<'a>(
        &self,
        cited: impl IntoIterator<Item = &'a mut Fact>,
    ) -> Derivation {
        self.builder.trimmed(cited)
    }

    /// Hughes's Eval.
    fn eval(&self, triples: &[Triple]) -> Result<Word, Stop> {
        let mut with = Word::one();
        let mut without = Word::one();
        for Triple { word, count, fact, inverse } in triples {
            if count.is_one() {
                with.append(word);
                with.append(&self.word(*fact).inverse_if(*inverse));
                without.append(word);
            } else {
                with.append(&(word * &self.word(*fact).inverse_if(*inverse)).power(count)?);
                without.append(&word.power(count)?);
            }
            if with.syllables().len().max(without.syllables().len()) > MAX_LENGTH {
                return Err(Stop::TooLong);
            }
        }
        with.append_inverse(&without);
        Ok(with)
    }

    /// start · end⁻¹ of a rewrite path.
    fn follow(&self, start: &Word, rewrites: &[Rewrite]) -> Result<Word, Stop> {
        let mut cursor = Cursor::new(start.spell()?);
        for rewrite in rewrites {
            cursor.apply(rewrite, &self.word(Fact::new(rewrite.fact)).spell()?);
        }
        Ok(start.over(&Word::from_letters(&cursor.word())))
    }

    fn record(&mut self, step: Step, word: Word) -> Fact {
        self.words.push(word);
        self.areas.push(area(&step, &self.areas));
        self.builder.push(step)
    }
}

/// The fact of a definition.
fn defining(letter: Generator, body: &Word) -> Word {
    &Word::syllable(letter, -1) * body
}
