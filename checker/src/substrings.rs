//! The suffix automaton of a text, as in Blumer et al., "The smallest automaton recognizing the
//! subwords of a text" (1985). Its size is linear in the text's.
//!
//! A state stands for the substrings that end at the same places. They are suffixes of the longest
//! of them, and the next shorter suffix is the longest string of the state's *parent*. So the
//! nearest common ancestor of two prefixes of the text has their longest common suffix.

use crate::budget::spend;
use crate::error::{At, Result, narrow};
use crate::list::List;
use crate::table::Table;

/// The state of the empty string.
const ROOT: u32 = 0;

#[derive(Clone, Copy)]
pub struct State {
    /// Of its longest string.
    pub length: usize,
    pub parent: Option<u32>,
}

pub struct Substrings {
    states: List<State>,
    /// By state and symbol.
    edges: Table<(u32, u32), u32>,
    /// The state of the whole text.
    whole: u32,
}

/// The longest suffix of some string that is a substring of the text.
#[derive(Clone, Copy)]
pub struct Match {
    pub state: u32,
    pub length: usize,
}

impl Match {
    pub const EMPTY: Match = Match { state: ROOT, length: 0 };
}

impl Substrings {
    pub fn new() -> Result<Substrings> {
        let states = List::copy(&[State { length: 0, parent: None }])?;
        Ok(Substrings { states, edges: Table::new(), whole: ROOT })
    }

    pub fn count(&self) -> usize {
        self.states.len()
    }

    pub fn state(&self, number: u32) -> Result<State> {
        self.states.at(number as usize).copied()
    }

    /// Appends a symbol to the text, and gives the state whose longest string that prefix is.
    pub fn push(&mut self, symbol: u32) -> Result<u32> {
        let length = self.state(self.whole)?.length + 1;
        let new = self.add(State { length, parent: Some(ROOT) })?;
        let mut suffix = Some(std::mem::replace(&mut self.whole, new));
        while let Some(source) = suffix {
            let target = *self.edges.or_insert((source, symbol), new)?;
            if target != new {
                let parent = self.split(source, symbol, target)?;
                self.states.at_mut(new as usize)?.parent = Some(parent);
                break;
            }
            suffix = self.state(source)?.parent;
        }
        Ok(new)
    }

    /// The state whose longest string is that of the source and then the symbol. If the edge's
    /// target has longer strings, this is split off from it.
    fn split(&mut self, source: u32, symbol: u32, target: u32) -> Result<u32> {
        let (length, old) = (self.state(source)?.length + 1, self.state(target)?);
        if old.length == length {
            return Ok(target);
        }
        let shorter = self.add(State { length, parent: old.parent })?;
        self.states.at_mut(target as usize)?.parent = Some(shorter);
        let edges = self.edges.range((target, 0)..=(target, u32::MAX));
        for (symbol, next) in List::collect(edges.map(|(key, next)| Ok((key.1, *next))))? {
            self.edges.or_insert((shorter, symbol), next)?;
        }
        let mut suffix = Some(source);
        while let Some(source) = suffix {
            let next = self.edges.or_insert((source, symbol), target)?;
            if *next != target {
                break;
            }
            *next = shorter;
            suffix = self.state(source)?.parent;
        }
        Ok(shorter)
    }

    fn add(&mut self, state: State) -> Result<u32> {
        self.states.push(state)?;
        narrow(self.count() - 1)
    }

    /// The match of a string with one more symbol.
    pub fn extend(&self, mut found: Match, symbol: u32) -> Result<Match> {
        loop {
            spend(1)?;
            if let Some(&state) = self.edges.find(&(found.state, symbol))? {
                return Ok(Match { state, length: found.length + 1 });
            }
            let Some(parent) = self.state(found.state)?.parent else { return Ok(Match::EMPTY) };
            found = Match { state: parent, length: self.state(parent)?.length };
        }
    }

    /// Each state but the root, with its parent. Each comes after all its children.
    pub fn upwards(&self) -> Result<List<(u32, u32)>> {
        let mut children = List::filled(0_u32, self.count())?;
        for parent in self.states.iter().filter_map(|state| state.parent) {
            spend(1)?;
            *children.at_mut(parent as usize)? += 1;
        }
        let mut ready = List::new();
        for (state, _) in children.iter().enumerate().filter(|(_, count)| **count == 0) {
            ready.push(narrow(state)?)?;
        }
        let mut order = List::with_room(self.count())?;
        while let Some(child) = ready.pop()
            && let Some(parent) = self.state(child)?.parent
        {
            order.push((child, parent))?;
            let waiting = children.at_mut(parent as usize)?;
            *waiting -= 1;
            if *waiting == 0 {
                ready.push(parent)?;
            }
        }
        Ok(order)
    }
}
