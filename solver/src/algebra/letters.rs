//! Words written out letter by letter, for the engines that need speed more than big exponents.

use super::{LONGEST, Word};
use crate::budget::Stop;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::iter::repeat_n;

/// 2g for generator g and 2g + 1 for its inverse, so `letter ^ 1` inverts.
pub(crate) type Letter = u32;

/// Appends a letter to a reduced word, and keeps it reduced.
#[inline]
pub(crate) fn push(word: &mut Vec<Letter>, letter: Letter) {
    if word.last() == Some(&(letter ^ 1)) {
        word.pop();
    } else {
        word.push(letter);
    }
}

pub(crate) fn reduce(letters: impl IntoIterator<Item = Letter>) -> Vec<Letter> {
    let mut word = Vec::new();
    letters.into_iter().for_each(|letter| push(&mut word, letter));
    word
}

pub(crate) fn inverse(word: &[Letter]) -> Vec<Letter> {
    word.iter().rev().map(|letter| letter ^ 1).collect()
}

/// The cyclically reduced middle of a reduced word.
pub(crate) fn core(mut word: &[Letter]) -> &[Letter] {
    while let [first, middle @ .., last] = word
        && *first == last ^ 1
    {
        word = middle;
    }
    word
}

impl Word {
    /// Fails beyond `LONGEST` letters.
    pub(crate) fn spell(&self) -> Result<Vec<Letter>, Stop> {
        let mut letters = Vec::new();
        for (generator, exponent) in self.syllables() {
            let count = exponent.magnitude().to_usize().filter(|n| *n <= LONGEST - letters.len());
            let letter = 2 * generator + u32::from(exponent.is_negative());
            letters.extend(repeat_n(letter, count.ok_or(Stop::TooLong)?));
        }
        Ok(letters)
    }

    pub(crate) fn from_letters(letters: &[Letter]) -> Word {
        let syllable = |run: &[Letter]| {
            let count = run.len() as i64;
            (run[0] / 2, BigInt::from(if run[0] & 1 == 1 { -count } else { count }))
        };
        letters.chunk_by(|x, y| x == y).map(syllable).collect()
    }
}
