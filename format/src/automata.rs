//! A group's action on a regular set of strings, with the automata that show it to be one.

use serde::Serialize;

/// The edges (input, output, next) of each state. It starts in state 0.
pub type Automaton = Vec<Vec<(u32, u32, u32)>>;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Automata {
    /// The first is the multiplier.
    pub automata: Vec<Automaton>,
    /// For each symbol, its ends in the multiplier.
    pub symbols: Vec<Vec<u32>>,
    /// The ends in the multiplier that accept a point beside itself.
    pub points: Vec<u32>,
    pub products: Vec<Product>,
    /// For each symbol and then each relation, the cover which shows that it moves no point.
    pub closed: Vec<u32>,
}

impl Automata {
    pub fn new(
        automata: Vec<Automaton>,
        symbols: Vec<Vec<u32>>,
        points: Vec<u32>,
        products: Vec<Product>,
        closed: Vec<u32>,
    ) -> Automata {
        Automata { automata, symbols, points, products, closed }
    }
}

/// A relation that contains the composite of two earlier covers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Product {
    pub left: u32,
    pub right: u32,
    pub automaton: u32,
    pub ends: Vec<u32>,
}

impl Product {
    pub fn new(left: u32, right: u32, automaton: u32, ends: Vec<u32>) -> Product {
        Product { left, right, automaton, ends }
    }
}
