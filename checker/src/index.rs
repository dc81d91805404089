//! The index automaton of a string rewriting system (Aho and Corasick), which serves to reduce, to
//! list the overlaps and to count.
//!
//! Its states are the prefixes of left sides. After reading a string it is in the longest of them
//! that ends the string.

use crate::budget::{over_limit, spend};
use crate::error::{At, Result, ensure, narrow, present, reject};
use crate::evaluate::{Equality, Monoid};
use crate::integer::Integer;
use crate::list::List;
use crate::sides::{Side, Sides};
use std::ops::{Deref, Range};

/// A left side and a right side.
pub type Rule = (Vec<u32>, Vec<u32>);

/// An entry of the table that leads to no longer prefix, while the table is being made.
const UNSET: u32 = u32::MAX;

/// The left sides are numbered as their rules, so that a state's number alone tells whether to
/// rewrite. A proper prefix is `start`, which is the empty one, plus the place of its row.
pub struct Index {
    symbols_per_generator: usize,
    lefts: Sides,
    rights: Sides,
    /// For each symbol.
    columns: List<Column>,
    /// How many columns there are.
    width: u32,
    pub start: u32,
    /// The length of each state, in their order.
    lengths: List<u32>,
    /// A row for each proper prefix, with a column for each irreducible symbol.
    table: List<u32>,
}

#[derive(Clone, Copy)]
enum Column {
    Number(u32),
    /// The symbol is the left side of this rule, where it leads from every state.
    Rule(u32),
}

/// A symbol of a string, and the state after it.
#[derive(Clone, Copy, PartialEq)]
pub struct Position {
    symbol: u32,
    state: u32,
}

/// An irreducible string.
#[derive(Default)]
pub struct Normal {
    positions: List<Position>,
    /// An empty list whose room `absorb` uses again and again.
    pending: List<Range<u32>>,
}

impl Normal {
    /// Becomes a copy of an irreducible string.
    #[inline]
    pub fn set(&mut self, positions: &[Position]) -> Result {
        self.positions.truncate(0);
        self.positions.extend_as_block(positions)
    }
}

impl Deref for Normal {
    type Target = [Position];

    fn deref(&self) -> &[Position] {
        &self.positions
    }
}

/// A proper prefix whose row is still to be completed.
#[derive(Clone, Copy)]
struct Unfinished {
    state: u32,
    /// The longest state that is a proper suffix of it. The empty prefix has none.
    suffix: Option<u32>,
}

const CONTAINED: &str = "one left side contains another";

fn apart(holds: bool) -> Result {
    ensure(holds, "W3", CONTAINED)
}

impl Index {
    /// Checks W3. By W2 no left side is empty, and its symbols are in range.
    pub fn new(symbols_per_generator: usize, symbols: usize, rules: &[Rule]) -> Result<Index> {
        let mut columns = List::filled(Column::Number(0), symbols)?;
        for (number, (left, _)) in (0..narrow(rules.len())?).zip(rules) {
            if let [symbol] = **left {
                let column = columns.at_mut(symbol as usize)?;
                apart(matches!(column, Column::Number(_)))?;
                *column = Column::Rule(number);
            }
        }
        let mut width = 0;
        for column in columns.iter_mut().filter(|column| matches!(column, Column::Number(_))) {
            *column = Column::Number(width);
            width += 1;
        }
        let mut index = Index {
            symbols_per_generator,
            lefts: Sides::new(symbols, rules.iter().map(|(left, _)| &**left))?,
            rights: Sides::new(symbols, rules.iter().map(|(_, right)| &**right))?,
            columns,
            width,
            start: narrow(rules.len())?,
            lengths: List::collect(rules.iter().map(|(left, _)| narrow(left.len())))?,
            table: List::new(),
        };
        index.new_prefix(0)?;
        for (number, (left, _)) in rules.iter().enumerate().filter(|(_, (left, _))| left.len() > 1)
        {
            index.add_left_side(narrow(number)?, left)?;
        }
        index.complete_rows()?;
        Ok(index)
    }

    fn new_prefix(&mut self, length: usize) -> Result<u32> {
        let state = u32::try_from(self.rules() + self.table.len()).unwrap_or(UNSET);
        if state == UNSET {
            return over_limit("memory");
        }
        self.lengths.push(narrow(length)?)?;
        self.table.extend(std::iter::repeat_n(UNSET, self.width as usize))?;
        Ok(state)
    }

    /// Puts a left side in the tree of prefixes. It must not begin with another, or begin another.
    fn add_left_side(&mut self, rule: u32, left: &[u32]) -> Result {
        let (last, proper_prefix) = present(left.split_last())?;
        let mut state = self.start;
        for (place, symbol) in proper_prefix.iter().enumerate() {
            spend(1)?;
            let cell = self.cell(state, self.column_within(*symbol)?)?;
            state = *self.table.at(cell)?;
            if state == UNSET {
                state = self.new_prefix(place + 1)?;
                *self.table.at_mut(cell)? = state;
            }
            apart(state >= self.start)?;
        }
        let cell = self.cell(state, self.column_within(*last)?)?;
        apart(*self.table.at(cell)? == UNSET)?;
        *self.table.at_mut(cell)? = rule;
        spend(1)
    }

