//! Long runs of pinches on one piece, in a few lemmas and with the area that single pinches have.
//!
//! If the piece comes back to itself after p pinches then it commutes with tᵖ, and one triple
//! raises that to any power. If the relator is t·xᵐ·t⁻¹ = xⁿ, the lemma for 2k pinches is two
//! powers of the lemma for k.

use super::britton::{PinchCycle, ProfilePiece};
use super::hierarchy::{Hierarchy, LevelLink};
use super::lift::RELATOR;
use super::splitting::{PinchLemma, PinchSide};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Replacement};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Shorter runs are made pinch by pinch.
const LONG_RUN: u32 = 8;
const MAX_EXPONENT_BITS: u64 = 1 << 22;

/// Moves a piece by many heights, but at most `steps`, if a lemma allows it.
pub(super) fn pinch_many(
    hierarchy: &mut Hierarchy,
    number: usize,
    piece: &mut ProfilePiece,
    side: PinchSide,
    steps: &BigInt,
) -> Result<Option<Consequence>, Stop> {
    if *steps < LONG_RUN.into() {
        piece.run = None;
        return Ok(None);
    }
    match pinch_by_doubling(hierarchy, number, piece, side, steps)? {
        None => pinch_periodically(hierarchy, number, piece, steps),
        proof => Ok(proof),
    }
}

fn pinch_periodically(
    hierarchy: &mut Hierarchy,
    number: usize,
    piece: &mut ProfilePiece,
    steps: &BigInt,
) -> Result<Option<Consequence>, Stop> {
    let splitting = &hierarchy.splittings[number];
    if let Some(run) = piece.run.take_if(|run| run.word == piece.word) {
        let period = &run.height - &piece.height;
        let count = steps / period.abs();
        if count.is_zero() {
            return Ok(None);
        }
        let lemmas = &mut hierarchy.lemmas[splitting.level];
        let round = lemmas.product(run.rewritings.iter().rev(), hierarchy.meter)?;
        let round = round.left_conjugate(&splitting.stable_power(-run.height));
        piece.height -= &period * &count;
        let mut chain = Chain::default();
        lemmas.power(&mut chain, splitting.stable_power(period), count, &round);
        let up = splitting.stable_power(piece.height.clone());
        return Ok(Some(lemmas.close(chain, hierarchy.meter)?.left_conjugate(&up)));
    }
    let patience = match &piece.run {
        Some(run) if run.rewritings.len() < run.patience => return Ok(None),
        Some(run) => 2 * run.patience,
        None => 1,
    };
    piece.run = Some(Box::new(PinchCycle {
        word: piece.word.clone(),
        height: piece.height.clone(),
        rewritings: Vec::new(),
        patience,
    }));
    Ok(None)
}

/// Uses the lemma of the most pinches that suits a piece of one syllable.
fn pinch_by_doubling(
    hierarchy: &mut Hierarchy,
    number: usize,
    piece: &mut ProfilePiece,
    side: PinchSide,
    steps: &BigInt,
) -> Result<Option<Consequence>, Stop> {
    let [(generator, exponent)] = piece.word.syllables() else { return Ok(None) };
    let Some(mut lemma) = relator_lemma(hierarchy, number, *generator, side)? else {
        return Ok(None);
    };
    if !exponent.is_multiple_of(&lemma.from) {
        return Ok(None);
    }
    let (name, subscript) = hierarchy.splittings[number].names()[*generator].clone();
    let common = lemma.from.gcd(&lemma.to);
    for index in 1.. {
        hierarchy.meter.multiply(exponent, &lemma.from)?;
        if lemma.shift.abs() * 2 > *steps
            || !exponent.is_multiple_of(&(&lemma.from * (&lemma.from / &common)))
        {
            break;
        }
        if hierarchy.splittings[number].doublings[side as usize].len() == index {
            let doubled = double(hierarchy, number, name, &lemma, &common)?;
            hierarchy.splittings[number].doublings[side as usize].push(doubled);
        }
        lemma = hierarchy.splittings[number].doublings[side as usize][index].clone();
    }
    let count = exponent / &lemma.from;
    piece.word = Word::syllable(*generator, product(hierarchy, &count, &lemma.to)?);
    piece.run = None;
    piece.height -= &lemma.shift;
    let up = hierarchy.splittings[number].stable_power(&piece.height + subscript);
    Ok(Some(raise(hierarchy, number, name, &lemma, count)?.left_conjugate(&up)))
}

