//! The index automaton of a string rewriting system (Aho and Corasick), which serves to reduce, to
//! list the overlaps and to count.
//!
//! Its states are the prefixes of left sides. After reading a string it is in the longest of them
//! that ends the string.

use crate::budget::spend;
use crate::error::{At, Result, ensure, narrow, present};
use crate::evaluate::{Equality, Monoid};
use crate::integer::Integer;
use crate::list::List;
use std::cell::Cell;

/// A left side and a right side.
pub type Rule = (Vec<u32>, Vec<u32>);

/// An entry of the table that leads to no longer prefix, while the table is being made.
const UNSET: u32 = u32::MAX;

/// The left sides are numbered as their rules, so that a state's number alone tells whether to
/// rewrite. The proper prefixes follow, from `start`, which is the empty one.
pub struct Index<'a> {
    symbols_per_generator: usize,
    symbols: usize,
    rules: &'a [Rule],
    pub start: u32,
    /// The length of each state.
    lengths: List<usize>,
    /// A row for each proper prefix, with a column for each symbol.
    table: List<u32>,
    /// An empty list whose room `absorb` uses again and again.
    spare: Cell<List<u32>>,
}

/// A symbol of a string, and the state after it.
#[derive(Clone, Copy, PartialEq)]
pub struct Position {
    symbol: u32,
    state: u32,
}

/// An irreducible string.
pub type Normal = List<Position>;

/// A proper prefix whose row is still to be completed.
#[derive(Clone, Copy)]
struct Unfinished {
    state: u32,
    /// The longest state that is a proper suffix of it. The empty prefix has none.
    suffix: Option<u32>,
}

fn apart(holds: bool) -> Result {
    ensure(holds, "W3", "one left side contains another")
}

