//! The suffix automaton of some strings (Blumer et al.), which has a size linear in theirs.
//!
//! Each letter of a string comes with a *place*. A state knows the least two places at which its
//! substrings end, so one that ends at two different places is seen at once.

use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;

const ROOT: u32 = 0;
const NOWHERE: u32 = u32::MAX;
const TICKS_PER_STATE: u64 = 60;
const TICKS_PER_EDGE: u64 = 8;
/// A letter adds at most two states, each with a few edges on the heap.
pub(super) const BYTES_PER_LETTER: usize = 2 * (size_of::<State>() + 48);

/// The substrings that end at the same letters. They are the longer suffixes of one of them.
#[derive(Clone)]
struct State {
    longest: u32,
    /// The state of the next shorter suffix.
    link: u32,
    places: [u32; 2],
    /// In order.
    edges: Vec<(Letter, u32)>,
}

impl State {
    #[inline]
    fn edge(&self, letter: Letter) -> Result<usize, usize> {
        self.edges.binary_search_by_key(&letter, |edge| edge.0)
    }

    fn note(&mut self, place: u32) {
        let [first, second] = self.places;
        if place != first {
            self.places = [first.min(place), second.min(first.max(place))];
        }
    }
}

/// The longest suffix of a word that is one of the substrings.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffix {
    state: u32,
    pub(super) length: u32,
}

pub(super) struct Substrings(Vec<State>);

impl Substrings {
    pub(super) fn new(
        strings: impl Iterator<Item = impl Iterator<Item = (Letter, u32)>>,
        budget: &mut Budget,
    ) -> Result<Substrings, Stop> {
        let root = State { longest: 0, link: NOWHERE, places: [NOWHERE; 2], edges: Vec::new() };
        let mut automaton = Substrings(vec![root]);
        for string in strings {
            let mut last = ROOT;
            for (letter, place) in string {
                budget.spend(2 * TICKS_PER_STATE)?;
                last = automaton.extend(last, letter);
                automaton.0[last as usize].note(place);
            }
        }
        let states = &mut automaton.0;
        let mut order = Vec::from_iter(1..states.len());
        order.sort_unstable_by_key(|&state| Reverse(states[state].longest));
        for state in order {
            budget.spend(TICKS_PER_STATE)?;
            let State { link, places, .. } = states[state];
            places.into_iter().for_each(|place| states[link as usize].note(place));
        }
        Ok(automaton)
    }

    /// The state whose longest substring is that of `last`, with the letter after it.
    fn extend(&mut self, last: u32, letter: Letter) -> u32 {
        let longest = self.0[last as usize].longest + 1;
        if self.0[last as usize].edge(letter).is_ok() {
            return self.split(last, letter);
        }
        let new = self.0.len() as u32;
        self.0.push(State { longest, link: ROOT, places: [NOWHERE; 2], edges: Vec::new() });
        let mut suffix = last;
        while let Some(state) = self.0.get_mut(suffix as usize) {
            let Err(gap) = state.edge(letter) else {
                self.0[new as usize].link = self.split(suffix, letter);
                break;
            };
            state.edges.insert(gap, (letter, new));
            suffix = state.link;
        }
        new
    }

    /// The same where the edge exists. Longer substrings at its end keep a state to themselves.
    fn split(&mut self, mut from: u32, letter: Letter) -> u32 {
        let longest = self.0[from as usize].longest + 1;
        let old = self.next(from, letter).unwrap_or(ROOT);
        if self.0[old as usize].longest == longest {
            return old;
        }
        let new = self.0.len() as u32;
        self.0.push(State { longest, ..self.0[old as usize].clone() });
        self.0[old as usize].link = new;
        while let Some(state) = self.0.get_mut(from as usize)
            && let Ok(edge) = state.edge(letter)
            && state.edges[edge].1 == old
        {
            state.edges[edge].1 = new;
            from = state.link;
        }
        new
    }

    #[inline]
    fn next(&self, state: u32, letter: Letter) -> Option<u32> {
        let state = &self.0[state as usize];
        state.edge(letter).ok().map(|edge| state.edges[edge].1)
    }

    /// Lengths of substrings that end at two places, each with the least two. Every such substring
    /// is a suffix of one of these that ends at the same places.
    pub(super) fn repeats(&self) -> impl Iterator<Item = (usize, [u32; 2])> {
        let repeated = self.0[1..].iter().filter(|state| state.places[1] != NOWHERE);
        repeated.map(|state| (state.longest as usize, state.places))
    }

    /// The suffix of the word with one more letter.
    #[inline]
    pub(super) fn read(
        &self,
        Suffix { mut state, mut length }: Suffix,
        letter: Letter,
        budget: &mut Budget,
    ) -> Result<Suffix, Stop> {
        loop {
            budget.spend(TICKS_PER_EDGE)?;
            match self.next(state, letter) {
                Some(state) => return Ok(Suffix { state, length: length + 1 }),
                None if state == ROOT => return Ok(Suffix::default()),
                None => state = self.0[state as usize].link,
            }
            length = self.0[state as usize].longest;
        }
    }

    /// The least place at which the suffix ends, unless it is empty.
    #[inline]
    pub(super) fn place(&self, suffix: Suffix) -> Option<u32> {
        (suffix.length > 0).then(|| self.0[suffix.state as usize].places[0])
    }
}
