//! The solver's words: freely reduced lists of syllables, with exponents of any size.

use crate::budget::Stop;
use dehn_format::Int;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::ops::Mul;

/// The most syllables or letters that a power may be written out to.
pub(crate) const LONGEST: usize = 1 << 22;

/// An element of a free group. No exponent is 0, and neighbours have different letters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(Vec<(u32, BigInt)>);

impl Word {
    pub(crate) fn one() -> Word {
        Word::default()
    }

    pub(crate) fn letter(letter: u32) -> Word {
        Word::syllable(letter, 1)
    }

    pub(crate) fn syllable(letter: u32, exponent: impl Into<BigInt>) -> Word {
        Word::from_iter([(letter, exponent.into())])
    }

    pub(crate) fn syllables(&self) -> &[(u32, BigInt)] {
        &self.0
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of letters.
    pub(crate) fn length(&self) -> BigUint {
        self.0.iter().map(|(_, exponent)| exponent.magnitude()).sum()
    }

    pub(crate) fn contains(&self, letter: u32) -> bool {
        self.0.iter().any(|(other, _)| *other == letter)
    }

    pub(crate) fn exponent_sum(&self, letter: u32) -> BigInt {
        self.0.iter().filter(|(other, _)| *other == letter).map(|(_, exponent)| exponent).sum()
    }

    /// Multiplies on the right by one syllable.
    pub(crate) fn push(&mut self, letter: u32, exponent: BigInt) {
        match self.0.last_mut() {
            Some((last, sum)) if *last == letter => {
                *sum += exponent;
                if sum.is_zero() {
                    self.0.pop();
                }
            }
            _ if exponent.is_zero() => {}
            _ => self.0.push((letter, exponent)),
        }
    }

    pub(crate) fn append(&mut self, other: &Word) {
        other.0.iter().for_each(|(letter, exponent)| self.push(*letter, exponent.clone()));
    }

    pub(crate) fn append_inverse(&mut self, other: &Word) {
        other.0.iter().rev().for_each(|(letter, exponent)| self.push(*letter, -exponent));
    }

    pub(crate) fn inverse(&self) -> Word {
        Word(self.0.iter().rev().map(|(letter, exponent)| (*letter, -exponent)).collect())
    }

    /// The word, or its inverse if `inverse` is set.
    pub(crate) fn inverse_if(&self, inverse: bool) -> Word {
        if inverse { self.inverse() } else { self.clone() }
    }

    /// self · other⁻¹
    pub(crate) fn over(&self, other: &Word) -> Word {
        let mut quotient = self.clone();
        quotient.append_inverse(other);
        quotient
    }

    /// by · self · by⁻¹
    pub(crate) fn conjugate(&self, by: &Word) -> Word {
        let mut conjugate = by * self;
        conjugate.append_inverse(by);
        conjugate
    }

    /// The c and the cyclically reduced k with self = c · k · c⁻¹ and no cancellation.
    pub(crate) fn core(&self) -> (Word, Word) {
        let mut rest = &self.0[..];
        let mut conjugator = Word::one();
        while let [(x, m), middle @ .., (y, n)] = rest {
            if x != y || m.sign() == n.sign() {
                break;
            }
            let shared = if m.magnitude() < n.magnitude() { m.clone() } else { -n };
            conjugator.push(*x, shared.clone());
            if m.magnitude() != n.magnitude() {
                let (first, last) = ((*x, m - &shared), (*x, n + &shared));
                let core = [first].into_iter().chain(middle.iter().cloned()).chain([last]);
                return (conjugator, core.collect());
            }
            rest = middle;
        }
        (conjugator, Word(rest.to_vec()))
    }

    /// The power, taken on the core. It fails where that would pass `LONGEST` syllables.
    pub(crate) fn power(&self, n: &BigInt) -> Result<Word, Stop> {
        if n.magnitude().is_one() {
            return Ok(self.inverse_if(n.is_negative()));
        }
        let (conjugator, core) = self.core();
        let mut power = conjugator.clone();
        match &core.0[..] {
            [] => {}
            [(letter, exponent)] => power.push(*letter, exponent * n),
            syllables => {
                let count = n.magnitude().to_usize().filter(|n| *n <= LONGEST / syllables.len());
                let core = core.inverse_if(n.is_negative());
                (0..count.ok_or(Stop::TooLong)?).for_each(|_| power.append(&core));
            }
        }
        power.append_inverse(&conjugator);
        Ok(power)
    }

    /// The image under the homomorphism that sends each letter to `image(letter)`.
    pub(crate) fn substitute(&self, mut image: impl FnMut(u32) -> Word) -> Result<Word, Stop> {
        let mut result = Word::one();
        for (letter, exponent) in &self.0 {
            result.append(&image(*letter).power(exponent)?);
            if result.0.len() > LONGEST {
                return Err(Stop::TooLong);
            }
        }
        Ok(result)
    }

    /// The word as a certificate holds it.
    pub(crate) fn store(&self) -> dehn_format::Word {
        self.0.iter().map(|(letter, exponent)| (*letter, Int(exponent.clone()))).collect()
    }

    pub(crate) fn load(stored: &dehn_format::Word) -> Word {
        stored.iter().map(|(letter, exponent)| (*letter, exponent.0.clone())).collect()
    }
}

impl FromIterator<(u32, BigInt)> for Word {
    fn from_iter<I: IntoIterator<Item = (u32, BigInt)>>(syllables: I) -> Word {
        let mut word = Word::one();
        syllables.into_iter().for_each(|(letter, exponent)| word.push(letter, exponent));
        word
    }
}

impl Mul for &Word {
    type Output = Word;

    fn mul(self, other: &Word) -> Word {
        let mut product = self.clone();
        product.append(other);
        product
    }
}
