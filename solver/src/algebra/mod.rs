//! The algebra that all engines share. The checker has its own.

pub(crate) mod automata;
pub(crate) mod blocks;
mod cayley;
pub(crate) mod cycles;
pub(crate) mod expressions;
mod generator;
pub(crate) mod images;
mod induced;
mod integer_matrices;
mod invariants;
pub(crate) mod letters;
mod matrices;
mod meter;
mod monoid;
mod numbered;
mod permutation;
pub(crate) mod polycyclic;
pub(crate) mod rotations;
mod schreier;
mod show;
pub(crate) mod smith;
pub(crate) mod stabilisers;
mod symbols;
mod tally;
#[cfg(test)]
mod tests;
mod union_find;
mod word;

pub(crate) use cayley::{CayleyGraph, TableElement, TabulatedGroup};
pub(crate) use generator::{Generator, Letter};
pub(crate) use induced::induced;
pub(crate) use integer_matrices::{IntegerMatrices, IntegerMatrix};
pub(crate) use invariants::InvariantFactors;
pub(crate) use matrices::{Matrix, MatrixRing, PrimeField, is_prime};
pub(crate) use meter::Meter;
pub(crate) use monoid::{Monoid, square_and_multiply};
pub(crate) use numbered::numbered;
pub(crate) use permutation::{Permutation, Symmetric, with_inverses};
pub(crate) use schreier::SchreierGraph;
pub(crate) use show::{show, show_syllables};
pub(crate) use stabilisers::Stabilisers;
pub(crate) use symbols::{Symbol, Symbols};
pub(crate) use tally::{GeneratorTally, GeneratorUsage, magnitude};
pub(crate) use union_find::UnionFind;
pub(crate) use word::{MAX_LENGTH, Syllable, Word};
