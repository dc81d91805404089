//! Facts as lists of triples, never evaluated: the engine knows each word by construction.
//!
//! A proof that a word w may be rewritten to v is a consequence P of the relators with v = P·w.
//! So rewriting a subword is inserting its P just before it, and a proof about w is w itself with
//! facts inserted. This is Hughes's semidirect product (section 3.3), in run-length form.

use super::meter::Meter;
use crate::algebra::Word;
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Fact, Triple};
use dehn_format::{Derivation, Step};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use rustc_hash::FxHashMap;

/// The rule that letter^exponent may become `image`.
#[derive(Clone)]
pub(super) struct Replacement {
    pub(super) exponent: BigInt,
    pub(super) image: Word,
    /// The word letter^-exponent · image.
    pub(super) proof: Consequence,
}

impl Replacement {
    /// Solves a relator for the syllable at this place.
    pub(super) fn solve(relator: &Word, proof: Consequence, place: usize) -> Self {
        let syllables = relator.syllables();
        let through: Word = syllables[..=place].iter().cloned().collect();
        let others: Word =
            syllables[place + 1..].iter().chain(&syllables[..place]).cloned().collect();
        Replacement {
            exponent: syllables[place].1.clone(),
            image: others.inverse(),
            proof: proof.inverse().conjugate(&through.inverse()),
        }
    }
}

enum Lemma {
    Triples(Vec<Triple>),
    Definition(Word),
}

/// The steps of one derivation.
pub(super) struct Lemmas {
    /// The fact of the first step.
    first: Fact,
    steps: Vec<Lemma>,
    named: FxHashMap<Consequence, Fact>,
}

impl Lemmas {
    /// After this many relators and roots.
    pub(super) fn new(given: usize) -> Self {
        Lemmas { first: given as Fact + 1, steps: Vec::new(), named: FxHashMap::default() }
    }

    /// The triples of a fact, unless it is given or a definition.
    pub(super) fn triples(&self, fact: Fact) -> Option<&[Triple]> {
        match &self.steps[fact.checked_sub(self.first)? as usize] {
            Lemma::Triples(triples) => Some(triples),
            Lemma::Definition(_) => None,
        }
    }

    /// Defines the next letter.
    pub(super) fn define(&mut self, body: Word) -> Fact {
        self.push(Lemma::Definition(body))
    }

    /// A fact that is exactly this consequence.
    pub(super) fn fact(&mut self, consequence: &Consequence) -> Fact {
        let Consequence { by, fact, inverse } = consequence;
        if consequence.is_empty() || (by.is_one() && !inverse) {
            return *fact;
        }
        if let Some(fact) = self.named.get(consequence) {
            return *fact;
        }
        let fact = self.push(Lemma::Triples(vec![Triple::once(by.clone(), *fact, *inverse)]));
        self.named.insert(consequence.clone(), fact);
        fact
    }

    pub(super) fn product<'a>(
        &mut self,
        factors: impl IntoIterator<Item = &'a Consequence>,
        meter: &mut Meter,
    ) -> Result<Consequence, Stop> {
        let mut chain = Chain::default();
        factors.into_iter().for_each(|factor| chain.insert(factor));
        self.close(chain, meter)
    }

    /// Reads base^count into the chain, with the consequence inserted after each base.
    pub(super) fn power(
        &mut self,
        chain: &mut Chain,
        base: Word,
        count: BigInt,
        after: &Consequence,
    ) {
        if count.bits() <= 1 {
            return chain.few(&base, count.sign(), after);
        }
        let fact = self.fact(&Consequence { inverse: false, ..after.clone() });
        chain.triple(Triple { word: base, count, fact, inverse: after.inverse });
    }

    /// The P such that the chain's word with its insertions is P times the word without.
    pub(super) fn close(&mut self, chain: Chain, meter: &mut Meter) -> Result<Consequence, Stop> {
        let mut triples = chain.into_triples();
        triples.iter().try_for_each(|triple| meter.keep(&triple.word))?;
        Ok(match &mut triples[..] {
            [] => Consequence::default(),
            [Triple { word, count, fact, inverse }] if count.is_one() => {
                Consequence { by: std::mem::take(word), fact: *fact, inverse: *inverse }
            }
            _ => Consequence::of(self.push(Lemma::Triples(triples))),
        })
    }

    /// Applies the rules once to each syllable, as often as its exponent allows.
    pub(super) fn replace<'r>(
        &mut self,
        word: &Word,
        rule: impl Fn(u32) -> Option<&'r Replacement>,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        meter.pass(word)?;
        let (mut result, mut chain) = (Word::one(), Chain::default());
        for (letter, exponent) in word.syllables() {
            let mut rest = exponent.clone();
            if let Some(rule) = rule(*letter) {
                let count;
                meter.multiply(exponent, &rule.exponent)?;
                (count, rest) = exponent.div_rem(&rule.exponent);
                meter.append_power(&mut result, &rule.image, &count)?;
                let base = Word::syllable(*letter, rule.exponent.clone());
                self.power(&mut chain, base, count, &rule.proof);
            }
            chain.syllable(*letter, rest.clone());
            result.push(*letter, rest);
        }
        Ok((result, self.close(chain, meter)?))
    }

    /// All the steps, whether needed or not.
    pub(super) fn derivation(&self, roots: &[Word]) -> Derivation {
        let step = |lemma: &Lemma| match lemma {
            Lemma::Triples(triples) => Step::Triples(triples.iter().map(Triple::store).collect()),
            Lemma::Definition(body) => Step::Definition(body.store()),
        };
        Derivation {
            roots: roots.iter().map(Word::store).collect(),
            steps: self.steps.iter().map(step).collect(),
        }
    }

    /// The bits of the largest count or exponent in any lemma.
    pub(super) fn widest(&self) -> u64 {
        let facts = self.first..self.first + self.steps.len() as Fact;
        let triples = facts.filter_map(|fact| self.triples(fact)).flatten();
        let numbers = triples.flat_map(|triple| {
            triple.word.syllables().iter().map(|(_, exponent)| exponent).chain([&triple.count])
        });
        numbers.map(BigInt::bits).max().unwrap_or(0)
    }

    fn push(&mut self, lemma: Lemma) -> Fact {
        self.steps.push(lemma);
        self.first + self.steps.len() as Fact - 1
    }
}
