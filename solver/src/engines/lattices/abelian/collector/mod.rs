//! Sorts a word by its generators, with a proof that grows with the digits of its exponents.
//!
//! A proof that w may become v is a consequence P with v = P·w. Write K(u, v) for u·v·u⁻¹·v⁻¹,
//! which is the proof that v·u may become u·v. Two triples raise K(x, y) to K(xᵐ, yⁿ).

mod powers;

use super::commutators::{Commutators, as_commutator};
use crate::algebra::{Generator, Meter, Syllable, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::proof::{Builder, Chain, Consequence, Fact};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use powers::Split;
use rustc_hash::FxHashMap;

/// A step of the derivation is built, hashed, trimmed and freed, beside the work on its words.
const TICKS_PER_STEP: u64 = 1500;

/// What a word may become, and the proof.
#[derive(Clone)]
pub(super) struct Rewritten {
    pub(super) word: Word,
    pub(super) proof: Consequence,
}

/// Rewritings one after another.
#[derive(Default)]
struct Rewritings(Chain);

impl Rewritings {
    /// Rewrites what follows the prefix.
    fn apply(&mut self, prefix: &[Syllable], proof: Consequence) {
        // The last proof is the first factor of the product, so the inverses come in order.
        self.0.insert(&proof.left_conjugate(&spelt(prefix)).inverse());
    }
}

pub(super) struct Collector<'a> {
    pub(super) builder: Builder,
    pub(super) meter: Meter<'a>,
    presentation: &'a WordPresentation,
    commutators: &'a Commutators,
    /// K(u, v), for the syllables that have met.
    swaps: FxHashMap<[Syllable; 2], Consequence>,
    /// Positive powers of defined letters, as sorted words. The first power is always there.
    powers: FxHashMap<(Generator, BigUint), Rewritten>,
    /// For a defined letter, its split, then that of its rest, and so on.
    splits: FxHashMap<Generator, Vec<Split>>,
    /// For a word, the letter that it may become.
    names: FxHashMap<Word, Rewritten>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        presentation: &'a WordPresentation,
        commutators: &'a Commutators,
        budget: &'a mut Budget,
    ) -> Result<Self, Stop> {
        let WordPresentation { generators, roots, relations, .. } = presentation;
        let mut collector = Collector {
            builder: Builder::new(*generators, relations.len(), roots),
            meter: Meter::new(budget),
            presentation,
            commutators,
            swaps: FxHashMap::default(),
            powers: FxHashMap::default(),
            splits: FxHashMap::default(),
            names: FxHashMap::default(),
        };
        Generator::after(*generators).take(roots.len()).try_for_each(|d| collector.evaluate(d))?;
        Ok(collector)
    }

    /// What the word may become so that its power is short: itself, or else a defined letter.
    pub(super) fn base(&mut self, word: &Word, exponent: &BigInt) -> Result<Rewritten, Stop> {
        self.meter.pass(word)?;
        if exponent.bits() <= 1 || word.core().1.syllables().len() <= 1 {
            return Ok(Rewritten { word: word.clone(), proof: Consequence::default() });
        }
        if let Some(name) = self.names.get(word) {
            return Ok(name.clone());
        }
        self.meter.keep(word)?;
        let (letter, fact) = self.builder.define(word);
        self.evaluate(letter)?;
        let proof = unfolding(letter, fact).inverse();
        let name = Rewritten { word: Word::generator(letter), proof };
        self.names.insert(word.clone(), name.clone());
        Ok(name)
    }

    /// The word in the generators, in order.
    pub(super) fn collect(&mut self, word: &Word) -> Result<Rewritten, Stop> {
        let mut sorted = Vec::new();
        let mut rewritings = Rewritings::default();
        for syllable in word.syllables() {
            if syllable.0.is_below(self.presentation.generators) {
                self.absorb(&mut sorted, syllable, &mut rewritings)?;
                continue;
            }
            let expanded = self.expand(syllable)?;
            rewritings.apply(&sorted, expanded.proof);
            for syllable in expanded.word.syllables() {
                self.absorb(&mut sorted, syllable, &mut rewritings)?;
            }
        }
        Ok(Rewritten { word: spelt(&sorted), proof: self.close(rewritings)? })
    }

    fn close(&mut self, rewritings: Rewritings) -> Result<Consequence, Stop> {
        self.meter.budget().spend(TICKS_PER_STEP)?;
        Ok(self.builder.close(rewritings.0, &mut self.meter)?.inverse())
    }

    /// Moves a syllable that follows the sorted ones to its place among them.
    fn absorb(
        &mut self,
        sorted: &mut Vec<Syllable>,
        syllable: &Syllable,
        rewritings: &mut Rewritings,
    ) -> Result<(), Stop> {
        let place = sorted.partition_point(|(generator, _)| *generator <= syllable.0);
        for passed in (place..sorted.len()).rev() {
            self.meter.spend(passed)?;
            rewritings.apply(&sorted[..passed], self.commutator(syllable, &sorted[passed])?);
        }
        match sorted[..place].last_mut() {
            Some((generator, sum)) if *generator == syllable.0 => *sum += &syllable.1,
            _ => sorted.insert(place, syllable.clone()),
        }
        sorted.retain(|(_, exponent)| !exponent.is_zero());
        self.meter.spend(sorted.len())
    }

    /// K(u, v), for powers of different letters.
    fn commutator(&mut self, u: &Syllable, v: &Syllable) -> Result<Consequence, Stop> {
        if u.0 > v.0 {
            return Ok(self.commutator(v, u)?.inverse());
        }
        let key = [u.clone(), v.clone()];
        self.meter.keep(&spelt(&key))?;
        if let Some(known) = self.swaps.get(&key) {
            return Ok(known.clone());
        }
        let commutator = if !v.1.is_one() {
            let first_power = self.commutator(u, &(v.0, BigInt::one()))?;
            self.raise(first_power, &Word::generator(v.0), &v.1)?
        } else if !u.1.is_one() {
            let first_power = self.commutator(v, &(u.0, BigInt::one()))?;
            self.raise(first_power, &Word::generator(u.0), &u.1)?.inverse()
        } else {
            self.given_commutator(u.0, v.0)?
        };
        self.swaps.insert(key, commutator.clone());
        Ok(commutator)
    }

    /// K(u, vⁿ) from K(u, v), as v⁻¹·K(u, v)⁻¹ is a conjugate of v⁻¹.
    fn raise(
        &mut self,
        commutator: Consequence,
        v: &Word,
        n: &BigInt,
    ) -> Result<Consequence, Stop> {
        self.power(v.inverse(), -n, &commutator.inverse())
    }

    /// The proof that baseⁿ may become (base · after)ⁿ.
    fn power(&mut self, base: Word, n: BigInt, after: &Consequence) -> Result<Consequence, Stop> {
        self.meter.budget().spend(TICKS_PER_STEP)?;
        let mut chain = Chain::default();
        self.builder.power(&mut chain, base, n, after);
        self.builder.close(chain, &mut self.meter)
    }

    /// K(x, y) for two generators, from their relation.
    fn given_commutator(&mut self, x: Generator, y: Generator) -> Result<Consequence, Stop> {
        let missing = || Stop::gave_up("two generators have no commutator");
        let place = self.commutators.place(x, y).ok_or_else(missing)?;
        // A root may have folded it, as in (x·y)² = x²·y².
        let (relator, generators) =
            (&self.presentation.relations[place].0, self.builder.generators());
        let (plain, unfolded) = self.builder.unfold(relator, generators, &mut self.meter)?;
        let (conjugator, [p, q]) = as_commutator(&plain).ok_or_else(missing)?;
        let factors = [&unfolded, &Consequence::of(Fact::relator(place))];
        let mut proof = self.builder.product(factors, &mut self.meter)?;
        proof = proof.left_conjugate(&conjugator.inverse());
        for letter in [q, p] {
            let word = Word::syllable(letter.generator(), letter.exponent());
            proof = self.raise(proof, &word, &letter.exponent().into())?.inverse();
        }
        Ok(proof.inverse_if(p.generator() != x))
    }
}

/// The proof that a defined letter may become its body.
fn unfolding(letter: Generator, definition: Fact) -> Consequence {
    Consequence::new(Word::generator(letter), definition, false)
}

fn spelt(syllables: &[Syllable]) -> Word {
    syllables.iter().cloned().collect()
}
