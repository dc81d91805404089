//! Composites of an automaton's relations.

use super::{Automaton, Label, LivePart, START};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::ops::BitOr;

const TICKS_PER_EDGE: u64 = 6;

impl Automaton {
    /// The least automaton whose label i is the composite of the i-th pair of relations: the first
    /// of the two, and then the second.
    pub(crate) fn composites(
        &self,
        pairs: &[[Label; 2]],
        budget: &mut Budget,
    ) -> Result<Automaton, Stop> {
        let mut by_first: FxHashMap<Label, Vec<(Label, Label)>> = FxHashMap::default();
        for (composite, &[first, second]) in (0..).zip(pairs) {
            by_first.entry(first).or_default().push((second, composite));
        }
        let firsts = self.prospects(pairs.iter().map(|pair| pair[0]), budget)?;
        let seconds = self.prospects(pairs.iter().map(|pair| pair[1]), budget)?;
        let live = LivePart::new(&[(START, START)], budget, |(p, q), expansion| {
            for first in self.edges(p) {
                for second in self.reading(q, first.output) {
                    if firsts[first.next as usize] & seconds[second.next as usize] != 0 {
                        expansion.edges.push((
                            first.input,
                            second.output,
                            (first.next, second.next),
                        ));
                    }
                }
            }
            expansion.ticks += TICKS_PER_EDGE * self.edges(p).len() as u64;
            if self.is_end(p) && self.is_end(q) {
                let wanted = self.labels(p).iter().filter_map(|label| by_first.get(label));
                let borne = wanted.flatten().filter(|(second, _)| self.bears(q, *second));
                expansion.labels.extend(borne.map(|(_, composite)| composite));
            }
        })?;
        let LivePart { automaton, starts, .. } = live;
        automaton.determinised(starts, budget)?.settled(budget)?.minimised(budget)
    }

    /// For each state, bit i says that it leads to the i-th label. Beyond the width of a word several
    /// share a bit. Most pairs of states have no composite in common, and need not be followed.
    fn prospects(
        &self,
        labels: impl Iterator<Item = Label>,
        budget: &mut Budget,
    ) -> Result<Vec<u64>, Stop> {
        let mut bits: FxHashMap<Label, u64> = FxHashMap::default();
        for (label, bit) in labels.zip((0..u64::BITS).cycle()) {
            *bits.entry(label).or_default() |= 1 << bit;
        }
        let own = |state| {
            self.labels(state).iter().filter_map(|label| bits.get(label)).fold(0, BitOr::bitor)
        };
        let mut prospects: Vec<u64> = self.states().map(own).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in self.states().rev() {
                budget.spend(TICKS_PER_EDGE * self.edges(state).len() as u64)?;
                let later = self.edges(state).iter().map(|edge| prospects[edge.next as usize]);
                let all = later.fold(prospects[state as usize], BitOr::bitor);
                has_changed |= std::mem::replace(&mut prospects[state as usize], all) != all;
            }
        }
        Ok(prospects)
    }
}
