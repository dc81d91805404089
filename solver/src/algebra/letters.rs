//! Words written out letter by letter, for the engines that need speed more than big exponents.

use super::{Letter, MAX_LENGTH, Word};
use crate::budget::Stop;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::iter::repeat_n;

/// A letter of any alphabet in which each has an inverse.
pub(crate) trait Invertible: Copy + Eq {
    fn inverse(self) -> Self;
}

impl Invertible for Letter {
    #[inline]
    fn inverse(self) -> Letter {
        Letter::inverse(self)
    }
}

/// Appends a letter to a reduced word, and keeps it reduced.
#[inline]
pub(crate) fn push<L: Invertible>(word: &mut Vec<L>, letter: L) {
    if word.last() == Some(&letter.inverse()) {
        word.pop();
    } else {
        word.push(letter);
    }
}

pub(crate) fn reduce<L: Invertible>(letters: impl IntoIterator<Item = L>) -> Vec<L> {
    let mut word = Vec::new();
    letters.into_iter().for_each(|letter| push(&mut word, letter));
    word
}

pub(crate) fn inverse<L: Invertible>(word: &[L]) -> Vec<L> {
    word.iter().rev().map(|letter| letter.inverse()).collect()
}

/// The reduced product of two reduced words.
pub(crate) fn product(left: &[Letter], right: &[Letter]) -> Vec<Letter> {
    let cancelled = left.iter().rev().zip(right).take_while(|(x, y)| **x == y.inverse()).count();
    [&left[..left.len() - cancelled], &right[cancelled..]].concat()
}

/// The cyclically reduced middle of a reduced word.
pub(crate) fn core(mut word: &[Letter]) -> &[Letter] {
    while let [first, middle @ .., last] = word
        && *first == last.inverse()
    {
        word = middle;
    }
    word
}

/// The least rotation of a word, which stands for the cyclic word.
pub(crate) fn least_rotated<T: Ord + Clone>(word: &[T]) -> Vec<T> {
    let (front, back) = word.split_at(super::rotations::least_rotation(word));
    [back, front].concat()
}

/// The least of the rotations of a cyclically reduced word and of its inverse.
pub(crate) fn cyclic_word(word: &[Letter]) -> Vec<Letter> {
    least_rotated(word).min(least_rotated(&inverse(word)))
}

impl Word {
    /// Fails beyond `MAX_LENGTH` letters.
    pub(crate) fn spell(&self) -> Result<Vec<Letter>, Stop> {
        let mut letters = Vec::new();
        for (generator, exponent) in self.syllables() {
            let room = MAX_LENGTH - letters.len();
            let count = exponent.magnitude().to_usize().filter(|n| *n <= room);
            let letter = generator.letter().inverse_if(exponent.is_negative());
            letters.extend(repeat_n(letter, count.ok_or(Stop::TooLong)?));
        }
        Ok(letters)
    }

    /// The letters, unless there are more than `limit`.
    pub(crate) fn spell_within(&self, limit: usize) -> Option<Vec<Letter>> {
        self.length().to_usize().filter(|length| *length <= limit).and_then(|_| self.spell().ok())
    }

    pub(crate) fn from_letters(letters: &[Letter]) -> Word {
        Word::from_runs(letters, |letter| letter)
    }

    /// The word of a string, each of whose items stands for a letter.
    #[inline]
    pub(super) fn from_runs<T: Copy + Eq>(string: &[T], letter: impl Fn(T) -> Letter) -> Word {
        let syllable = |run: &[T]| {
            let letter = letter(run[0]);
            (letter.generator(), BigInt::from(letter.exponent() * run.len() as i64))
        };
        string.chunk_by(|x, y| x == y).map(syllable).collect()
    }
}
