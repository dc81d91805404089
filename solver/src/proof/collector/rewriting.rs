//! Equalities with their proofs, and the one step that records many rewritings of a word.

use super::Collector;
use crate::algebra::{Syllable, Word};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence};
use num_bigint::BigInt;

/// A step is built, trimmed and freed, beside the work on its words.
const TICKS_PER_STEP: u64 = 300;
const TICKS_PER_TRIPLE: u64 = 700;

/// What some word, the *source*, is equal to. In the free group the source is proof · word.
#[derive(Clone, Default)]
pub(crate) struct Rewritten {
    pub(crate) word: Word,
    pub(crate) proof: Consequence,
}

impl Rewritten {
    /// A word that is its own source.
    pub(crate) fn unchanged(word: Word) -> Rewritten {
        Rewritten { word, proof: Consequence::default() }
    }

    /// For the inverse of the source, if `inverse` is set.
    pub(crate) fn inverse_if(self, inverse: bool) -> Rewritten {
        if inverse { self.inverse() } else { self }
    }

    pub(crate) fn inverse(self) -> Rewritten {
        let word = self.word.inverse();
        Rewritten { proof: self.proof.inverse().left_conjugate(&word), word }
    }
}

/// Rewritings of a word one after another, each just after a cursor.
#[derive(Default)]
pub(super) struct Rewriting {
    chain: Chain,
    /// What is before the cursor.
    prefix: Vec<Syllable>,
    triples: usize,
}

impl Rewriting {
    /// Moves the cursor to the end of this prefix.
    pub(super) fn seek(&mut self, prefix: &[Syllable]) {
        let shared = self.prefix.iter().zip(prefix).take_while(|(old, new)| old == new).count();
        for (letter, exponent) in self.prefix.drain(shared..).rev() {
            self.chain.syllable(letter, -exponent);
        }
        self.read(&prefix[shared..]);
    }

    pub(super) fn read(&mut self, syllables: &[Syllable]) {
        syllables.iter().for_each(|(letter, n)| self.chain.syllable(*letter, n.clone()));
        self.prefix.extend_from_slice(syllables);
    }

    pub(super) fn insert(&mut self, proof: &Consequence) {
        self.triples += usize::from(!proof.is_empty());
        self.chain.insert(proof);
    }

    /// Rewrites a source, and moves past what it has become.
    pub(super) fn apply(&mut self, rewritten: &Rewritten) {
        self.insert(&rewritten.proof);
        self.read(rewritten.word.syllables());
    }

    pub(super) fn size(&self) -> usize {
        self.triples
    }
}

impl Collector<'_> {
    /// Rewrites (base · after)ⁿ to baseⁿ, and moves past that. The base has at most one syllable.
    pub(super) fn apply_power(
        &mut self,
        rewriting: &mut Rewriting,
        base: Word,
        n: &BigInt,
        after: &Consequence,
    ) -> Result<(), Stop> {
        for (letter, exponent) in base.syllables() {
            self.meter.multiply(exponent, n)?;
            rewriting.prefix.push((*letter, exponent * n));
        }
        self.meter.keep_number(n.bits())?;
        rewriting.triples += 1;
        self.builder.power(&mut rewriting.chain, base, n.clone(), after);
        Ok(())
    }

    pub(super) fn close(&mut self, rewriting: Rewriting) -> Result<Consequence, Stop> {
        if rewriting.triples > 1 {
            let ticks = TICKS_PER_STEP + TICKS_PER_TRIPLE * rewriting.triples as u64;
            self.meter.budget().spend(ticks)?;
        }
        self.builder.close(rewriting.chain, &mut self.meter)
    }

    /// One rewriting after another, whose word is the source of the second.
    pub(crate) fn then(
        &mut self,
        first: Consequence,
        second: Rewritten,
    ) -> Result<Rewritten, Stop> {
        let proof = match (first.is_empty(), second.proof.is_empty()) {
            (true, _) => second.proof,
            (_, true) => first,
            _ => self.builder.product([&first, &second.proof], &mut self.meter)?,
        };
        Ok(Rewritten { word: second.word, proof })
    }

    /// For the product of the sources. It is not collected.
    pub(crate) fn concatenate(&mut self, factors: &[&Rewritten]) -> Result<Rewritten, Stop> {
        let mut rewriting = Rewriting::default();
        for factor in factors {
            self.meter.pass(&factor.word)?;
            rewriting.apply(factor);
        }
        let word = std::mem::take(&mut rewriting.prefix).into_iter().collect();
        Ok(Rewritten { word, proof: self.close(rewriting)? })
    }

    /// The same for two, collected.
    pub(crate) fn multiply(&mut self, x: &Rewritten, y: &Rewritten) -> Result<Rewritten, Stop> {
        let product = self.concatenate(&[x, y])?;
        self.collected(product)
    }
}
