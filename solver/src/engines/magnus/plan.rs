//! Which case of Magnus' method applies, and with which letters (Hughes, sections 3.5 and 3.8).

use super::hierarchy::Hierarchy;
use crate::algebra::{Generator, GeneratorTally, GeneratorUsage};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::cmp::Reverse;

/// A letter with a larger exponent is not sent to a product if another letter will do.
pub(super) const LARGE_EXPONENT: u64 = 256;

pub(super) enum MagnusCase {
    /// The relator is at most a syllable.
    Cyclic,
    /// The relator's syllable at this place is the only occurrence of a letter.
    Eliminate(usize),
    Split(Generator),
    Shear {
        stable: Generator,
        moved: Generator,
    },
}

pub(super) fn plan(hierarchy: &Hierarchy, subgroup: usize, word: &GeneratorTally) -> MagnusCase {
    let number = hierarchy.subgroups[subgroup].level;
    let level = &hierarchy.levels[number];
    if level.relator.syllables().len() <= 1 {
        return MagnusCase::Cyclic;
    }
    let outside = |usage: &&GeneratorUsage| !hierarchy.has(subgroup, usage.generator);
    let movable: Vec<&GeneratorUsage> = level.tally.iter().filter(outside).collect();
    let once = movable.iter().filter(|usage| usage.count == 1);
    if let Some(usage) = once.min_by_key(|usage| word.count(usage.generator)) {
        return MagnusCase::Eliminate(usage.place);
    }
    if movable.is_empty() {
        // The word's other letters generate a free factor, and each is a stable letter.
        return word
            .iter()
            .find(outside)
            .map_or(MagnusCase::Cyclic, |usage| MagnusCase::Split(usage.generator));
    }
    if let Some(stable) = level.prepared.filter(|generator| level.tally.count(*generator) > 0) {
        return MagnusCase::Split(stable);
    }
    // The more often the stable letter occurs, the shorter is the relator of the base.
    let rank = |usage: &GeneratorUsage| {
        (hierarchy.variation.random_rank(number, usage.generator), Reverse(usage.count))
    };
    let balanced = level.tally.iter().filter(|usage| usage.sum.is_zero());
    if let Some(usage) = balanced.min_by_key(|usage| (!outside(usage), rank(usage))) {
        return MagnusCase::Split(usage.generator);
    }
    let large = |usage: &GeneratorUsage| {
        word.get(usage.generator).is_some_and(|usage| usage.largest > LARGE_EXPONENT)
    };
    let stable = (level.tally.iter())
        .filter(|stable| movable.iter().any(|moved| moved.generator != stable.generator))
        .min_by_key(|stable| (!large(stable), rank(stable)));
    let shear = stable.and_then(|stable| {
        let root = |moved: &GeneratorUsage| moved.sum.abs() / moved.sum.gcd(&stable.sum);
        let moved = (movable.iter().filter(|moved| moved.generator != stable.generator))
            .min_by_key(|moved| (large(moved), root(moved), moved.count))?;
        Some(MagnusCase::Shear { stable: stable.generator, moved: moved.generator })
    });
    shear.expect("a relator of two syllables has two letters, and one of them is movable")
}
