//! The shortest pair of strings that shows a flaw in an automaton.

use crate::algebra::automata::Digit;
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashSet;
use std::hash::Hash;

const TICKS_PER_STATE: u64 = 60;
const TICKS_PER_EDGE: u64 = 25;

/// What a rule says of a state that has no flaw.
pub(super) struct Onward<K> {
    pub(super) edges: Vec<([Digit; 2], K)>,
    /// For the rule's own work.
    pub(super) ticks: u64,
    /// All that the rule holds.
    pub(super) bytes: usize,
}

/// A flaw, and the two strings that lead to it.
pub(super) type Found<T> = Option<(T, [Vec<Digit>; 2])>;

/// Searches breadth first, until the rule finds a flaw at some state.
pub(super) fn shortest<K: Copy + Eq + Hash, T>(
    start: K,
    budget: &mut Budget,
    mut rule: impl FnMut(K, &mut Onward<K>) -> Option<T>,
) -> Result<Found<T>, Stop> {
    let mut seen = FxHashSet::from_iter([start]);
    // Each state has the place of its parent, and the digits from there.
    let mut tree = vec![(start, 0, [0; 2])];
    let mut onward = Onward { edges: Vec::new(), ticks: 0, bytes: 0 };
    let mut place = 0;
    while let Some(&(state, ..)) = tree.get(place) {
        onward.ticks = TICKS_PER_STATE;
        if let Some(flaw) = rule(state, &mut onward) {
            let mut strings = [Vec::new(), Vec::new()];
            while place > 0 {
                let (_, parent, digits) = tree[place];
                strings.iter_mut().zip(digits).for_each(|(string, digit)| string.push(digit));
                place = parent;
            }
            strings.iter_mut().for_each(|string| string.reverse());
            return Ok(Some((flaw, strings)));
        }
        budget.spend(onward.ticks + TICKS_PER_EDGE * onward.edges.len() as u64)?;
        let fresh = onward.edges.drain(..).filter(|(_, next)| seen.insert(*next));
        tree.extend(fresh.map(|(digits, next)| (next, place, digits)));
        // The tree and the table both grow by doubling.
        budget.hold(onward.bytes + 3 * size_of_val(&tree[..]))?;
        place += 1;
    }
    Ok(None)
}
