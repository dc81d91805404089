//! Words modulo the relations xⁿ = 1, which a reader applies as readily as free cancellation.
//!
//! This is the free product of cyclic groups. A word is reduced if it is freely reduced and each
//! exponent of such an x is above −n/2 and at most n/2.

use crate::algebra::rotations::least_rotation;
use crate::algebra::{Letter, letters};
use std::iter::repeat_n;

pub(super) type Letters = Vec<Letter>;

pub(super) struct Powers {
    /// For each generator its n, or 0 if it has none.
    pub(super) orders: Vec<usize>,
}

impl Powers {
    #[inline]
    fn push(&self, word: &mut Letters, letter: Letter) {
        letters::push(word, letter);
        let order = self.orders[letter.generator()];
        if order > 0 {
            let run = word.iter().rev().take_while(|other| **other == letter).count();
            if 2 * run + usize::from(letter.is_inverse()) > order {
                word.truncate(word.len() - run);
                word.extend(repeat_n(letter.inverse(), order - run));
            }
        }
    }

    pub(super) fn reduce(&self, letters: impl Iterator<Item = Letter>) -> Letters {
        let mut word = Vec::with_capacity(letters.size_hint().0);
        letters.for_each(|letter| self.push(&mut word, letter));
        word
    }

    pub(super) fn product(&self, factors: &[&[Letter]]) -> Letters {
        self.reduce(factors.concat().into_iter())
    }

    pub(super) fn inverse(&self, word: &[Letter]) -> Letters {
        self.over(&[], word)
    }

    /// left · right⁻¹
    pub(super) fn over(&self, left: &[Letter], right: &[Letter]) -> Letters {
        self.reduce(left.iter().copied().chain(right.iter().rev().map(|letter| letter.inverse())))
    }

    /// by · word · by⁻¹
    pub(super) fn left_conjugate(&self, word: &[Letter], by: &[Letter]) -> Letters {
        self.over(&[by, word].concat(), by)
    }

    /// Turns a reduced word into the least of its cyclically reduced conjugates, and shows `stem`
    /// the letters that it moves from the front.
    fn turn(&self, word: &mut Letters, mut stem: impl FnMut(&[Letter])) {
        while let [first, .., last] = word[..]
            && first.generator() == last.generator()
            && let Some(run) = word.iter().position(|letter| *letter != first)
        {
            stem(&word[..run]);
            word.drain(..run);
            (0..run).for_each(|_| self.push(word, first));
        }
        let start = least_rotation(word);
        stem(&word[..start]);
        word.rotate_left(start);
    }

    /// One word for all the conjugates of a reduced word and of its inverse.
    pub(super) fn class(&self, mut word: Letters) -> Letters {
        self.turn(&mut word, |_| {});
        let mut inverse = self.inverse(&word);
        self.turn(&mut inverse, |_| {});
        word.min(inverse)
    }

    /// A t such that word = t · other^±1 · t⁻¹, and whether the sign is minus. Both are reduced.
    pub(super) fn conjugator(&self, word: &[Letter], other: &[Letter]) -> Option<(Letters, bool)> {
        let split = |mut word: Letters| {
            let mut stem = Vec::new();
            self.turn(&mut word, |letters| stem.extend(letters));
            (stem, word)
        };
        let (stem, core) = split(word.to_vec());
        [(other.to_vec(), false), (self.inverse(other), true)].into_iter().find_map(
            |(other, is_inverse)| {
                let (other_stem, other_core) = split(other);
                (other_core == core).then(|| (self.over(&stem, &other_stem), is_inverse))
            },
        )
    }
}

pub(super) fn syllables(word: &[Letter]) -> usize {
    word.chunk_by(|x, y| x == y).count()
}
