//! The solver's words: freely reduced lists of syllables, with exponents of any size.

use super::Generator;
use super::rotations::least_rotation;
use crate::budget::Stop;
use dehn_format::v2::{Expression, Int, Op};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;
use std::ops::Mul;

/// The most syllables or letters that a power may be written out to.
pub(crate) const MAX_LENGTH: usize = 1 << 22;

/// A generator and its exponent.
pub(crate) type Syllable = (Generator, BigInt);

/// An element of a free group. No exponent is 0, and neighbours have different generators.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(Vec<Syllable>);

impl Word {
    pub(crate) fn one() -> Word {
        Word::default()
    }

    pub(crate) fn generator(generator: Generator) -> Word {
        Word::syllable(generator, 1)
    }

    pub(crate) fn syllable(generator: Generator, exponent: impl Into<BigInt>) -> Word {
        Word::from_iter([(generator, exponent.into())])
    }

    pub(crate) fn syllables(&self) -> &[Syllable] {
        &self.0
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of letters.
    pub(crate) fn length(&self) -> BigUint {
        self.0.iter().map(|(_, exponent)| exponent.magnitude()).sum()
    }

    pub(crate) fn contains(&self, generator: Generator) -> bool {
        self.0.iter().any(|(other, _)| *other == generator)
    }

    /// Whether it is spelt in the first `generators`, with no root or defined letter.
    pub(crate) fn is_within(&self, generators: u32) -> bool {
        self.0.iter().all(|(generator, _)| generator.is_below(generators))
    }

    pub(crate) fn exponent_sum(&self, generator: Generator) -> BigInt {
        self.0.iter().filter(|(other, _)| *other == generator).map(|(_, exponent)| exponent).sum()
    }

    /// For each generator that occurs, even where the sum is 0.
    pub(crate) fn exponent_sums(&self) -> BTreeMap<Generator, BigInt> {
        let mut sums = BTreeMap::<Generator, BigInt>::new();
        for (generator, exponent) in &self.0 {
            *sums.entry(*generator).or_default() += exponent;
        }
        sums
    }

    /// Multiplies on the right by one syllable.
    pub(crate) fn push(&mut self, generator: Generator, exponent: BigInt) {
        match self.0.last_mut() {
            Some((last, sum)) if *last == generator => {
                *sum += exponent;
                if sum.is_zero() {
                    self.0.pop();
                }
            }
            _ if exponent.is_zero() => {}
            _ => self.0.push((generator, exponent)),
        }
    }

    pub(crate) fn append(&mut self, other: &Word) {
        other.0.iter().for_each(|(generator, exponent)| self.push(*generator, exponent.clone()));
    }

    pub(crate) fn append_inverse(&mut self, other: &Word) {
        other.0.iter().rev().for_each(|(generator, exponent)| self.push(*generator, -exponent));
    }

    pub(crate) fn inverse(&self) -> Word {
        Word(self.0.iter().rev().map(|(generator, exponent)| (*generator, -exponent)).collect())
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

    /// by · self · by⁻¹. The language's `u^v` is the right conjugate, v⁻¹ · u · v.
    pub(crate) fn left_conjugate(&self, by: &Word) -> Word {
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
                let first = (*x, m - &shared);
                let last = (*x, n + &shared);
                let core = [first].into_iter().chain(middle.iter().cloned()).chain([last]);
                return (conjugator, core.collect());
            }
            rest = middle;
        }
        (conjugator, Word(rest.to_vec()))
    }

    /// The c and k with self = c · k · c⁻¹, where no rotation of k has fewer syllables.
    pub(crate) fn cyclic_form(&self) -> (Word, Word) {
        let (mut conjugator, core) = self.core();
        match core.syllables() {
            [(first, exponent), .., (last, _)] if first == last => {
                conjugator.push(*first, exponent.clone());
                (conjugator, core.left_conjugate(&Word::syllable(*first, -exponent)))
            }
            _ => (conjugator, core),
        }
    }

    /// The c and k with self = c · k · c⁻¹, where k depends only on the conjugacy class.
    /// If k has two or more syllables, its first and last have different letters.
    pub(crate) fn representative(&self) -> (Word, Word) {
        let (mut conjugator, core) = self.cyclic_form();
        let (front, back) = core.0.split_at(least_rotation(&core.0));
        conjugator.append(&front.iter().cloned().collect());
        (conjugator, back.iter().chain(front).cloned().collect())
    }

    /// The power, taken on the core. It fails where that would pass `MAX_LENGTH` syllables.
    pub(crate) fn power(&self, n: &BigInt) -> Result<Word, Stop> {
        if n.magnitude().is_one() {
            return Ok(self.inverse_if(n.is_negative()));
        }
        let (conjugator, core) = self.core();
        let mut power = conjugator.clone();
        match &core.0[..] {
            [] => {}
            [(generator, exponent)] => power.push(*generator, exponent * n),
            syllables => {
                let count = n.magnitude().to_usize().filter(|n| *n <= MAX_LENGTH / syllables.len());
                let core = core.inverse_if(n.is_negative());
                (0..count.ok_or(Stop::TooLong)?).for_each(|_| power.append(&core));
            }
        }
        power.append_inverse(&conjugator);
        Ok(power)
    }

    /// The image under the homomorphism that sends each generator to `image(generator)`.
    pub(crate) fn substitute(
        &self,
        mut image: impl FnMut(Generator) -> Word,
    ) -> Result<Word, Stop> {
        let mut result = Word::one();
        for (generator, exponent) in &self.0 {
            result.append(&image(*generator).power(exponent)?);
            if result.0.len() > MAX_LENGTH {
                return Err(Stop::TooLong);
            }
        }
        Ok(result)
    }

    /// The word with each generator replaced by another.
    pub(crate) fn rename(&self, name: impl Fn(Generator) -> Generator) -> Word {
        self.0.iter().map(|(generator, exponent)| (name(*generator), exponent.clone())).collect()
    }

    /// The word as a certificate holds it.
    pub(crate) fn store(&self) -> dehn_format::v2::Word {
        self.0
            .iter()
            .map(|(generator, exponent)| (generator.number(), Int(exponent.clone())))
            .collect()
    }

    pub(crate) fn load(stored: &dehn_format::v2::Word) -> Word {
        stored.iter().map(|(number, n)| (Generator::new(*number), n.0.clone())).collect()
    }

    /// The word as a statement holds it.
    pub(crate) fn expression(&self) -> Expression {
        let mut ops = Vec::new();
        for (generator, exponent) in &self.0 {
            ops.push(Op::Letter(generator.number()));
            if !exponent.is_one() {
                ops.push(Op::Power(Int(exponent.clone())));
            }
        }
        if self.0.len() != 1 {
            ops.push(Op::Product(self.0.len() as u32));
        }
        ops
    }
}

impl FromIterator<Syllable> for Word {
    fn from_iter<I: IntoIterator<Item = Syllable>>(syllables: I) -> Word {
        let mut word = Word::one();
        syllables.into_iter().for_each(|(generator, exponent)| word.push(generator, exponent));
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
