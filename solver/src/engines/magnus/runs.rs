//! Long runs of pinches on one piece, in a few lemmas and with the area that single pinches have.
//!
//! If the piece comes back to itself after p pinches then it commutes with tᵖ, and one triple
//! raises that to any power. If the relator is t·xᵐ·t⁻¹ = xⁿ, the lemma for 2k pinches is two
//! powers of the lemma for k.

use super::britton::Piece;
use super::hierarchy::{Hierarchy, Link};
use super::splitting::Side;
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Fact, Replacement};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Shorter runs are made pinch by pinch.
const LONG_RUN: u32 = 8;
const MOST_BITS: u64 = 1 << 22;

/// Where a piece last stood, for Brent's cycle detection, and the rewritings since.
pub(super) struct Run {
    word: Word,
    height: BigInt,
    rewritings: Vec<Consequence>,
    /// After this many rewritings the mark moves on.
    patience: usize,
}

impl Run {
    pub(super) fn record(&mut self, rewriting: Consequence) {
        self.rewritings.push(rewriting);
    }
}

/// The lemma that s · x^from · s⁻¹ = x^to, for a power s of the stable letter.
#[derive(Clone)]
pub(super) struct Rung {
    shift: BigInt,
    from: BigInt,
    to: BigInt,
    /// The left side inverted, times the right side.
    proof: Consequence,
}

impl Hierarchy<'_, '_> {
    /// Moves a piece by many heights, but at most `steps`, if a lemma allows it.
    pub(super) fn leap(
        &mut self,
        number: usize,
        piece: &mut Piece,
        side: Side,
        steps: &BigInt,
    ) -> Result<Option<Consequence>, Stop> {
        if *steps < LONG_RUN.into() {
            piece.run = None;
            return Ok(None);
        }
        match self.climb(number, piece, side, steps)? {
            None => self.repeat(number, piece, steps),
            proof => Ok(proof),
        }
    }

    fn repeat(
        &mut self,
        number: usize,
        piece: &mut Piece,
        steps: &BigInt,
    ) -> Result<Option<Consequence>, Stop> {
        let splitting = &self.splittings[number];
        if let Some(run) = piece.run.take_if(|run| run.word == piece.word) {
            let period = &run.height - &piece.height;
            let count = steps / period.abs();
            if count.is_zero() {
                return Ok(None);
            }
            let lemmas = &mut self.lemmas[splitting.level];
            let round = lemmas.product(run.rewritings.iter().rev(), self.meter)?;
            let round = round.left_conjugate(&splitting.stable_power(-run.height));
            piece.height -= &period * &count;
            let mut chain = Chain::default();
            lemmas.power(&mut chain, splitting.stable_power(period), count, &round);
            let up = splitting.stable_power(piece.height.clone());
            return Ok(Some(lemmas.close(chain, self.meter)?.left_conjugate(&up)));
        }
        let patience = match &piece.run {
            Some(run) if run.rewritings.len() < run.patience => return Ok(None),
            Some(run) => 2 * run.patience,
            None => 1,
        };
        let (word, height) = (piece.word.clone(), piece.height.clone());
        piece.run = Some(Box::new(Run { word, height, rewritings: Vec::new(), patience }));
        Ok(None)
    }

    /// Takes the highest rung that suits a piece of one syllable.
    fn climb(
        &mut self,
        number: usize,
        piece: &mut Piece,
        side: Side,
        steps: &BigInt,
    ) -> Result<Option<Consequence>, Stop> {
        let [(letter, exponent)] = piece.word.syllables() else { return Ok(None) };
        let Some(mut rung) = self.first_rung(number, *letter, side)? else { return Ok(None) };
        if !exponent.is_multiple_of(&rung.from) {
            return Ok(None);
        }
        let (name, subscript) = self.splittings[number].names()[*letter].clone();
        let common = rung.from.gcd(&rung.to);
        for index in 1.. {
            self.meter.multiply(exponent, &rung.from)?;
            if rung.shift.abs() * 2 > *steps
                || !exponent.is_multiple_of(&(&rung.from * (&rung.from / &common)))
            {
                break;
            }
            if self.splittings[number].ladders[side as usize].len() == index {
                let doubled = self.double(number, name, &rung, &common)?;
                self.splittings[number].ladders[side as usize].push(doubled);
            }
            rung = self.splittings[number].ladders[side as usize][index].clone();
        }
        let count = exponent / &rung.from;
        let word = Word::syllable(*letter, self.product(&count, &rung.to)?);
        (piece.word, piece.run) = (word, None);
        piece.height -= &rung.shift;
        let up = self.splittings[number].stable_power(&piece.height + subscript);
        Ok(Some(self.raise(number, name, &rung, count)?.left_conjugate(&up)))
    }

