//! Composites of an automaton's relations.

use super::{Automaton, Label, LivePart, START};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;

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
        let live = LivePart::new(&[(START, START)], budget, |(p, q), expansion| {
            for first in self.edges(p) {
                let both = self.reading(q, first.output);
                let both =
                    both.map(|second| (first.input, second.output, (first.next, second.next)));
                expansion.edges.extend(both);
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
}
