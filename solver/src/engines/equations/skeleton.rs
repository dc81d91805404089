//! A word cut at its unknowns.

use super::equation::{TICKS_PER_SYLLABLE, afford, charge};
use crate::algebra::{Letter, MAX_LENGTH, Word};
use crate::budget::{Budget, Stop};
use num_traits::{Signed, ToPrimitive};
use std::collections::BTreeMap;

/// The word `constants[0] · places[0] · constants[1] · … · constants[n]`.
pub(super) struct Skeleton {
    pub(super) constants: Vec<Word>,
    pub(super) places: Vec<Letter>,
}

impl Skeleton {
    pub(super) fn of(word: &Word, rank: u32, budget: &mut Budget) -> Result<Skeleton, Stop> {
        charge(word, budget)?;
        let mut constants = Vec::new();
        let mut places = Vec::new();
        let mut constant = Word::one();
        for (letter, exponent) in word.syllables() {
            if letter.is_below(rank) {
                constant.push(*letter, exponent.clone());
                continue;
            }
            let count = exponent.magnitude().to_usize().filter(|n| *n <= MAX_LENGTH - places.len());
            let count = count.ok_or(Stop::TooLong)?;
            afford(places.len() + count, budget)?;
            for _ in 0..count {
                budget.spend(TICKS_PER_SYLLABLE)?;
                constants.push(std::mem::take(&mut constant));
                places.push(letter.letter().inverse_if(exponent.is_negative()));
            }
        }
        constants.push(constant);
        Ok(Skeleton { constants, places })
    }

    /// The word from constant `first` to constant `last`, both included.
    pub(super) fn span(&self, first: usize, last: usize) -> Word {
        let mut word = self.constants[first].clone();
        for place in first..last {
            word.append(&Word::from_letters(&self.places[place..=place]));
            word.append(&self.constants[place + 1]);
        }
        word
    }

    /// The word before a place.
    pub(super) fn before(&self, place: usize) -> Word {
        self.span(0, place)
    }

    /// The word between two places.
    pub(super) fn between(&self, first: usize, second: usize) -> Word {
        self.span(first + 1, second)
    }

    /// The word after a place.
    pub(super) fn after(&self, place: usize) -> Word {
        self.span(place + 1, self.places.len())
    }

    /// The word rotated to start at a place, and without the letter there.
    pub(super) fn without(&self, place: usize) -> Word {
        &self.after(place) * &self.before(place)
    }

    /// The constant between a place and the next, reading cyclically.
    pub(super) fn segment(&self, place: usize) -> Word {
        let next = &self.constants[place + 1];
        if place + 1 == self.places.len() { next * &self.constants[0] } else { next.clone() }
    }

    /// For each place, the other place of its unknown; or itself, if there is no other.
    pub(super) fn mates(&self) -> Vec<usize> {
        let mut mates: Vec<usize> = (0..self.places.len()).collect();
        let mut first = BTreeMap::new();
        for (place, letter) in self.places.iter().enumerate() {
            mates.swap(place, *first.entry(letter.generator()).or_insert(place));
        }
        mates
    }

    /// In a quadratic word, the first place whose unknown has the same sign at its other place.
    pub(super) fn twisted(&self) -> Option<usize> {
        let mates = self.mates();
        (0..mates.len()).find(|&place| self.places[place] == self.places[mates[place]])
    }
}
