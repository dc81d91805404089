//! What Magnus' method finds out about a word and a subgroup.

use crate::algebra::{Generator, Word};
use crate::proof::{Consequence, Fact};
use num_bigint::BigInt;

/// Whether a word w lies in a subgroup.
#[derive(Clone)]
pub(super) enum SubgroupVerdict {
    /// The word proof · w is spelt in the subgroup's letters.
    Member { word: Word, proof: Consequence },
    /// The number of the judgement that says so.
    Outside(usize),
}

/// A substitution, given by what it does to most letters and a few exceptions.
pub(super) enum SparseMap {
    Keep(Vec<(Generator, Word)>),
    Kill(Vec<(Generator, Word)>),
    Conjugate(Word),
}

pub(super) enum BrittonPiece {
    Word(Word),
    Premise(usize),
}

/// The rules of a trace, with the hierarchy's own numbers.
pub(super) enum TraceRule {
    Cyclic(Word),
    Freiheitssatz(Word),
    Rewrite { premise: usize, fact: Fact, left: Word, right: Word },
    Map { premise: usize, fact: Fact, substitution: SparseMap, word: Word },
    Britton { splitting: usize, first: BrittonPiece, rest: Vec<(BigInt, BrittonPiece)> },
}
