//! Magnus' change of variables t ↦ t^β, x ↦ x·t^-α, after which t has exponent sum 0 in the
//! relator (Hughes, sections 3.5.2.2 and 3.8.1).
//!
//! The moved letter x is outside the subgroup, so the subgroup keeps its letters. To come back,
//! read a word with the exponent sum of t modulo β as the state, and write a t at each carry.
//! That undoes the substitution from any state, so a proof comes back with the same area.

use super::lift::{Lift, RELATOR};
use crate::algebra::GeneratorTally;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::Consequence;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

pub(super) struct Shear {
    pub(super) level: usize,
    /// The level of the new relator.
    pub(super) image: usize,
    stable: Generator,
    moved: Generator,
    alpha: BigInt,
    /// Positive.
    beta: BigInt,
    pub(super) images: Vec<(Generator, Word)>,
    /// The image of the old relator is the new one, conjugated by this.
    pub(super) conjugator: Word,
}

impl Shear {
    /// For a relator with this tally. The conjugator is yet to be set.
    pub(super) fn new(
        level: usize,
        image: usize,
        stable: Generator,
        moved: Generator,
        relator: &GeneratorTally,
    ) -> Shear {
        let common = relator.sum(stable).gcd(&relator.sum(moved)) * relator.sum(moved).signum();
        let alpha = relator.sum(stable) / &common;
        let beta = relator.sum(moved) / &common;
        let images = vec![
            (stable, Word::syllable(stable, beta.clone())),
            (moved, &Word::generator(moved) * &Word::syllable(stable, -&alpha)),
        ];
        Shear { level, image, stable, moved, alpha, beta, images, conjugator: Word::one() }
    }

    pub(super) fn apply(&self, word: &Word, meter: &mut Meter) -> Result<Word, Stop> {
        let image = |x| self.images.iter().find(|(other, _)| *other == x).map(|(_, image)| image);
        meter.substitute(word, image)
    }
}

impl Lift for Shear {
    fn word(&self, word: &Word, state: &mut u64, meter: &mut Meter) -> Result<Word, Stop> {
        meter.pass(word)?;
        meter.pass(word)?;
        let mut result = Word::one();
        for (generator, exponent) in word.syllables() {
            if *generator == self.stable {
                let (carry, rest) = (exponent + *state).div_mod_floor(&self.beta);
                *state = rest.to_u64().ok_or(Stop::TooLong)?;
                result.push(self.stable, carry);
            } else if *generator == self.moved {
                let mut image = Word::generator(self.moved);
                image.push(self.stable, -(*state - &self.alpha).div_floor(&self.beta));
                meter.append_power(&mut result, &image, exponent)?;
            } else {
                result.push(*generator, exponent.clone());
            }
        }
        Ok(result)
    }

    fn relator(&self, mut state: u64, meter: &mut Meter) -> Result<Consequence, Stop> {
        Ok(Consequence::of(RELATOR).left_conjugate(&self.word(
            &self.conjugator.inverse(),
            &mut state,
            meter,
        )?))
    }
}
