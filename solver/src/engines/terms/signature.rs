//! The symbols of a search: the theory's own, and after them those that the search adds.

use super::bank::TermBank;
use super::order::ReductionOrder;
use super::term::{self, FlatTerm, TermCell};
use crate::budget::Stop;
use dehn_format::v2::{Equation, Symbol};
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct SearchSignature {
    pub(super) arities: Vec<u32>,
    /// How many symbols the theory has. The next is the constant `false`.
    pub(super) own: usize,
    /// A binary symbol for each question.
    goals: Range<usize>,
    /// The ground term that each of the last symbols names, in the theory's own symbols.
    definitions: Vec<FlatTerm>,
}

impl SearchSignature {
    pub(super) fn new(symbols: &[Symbol], questions: usize) -> Self {
        let mut arities: Vec<u32> = symbols.iter().map(|&(_, arity)| arity).collect();
        let own = arities.len();
        arities.extend([0, 2]);
        let goals = arities.len()..arities.len() + questions;
        arities.resize(goals.end, 2);
        SearchSignature { arities, own, goals, definitions: Vec::new() }
    }

    pub(super) fn read(&self, equation: &Equation) -> Result<[FlatTerm; 2], Stop> {
        term::from_equation(equation, &self.arities)
    }

    pub(super) fn falsum(&self) -> TermCell {
        TermCell::constant(self.own)
    }

    /// A binary symbol that makes one term of an equation.
    pub(super) fn pair(&self) -> usize {
        self.own + 1
    }

    pub(super) fn goal(&self, question: usize) -> usize {
        self.goals.start + question
    }

    /// The question whose goals have this head.
    #[inline]
    pub(super) fn question(&self, head: i32) -> Option<usize> {
        self.goals.contains(&(head as usize)).then(|| head as usize - self.goals.start)
    }

    /// A new constant that names a ground term.
    pub(super) fn define(&mut self, body: &[TermCell]) -> TermCell {
        self.definitions.push(term::substitute(body, |cell| self.definition(cell)));
        self.arities.push(0);
        TermCell::constant(self.arities.len() - 1)
    }

    pub(super) fn definition(&self, cell: TermCell) -> Option<&[TermCell]> {
        let number = (cell.head as usize).checked_sub(self.goals.end)?;
        self.definitions.get(number).map(Vec::as_slice)
    }

    pub(super) fn has_definitions(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// The least constant that a proof may use.
    pub(super) fn least_constant(
        &self,
        order: &ReductionOrder,
        bank: &mut TermBank,
    ) -> Option<TermCell> {
        let constants = (0..self.arities.len()).filter(|&s| self.arities[s] == 0 && s != self.own);
        let key = |&symbol: &usize| {
            let constant = bank.make(symbol as i32);
            (bank.weight(constant), order.ranks[symbol])
        };
        constants.min_by_key(key).map(TermCell::constant)
    }
}

/// The stem with each number, from 1, that makes a new name.
fn fresh_names(symbols: &[Symbol], stem: &str) -> impl Iterator<Item = String> {
    let taken: FxHashSet<&String> = symbols.iter().map(|(name, _)| name).collect();
    (1..).map(move |number| format!("{stem}{number}")).filter(move |name| !taken.contains(name))
}

pub(super) fn fresh_name(symbols: &[Symbol], stem: &str) -> String {
    fresh_names(symbols, stem).next().unwrap_or_default()
}

/// The symbols of an extended completion. A certificate gives the new ones only their arities.
pub(crate) fn extended_symbols(symbols: &[Symbol], arities: &[u32]) -> Vec<Symbol> {
    let new = fresh_names(symbols, "op").zip(arities.iter().copied());
    symbols.iter().cloned().chain(new).collect()
}
