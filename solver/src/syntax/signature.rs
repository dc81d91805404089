//! The symbols of a theory, as its readers collect them.

use super::declared::charge_for_name;
use super::scanner::{Parsed, Scanner};
use dehn_format::v2::{Equation, Node, Symbol};
use rustc_hash::FxHashMap;

/// Symbols in the order they were met. One name may have several arities.
#[derive(Clone, Default)]
pub(super) struct Signature {
    pub(super) symbols: Vec<Symbol>,
    numbers: FxHashMap<Symbol, u32>,
    /// How many symbols the meter has been charged for.
    billed: usize,
}

impl Signature {
    pub(super) fn new(symbols: Vec<Symbol>) -> Self {
        Signature { numbers: symbols.iter().cloned().zip(0..).collect(), symbols, billed: 0 }
    }

    /// Charges for the symbols that are new since the last time.
    pub(super) fn bill(&mut self, scanner: &Scanner) -> Parsed<()> {
        let billed = std::mem::replace(&mut self.billed, self.symbols.len());
        self.symbols[billed..].iter().try_for_each(|(name, _)| charge_for_name(scanner, name))
    }

    pub(super) fn find(&self, name: &str, arity: u32) -> Option<Node> {
        self.numbers.get(&(name.to_string(), arity)).copied().map(Node::Symbol)
    }

    pub(super) fn symbol(&mut self, name: &str, arity: u32) -> Node {
        let number = self.numbers.entry((name.to_string(), arity)).or_insert_with_key(|symbol| {
            self.symbols.push(symbol.clone());
            self.symbols.len() as u32 - 1
        });
        Node::Symbol(*number)
    }
}

/// The equation with its variables numbered from 0, in the order they first occur.
pub(crate) fn renumbered((mut left, mut right): Equation) -> Equation {
    let mut numbers = FxHashMap::default();
    for node in left.iter_mut().chain(&mut right) {
        if let Node::Variable(variable) = node {
            let next = numbers.len() as u32;
            *variable = *numbers.entry(*variable).or_insert(next);
        }
    }
    (left, right)
}
