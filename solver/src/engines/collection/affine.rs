//! The affine action of a split extension of a free abelian group. It refutes in version 1.
//!
//! Some letters are the *translations*: they commute, have infinite order, and generate a normal
//! subgroup, and the other letters generate a complement. That acts on them by conjugation.

use crate::algebra::images::plain_action;
use crate::algebra::polycyclic::PolycyclicGroup;
use crate::algebra::{Generator, Word, is_prime};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Argument, Int, Matrices};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use std::collections::BTreeSet;

/// Beyond this, a network is quicker to check.
const MAX_TRANSLATIONS: usize = 12;

/// On at most this many vectors, permutations are quicker to check than matrices.
const MAX_POINTS: u64 = 250;

type Letters = BTreeSet<Generator>;

/// An affine action modulo a prime in which this normal form is not 1, if it can be a translation.
pub(super) fn refute(
    group: &PolycyclicGroup,
    element: &Word,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut best: Option<Letters> = None;
    for seed in Generator::first(group.factors().len() as u32) {
        let seeds = element.syllables().iter().map(|(letter, _)| *letter).chain([seed]);
        let most = best.as_ref().map_or(MAX_TRANSLATIONS, |best| best.len() - 1);
        if let Some(letters) = normal_closure(group, seeds.collect(), most, budget)?
            && splits(group, &letters, budget)?
        {
            best = Some(letters);
        }
    }
    let (Some(translations), Some((_, exponent))) = (best, element.syllables().first()) else {
        return Ok(None);
    };
    let mut modulus = 2;
    while !is_prime(modulus) || (exponent % modulus).is_zero() {
        budget.spend(100 + exponent.bits())?;
        modulus += 1;
    }
    let rank = translations.len();
    let points = modulus.checked_pow(rank as u32).filter(|points| *points <= MAX_POINTS);
    let residue = |n: &BigInt| n.mod_floor(&modulus.into()).to_u64().unwrap_or_default();
    let mut matrices = Vec::new();
    for image in group.images() {
        for is_inverse in [false, true].into_iter().take(if points.is_some() { 1 } else { 2 }) {
            let entries = matrix(group, &translations, &image.inverse_if(is_inverse), budget)?;
            matrices.push(entries.iter().map(residue).collect_vec());
        }
    }
    let Some(points) = points else {
        let store = |matrix: Vec<u64>| matrix.into_iter().map(|entry| Int(entry.into())).collect();
        let images = matrices.into_iter().map(store).collect();
        let matrices =
            Matrices { dimension: rank as u32 + 1, modulus: Int(modulus.into()), images };
        return Ok(Some(Argument::Matrices(matrices)));
    };
    budget.spend(points * (matrices.len() * (20 + 4 * rank * rank)) as u64)?;
    let vectors = (0..rank).map(|_| 0..modulus).multi_cartesian_product().collect_vec();
    let maps = matrices
        .iter()
        .map(|matrix| vectors.iter().map(move |vector| image(vector, matrix, modulus)));
    Ok(Some(Argument::Action(plain_action(points as u32, maps))))
}

/// The number whose digits are the image of the vector.
fn image(vector: &[u64], matrix: &[u64], modulus: u64) -> u32 {
    let digit = |column: usize| {
        let entries = matrix[column..].iter().step_by(vector.len() + 1);
        vector.iter().chain(&[1]).zip(entries).map(|(x, entry)| x * entry).sum::<u64>() % modulus
    };
    (0..vector.len()).fold(0, |number, column| number * modulus + digit(column)) as u32
}

/// The letters of the conjugates of these, if they commute, have infinite order and are few enough.
fn normal_closure(
    group: &PolycyclicGroup,
    mut pending: Vec<Generator>,
    most: usize,
    budget: &mut Budget,
) -> Result<Option<Letters>, Stop> {
    let mut letters = Letters::new();
    while let Some(letter) = pending.pop() {
        if !letters.insert(letter) {
            continue;
        }
        budget.spend(20 * group.factors().len() as u64)?;
        if letters.len() > most
            || !group.factors()[letter].order.is_zero()
            || !letters.iter().all(|other| group.commute(letter, *other))
        {
            return Ok(None);
        }
        let all = Generator::first(group.factors().len() as u32);
        for by in all.filter(|by| !group.commute(letter, *by)) {
            let conjugate = Word::generator(letter).left_conjugate(&Word::syllable(by, -1));
            pending.extend(group.collect(&conjugate, budget)?.syllables().iter().map(|(x, _)| *x));
        }
    }
    Ok(Some(letters))
}

/// Whether the relations among the other letters have no translation.
fn splits(
    group: &PolycyclicGroup,
    translations: &Letters,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let is_other = |letter: &Generator| !translations.contains(letter);
    for (_, factor) in Generator::after(0).zip(group.factors()).filter(|(x, _)| is_other(x)) {
        let conjugates = factor.conjugates[0].iter().filter(|(letter, _)| is_other(letter));
        for word in conjugates.map(|(_, word)| word).chain([&factor.power]) {
            budget.spend(20 * (1 + word.syllables().len() as u64))?;
            if !word.syllables().iter().all(|(letter, _)| is_other(letter)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The matrix of a letter or its inverse: a row for each translation's conjugate, and its own.
fn matrix(
    group: &PolycyclicGroup,
    translations: &Letters,
    letter: &Word,
    budget: &mut Budget,
) -> Result<Vec<BigInt>, Stop> {
    let row = |word: &Word, last: u8| {
        translations.iter().map(|x| word.exponent_sum(*x)).chain([last.into()]).collect_vec()
    };
    let mut entries = Vec::new();
    for translation in translations {
        let conjugate = Word::generator(*translation).left_conjugate(&letter.inverse());
        entries.extend(row(&group.collect(&conjugate, budget)?, 0));
    }
    entries.extend(row(letter, 1));
    Ok(entries)
}
