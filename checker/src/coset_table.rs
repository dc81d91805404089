//! A coset table: a graph whose entries come in pairs, as c·x = d exactly when d·x⁻¹ = c.

use crate::error::{At, Result};
use crate::graph::Graph;
use crate::integer::Integer;
use crate::list::List;
use crate::maps::Maps;
use crate::word::{Syllable, Word, inverse_of, symbol};

pub struct CosetTable {
    /// The column of each symbol. An involution's inverse has none of its own.
    columns: List<usize>,
    graph: Graph,
}

impl CosetTable {
    /// It has only coset 0. A loop that is exactly g² gives g and g⁻¹ one column.
    pub fn new(symbols: usize, loops: &[Word]) -> Result<CosetTable> {
        let mut is_shared = List::filled(false, symbols)?;
        for word in loops {
            if let [Syllable { letter, exponent: Integer::Small(2) }] = **word {
                *is_shared.at_mut(symbol(letter, true))? = true;
            }
        }
        let mut count = 0;
        let columns = List::of(is_shared.iter().map(|is_shared| {
            count += usize::from(!is_shared);
            count - 1
        }))?;
        Ok(CosetTable { columns, graph: Graph::new(count)? })
    }

    pub fn numbers(&self) -> usize {
        self.graph.numbers()
    }

    /// The root of the coset that the move with this number names.
    #[inline(always)]
    pub fn advance(&mut self, moves: &[(i32, u32)], number: usize) -> Result<u32> {
        self.graph.advance(moves, number, "coset")
    }

    /// Checks E3, and gives the action of the generators on the distinct cosets. A generator that
    /// is known at every coset is one-to-one, so its inverse is known too.
    pub fn into_action(self) -> Result<Maps> {
        self.graph.into_maps(&List::of(self.columns.iter().copied().step_by(2))?, "E3")
    }

    /// The root of root·symbol, if that is known.
    #[inline(always)]
    pub fn get(&mut self, root: u32, symbol: usize) -> Result<Option<u32>> {
        self.graph.get(root, *self.columns.at(symbol)?)
    }

    #[inline(always)]
    fn set(&mut self, from: u32, symbol: usize, to: u32) -> Result {
        self.graph.set(from, *self.columns.at(symbol)?, to)?;
        self.graph.set(to, *self.columns.at(inverse_of(symbol))?, from)
    }

    /// Sets an unknown entry to a new coset.
    pub fn define(&mut self, root: u32, symbol: usize) -> Result {
        let coset = self.graph.new_node()?;
        self.set(root, symbol, coset)
    }

    pub fn scan(&mut self, root: u32, string: &[usize]) -> Result {
        let mut front = root;
        let mut back = root;
        let mut between = string;
        loop {
            while let [symbol, rest @ ..] = between
                && let Some(next) = self.get(front, *symbol)?
            {
                front = next;
                between = rest;
            }
            while let [rest @ .., symbol] = between
                && let Some(next) = self.get(back, inverse_of(*symbol))?
            {
                back = next;
                between = rest;
            }
            match between {
                [] if front == back => return Ok(()),
                [] => return self.graph.merge(front, back),
                [symbol] => return self.set(front, *symbol, back),
                [symbol, ..] => self.define(front, *symbol)?,
            }
        }
    }
}
