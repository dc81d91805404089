//! What the heuristics need to know of a word: how it uses each letter.

use crate::algebra::{Generator, Word};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// How a word uses one letter.
#[derive(Default)]
pub(super) struct Usage {
    pub(super) letter: Generator,
    /// Occurrences of the letter and its inverse, up to `u64::MAX`.
    pub(super) count: u64,
    /// The largest exponent in size, up to `u64::MAX`.
    pub(super) largest: u64,
    pub(super) sum: BigInt,
    /// The number of its last syllable.
    pub(super) place: usize,
}

/// The letters of a word, in order.
pub(super) struct Tally(Vec<Usage>);

/// The size of an exponent, up to `u64::MAX`.
pub(super) fn magnitude(exponent: &BigInt) -> u64 {
    exponent.magnitude().to_u64().unwrap_or(u64::MAX)
}

impl Tally {
    pub(super) fn of(word: &Word) -> Tally {
        let mut usages: FxHashMap<Generator, Usage> = FxHashMap::default();
        for (place, (letter, exponent)) in word.syllables().iter().enumerate() {
            let usage = usages.entry(*letter).or_default();
            usage.letter = *letter;
            usage.count = usage.count.saturating_add(magnitude(exponent));
            usage.largest = usage.largest.max(magnitude(exponent));
            usage.sum += exponent;
            usage.place = place;
        }
        let mut usages: Vec<Usage> = usages.into_values().collect();
        usages.sort_unstable_by_key(|usage| usage.letter);
        Tally(usages)
    }

    pub(super) fn iter(&self) -> std::slice::Iter<'_, Usage> {
        self.0.iter()
    }

    pub(super) fn get(&self, letter: Generator) -> Option<&Usage> {
        self.0.binary_search_by_key(&letter, |usage| usage.letter).ok().map(|i| &self.0[i])
    }

    pub(super) fn count(&self, letter: Generator) -> u64 {
        self.get(letter).map_or(0, |usage| usage.count)
    }

    pub(super) fn sum(&self, letter: Generator) -> BigInt {
        self.get(letter).map_or(BigInt::ZERO, |usage| usage.sum.clone())
    }
}
