//! Builds an automaton from a rule for its states' edges.
//!
//! In a product of automata most states that can be reached lead to no end. One depth-first search
//! finds the others without keeping an edge, and only those are built and made deterministic.

use super::{Automaton, Digit, Edge, Label, Sets, State};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

const TICKS_PER_STATE: u64 = 60;
const TICKS_PER_EDGE: u64 = 20;
/// Memory is declared after this many states.
const BATCH: usize = 1 << 12;

/// What a rule says of one state, whose name is a `K`. The order does not matter.
pub(crate) struct Expansion<K> {
    pub(crate) edges: Vec<(Digit, Digit, K)>,
    pub(crate) labels: Vec<Label>,
    /// For the rule's own work.
    pub(crate) ticks: u64,
}

impl<K> Expansion<K> {
    #[inline]
    fn fill(
        &mut self,
        name: K,
        rule: &mut impl FnMut(K, &mut Self),
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.edges.clear();
        self.labels.clear();
        self.ticks = TICKS_PER_STATE;
        rule(name, self);
        budget.spend(self.ticks + TICKS_PER_EDGE * self.edges.len() as u64)
    }
}

/// The states that lie between a start and an end. It need not be deterministic.
pub(crate) struct LivePart<K> {
    pub(crate) automaton: Automaton,
    /// Of each state, in the order of a breadth-first search.
    pub(crate) names: Vec<K>,
    /// How many starts are live. They come first.
    pub(crate) starts: State,
}

impl<K: Copy + Eq + Hash> LivePart<K> {
    pub(crate) fn new(
        starts: &[K],
        budget: &mut Budget,
        mut rule: impl FnMut(K, &mut Expansion<K>),
    ) -> Result<LivePart<K>, Stop> {
        const UNNUMBERED: State = State::MAX;
        let expansion = &mut Expansion { edges: Vec::new(), labels: Vec::new(), ticks: 0 };
        let live = live_states(starts, expansion, &mut rule, budget)?;
        let mut numbers: FxHashMap<K, State> = live.into_iter().map(|k| (k, UNNUMBERED)).collect();
        let held = numbers.capacity() * (size_of::<(K, State)>() + size_of::<K>());
        let mut names = Vec::with_capacity(numbers.len());
        let mut number = |name: K, names: &mut Vec<K>| {
            let number = numbers.get_mut(&name)?;
            if *number == UNNUMBERED {
                *number = names.len() as State;
                names.push(name);
            }
            Some(*number)
        };
        starts.iter().for_each(|&start| _ = number(start, &mut names));
        let starts = names.len() as State;
        let (mut automaton, mut edges) = (Automaton::new(), Vec::new());
        while let Some(&name) = names.get(automaton.len()) {
            expansion.fill(name, &mut rule, budget)?;
            edges.extend(expansion.edges.iter().filter_map(|&(input, output, name)| {
                Some(Edge { input, output, next: number(name, &mut names)? })
            }));
            edges.sort_unstable();
            edges.dedup();
            expansion.labels.sort_unstable();
            expansion.labels.dedup();
            automaton.push(edges.drain(..), &expansion.labels);
            if automaton.len().is_multiple_of(BATCH) {
                automaton.hold_beside(held, budget)?;
            }
        }
        Ok(LivePart { automaton, names, starts })
    }

    /// The least deterministic automaton with the same relations.
    pub(crate) fn minimal(self, budget: &mut Budget) -> Result<Automaton, Stop> {
        let LivePart { automaton, names, starts } = self;
        drop(names);
        automaton.determinised(starts, budget)?.minimised(budget)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// It leads to a state on the search's path.
    Open,
    Live,
    Dead,
}

/// Gabow's search for strong components. A component that closes is dead. When the search meets a
/// live state, everything open is live, and the edges that it has yet to follow become new starts.
fn live_states<K: Copy + Eq + Hash>(
    starts: &[K],
    expansion: &mut Expansion<K>,
    rule: &mut impl FnMut(K, &mut Expansion<K>),
    budget: &mut Budget,
) -> Result<Vec<K>, Stop> {
    let mut numbers: FxHashMap<K, u32> = FxHashMap::default();
    let (mut fates, mut live) = (Vec::new(), Vec::new());
    let mut waiting = starts.to_vec();
    // Each state on the path has its number, and the length of `waiting` before its edges.
    let mut path: Vec<(u32, usize)> = Vec::new();
    let mut open: Vec<(u32, K)> = Vec::new();
    let mut roots: Vec<u32> = Vec::new();
    loop {
        while let Some((finished, _)) = path.pop_if(|(_, before)| *before == waiting.len()) {
            if roots.pop_if(|root| *root == finished).is_some() {
                while let Some((member, _)) = open.pop_if(|(member, _)| *member >= finished) {
                    fates[member as usize] = Fate::Dead;
                }
            }
        }
        let Some(name) = waiting.pop() else { return Ok(live) };
        let is_live = match numbers.entry(name) {
            Entry::Occupied(known) => {
                let number = *known.get();
                if fates[number as usize] == Fate::Open {
                    while roots.pop_if(|root| *root > number).is_some() {}
                }
                fates[number as usize] == Fate::Live
            }
            Entry::Vacant(vacant) => {
                let number = u32::try_from(fates.len()).map_err(|_| Stop::Memory)?;
                vacant.insert(number);
                fates.push(Fate::Open);
                open.push((number, name));
                roots.push(number);
                path.push((number, waiting.len()));
                expansion.fill(name, rule, budget)?;
                waiting.extend(expansion.edges.iter().map(|edge| edge.2));
                if fates.len().is_multiple_of(BATCH) {
                    // The table is copied when it grows.
                    let entries = 3 * numbers.capacity() + waiting.len() + live.len();
                    budget.hold(entries * size_of::<(K, u32)>())?;
                }
                !expansion.labels.is_empty()
            }
        };
        if is_live {
            for (number, name) in open.drain(..) {
                fates[number as usize] = Fate::Live;
                live.push(name);
            }
            path.clear();
            roots.clear();
        }
    }
}

impl Automaton {
    /// The subset construction, from the first `starts` states.
    pub(super) fn determinised(self, starts: State, budget: &mut Budget) -> Result<Self, Stop> {
        let forks = |state| self.edges(state).windows(2).any(|e| e[0].digits() == e[1].digits());
        if starts == 1 && !self.states().any(forks) {
            return Ok(self);
        }
        let (mut sets, mut result) = (Sets::new(), Automaton::new());
        sets.number(&Vec::from_iter(0..starts));
        let (mut edges, mut labels, mut targets) = (Vec::<Edge>::new(), Vec::new(), Vec::new());
        while result.len() < sets.len() {
            edges.clear();
            labels.clear();
            for &member in sets.get(result.len() as State) {
                edges.extend_from_slice(self.edges(member));
                labels.extend_from_slice(self.labels(member));
            }
            budget.spend(TICKS_PER_STATE + 2 * TICKS_PER_EDGE * edges.len() as u64)?;
            edges.sort_unstable();
            edges.dedup();
            labels.sort_unstable();
            labels.dedup();
            let merged = edges.chunk_by(|x, y| x.digits() == y.digits()).map(|alike| {
                targets.clear();
                targets.extend(alike.iter().map(|edge| edge.next));
                Edge { next: sets.number(&targets), ..alike[0] }
            });
            result.push(merged, &labels);
            if result.len().is_multiple_of(BATCH) {
                result.hold_beside(self.bytes() + sets.bytes(), budget)?;
            }
        }
        Ok(result)
    }
}
