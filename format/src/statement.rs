//! What a certificate is about, as the user wrote it.

use crate::{Equation, Int, Symbol, bytes};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Structure {
    Group(Presentation),
    Monoid(Presentation),
    /// Symbols and axioms.
    Theory(#[serde(deserialize_with = "bytes::symbols")] Vec<Symbol>, Vec<Equation>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Presentation {
    #[serde(deserialize_with = "bytes::names")]
    pub generators: Vec<String>,
    /// A left side, and a right side unless it is a bare relator.
    pub relations: Vec<(Expression, Option<Expression>)>,
}

/// A word as it was written, in postfix order.
pub type Expression = Vec<Op>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Op {
    Letter(u32),
    /// Of that many values; `Product(0)` is 1.
    Product(u32),
    Power(Int),
    Conjugate,
    Commutator,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    Equal(Expression, Expression),
    /// An element, and the generators of a subgroup.
    Member(Expression, Vec<Expression>),
    Order,
    /// The unknowns, which are the letters after the generators, and the two sides.
    Exists(#[serde(deserialize_with = "bytes::names")] Vec<String>, Expression, Expression),
    /// Has one of these goals an instance that follows from the axioms?
    Follows(Vec<Equation>),
    /// Are the proof's rules a convergent system for the structure?
    Convergent,
}
