//! Sets of states: one that is being built, many that are kept, and 64 side by side.

use super::automaton::{Automaton, State};
use crate::budget::spend;
use crate::error::{At, Result};
use crate::list::List;
use std::ops::Deref;

/// A set of live states, in the order in which they were added.
pub struct States {
    members: List<State>,
    is_member: List<bool>,
}

impl States {
    pub fn new(automaton: Automaton) -> Result<States> {
        Ok(States { members: List::new(), is_member: List::filled(false, automaton.states())? })
    }

    #[inline(always)]
    pub fn has(&self, state: State) -> bool {
        self.is_member.get(state as usize) == Some(&true)
    }

    #[inline(always)]
    pub fn insert(&mut self, state: State) -> Result {
        let known = std::mem::replace(self.is_member.at_mut(state as usize)?, true);
        if known { spend(1) } else { self.members.push(state) }
    }

    /// This was paid for as the members were added.
    pub fn clear(&mut self) -> Result {
        for state in self.members.iter() {
            *self.is_member.at_mut(*state as usize)? = false;
        }
        self.members.truncate(0);
        Ok(())
    }

    /// Adds the neighbours of each member, and theirs, and so on.
    pub fn close<I>(&mut self, neighbours: impl Fn(State) -> Result<I>) -> Result
    where
        I: Iterator<Item = State>,
    {
        let mut done = 0;
        while let Some(&state) = self.members.get(done) {
            neighbours(state)?.try_for_each(|neighbour| self.insert(neighbour))?;
            done += 1;
        }
        Ok(())
    }
}

impl Deref for States {
    type Target = [State];

    fn deref(&self) -> &[State] {
        &self.members
    }
}

/// A sequence of the pairs (l(p), S(p)) of U4, with the sets stored end to end.
#[derive(Default)]
pub struct Prefixes {
    /// Each l(p), and where its S(p) starts.
    heads: List<(State, usize)>,
    states: List<State>,
}

impl Prefixes {
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn get(&self, number: usize) -> Result<(State, &[State])> {
        let &(diagonal, start) = self.heads.at(number)?;
        Ok((diagonal, self.states.at(start..self.start_of(number + 1))?))
    }

    pub fn push(&mut self, diagonal: State, set: &[State]) -> Result {
        self.heads.push((diagonal, self.states.len()))?;
        self.states.extend_from_slice(set)
    }

    pub fn truncate(&mut self, length: usize) {
        self.states.truncate(self.start_of(length));
        self.heads.truncate(length);
    }

    fn start_of(&self, number: usize) -> usize {
        self.heads.get(number).map_or(self.states.len(), |&(_, start)| start)
    }
}

/// Up to [`Masks::SETS`] sets of live states, so that one pass over a listing tests them all.
pub struct Masks(List<u64>);

impl Masks {
    pub const SETS: usize = u64::BITS as usize;

    pub fn new(automaton: Automaton) -> Result<Masks> {
        Ok(Masks(List::filled(0, automaton.states())?))
    }

    pub fn add(&mut self, set: usize, states: &[State]) -> Result {
        for state in states {
            spend(1)?;
            *self.0.at_mut(*state as usize)? |= 1 << set;
        }
        Ok(())
    }

    /// A bit for each set that has the state.
    #[inline(always)]
    pub fn of(&self, state: State) -> u64 {
        self.0.get(state as usize).copied().unwrap_or(0)
    }
}
