//! Powers of products. No few steps take (xy)ⁿ to xⁿyⁿ, so the lemmas double n.
//!
//! Each source is a conjugate of one syllable, so that its powers are short.

use super::rewriting::Rewriting;
use super::{Collector, Rewritten};
use crate::algebra::{Generator, Syllable, Word, square_and_multiply};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

impl Collector<'_> {
    /// The letter to the power of this multiple of its order.
    pub(crate) fn carry(&mut self, letter: Generator, times: &BigInt) -> Result<Rewritten, Stop> {
        let rule = self.rules.power(letter).cloned();
        let rule = rule.ok_or_else(|| Stop::gave_up("a letter has no finite order"))?;
        self.power(&Word::syllable(letter, rule.order), &rule.value, times)
    }

    /// A word whose nth power is short: the word itself, or else a letter defined as it. That is the
    /// source, and the word is what it equals.
    pub(crate) fn short_base(
        &mut self,
        word: &Word,
        n: &BigInt,
    ) -> Result<(Word, Consequence), Stop> {
        self.meter.pass(word)?;
        if n.bits() <= 1 || word.core().1.syllables().len() <= 1 {
            return Ok((word.clone(), Consequence::default()));
        }
        let letter = self.name(word)?;
        Ok((Word::generator(letter), self.unfold(letter)?.proof))
    }

    fn name(&mut self, word: &Word) -> Result<Generator, Stop> {
        if let Some(letter) = self.lemmas.names.get(word) {
            return Ok(*letter);
        }
        self.meter.keep(word)?;
        let (letter, _) = self.builder.define(word);
        self.lemmas.names.insert(word.clone(), letter);
        Ok(letter)
    }

    /// A defined letter as its body.
    fn unfold(&self, letter: Generator) -> Result<Rewritten, Stop> {
        let definition = self.builder.definition(letter);
        let (body, fact) = definition.ok_or_else(|| Stop::gave_up("a letter is undefined"))?;
        Ok(Rewritten {
            word: body.clone(),
            proof: Consequence::new(Word::generator(letter), fact, true),
        })
    }

    /// A power of a defined letter that is outside the series.
    pub(super) fn defined_power(
        &mut self,
        letter: Generator,
        n: &BigInt,
    ) -> Result<Rewritten, Stop> {
        let value = match self.lemmas.values.get(&letter) {
            Some(value) => value.clone(),
            None => {
                let value = self.collected(self.unfold(letter)?)?;
                self.meter.keep(&value.word)?;
                self.lemmas.values.insert(letter, value.clone());
                value
            }
        };
        self.power(&Word::generator(letter), &value, n)
    }

    /// The nth power of the source. It need not be collected.
    pub(super) fn power(
        &mut self,
        source: &Word,
        value: &Rewritten,
        n: &BigInt,
    ) -> Result<Rewritten, Stop> {
        self.meter.pass(&value.word)?;
        let power = if n.is_zero() {
            Rewritten::default()
        } else if n.bits() == 1 {
            value.clone()
        } else if self.all_commute(&value.word) {
            self.commuting_power(source, value, &n.abs())?
        } else {
            square_and_multiply(value.clone(), value, n.magnitude(), |x, y| self.multiply(x, y))?
        };
        Ok(power.inverse_if(n.is_negative()))
    }

    pub(super) fn all_commute(&self, word: &Word) -> bool {
        word.syllables().iter().tuple_combinations().all(|(x, y)| self.rules.commute(x.0, y.0))
    }

    /// Takes the value apart a syllable at a time. Each rest gets a letter, so that a doubling moves
    /// just one syllable past one other.
    fn commuting_power(
        &mut self,
        source: &Word,
        value: &Rewritten,
        n: &BigInt,
    ) -> Result<Rewritten, Stop> {
        let mut rewriting = Rewriting::default();
        let mut source = source.clone();
        let mut proof = value.proof.clone();
        let mut syllables = value.word.syllables();
        while let [first, rest @ ..] = syllables
            && rest.len() >= 2
        {
            let letter = self.name(&rest.iter().cloned().collect())?;
            let unfolded = self.unfold(letter)?;
            self.commute_with_defined(first.0, letter, &unfolded)?;
            let folding = unfolded.proof.clone().inverse().left_conjugate(&spelt(first));
            let split = self.builder.product([&proof, &folding], &mut self.meter)?;
            let pair = [first.clone(), (letter, BigInt::one())];
            rewriting.insert(&self.pair_power(source, pair, &split, n)?);
            rewriting.read(&[scaled(first, n)]);
            (source, proof, syllables) = (Word::generator(letter), unfolded.proof, rest);
        }
        if let [u, v] = syllables {
            rewriting.insert(&self.pair_power(source, [u.clone(), v.clone()], &proof, n)?);
        } else {
            let base: Word = syllables.iter().cloned().collect();
            let after = proof.left_conjugate(&base.inverse());
            self.apply_power(&mut rewriting, base, n, &after)?;
        }
        value.word.syllables().iter().try_for_each(|(_, e)| self.meter.multiply(e, n))?;
        let word = value.word.syllables().iter().map(|syllable| scaled(syllable, n)).collect();
        Ok(Rewritten { word, proof: self.close(rewriting)? })
    }

    /// Shows that x commutes with a defined letter, as it does with each letter of the body.
    fn commute_with_defined(
        &mut self,
        x: Generator,
        letter: Generator,
        unfolded: &Rewritten,
    ) -> Result<(), Stop> {
        if !self.rules.commute(x, letter) {
            let mut rewriting = Rewriting::default();
            rewriting.insert(&unfolded.proof.clone().left_conjugate(&Word::syllable(x, -1)));
            self.conjugate_into(&mut rewriting, unfolded.word.syllables(), &(x, BigInt::one()))?;
            rewriting.seek(&[]);
            rewriting.insert(&unfolded.proof.clone().inverse());
            let proof = self.close(rewriting)?;
            self.set_commuting(letter, x.letter(), proof);
        }
        Ok(())
    }

    /// The proof that sourceⁿ is uⁿ · vⁿ, from that for n = 1, where u and v commute.
    fn pair_power(
        &mut self,
        source: Word,
        pair: [Syllable; 2],
        proof: &Consequence,
        n: &BigInt,
    ) -> Result<Consequence, Stop> {
        let key = (source, pair);
        let known = self.lemmas.doubled_products.remove(&key);
        let mut doubled = known.unwrap_or_else(|| vec![self.builder.fact(proof)]);
        while (doubled.len() as u64) < n.bits() {
            let half = doubled.len() - 1;
            let sum = self.add_powers(&key.1, &doubled, [half, half])?;
            doubled.push(self.builder.fact(&sum));
        }
        let bits = (0..n.bits()).filter(|bit| n.bit(*bit)).map(|bit| bit as usize);
        let sum = self.add_powers(&key.1, &doubled, bits)?;
        self.lemmas.doubled_products.insert(key, doubled);
        Ok(sum)
    }

    /// The proof for a sum of powers of 2. To add k to j is to move uᵏ past vʲ, which is one triple
    /// given the commutator of uᵏ with the letter of v.
    fn add_powers(
        &mut self,
        [u, v]: &[Syllable; 2],
        doubled: &[Fact],
        bits: impl IntoIterator<Item = usize>,
    ) -> Result<Consequence, Stop> {
        let mut rewriting = Rewriting::default();
        let mut last = BigInt::zero();
        // The exponent of the letter of v so far.
        let mut sum = BigInt::zero();
        for bit in bits {
            let exponent = &u.1 << bit;
            if sum.is_zero() {
                rewriting.insert(&Consequence::of(doubled[bit]));
            } else {
                rewriting.read(&[(u.0, last), (v.0, sum.clone())]);
                rewriting.insert(&Consequence::of(doubled[bit]));
                let commutator = self.commutator(v.0, &(u.0, -&exponent))?;
                self.apply_power(&mut rewriting, Word::generator(v.0), &-&sum, &commutator)?;
            }
            sum += &v.1 << bit;
            last = exponent;
        }
        self.close(rewriting)
    }
}

fn scaled((letter, exponent): &Syllable, n: &BigInt) -> Syllable {
    (*letter, exponent * n)
}

fn spelt((letter, exponent): &Syllable) -> Word {
    Word::syllable(*letter, exponent.clone())
}
