//! Counts the words of an automatic structure, which are those that its multiplier can copy.

use super::{Automaton, BLANK, Digit, Edge, START, State};
use crate::budget::{Budget, Stop};
use num_bigint::BigUint;

const TICKS_PER_EDGE: u64 = 20;

pub(crate) enum Census {
    Finite(BigUint),
    /// The word ends in a loop, which starts at `from`.
    Infinite {
        word: Vec<Digit>,
        from: usize,
    },
}

impl Automaton {
    pub(crate) fn census(&self, budget: &mut Budget) -> Result<Census, Stop> {
        let is_copy = |edge: &&Edge| edge.input == edge.output && edge.input != BLANK;
        let copies = |state: State| self.edges(state).iter().filter(is_copy);
        // For each state that the search has left, the number of words that can follow.
        let mut counts: Vec<Option<BigUint>> = vec![None; self.len()];
        let mut depths = vec![None; self.len()];
        let mut held = size_of_val(&counts[..]) + size_of_val(&depths[..]);
        let (mut path, mut word) = (vec![START], Vec::new());
        while let Some(&state) = path.last() {
            budget.spend(TICKS_PER_EDGE * self.edges(state).len() as u64)?;
            depths[state as usize] = Some(word.len());
            // A loop is taken as soon as it is seen, which keeps it short.
            let uncounted = copies(state).filter(|edge| counts[edge.next as usize].is_none());
            let Some(edge) = uncounted.min_by_key(|edge| depths[edge.next as usize].is_none())
            else {
                let longer = copies(state).filter_map(|edge| counts[edge.next as usize].as_ref());
                let count = longer.sum::<BigUint>() + 1u8;
                held += count.bits().div_ceil(8) as usize;
                budget.hold(held)?;
                counts[state as usize] = Some(count);
                path.pop();
                word.pop();
                continue;
            };
            word.push(edge.input);
            if let Some(from) = depths[edge.next as usize] {
                return Ok(Census::Infinite { word, from });
            }
            path.push(edge.next);
        }
        Ok(Census::Finite(counts[START as usize].take().unwrap_or_default()))
    }
}