/// The lemma of one pinch, if the relator is x₁ᵐ = x₀ⁿ with |m| ≠ |n| and has this letter.
fn relator_lemma(
    hierarchy: &mut Hierarchy,
    number: usize,
    generator: Generator,
    side: PinchSide,
) -> Result<Option<PinchLemma>, Stop> {
    let splitting = &hierarchy.splittings[number];
    let relator = &hierarchy.levels[splitting.base].relator;
    let place = relator.syllables().iter().take(2).position(|(x, _)| *x == generator);
    let (Some(place), [(x, m), (y, n)]) = (place, relator.syllables()) else { return Ok(None) };
    let [(x, i), (y, j)] = [x, y].map(|generator| &splitting.names()[*generator]);
    if x != y || !(i - j).abs().is_one() || m.magnitude() == n.magnitude() {
        return Ok(None);
    }
    if let Some(lemma) = splitting.doublings[side as usize].first() {
        return Ok(Some(lemma.clone()));
    }
    let rule = Replacement::solve(relator, Consequence::of(RELATOR), place);
    let (to, subscript) = if place == 0 { (-n, j) } else { (-m, i) };
    let down = splitting.stable_power(-subscript);
    let proof = hierarchy.lift(LevelLink::Splitting(number), &rule.proof)?.left_conjugate(&down);
    let lemma = PinchLemma { shift: side.signed(BigInt::one()), from: rule.exponent, to, proof };
    hierarchy.splittings[number].doublings[side as usize].push(lemma.clone());
    Ok(Some(lemma))
}

/// The lemma of twice as many pinches, where `common` is the greatest common divisor of m and n.
fn double(
    hierarchy: &mut Hierarchy,
    number: usize,
    x: Generator,
    lemma: &PinchLemma,
    common: &BigInt,
) -> Result<PinchLemma, Stop> {
    let before = &lemma.from / common;
    let after = &lemma.to / common;
    let from = product(hierarchy, &lemma.from, &before)?;
    let to = product(hierarchy, &lemma.to, &after)?;
    let up = hierarchy.splittings[number].stable_power(lemma.shift.clone());
    let inner = raise(hierarchy, number, x, lemma, before)?.left_conjugate(&up);
    let outer = raise(hierarchy, number, x, lemma, after)?;
    let lemmas = &mut hierarchy.lemmas[hierarchy.splittings[number].level];
    let left = Word::syllable(x, from.clone()).left_conjugate(&(&up * &up));
    let proof = lemmas.product([&outer, &inner], hierarchy.meter)?.left_conjugate(&left.inverse());
    Ok(PinchLemma { shift: &lemma.shift * 2, from, to, proof })
}

/// The rewriting of a power of the lemma's left side to that power of its right side.
fn raise(
    hierarchy: &mut Hierarchy,
    number: usize,
    x: Generator,
    lemma: &PinchLemma,
    count: BigInt,
) -> Result<Consequence, Stop> {
    let splitting = &hierarchy.splittings[number];
    let lemmas = &mut hierarchy.lemmas[splitting.level];
    let left = Word::syllable(x, lemma.from.clone());
    let mut chain = Chain::default();
    lemmas.power(
        &mut chain,
        left.left_conjugate(&splitting.stable_power(lemma.shift.clone())),
        count,
        &lemma.proof,
    );
    lemmas.close(chain, hierarchy.meter)
}

fn product(hierarchy: &mut Hierarchy, m: &BigInt, n: &BigInt) -> Result<BigInt, Stop> {
    if m.bits() + n.bits() > MAX_EXPONENT_BITS {
        return Err(Stop::gave_up("an exponent is too long to write out"));
    }
    // Long numbers multiply in less than quadratic time.
    hierarchy.meter.spend(((m.bits() + n.bits()) / 16) as usize)?;
    Ok(m * n)
}
