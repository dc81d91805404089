//! Builds an automaton from a rule for its states' edges.
//!
//! In a product of automata most states that can be reached lead to no end. Only the others are
//! built and made deterministic.

use super::liveness::live_states;
use super::{Automaton, Digit, Edge, Label, Sets, State};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::hash::Hash;

const TICKS_PER_STATE: u64 = 60;
const TICKS_PER_EDGE: u64 = 20;
/// Memory is declared after this many states.
pub(super) const BATCH: usize = 1 << 12;
const STATES_PER_TASK: usize = 1 << 9;
const TASKS_PER_CORE: usize = 16;

/// What a rule says of one state, whose name is a `K`. The order does not matter.
pub(crate) struct Expansion<K> {
    pub(crate) edges: Vec<(Digit, Digit, K)>,
    pub(crate) labels: Vec<Label>,
    /// For the rule's own work.
    pub(crate) ticks: u64,
}

impl<K> Expansion<K> {
    pub(super) fn new() -> Self {
        Expansion { edges: Vec::new(), labels: Vec::new(), ticks: 0 }
    }

    #[inline]
    pub(super) fn fill(
        &mut self,
        name: K,
        rule: &impl Fn(K, &mut Self),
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

impl<K: Copy + Eq + Hash + Send + Sync> LivePart<K> {
    pub(crate) fn new(
        starts: &[K],
        budget: &mut Budget,
        rule: impl Fn(K, &mut Expansion<K>) + Sync,
    ) -> Result<LivePart<K>, Stop> {
        const UNNUMBERED: State = State::MAX;
        let live = live_states(starts, &rule, budget)?;
        let places: FxHashMap<K, State> = live.iter().copied().zip(0..).collect();
        let held = places.capacity() * (size_of::<(K, State)>() + 2 * size_of::<K>());
        let mut numbers = vec![UNNUMBERED; live.len()];
        let mut names = Vec::with_capacity(live.len());
        let mut number = |place: State, names: &mut Vec<K>| {
            let number = &mut numbers[place as usize];
            if *number == UNNUMBERED {
                *number = names.len() as State;
                names.push(live[place as usize]);
            }
            *number
        };
        starts.iter().filter_map(|it| places.get(it)).for_each(|&it| _ = number(it, &mut names));
        let starts = names.len() as State;
        let (mut automaton, mut edges) = (Automaton::new(), Vec::new());
        while automaton.len() < names.len() {
            let waiting = &names[automaton.len()..];
            let cores = if waiting.len() < BATCH { 1 } else { budget.cores() };
            let tasks = waiting.chunks(STATES_PER_TASK).take(TASKS_PER_CORE * cores).collect();
            let build = |names, budget: &mut Budget| rows(names, &places, &rule, budget);
            for part in budget.map_if(cores > 1, tasks, build)? {
                for state in part.states() {
                    let numbered = |it: &Edge| Edge { next: number(it.next, &mut names), ..*it };
                    edges.extend(part.edges(state).iter().map(numbered));
                    edges.sort_unstable();
                    edges.dedup();
                    automaton.push(edges.drain(..), part.labels(state));
                }
            }
            automaton.hold_beside(held, budget)?;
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

/// The labels of these states, and their edges to the live ones, which are given by their places.
fn rows<K: Copy + Eq + Hash>(
    names: &[K],
    places: &FxHashMap<K, State>,
    rule: &impl Fn(K, &mut Expansion<K>),
    budget: &mut Budget,
) -> Result<Automaton, Stop> {
    let (mut part, mut expansion) = (Automaton::new(), Expansion::new());
    for &name in names {
        expansion.fill(name, rule, budget)?;
        let edges = expansion.edges.iter().filter_map(|&(input, output, name)| {
            Some(Edge { input, output, next: *places.get(&name)? })
        });
        expansion.labels.sort_unstable();
        expansion.labels.dedup();
        part.push(edges, &expansion.labels);
    }
    Ok(part)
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