    /// The relator as a rung, if it is x₁ᵐ = x₀ⁿ with |m| ≠ |n| and has this letter.
    fn first_rung(
        &mut self,
        number: usize,
        letter: Generator,
        side: Side,
    ) -> Result<Option<Rung>, Stop> {
        let splitting = &self.splittings[number];
        let relator = &self.levels[splitting.base].relator;
        let place = relator.syllables().iter().take(2).position(|(x, _)| *x == letter);
        let (Some(place), [(x, m), (y, n)]) = (place, relator.syllables()) else { return Ok(None) };
        let [(x, i), (y, j)] = [x, y].map(|letter| &splitting.names()[*letter]);
        if x != y || !(i - j).abs().is_one() || m.magnitude() == n.magnitude() {
            return Ok(None);
        }
        if let Some(rung) = splitting.ladders[side as usize].first() {
            return Ok(Some(rung.clone()));
        }
        let rule = Replacement::solve(relator, Consequence::of(Fact::relator(0)), place);
        let (to, subscript) = if place == 0 { (-n, j) } else { (-m, i) };
        let down = splitting.stable_power(-subscript);
        let proof = self.lift(Link::Splitting(number), &rule.proof)?.left_conjugate(&down);
        let rung = Rung { shift: side.signed(BigInt::one()), from: rule.exponent, to, proof };
        self.splittings[number].ladders[side as usize].push(rung.clone());
        Ok(Some(rung))
    }

    /// The next rung, where `common` is the greatest common divisor of m and n.
    fn double(
        &mut self,
        number: usize,
        x: Generator,
        rung: &Rung,
        common: &BigInt,
    ) -> Result<Rung, Stop> {
        let (before, after) = (&rung.from / common, &rung.to / common);
        let (from, to) = (self.product(&rung.from, &before)?, self.product(&rung.to, &after)?);
        let up = self.splittings[number].stable_power(rung.shift.clone());
        let inner = self.raise(number, x, rung, before)?.left_conjugate(&up);
        let outer = self.raise(number, x, rung, after)?;
        let lemmas = &mut self.lemmas[self.splittings[number].level];
        let left = Word::syllable(x, from.clone()).left_conjugate(&(&up * &up));
        let proof = lemmas.product([&outer, &inner], self.meter)?.left_conjugate(&left.inverse());
        Ok(Rung { shift: &rung.shift * 2, from, to, proof })
    }

    /// The rewriting of a power of the rung's left side to that power of its right side.
    fn raise(
        &mut self,
        number: usize,
        x: Generator,
        rung: &Rung,
        count: BigInt,
    ) -> Result<Consequence, Stop> {
        let splitting = &self.splittings[number];
        let lemmas = &mut self.lemmas[splitting.level];
        let left = Word::syllable(x, rung.from.clone());
        let mut chain = Chain::default();
        lemmas.power(
            &mut chain,
            left.left_conjugate(&splitting.stable_power(rung.shift.clone())),
            count,
            &rung.proof,
        );
        lemmas.close(chain, self.meter)
    }

    fn product(&mut self, m: &BigInt, n: &BigInt) -> Result<BigInt, Stop> {
        if m.bits() + n.bits() > MOST_BITS {
            return Err(Stop::gave_up("an exponent is too long to write out"));
        }
        // Long numbers multiply in less than quadratic time.
        self.meter.spend(((m.bits() + n.bits()) / 16) as usize)?;
        Ok(m * n)
    }
}