impl<'a> Index<'a> {
    /// Checks W3. By W2 no left side is empty, and its symbols are in range.
    pub fn new(
        symbols_per_generator: usize,
        symbols: usize,
        rules: &'a [Rule],
    ) -> Result<Index<'a>> {
        let mut index = Index {
            symbols_per_generator,
            symbols,
            rules,
            start: narrow(rules.len())?,
            lengths: List::of(rules.iter().map(|(left, _)| left.len()))?,
            table: List::new(),
            spare: Cell::default(),
        };
        index.new_prefix(0)?;
        for (number, (left, _)) in rules.iter().enumerate() {
            index.add_left_side(narrow(number)?, left)?;
        }
        index.complete_rows()?;
        Ok(index)
    }

    fn new_prefix(&mut self, length: usize) -> Result<u32> {
        // Adding one first keeps the state's number apart from `UNSET`.
        let state = narrow(self.lengths.len() + 1)? - 1;
        self.lengths.push(length)?;
        self.table.extend(std::iter::repeat_n(UNSET, self.symbols))?;
        Ok(state)
    }

    /// Puts a left side in the tree of prefixes. It must not begin with another, or begin another.
    fn add_left_side(&mut self, rule: u32, left: &[u32]) -> Result {
        let (last, proper_prefix) = present(left.split_last())?;
        let mut state = self.start;
        for (place, symbol) in proper_prefix.iter().enumerate() {
            spend(1)?;
            let cell = self.cell(state, *symbol as usize)?;
            state = *self.table.at(cell)?;
            if state == UNSET {
                state = self.new_prefix(place + 1)?;
                *self.table.at_mut(cell)? = state;
            }
            apart(state >= self.start)?;
        }
        let cell = self.cell(state, *last as usize)?;
        apart(*self.table.at(cell)? == UNSET)?;
        *self.table.at_mut(cell)? = rule;
        spend(1)
    }

    /// Where the tree has no branch, a prefix goes on as its longest proper suffix does. Shorter
    /// prefixes come first, so the row of that suffix is complete.
    fn complete_rows(&mut self) -> Result {
        let mut queue = List::with_room(self.lengths.len() - self.rules.len())?;
        queue.push(Unfinished { state: self.start, suffix: None })?;
        let mut done = 0;
        while let Some(&Unfinished { state, suffix }) = queue.get(done) {
            done += 1;
            spend(self.symbols)?;
            for symbol in 0..self.symbols {
                let from_suffix = match suffix {
                    Some(suffix) => *self.table.at(self.cell(suffix, symbol)?)?,
                    None => self.start,
                };
                let cell = self.cell(state, symbol)?;
                let next = self.table.at_mut(cell)?;
                if *next == UNSET {
                    *next = from_suffix;
                    continue;
                }
                // No prefix of a left side may end with another left side.
                apart(from_suffix >= self.start)?;
                if *next >= self.start {
                    queue.push(Unfinished { state: *next, suffix: Some(from_suffix) })?;
                }
            }
        }
        Ok(())
    }

    /// Where the table has the entry of a proper prefix for a symbol.
    #[inline(always)]
    fn cell(&self, state: u32, symbol: usize) -> Result<usize> {
        let row = present(state.checked_sub(self.start))? as usize;
        Ok(row * self.symbols + symbol)
    }

    /// The state that each symbol leads to from a proper prefix.
    pub fn row(&self, state: u32) -> Result<&[u32]> {
        let first = self.cell(state, 0)?;
        self.table.at(first..first + self.symbols)
    }

    pub fn states(&self) -> usize {
        self.lengths.len()
    }

    pub fn length(&self, state: u32) -> Result<usize> {
        self.lengths.at(state as usize).copied()
    }

    /// The rule whose left side this state is, unless it is a proper prefix.
    pub fn rule(&self, state: u32) -> Option<&'a Rule> {
        self.rules.get(state as usize)
    }

    pub fn state_after(&self, normal: &[Position]) -> u32 {
        normal.last().map_or(self.start, |position| position.state)
    }

    /// Appends a string to an irreducible one, and reduces.
    #[inline(always)]
    fn absorb(&self, normal: &mut Normal, string: impl Iterator<Item = u32>) -> Result {
        // The right sides that are still to be read, last symbol first.
        let mut pending = self.spare.take();
        let mut state = self.state_after(normal);
        for mut symbol in string {
            loop {
                state = *self.table.at(self.cell(state, symbol as usize)?)?;
                normal.push(Position { symbol, state })?;
                if let Some((left, right)) = self.rule(state) {
                    normal.truncate(present(normal.len().checked_sub(left.len()))?);
                    for symbol in right.iter().rev() {
                        pending.push(*symbol)?;
                    }
                    state = self.state_after(normal);
                }
                let Some(next) = pending.pop() else { break };
                symbol = next;
            }
        }
        self.spare.set(pending);
        Ok(())
    }

    /// The normal form of an irreducible head, which is not read again, followed by a string.
    pub fn reduce_after(&self, head: &[Position], string: &[u32]) -> Result<Normal> {
        let mut normal = List::with_room(head.len() + string.len())?;
        normal.extend_from_slice(head)?;
        self.absorb(&mut normal, string.iter().copied())?;
        Ok(normal)
    }

    pub fn reduce(&self, string: &[u32]) -> Result<Normal> {
        self.reduce_after(&[], string)
    }

    fn symbol(&self, letter: usize) -> Result<u32> {
        narrow(letter * self.symbols_per_generator)
    }
}

/// The inverse of a group's symbol.
pub fn inverse_symbol(symbol: u32) -> u32 {
    symbol ^ 1
}

/// The normal forms are a monoid once W4 holds, and in a group have inverses once W5 does.
impl Monoid for Index<'_> {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(List::new())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        self.reduce(&[self.symbol(letter)?])
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.absorb(left, right.iter().map(|position| position.symbol))
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        let mut inverse = List::with_room(normal.len())?;
        let symbols = normal.iter().rev().map(|position| inverse_symbol(position.symbol));
        self.absorb(&mut inverse, symbols)?;
        Ok(inverse)
    }

    #[inline]
    fn multiply_in_place(
        &self,
        left: &mut Normal,
        letter: usize,
        exponent: &Integer,
    ) -> Result<bool> {
        let symbol = match exponent {
            Integer::Small(1) => self.symbol(letter)?,
            Integer::Small(-1) => inverse_symbol(self.symbol(letter)?),
            _ => return Ok(false),
        };
        self.absorb(left, std::iter::once(symbol))?;
        Ok(true)
    }
}

impl Equality for Index<'_> {
    fn equal(&self, left: &Normal, right: &Normal) -> Result<bool> {
        Ok(left == right)
    }
}
