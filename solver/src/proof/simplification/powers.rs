//! Powers that are too long to spell out. They are reduced by Euclid's algorithm, and those that
//! remain get a generator each for the time of a search.

use super::transcript::{Change, Transcript};
use crate::algebra::{Generator, Meter, Syllable, Word, magnitude};
use crate::budget::Stop;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

/// The longest syllable that is spelt out.
const MAX_RUN: u64 = 600;

/// The long syllables, with positive exponents. The longer of one generator come first.
fn long_runs(transcript: &Transcript) -> Vec<Syllable> {
    let all = transcript.relators().into_iter().flat_map(|it| transcript.word(it).syllables());
    let long = all.filter(|(_, exponent)| magnitude(exponent) > MAX_RUN);
    long.map(|(generator, exponent)| (*generator, exponent.abs())).sorted().rev().dedup().collect()
}

/// Shortens long syllables by the relators that are powers, and merges generators that are equal.
pub(super) fn reduce(transcript: &mut Transcript, meter: &mut Meter) -> Result<(), Stop> {
    while !long_runs(transcript).is_empty() {
        let before = transcript.steps().len();
        reduce_by_orders(transcript, meter)?;
        eliminate_powers(transcript, meter)?;
        if transcript.steps().len() == before {
            break;
        }
    }
    Ok(())
}

fn reduce_by_orders(transcript: &mut Transcript, meter: &mut Meter) -> Result<(), Stop> {
    let orders = orders(transcript, meter)?;
    let mut targets = transcript.relators().into_iter();
    targets.try_for_each(|target| reduce_exponents(transcript, target, &orders, meter))
}

fn exponent(transcript: &Transcript, power: usize) -> BigUint {
    transcript.word(power).length()
}

/// Leaves at most one relator that is a power of each generator, and gives those.
fn orders(
    transcript: &mut Transcript,
    meter: &mut Meter,
) -> Result<BTreeMap<Generator, usize>, Stop> {
    let mut orders = BTreeMap::new();
    for mut relator in transcript.relators() {
        let [(generator, _)] = *transcript.word(relator).syllables() else { continue };
        if let Some(mut other) = orders.remove(&generator) {
            while !transcript.word(other).is_one() {
                transcript.replace([relator, other], generator, meter)?;
                std::mem::swap(&mut relator, &mut other);
            }
        }
        orders.insert(generator, relator);
    }
    Ok(orders)
}

/// Brings each exponent down to half of its generator's order.
fn reduce_exponents(
    transcript: &mut Transcript,
    target: usize,
    orders: &BTreeMap<Generator, usize>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    loop {
        let word = transcript.word(target).clone();
        meter.pass(&word)?;
        if let [(first, power), .., (last, _)] = word.syllables()
            && first == last
        {
            transcript.rewrite(
                target,
                Word::syllable(*first, power.clone()),
                Change::Keep,
                meter,
            )?;
            continue;
        }
        let excessive = word.syllables().iter().enumerate().find_map(|(place, (x, power))| {
            let tool = *orders.get(x).filter(|tool| **tool != target)?;
            (power.magnitude() * 2u8 > exponent(transcript, tool)).then_some((place, tool))
        });
        let Some((place, tool)) = excessive else { return Ok(()) };
        let (generator, power) = &word.syllables()[place];
        if *power.magnitude() >= exponent(transcript, tool) {
            transcript.replace([target, tool], *generator, meter)?;
        } else {
            let before = word.syllables()[..place].iter().cloned().collect();
            transcript.take_power([target, tool], (before, power.is_positive()), meter)?;
        }
    }
}

/// Eliminates each generator that a relator makes a power of another, if either has a long syllable.
/// The search could not tell whether that adds letters, and here it is undone if it does.
fn eliminate_powers(transcript: &mut Transcript, meter: &mut Meter) -> Result<(), Stop> {
    let pinned: BTreeSet<Generator> = long_runs(transcript).into_iter().map(|(x, _)| x).collect();
    for relator in transcript.relators() {
        let word = transcript.word(relator).clone();
        let syllables = word.syllables();
        if syllables.len() <= 2
            && syllables.iter().any(|(x, _)| pinned.contains(x))
            && let Some((generator, _)) = syllables.iter().rfind(|(_, power)| magnitude(power) == 1)
        {
            let (mark, length) = (transcript.mark(), transcript.length());
            transcript.eliminate(*generator, relator, meter)?;
            reduce_by_orders(transcript, meter)?;
            if transcript.length() > length {
                transcript.revert(mark);
            }
        }
    }
    Ok(())
}

/// Writes a new generator for each long syllable. It gives those, and the relators that define them.
pub(super) fn abbreviate(
    transcript: &mut Transcript,
    meter: &mut Meter,
) -> Result<Vec<(Generator, usize)>, Stop> {
    let relators = transcript.relators();
    let mut added = Vec::new();
    for (generator, power) in long_runs(transcript) {
        let (new, tool) = transcript.add(&Word::syllable(generator, power.clone()), meter)?;
        for &target in &relators {
            let word = transcript.word(target);
            meter.pass(word)?;
            if word.syllables().iter().any(|(x, n)| *x == generator && n.abs() == power) {
                transcript.replace([target, tool], generator, meter)?;
            }
        }
        added.push((new, tool));
    }
    Ok(added)
}
