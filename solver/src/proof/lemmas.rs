//! Lemmas in a group, from rewritings of words.
//!
//! A proof that a word w may be rewritten to v is a consequence P of the relators with v = P·w.
//! So rewriting a subword is inserting its P just before it, and a proof about w is w itself with
//! facts inserted. This is Hughes's semidirect product (section 3.3), in run-length form.

use super::{Builder, Chain, Consequence, Triple};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

/// The rule that generator^exponent may become `image`.
#[derive(Clone)]
pub(crate) struct Replacement {
    pub(crate) exponent: BigInt,
    pub(crate) image: Word,
    /// The word generator^-exponent · image.
    pub(crate) proof: Consequence,
}

impl Replacement {
    /// What the generator equals, where the exponent is ±1.
    pub(crate) fn value(&self) -> Word {
        self.image.inverse_if(self.exponent.is_negative())
    }

    /// Solves a relator for the syllable at this place.
    pub(crate) fn solve(relator: &Word, proof: Consequence, place: usize) -> Self {
        let syllables = relator.syllables();
        let through: Word = syllables[..=place].iter().cloned().collect();
        let others: Word =
            syllables[place + 1..].iter().chain(&syllables[..place]).cloned().collect();
        Replacement {
            exponent: syllables[place].1.clone(),
            image: others.inverse(),
            proof: proof.inverse().left_conjugate(&through.inverse()),
        }
    }
}

impl Builder {
    pub(crate) fn product<'a>(
        &mut self,
        factors: impl IntoIterator<Item = &'a Consequence>,
        meter: &mut Meter,
    ) -> Result<Consequence, Stop> {
        let mut chain = Chain::default();
        factors.into_iter().for_each(|factor| chain.insert(factor));
        self.close(chain, meter)
    }

    /// Reads base^count into the chain, with the consequence inserted after each base.
    pub(crate) fn power(
        &mut self,
        chain: &mut Chain,
        base: Word,
        count: BigInt,
        after: &Consequence,
    ) {
        if count.bits() <= 1 {
            return chain.unit_power(&base, count.sign(), after);
        }
        let fact = self.fact(&Consequence { inverse: false, ..after.clone() });
        chain.triple(Triple { word: base, count, fact, inverse: after.inverse });
    }

    /// The P such that the chain's word with its insertions is P times the word without.
    pub(crate) fn close(&mut self, chain: Chain, meter: &mut Meter) -> Result<Consequence, Stop> {
        let mut triples = chain.into_triples();
        triples.iter().try_for_each(|triple| meter.keep(&triple.word))?;
        Ok(match &mut triples[..] {
            [] => Consequence::default(),
            [Triple { word, count, fact, inverse }] if count.is_one() => {
                Consequence { by: std::mem::take(word), fact: *fact, inverse: *inverse }
            }
            _ => Consequence::of(self.triples(&triples)),
        })
    }

    /// Rewrites the word in the first `generators` alone, by the definitions of the other letters.
    pub(crate) fn unfold(
        &mut self,
        word: &Word,
        generators: u32,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        let mut word = word.clone();
        let mut rewritings = Vec::new();
        while !word.is_within(generators) {
            let mut rules = FxHashMap::default();
            for (letter, _) in word.syllables().iter().filter(|(x, _)| !x.is_below(generators)) {
                let (body, fact) = self
                    .definition(*letter)
                    .ok_or_else(|| Stop::gave_up("a letter is undefined"))?;
                let rule = || Replacement {
                    exponent: BigInt::one(),
                    image: body.clone(),
                    proof: Consequence::of(fact),
                };
                rules.entry(*letter).or_insert_with(rule);
            }
            let rewriting;
            (word, rewriting) = self.replace(&word, |x| rules.get(&x), meter)?;
            rewritings.push(rewriting);
        }
        Ok((word, self.product(rewritings.iter().rev(), meter)?))
    }

    /// Applies the rules once to each syllable, as often as its exponent allows.
    pub(crate) fn replace<'r>(
        &mut self,
        word: &Word,
        rule: impl Fn(Generator) -> Option<&'r Replacement>,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        meter.pass(word)?;
        let mut result = Word::one();
        let mut chain = Chain::default();
        for (generator, exponent) in word.syllables() {
            let mut rest = exponent.clone();
            if let Some(rule) = rule(*generator) {
                let count;
                meter.multiply(exponent, &rule.exponent)?;
                (count, rest) = exponent.div_rem(&rule.exponent);
                meter.append_power(&mut result, &rule.image, &count)?;
                let base = Word::syllable(*generator, rule.exponent.clone());
                self.power(&mut chain, base, count, &rule.proof);
            }
            chain.syllable(*generator, rest.clone());
            result.push(*generator, rest);
        }
        Ok((result, self.close(chain, meter)?))
    }
}
