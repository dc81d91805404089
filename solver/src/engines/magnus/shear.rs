//! Magnus' change of variables t ↦ t^β, x ↦ x·t^-α, after which t has exponent sum 0 in the
//! relator (Hughes, sections 3.5.2.2 and 3.8.1).
//!
//! The moved letter x is outside the subgroup, so the subgroup keeps its letters. To come back,
//! read a word with the exponent sum of t modulo β as the state, and write a t at each carry.
//! That undoes the substitution from any state, so a proof comes back with the same area.

use super::hierarchy::{Generators, Hierarchy, Link, Reason, Substitution, Verdict};
use super::lift::Lift;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact, Replacement};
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
    images: Vec<(Generator, Word)>,
    /// The image of the old relator is the new one, conjugated by this.
    conjugator: Word,
}

fn apply(images: &[(Generator, Word)], word: &Word, meter: &mut Meter) -> Result<Word, Stop> {
    meter.substitute(word, |letter| images.iter().find(|(x, _)| *x == letter).map(|(_, w)| w))
}

impl Lift for Shear {
    fn word(&self, word: &Word, state: &mut u64, meter: &mut Meter) -> Result<Word, Stop> {
        meter.pass(word)?;
        meter.pass(word)?;
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            if *letter == self.stable {
                let (carry, rest) = (exponent + *state).div_mod_floor(&self.beta);
                *state = rest.to_u64().ok_or(Stop::TooLong)?;
                result.push(self.stable, carry);
            } else if *letter == self.moved {
                let mut image = Word::generator(self.moved);
                image.push(self.stable, -(*state - &self.alpha).div_floor(&self.beta));
                meter.append_power(&mut result, &image, exponent)?;
            } else {
                result.push(*letter, exponent.clone());
            }
        }
        Ok(result)
    }

    fn relator(&self, mut state: u64, meter: &mut Meter) -> Result<Consequence, Stop> {
        Ok(Consequence::of(Fact::relator(0)).left_conjugate(&self.word(
            &self.conjugator.inverse(),
            &mut state,
            meter,
        )?))
    }
}

impl Hierarchy<'_, '_> {
    pub(super) fn shear(
        &mut self,
        subgroup: usize,
        word: &Word,
        stable: Generator,
        moved: Generator,
    ) -> Result<Verdict, Stop> {
        let level = self.subgroups[subgroup].level;
        let relator = &self.levels[level].relator;
        let [(first, _), _] = relator.syllables() else {
            return self.change_variables(subgroup, word, stable, moved);
        };
        // With a relator xᵐtⁿ, large powers of x become powers of t, which stay syllables.
        let rule = Replacement::solve(
            relator,
            Consequence::of(Fact::relator(0)),
            usize::from(*first != moved),
        );
        let (word, proof) =
            self.lemmas[level].replace(word, |x| (x == moved).then_some(&rule), self.meter)?;
        let verdict = if word.contains(moved) {
            self.change_variables(subgroup, &word, stable, moved)?
        } else {
            self.decide(subgroup, &word)?
        };
        self.rewritten(subgroup, proof, verdict)
    }

    fn change_variables(
        &mut self,
        subgroup: usize,
        word: &Word,
        stable: Generator,
        moved: Generator,
    ) -> Result<Verdict, Stop> {
        let number = self.find_shear(self.subgroups[subgroup].level, stable, moved)?;
        let image = apply(&self.shears[number].images, word, self.meter)?;
        let below = self.subgroup(self.shears[number].image, Generators::Same(subgroup));
        let verdict = self.decide(below, &image)?;
        let shear = &self.shears[number];
        Ok(match verdict {
            Verdict::Member { word, proof } => Verdict::Member {
                word: shear.word(&word, &mut 0, self.meter)?,
                proof: self.lift(Link::Shear(number), &proof)?,
            },
            Verdict::Outside(premise) => {
                let relator = Consequence::of(Fact::relator(0)).left_conjugate(&shear.conjugator);
                let fact = self.lemmas[shear.image].fact(&relator);
                let substitution = Substitution::Keep(shear.images.clone());
                let reason = Reason::Map { premise, fact, substitution, word: word.clone() };
                Verdict::Outside(self.judge(subgroup, reason))
            }
        })
    }

    fn find_shear(
        &mut self,
        level: usize,
        stable: Generator,
        moved: Generator,
    ) -> Result<usize, Stop> {
        if let Some(number) = self.shear_numbers.get(&(level, stable, moved)) {
            return Ok(*number);
        }
        let above = &self.levels[level];
        let (alpha, beta) = (above.tally.sum(stable), above.tally.sum(moved));
        let common = alpha.gcd(&beta) * beta.signum();
        let (alpha, beta) = (alpha / &common, beta / &common);
        let images = vec![
            (stable, Word::syllable(stable, beta.clone())),
            (moved, &Word::generator(moved) * &Word::syllable(stable, -&alpha)),
        ];
        let relator = apply(&images, &above.relator, self.meter)?;
        let (image, conjugator) = self.add_level(above.alphabet, &relator)?;
        self.levels[image].prepared = Some(stable);
        self.shears.push(Shear { level, image, stable, moved, alpha, beta, images, conjugator });
        self.shear_numbers.insert((level, stable, moved), self.shears.len() - 1);
        Ok(self.shears.len() - 1)
    }
}
