//! Derivations of facts, and the proofs that are built on them.

use crate::Int;
use serde::{Deserialize, Serialize};

/// Syllables: a letter and its exponent.
pub type Word = Vec<(u32, Int)>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    /// Definitions whose powers are not written out when the statement is read.
    pub roots: Vec<Word>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Triples(Vec<Triple>),
    Path(Word, Vec<Rewrite>),
    Definition(Word),
}

/// Hughes's (g, n, s), and the fact that it cites.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Triple {
    pub word: Word,
    pub count: Int,
    pub fact: u32,
    pub inverse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewrite {
    /// How far the cursor moves first, in letters.
    pub offset: i32,
    pub fact: u32,
    pub rotation: u32,
    pub inverse: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Conclusion {
    Equal(u32),
    /// Links, each a fact and a word in earlier members of the subgroup.
    Member(Vec<(u32, Word)>),
}

/// A string rewriting system. In a group, symbol 2g is generator g and 2g + 1 its inverse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct System {
    pub order: StringOrder,
    pub ranks: Vec<u32>,
    pub rules: Vec<(Vec<u32>, Vec<u32>)>,
    /// A fact for each rule, where the rules are claimed to hold.
    pub facts: Option<(Derivation, Vec<u32>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StringOrder {
    Shortlex,
    Recursive,
}

/// A coset enumeration over a cyclic subgroup, to be replayed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Enumeration {
    pub derivation: Derivation,
    /// The facts that are scanned.
    pub loops: Vec<u32>,
    pub subgroup: Word,
    /// The fact that bounds the order of the subgroup.
    pub power: u32,
    /// A difference of coset numbers, and a symbol to define or a loop to scan.
    pub moves: Vec<(i32, u32)>,
}
