//! Proofs that an equation over a free group has no solution.

use crate::{Int, Word};
use serde::{Deserialize, Serialize};

/// The automorphism that sends the letter `unknown` to `left * unknown * right`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Substitution {
    pub unknown: u32,
    pub left: Word,
    pub right: Word,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Obstruction {
    /// A generator, and a modulus that divides each unknown's exponent sum but not its own.
    Abelian(u32, Int),
    Root,
    /// A permutation for each generator.
    Quotient(Vec<Vec<u32>>),
    /// The letter chosen at each live state, in preorder.
    Gluing(Vec<u32>),
}
