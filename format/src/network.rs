//! Proofs that compose: bounds on indices, in several groups, with version 1's arguments as leaves.

use crate::automata::Automata;
use crate::{Action, Argument, Expression, Int, Matrices, Presentation, Word};
use serde::Serialize;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Network {
    /// The groups from 1 on. Group 0 is the statement's.
    pub groups: Vec<Presentation>,
    pub maps: Vec<Map>,
    /// Each with the number of its group.
    pub representations: Vec<(u32, Representation)>,
    /// Elements, with the number of their group.
    pub lists: Vec<(u32, Vec<Expression>)>,
    pub inferences: Vec<Inference>,
    /// One for each of the proof's questions.
    pub findings: Vec<Finding>,
}

/// An action of the source on some points, with a word of the target on each edge. With one point
/// it is a homomorphism.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Map {
    pub source: u32,
    pub target: u32,
    pub points: u32,
    /// For each generator and point, the image and the label.
    pub images: Vec<Vec<(u32, Word)>>,
}

impl Map {
    pub fn new(source: u32, target: u32, points: u32, images: Vec<Vec<(u32, Word)>>) -> Map {
        Map { source, target, points, images }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Representation {
    Action(Action),
    Matrices(Matrices),
    Polycyclic(Polycyclic),
    Automata(Automata),
}

/// A homomorphism to a group that is built by cyclic extensions, with a letter for each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Polycyclic {
    pub factors: Vec<Factor>,
    /// For each generator, a word in the factors' letters.
    pub images: Vec<Word>,
}

impl Polycyclic {
    pub fn new(factors: Vec<Factor>, images: Vec<Word>) -> Polycyclic {
        Polycyclic { factors, images }
    }
}

/// A letter's relations with the later letters. The default commutes with them, and has infinite order.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Factor {
    /// Modulo the later letters, with 0 for infinity.
    pub order: Int,
    /// The letter to the power of that order.
    pub power: Word,
    /// The later letters that it moves, each with its conjugate.
    pub conjugates: Vec<(u32, Word)>,
    /// The same for its inverse, if the order is infinite.
    pub inverse_conjugates: Vec<(u32, Word)>,
}

/// A rule and what it cites. The fields `a`, `b`, `c` and `loops` are numbers of lists.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Inference {
    Leaf { a: u32, b: u32, argument: Argument },
    OrderLeaf { group: u32, argument: Argument },
    Triangle { a: u32, b: u32, c: u32 },
    Power { a: u32, exponent: Int },
    Period { a: u32, b: u32, period: u32 },
    Normalises { a: u32, b: u32, c: u32 },
    Transfer { map: u32, a: u32, b: u32 },
    Cosets { a: u32, b: u32, loops: u32, moves: Vec<(i32, u32)>, exact: bool },
    Orbit { representation: u32, point: u32, a: u32, b: u32 },
    MatrixTrace { representation: u32, a: u32 },
    OneRelator { a: u32 },
    Diagonal { group: u32, operations: Vec<Operation> },
    Isomorphism { forth: u32, back: u32 },
    Depths { representation: u32, a: u32, b: u32, products: Vec<Word> },
    Centralises { a: u32, b: u32, c: u32 },
    Moves { representation: u32, point: Vec<u32>, a: u32, b: u32 },
    Pump { representation: u32, point: Vec<u32>, a: u32, b: u32, from: u32, to: u32 },
    SmallCancellation { a: u32, powers: bool },
    Presents { forth: u32, back: u32, a: u32 },
}

/// Adds `factor` times the line `from` to the line `to`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Operation {
    Row { to: u32, from: u32, factor: Int },
    Column { to: u32, from: u32, factor: Int },
}

/// How a question's answer is read from what the inferences have shown.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Finding {
    Bounds,
    Invariants,
    Conjugator(Expression),
    Classes { representation: u32, point: u32, swapped: bool },
    Isomorphic { group: u32 },
    Distinct { group: u32, left: u32, right: u32, invariant: Invariant },
}

/// What tells two groups apart.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Invariant {
    Order,
    AbelianInvariants,
    Commutativity,
    /// Their number, into the group that these permutations generate.
    Homomorphisms(Vec<Vec<u32>>),
}
