//! Proofs of a no about words: quotients, HNN traces, and obstructions to solving an equation.

use crate::{Derivation, Int, Word};
use serde::{Deserialize, Serialize};

/// A right action on points × Z/m, or on points × Z if the modulus is 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Action {
    pub points: u32,
    pub modulus: Int,
    /// For each generator and point, the image and the shift.
    pub images: Vec<Vec<(u32, Int)>>,
    /// An element of infinite order, where the question is the order.
    pub witness: Word,
}

/// Square matrices, row by row, over Z/m, or over Z if the modulus is 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Matrices {
    pub dimension: u32,
    pub modulus: Int,
    /// One for each symbol: in a group, each generator and then its inverse.
    pub images: Vec<Vec<Int>>,
}

/// A map into a one-relator group, and judgements of which the last refutes the question there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    pub levels: Vec<Level>,
    pub splittings: Vec<Splitting>,
    pub judgements: Vec<Judgement>,
    pub images: Vec<Word>,
    /// For each relation, the fact that is its image.
    pub relations: Vec<u32>,
    /// The fact that turns the last judgement's word into the image of the question's.
    pub fact: u32,
}

/// A one-relator group, with facts of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Level {
    pub letters: u32,
    pub relator: Word,
    pub derivation: Derivation,
}

/// One level as an HNN extension of another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Splitting {
    pub level: u32,
    pub base: u32,
    pub stable: u32,
    /// For each letter of the level, its least and greatest subscript, if it has bounds.
    pub windows: Vec<Option<(Int, Int)>>,
    /// For each letter of the base, a letter of the level and a subscript.
    pub names: Vec<(u32, Int)>,
    pub conjugator: Word,
}

/// In this level, the word that the rule gives is outside the subgroup on these letters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgement {
    pub level: u32,
    pub subgroup: Vec<u32>,
    pub rule: Rule,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rule {
    Cyclic(Word),
    Freiheitssatz(Word),
    Rewrite { premise: u32, fact: u32, left: Word, right: Word },
    Map { premise: u32, fact: u32, images: Vec<Word>, word: Word },
    Britton { splitting: u32, first: Piece, rest: Vec<(Int, Piece)> },
}

/// A word in the letters of a base: written out, or that of an earlier judgement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Piece {
    Word(Word),
    Premise(u32),
}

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
