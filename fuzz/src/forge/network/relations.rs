//! Relations between strings as automata, built by the plain subset construction.

use dehn_format::v2::Automaton;
use std::collections::{BTreeMap, BTreeSet};

/// An input digit and an output digit.
pub type Pair = (u32, u32);

/// The edges to any further state are left out, which the checker must then notice.
const MOST_STATES: usize = 100;

/// An automaton, and the keys that each of its states stands for.
pub struct Subsets<K> {
    pub automaton: Automaton,
    sets: Vec<BTreeSet<K>>,
}

impl<K: Ord + Clone> Subsets<K> {
    pub fn new(start: BTreeSet<K>, edges: impl Fn(&K) -> Vec<(Pair, K)>) -> Self {
        let (mut automaton, mut sets) = (Automaton::new(), vec![start]);
        while let Some(set) = sets.get(automaton.len()) {
            let mut targets: BTreeMap<Pair, BTreeSet<K>> = BTreeMap::new();
            for (pair, key) in set.iter().flat_map(&edges) {
                targets.entry(pair).or_default().insert(key);
            }
            let mut own = Vec::new();
            for ((input, output), target) in targets {
                let next = sets.iter().position(|set| *set == target).unwrap_or(sets.len());
                if next < MOST_STATES {
                    sets.extend((next == sets.len()).then_some(target));
                    own.push((input, output, next as u32));
                }
            }
            automaton.push(own);
        }
        Subsets { automaton, sets }
    }

    /// The states with such a key.
    pub fn ends(&self, is_end: impl Fn(&K) -> bool) -> Vec<u32> {
        (0..).zip(&self.sets).filter(|(_, set)| set.iter().any(&is_end)).map(|(n, _)| n).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Relation<'a> {
    pub automaton: &'a Automaton,
    pub ends: &'a [u32],
}

impl Relation<'_> {
    /// For each state, its edges from which an end can be reached.
    fn live_edges(self) -> Automaton {
        let mut live = BTreeSet::from_iter(self.ends.iter().copied());
        let mut known = 0;
        while known < live.len() {
            known = live.len();
            for (state, edges) in self.automaton.iter().enumerate().rev() {
                if edges.iter().any(|(_, _, next)| live.contains(next)) {
                    live.insert(state as u32);
                }
            }
        }
        let mut automaton = self.automaton.clone();
        automaton.iter_mut().for_each(|edges| edges.retain(|(_, _, next)| live.contains(next)));
        automaton
    }

    /// The composite, and its ends.
    pub fn then(self, other: Relation) -> (Automaton, Vec<u32>) {
        let [left, right] = [self.live_edges(), other.live_edges()];
        let composite = Subsets::new([(0, 0)].into(), |&(s, t): &(u32, u32)| {
            let mut edges = Vec::new();
            for &(input, middle, s) in &left[s as usize] {
                let meeting = right[t as usize].iter().filter(|edge| edge.0 == middle);
                edges.extend(meeting.map(|&(_, output, t)| ((input, output), (s, t))));
            }
            edges
        });
        let ends = composite.ends(|(s, t)| self.ends.contains(s) && other.ends.contains(t));
        (composite.automaton, ends)
    }
}
