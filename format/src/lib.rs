//! The types of a certificate, and their bytes. `docs/format.md` says what they mean.
//!
//! The types and functions here are those of version 1. [`v2`] reads and writes both versions.
//! No type contains itself, so decoding never recurses on the depth of its input.
#![forbid(unsafe_code)]

mod automata;
mod bytes;
mod conversions;
mod facts;
mod grammar;
mod network;
mod reader;
mod refutations;
mod statement;
mod terms;
pub mod v2;

pub use bytes::{Int, encode, encode_parts, sha256};
pub use facts::{
    Conclusion, Derivation, Enumeration, Rewrite, Step, StringOrder, System, Triple, Word,
};
pub use reader::{Cost, DecodeError, decode, decode_metered};
pub use refutations::{
    Action, Judgement, Level, Matrices, Obstruction, Piece, Rule, Splitting, Substitution, Trace,
};
pub use statement::{Expression, Op, Presentation, Question, Structure};
pub use terms::{Chain, Completion, Equation, Model, Node, Replacement, Symbol, Term, TermOrder};

use serde::{Deserialize, Serialize};

/// One structure, questions about it, and proofs that answer each question once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub structure: Structure,
    pub questions: Vec<Question>,
    pub proofs: Vec<Proof>,
    /// Keys and values for `dehn explain`. The checker neither believes nor prints them.
    #[serde(deserialize_with = "bytes::pairs")]
    pub annotations: Vec<(String, String)>,
}

/// An argument, and the numbers of the questions that share it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub questions: Vec<u32>,
    pub argument: Argument,
}

/// The kinds of proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Argument {
    /// Has a conclusion for each of the proof's questions.
    Facts(Derivation, Vec<Conclusion>),
    Action(Action),
    Matrices(Matrices),
    Trace(Trace),
    Rewriting(System),
    Cosets(Enumeration),
    /// A value for each unknown.
    Solution(Vec<Word>),
    Unsolvable(Vec<Substitution>, Obstruction),
    /// Has a goal, and a lemma that is an instance of it, for each of the proof's questions.
    Lemmas(Vec<Chain>, Vec<(u32, u32)>),
    Model(Model),
    Completion(Completion),
}
