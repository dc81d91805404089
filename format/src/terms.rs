//! Terms, and proofs about equational theories.

use serde::{Deserialize, Serialize};

/// A name and an arity.
pub type Symbol = (String, u32);

/// A term in prefix order.
pub type Term = Vec<Node>;

pub type Equation = (Term, Term);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Variable(u32),
    Symbol(u32),
}

/// A term and replacements in it, which prove that it equals the last term.
pub type Chain = (Term, Vec<Replacement>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replacement {
    /// The number of the node at which the replaced subterm starts.
    pub position: u32,
    pub lemma: u32,
    pub reversed: bool,
    /// For the variables that matching leaves unbound.
    pub values: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub size: u32,
    /// For each symbol its values, with the last argument varying fastest.
    pub tables: Vec<Vec<u32>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Completion {
    pub order: TermOrder,
    pub ranks: Vec<u32>,
    pub rules: Vec<Equation>,
    /// A lemma for each rule, where the rules are claimed to hold.
    pub lemmas: Option<(Vec<Chain>, Vec<u32>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TermOrder {
    /// The weight of a variable, and of each symbol.
    KnuthBendix(u32, Vec<u32>),
    LexicographicPath,
}
