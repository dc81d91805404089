//! How a word uses each generator.

use super::{Generator, Word};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// How a word uses one generator.
#[derive(Default)]
pub(crate) struct GeneratorUsage {
    pub(crate) generator: Generator,
    /// Occurrences of the generator and its inverse, up to `u64::MAX`.
    pub(crate) count: u64,
    /// The largest exponent in size, up to `u64::MAX`.
    pub(crate) largest: u64,
    pub(crate) sum: BigInt,
    /// The number of its last syllable.
    pub(crate) place: usize,
}

/// The generators of a word, in order.
pub(crate) struct GeneratorTally(Vec<GeneratorUsage>);

/// The size of an exponent, up to `u64::MAX`.
pub(crate) fn magnitude(exponent: &BigInt) -> u64 {
    exponent.magnitude().to_u64().unwrap_or(u64::MAX)
}

impl GeneratorTally {
    pub(crate) fn of(word: &Word) -> GeneratorTally {
        let mut usages: FxHashMap<Generator, GeneratorUsage> = FxHashMap::default();
        for (place, (generator, exponent)) in word.syllables().iter().enumerate() {
            let usage = usages.entry(*generator).or_default();
            usage.generator = *generator;
            usage.count = usage.count.saturating_add(magnitude(exponent));
            usage.largest = usage.largest.max(magnitude(exponent));
            usage.sum += exponent;
            usage.place = place;
        }
        let mut usages: Vec<GeneratorUsage> = usages.into_values().collect();
        usages.sort_unstable_by_key(|usage| usage.generator);
        GeneratorTally(usages)
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, GeneratorUsage> {
        self.0.iter()
    }

    pub(crate) fn get(&self, generator: Generator) -> Option<&GeneratorUsage> {
        self.0.binary_search_by_key(&generator, |usage| usage.generator).ok().map(|i| &self.0[i])
    }

    pub(crate) fn count(&self, generator: Generator) -> u64 {
        self.get(generator).map_or(0, |usage| usage.count)
    }

    pub(crate) fn sum(&self, generator: Generator) -> BigInt {
        self.get(generator).map_or(BigInt::ZERO, |usage| usage.sum.clone())
    }
}
