//! Conjugacy classes and roots in a free group, computed on syllables so that exponents may be huge.

use super::equation::charge;
use crate::algebra::Word;
use crate::algebra::rotations::period;
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// The r and the greatest n with word = rⁿ. For the word 1 it is (1, 0).
pub(super) fn primitive_root(word: &Word) -> (Word, BigInt) {
    let (conjugator, core) = word.representative();
    let (root, power) = match core.syllables() {
        [] => (Word::one(), BigInt::ZERO),
        [(letter, exponent)] => (Word::syllable(*letter, exponent.signum()), exponent.abs()),
        all => {
            let period = period(all);
            (all[..period].iter().cloned().collect(), (all.len() / period).into())
        }
    };
    (root.left_conjugate(&conjugator), power)
}

/// A shortest of the words stepⁱ · word. The length is convex in i, so descent finds one.
pub(super) fn shortest_in_coset(
    step: &Word,
    mut word: Word,
    budget: &mut Budget,
) -> Result<Word, Stop> {
    for step in [step, &step.inverse()] {
        // The stride doubles while that helps, since the word may hold a huge power.
        let mut stride = BigInt::one();
        while stride.is_positive() {
            let other = &step.power(&stride)? * &word;
            charge(&other, budget)?;
            if other.length() < word.length() {
                word = other;
                stride *= 2;
            } else {
                stride /= 2;
            }
        }
    }
    Ok(word)
}

pub(super) fn commute(u: &Word, v: &Word) -> bool {
    u * v == v * u
}
