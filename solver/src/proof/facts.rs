//! A derivation in a group, evaluated as it is built, so that each fact's word and area are known.

use super::{Cursor, trim};
use crate::algebra::{LONGEST, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Derivation, Int, Presentation, Rewrite, Step};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// The number of a fact: 0 is the empty word, then come the relators, the roots and the steps.
pub(crate) type Fact = u32;

/// The factor (word · fact^±1)^count of Hughes's Eval.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Triple {
    pub(crate) word: Word,
    pub(crate) count: BigInt,
    pub(crate) fact: Fact,
    pub(crate) inverse: bool,
}

impl Triple {
    pub(crate) fn once(word: Word, fact: Fact, inverse: bool) -> Triple {
        Triple { word, count: BigInt::one(), fact, inverse }
    }

    pub(crate) fn load(stored: &dehn_format::Triple) -> Triple {
        let dehn_format::Triple { word, count, fact, inverse } = stored;
        Triple { word: Word::load(word), count: count.0.clone(), fact: *fact, inverse: *inverse }
    }

    pub(crate) fn store(&self) -> dehn_format::Triple {
        let Triple { word, count, fact, inverse } = self;
        let (word, count) = (word.store(), Int(count.clone()));
        dehn_format::Triple { word, count, fact: *fact, inverse: *inverse }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    generators: u32,
    relators: u32,
    /// Generators and defined letters.
    letters: u32,
    derivation: Derivation,
    words: Vec<Word>,
    areas: Vec<BigUint>,
    /// The body of each defined letter.
    bodies: Vec<Word>,
}

impl Facts {
    /// Relator i is fact i + 1, and the facts of the roots follow.
    pub(crate) fn new(generators: u32, relators: Vec<Word>, roots: &[Word]) -> Facts {
        let mut facts = Facts {
            generators,
            relators: relators.len() as u32,
            letters: generators,
            derivation: Derivation {
                roots: roots.iter().map(Word::store).collect(),
                steps: vec![],
            },
            areas: [BigUint::zero()]
                .into_iter()
                .chain(relators.iter().map(|_| One::one()))
                .collect(),
            words: [Word::one()].into_iter().chain(relators).collect(),
            bodies: Vec::new(),
        };
        for root in roots {
            facts.name(root);
        }
        facts
    }

    pub(crate) fn of(group: &Presentation, reader: &Reader) -> Result<Facts, Stop> {
        Ok(Facts::new(group.generators.len() as u32, reader.relators(group)?, reader.roots()))
    }

    pub(crate) fn word(&self, fact: Fact) -> &Word {
        &self.words[fact as usize]
    }

    pub(crate) fn area(&self, fact: Fact) -> &BigUint {
        &self.areas[fact as usize]
    }

    /// The step that made a fact, unless it is the empty word, a relator or a root.
    pub(crate) fn step(&self, fact: Fact) -> Option<&Step> {
        let given = self.words.len() - self.derivation.steps.len();
        self.derivation.steps.get((fact as usize).checked_sub(given)?)
    }

    /// What a letter stands for, unless it is a generator.
    pub(crate) fn body(&self, letter: u32) -> Option<&Word> {
        self.bodies.get(letter.checked_sub(self.generators)? as usize)
    }

    /// A new letter d, and the fact d⁻¹ · body.
    pub(crate) fn define(&mut self, body: &Word) -> (u32, Fact) {
        self.derivation.steps.push(Step::Definition(body.store()));
        self.name(body)
    }

    /// The fact ∏ (gᵢ rᵢ)^nᵢ · (∏ gᵢ^nᵢ)⁻¹.
    pub(crate) fn triples(&mut self, triples: &[Triple]) -> Result<Fact, Stop> {
        let (mut with, mut without, mut area) = (Word::one(), Word::one(), BigUint::zero());
        for Triple { word, count, fact, inverse } in triples {
            if count.is_one() {
                with.append(word);
                with.append(&self.word(*fact).inverse_if(*inverse));
                without.append(word);
            } else {
                with.append(&(word * &self.word(*fact).inverse_if(*inverse)).power(count)?);
                without.append(&word.power(count)?);
            }
            area += count.magnitude() * self.area(*fact);
            if with.syllables().len().max(without.syllables().len()) > LONGEST {
                return Err(Stop::TooLong);
            }
        }
        with.append_inverse(&without);
        self.derivation.steps.push(Step::Triples(triples.iter().map(Triple::store).collect()));
        Ok(self.record(with, area))
    }

    /// The fact ∏ gᵢ · rᵢ^±1 · gᵢ⁻¹, from the conjugators gᵢ. A lone fact is its own product.
    pub(crate) fn conjugates(&mut self, factors: &[(Word, Fact, bool)]) -> Result<Fact, Stop> {
        let mut previous = &Word::one();
        let mut triples = Vec::new();
        for (conjugator, fact, inverse) in factors {
            if !self.word(*fact).is_one() {
                triples.push(Triple::once(&previous.inverse() * conjugator, *fact, *inverse));
                previous = conjugator;
            }
        }
        match &triples[..] {
            [] => Ok(0),
            [Triple { word, fact, inverse: false, .. }] if word.is_one() => Ok(*fact),
            _ => self.triples(&triples),
        }
    }

    /// The fact start · end⁻¹ of a rewrite path.
    pub(crate) fn path(&mut self, start: &Word, rewrites: Vec<Rewrite>) -> Result<Fact, Stop> {
        let mut cursor = Cursor::new(start.spell()?);
        let mut area = BigUint::zero();
        for rewrite in &rewrites {
            cursor.apply(rewrite, &self.word(rewrite.fact).spell()?);
            area += self.area(rewrite.fact);
        }
        self.derivation.steps.push(Step::Path(start.store(), rewrites));
        Ok(self.record(start.over(&Word::from_letters(&cursor.word())), area))
    }

    /// Adds a step of a derivation that the checker has accepted.
    pub(crate) fn replay(&mut self, step: &Step) -> Result<Fact, Stop> {
        match step {
            Step::Triples(all) => self.triples(&all.iter().map(Triple::load).collect::<Vec<_>>()),
            Step::Path(start, rewrites) => self.path(&Word::load(start), rewrites.clone()),
            Step::Definition(body) => Ok(self.define(&Word::load(body)).1),
        }
    }

    /// The derivation of just the cited facts, which are renumbered in place.
    pub(crate) fn derivation<'a>(
        &self,
        cited: impl IntoIterator<Item = &'a mut Fact>,
    ) -> Derivation {
        trim(&self.derivation, self.generators, self.relators, cited)
    }

    fn name(&mut self, body: &Word) -> (u32, Fact) {
        let letter = self.letters;
        self.letters += 1;
        self.bodies.push(body.clone());
        (letter, self.record(&Word::syllable(letter, -1) * body, BigUint::zero()))
    }

    fn record(&mut self, word: Word, area: BigUint) -> Fact {
        self.words.push(word);
        self.areas.push(area);
        (self.words.len() - 1) as Fact
    }
}
