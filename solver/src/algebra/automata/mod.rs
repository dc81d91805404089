//! Automata that read two strings in step, as `docs/format.md` has them.
//!
//! A string goes on with blanks for ever. One automaton holds many relations: each has a *label*,
//! which its ends bear. Two blanks lead from a state to one with at least its labels.

mod census;
mod compose;
mod explore;
mod liveness;
mod minimise;
mod pump;
mod sets;
mod stored;
mod walker;

pub(crate) use census::Census;
pub(crate) use explore::{Expansion, LivePart};
pub(crate) use pump::Pump;
pub(crate) use sets::Sets;
pub(crate) use stored::StoredAction;
pub(crate) use walker::{Walker, make_room};

use crate::budget::{Budget, Stop};

pub(crate) type Digit = u16;
pub(crate) type State = u32;
/// In a multiplier, the number of a letter of the group, or `POINTS`.
pub(crate) type Label = u32;

pub(crate) const BLANK: Digit = 0;
pub(crate) const START: State = 0;
/// The relation that holds of each point and itself.
pub(crate) const POINTS: Label = Label::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) input: Digit,
    pub(crate) output: Digit,
    pub(crate) next: State,
}

impl Edge {
    #[inline]
    pub(crate) fn digits(self) -> (Digit, Digit) {
        (self.input, self.output)
    }
}

/// Only edges to live states are kept. It is deterministic, unless it is a `LivePart`'s.
#[derive(Clone)]
pub(crate) struct Automaton {
    /// Where each state's edges start, and where the last end.
    offsets: Vec<u32>,
    edges: Vec<Edge>,
    /// The number of each state's labels among the `label_sets`, of which the first is empty.
    accepts: Vec<u32>,
    label_sets: Sets,
}

impl Automaton {
    /// Without a state.
    pub(crate) fn new() -> Automaton {
        let mut label_sets = Sets::new();
        label_sets.number(&[]);
        Automaton { offsets: vec![0], edges: Vec::new(), accepts: Vec::new(), label_sets }
    }

    /// Adds the next state. Its edges and its labels come in increasing order.
    pub(crate) fn push(&mut self, edges: impl IntoIterator<Item = Edge>, labels: &[Label]) {
        self.edges.extend(edges);
        self.offsets.push(self.edges.len() as u32);
        self.accepts.push(if labels.is_empty() { 0 } else { self.label_sets.number(labels) });
    }

    pub(crate) fn len(&self) -> usize {
        self.accepts.len()
    }

    pub(crate) fn states(&self) -> std::ops::Range<State> {
        0..self.len() as State
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + 2 * size_of_val(&self.offsets[..]) + self.label_sets.bytes()
    }

    /// Declares that much memory beside its own, and fails before its edges outgrow their numbers.
    pub(crate) fn hold_beside(&self, bytes: usize, budget: &mut Budget) -> Result<(), Stop> {
        if self.edges.len() >= i32::MAX as usize {
            return Err(Stop::Memory);
        }
        budget.hold(self.bytes() + bytes)
    }

    #[inline]
    pub(crate) fn edges(&self, state: State) -> &[Edge] {
        let state = state as usize;
        &self.edges[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }

    /// The edges with this input.
    #[inline]
    pub(crate) fn reading(&self, state: State, input: Digit) -> impl Iterator<Item = &Edge> {
        let from = self.edges(state).iter().skip_while(move |edge| edge.input < input);
        from.take_while(move |edge| edge.input == input)
    }

    #[inline]
    pub(crate) fn next(&self, state: State, input: Digit, output: Digit) -> Option<State> {
        self.reading(state, input).find(|edge| edge.output == output).map(|edge| edge.next)
    }

    #[inline]
    pub(crate) fn is_end(&self, state: State) -> bool {
        self.accepts[state as usize] != 0
    }

    #[inline]
    pub(crate) fn labels(&self, state: State) -> &[Label] {
        self.label_sets.get(self.accepts[state as usize])
    }

    #[inline]
    pub(crate) fn bears(&self, state: State, label: Label) -> bool {
        self.is_end(state) && self.labels(state).binary_search(&label).is_ok()
    }

    /// The state after each prefix of the pair, from the empty one on, for as long as it is live.
    pub(crate) fn trace(&self, input: &[Digit], output: &[Digit]) -> impl Iterator<Item = State> {
        let mut pairs = (0..).map(|place| (digit(input, place), digit(output, place)));
        std::iter::successors(Some(START), move |&state| {
            pairs.next().and_then(|(input, output)| self.next(state, input, output))
        })
    }

    pub(crate) fn store(&self) -> dehn_format::v2::Automaton {
        let store = |edge: &Edge| (edge.input.into(), edge.output.into(), edge.next);
        self.states().map(|state| self.edges(state).iter().map(store).collect()).collect()
    }
}

/// The digit at any place of a string.
#[inline]
pub(crate) fn digit(string: &[Digit], place: usize) -> Digit {
    string.get(place).copied().unwrap_or(BLANK)
}