    /// The column of a symbol that is part of a longer left side.
    #[inline]
    fn column_within(&self, symbol: u32) -> Result<u32> {
        match *self.columns.at(symbol as usize)? {
            Column::Number(column) => Ok(column),
            Column::Rule(_) => reject("W3", CONTAINED),
        }
    }

    /// Where the tree has no branch, a prefix goes on as its longest proper suffix does. Shorter
    /// prefixes come first, so the row of that suffix is complete.
    fn complete_rows(&mut self) -> Result {
        let mut queue = List::with_room(self.lengths.len() - self.rules())?;
        queue.push(Unfinished { state: self.start, suffix: None })?;
        let mut done = 0;
        while let Some(&Unfinished { state, suffix }) = queue.get(done) {
            done += 1;
            spend(self.width as usize)?;
            for column in 0..self.width {
                let from_suffix = match suffix {
                    Some(suffix) => *self.table.at(self.cell(suffix, column)?)?,
                    None => self.start,
                };
                let cell = self.cell(state, column)?;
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

    /// Where the table has the entry of a proper prefix in a column.
    #[inline(always)]
    fn cell(&self, state: u32, column: u32) -> Result<usize> {
        Ok(present(state.checked_sub(self.start))? as usize + column as usize)
    }

    /// The state that each irreducible symbol leads to from a proper prefix.
    pub fn row(&self, state: u32) -> Result<&[u32]> {
        self.table.at(self.cell(state, 0)?..self.cell(state, self.width)?)
    }

    pub fn rules(&self) -> usize {
        self.start as usize
    }

    pub fn states(&self) -> usize {
        self.lengths.len()
    }

    /// The place of a state in their order.
    pub fn place(&self, state: u32) -> usize {
        let row = state.saturating_sub(self.start) / self.width.max(1);
        (state.min(self.start) + row) as usize
    }

    pub fn length(&self, state: u32) -> Result<u32> {
        self.lengths.at(self.place(state)).copied()
    }

    /// Whether the state is a left side, and not a proper prefix.
    pub fn is_rule(&self, state: u32) -> bool {
        state < self.start
    }

    #[inline]
    pub fn left(&self, rule: u32) -> Result<Side<'_>> {
        self.lefts.side(rule as usize)
    }

    #[inline]
    pub fn right(&self, rule: u32) -> Result<Side<'_>> {
        self.rights.side(rule as usize)
    }

    /// Something to read of what an overlap needs to know about a state, to look ahead.
    #[inline]
    pub fn glimpse(&self, state: u32) -> u32 {
        // A branch on the kind of state would be as slow as waiting.
        let rule = state.min(self.start) as usize;
        let length = self.lengths.get(self.place(state)).unwrap_or(&0);
        length ^ self.lefts.glimpse(rule) ^ self.rights.glimpse(rule)
    }

    pub fn state_after(&self, normal: &[Position]) -> u32 {
        normal.last().map_or(self.start, |position| position.state)
    }

    /// Appends a string to an irreducible one, and reduces.
    #[inline]
    pub fn absorb(&self, normal: &mut Normal, string: impl Iterator<Item = u32>) -> Result {
        // `right` is the unread part of the latest right side. `pending` has those of earlier ones.
        let Normal { positions, pending } = normal;
        let mut right = 0..0;
        let mut state = self.state_after(positions);
        let (table, columns, rights) = (&*self.table, &*self.columns, self.rights.all());
        for mut symbol in string {
            loop {
                state = match *columns.at(symbol as usize)? {
                    Column::Number(column) => *table.at(self.cell(state, column)?)?,
                    Column::Rule(rule) => rule,
                };
                positions.push(Position { symbol, state })?;
                if self.is_rule(state) {
                    let left = *self.lengths.at(state as usize)? as usize;
                    positions.truncate(present(positions.len().checked_sub(left))?);
                    if !right.is_empty() {
                        pending.push(right)?;
                    }
                    right = self.rights.places(state as usize)?;
                    state = self.state_after(positions);
                }
                if right.is_empty() {
                    let Some(earlier) = pending.pop() else { break };
                    right = earlier;
                }
                symbol = present(rights.symbol(right.start as usize))?;
                right.start += 1;
            }
        }
        Ok(())
    }

    /// Makes a normal form in the room of an earlier one.
    pub fn reduce_into(&self, normal: &mut Normal, string: Side) -> Result {
        normal.set(&[])?;
        self.absorb(normal, string.symbols())
    }

    pub fn reduce(&self, string: impl Iterator<Item = u32>) -> Result<Normal> {
        let mut normal = Normal::default();
        normal.positions.reserve(string.size_hint().0)?;
        self.absorb(&mut normal, string)?;
        Ok(normal)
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
impl Monoid for Index {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(Normal::default())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        self.reduce(std::iter::once(self.symbol(letter)?))
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.absorb(left, right.iter().map(|position| position.symbol))
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        self.reduce(normal.iter().rev().map(|position| inverse_symbol(position.symbol)))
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

impl Equality for Index {
    fn equal(&self, left: &Normal, right: &Normal) -> Result<bool> {
        Ok(**left == **right)
    }
}
