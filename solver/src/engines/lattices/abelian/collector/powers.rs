//! Powers of defined letters. No few steps take (xy)ⁿ to xⁿyⁿ, so the lemmas double n.

use super::{Collector, Rewritings, Rewritten, spelt, unfolding};
use crate::algebra::{Generator, Syllable, Word, square_and_multiply};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

/// A defined letter may become `first` times `rest`, which commute.
#[derive(Clone)]
pub(super) struct Split {
    first: Syllable,
    rest: Syllable,
    proof: Consequence,
}

impl Collector<'_> {
    /// Collects the body of a defined letter. That has been done for the earlier ones.
    pub(super) fn evaluate(&mut self, letter: Generator) -> Result<(), Stop> {
        let (body, fact) = self.builder.definition(letter).ok_or_else(undefined)?;
        let Rewritten { word, proof } = self.collect(&body.clone())?;
        let proof = self.builder.product([&proof, &unfolding(letter, fact)], &mut self.meter)?;
        self.powers.insert((letter, BigUint::one()), Rewritten { word, proof });
        Ok(())
    }

    /// A power of a defined letter, in the generators.
    pub(super) fn expand(&mut self, syllable: &Syllable) -> Result<Rewritten, Stop> {
        let key = (syllable.0, syllable.1.magnitude().clone());
        let power = match self.powers.get(&key) {
            Some(power) => power.clone(),
            None => self.positive_power(key.0, &key.1)?,
        };
        self.meter.keep(&power.word)?;
        self.powers.insert(key, power.clone());
        if syllable.1.is_positive() {
            return Ok(power);
        }
        let proof = power.proof.inverse().left_conjugate(&spelt(std::slice::from_ref(syllable)));
        Ok(Rewritten { word: power.word.inverse(), proof })
    }

    fn positive_power(&mut self, letter: Generator, n: &BigUint) -> Result<Rewritten, Stop> {
        let value = self.powers.get(&(letter, BigUint::one())).ok_or_else(undefined)?.clone();
        let count = BigInt::from(n.clone());
        value.word.syllables().iter().try_for_each(|(_, e)| self.meter.multiply(e, &count))?;
        let word: Word = value.word.syllables().iter().map(|s| scaled(s, &count)).collect();
        if word.syllables().len() <= 1 {
            let base = Word::generator(letter);
            let after = value.proof.left_conjugate(&base.inverse());
            return Ok(Rewritten { word, proof: self.power(base, count, &after)? });
        }
        let splits = match self.splits.remove(&letter) {
            Some(splits) => splits,
            None => self.split(value)?,
        };
        let mut rewritings = Rewritings::default();
        for (done, split) in splits.iter().enumerate() {
            rewritings.apply(&word.syllables()[..done], self.double(split, n)?);
        }
        self.splits.insert(letter, splits);
        Ok(Rewritten { word, proof: self.close(rewritings)? })
    }

    /// Takes a letter's value apart, a syllable at a time. Each rest but the last gets a letter, so
    /// that a doubling moves just one syllable past one other.
    fn split(&mut self, value: Rewritten) -> Result<Vec<Split>, Stop> {
        let mut splits = Vec::new();
        let mut whole = value.proof;
        let mut syllables = value.word.syllables();
        while let [first, rest @ ..] = syllables {
            if let [last] = rest {
                splits.push(Split { first: first.clone(), rest: last.clone(), proof: whole });
                break;
            }
            self.meter.keep(&spelt(rest))?;
            let (letter, fact) = self.builder.define(&spelt(rest));
            self.commute_with(first.0, (letter, fact), rest)?;
            let mut rewritings = Rewritings::default();
            rewritings.apply(&[], whole);
            rewritings.apply(&syllables[..1], unfolding(letter, fact).inverse());
            let proof = self.close(rewritings)?;
            splits.push(Split { first: first.clone(), rest: (letter, BigInt::one()), proof });
            (whole, syllables) = (unfolding(letter, fact), rest);
        }
        Ok(splits)
    }

    /// Proves K(x, d) for a defined letter whose body lacks x.
    fn commute_with(
        &mut self,
        x: Generator,
        (d, fact): (Generator, Fact),
        body: &[Syllable],
    ) -> Result<(), Stop> {
        let key = [x, d].map(|letter| (letter, BigInt::one()));
        let mut rewritings = Rewritings::default();
        rewritings.apply(&[], unfolding(d, fact));
        for passed in (0..body.len()).rev() {
            self.meter.spend(passed)?;
            rewritings.apply(&body[..passed], self.commutator(&key[0], &body[passed])?);
        }
        rewritings.apply(&key[..1], unfolding(d, fact).inverse());
        let commutator = self.close(rewritings)?;
        self.swaps.insert(key, commutator);
        Ok(())
    }

    /// The proof that the letter's nth power may become firstⁿ · restⁿ.
    fn double(&mut self, split: &Split, n: &BigUint) -> Result<Consequence, Stop> {
        let once = (BigInt::one(), split.proof.clone());
        let add = |(i, left): &(BigInt, Consequence), (j, right): &(BigInt, Consequence)| {
            let done = [scaled(&split.first, i), scaled(&split.rest, i)];
            let mut rewritings = Rewritings::default();
            rewritings.apply(&[], left.clone());
            rewritings.apply(&done, right.clone());
            rewritings.apply(&done[..1], self.commutator(&scaled(&split.first, j), &done[1])?);
            Ok((i + j, self.close(rewritings)?))
        };
        square_and_multiply(once.clone(), &once, n, add).map(|(_, proof)| proof)
    }
}

fn scaled((letter, exponent): &Syllable, n: &BigInt) -> Syllable {
    (*letter, exponent * n)
}

fn undefined() -> Stop {
    Stop::gave_up("a letter is undefined")
}
