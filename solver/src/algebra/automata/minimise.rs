//! Moore's minimisation, with a hash in place of each class.
//!
//! A round is then one pass over the edges, and needs no table. If two hashes collide the automaton
//! is wrong, and the checker rejects it.

use super::{Automaton, BLANK, Edge, START, State};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

/// Counting the classes costs about as much as this many rounds.
const ROUNDS_PER_COUNT: usize = 4;
/// With this many edges a round is shared among the cores, in parts of so many states.
const MANY_EDGES: usize = 1 << 17;
const PART: usize = 1 << 12;
const TICKS_PER_EDGE: u64 = 3;
const TICKS_PER_LOOKUP: u64 = 20;

#[inline]
fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Automaton {
    /// It must be deterministic, with only live states. They come out in breadth-first order.
    pub(crate) fn minimised(self, budget: &mut Budget) -> Result<Automaton, Stop> {
        self.hold_beside(self.bytes() + 48 * self.len(), budget)?;
        let classes = self.classes(budget)?;
        let mut numbers = FxHashMap::from_iter([(classes[START as usize], START)]);
        let (mut members, mut result) = (vec![START], Automaton::new());
        while let Some(&member) = members.get(result.len()) {
            budget.spend(TICKS_PER_LOOKUP * self.edges(member).len() as u64)?;
            let edges = self.edges(member).iter().map(|edge| {
                let next = *numbers.entry(classes[edge.next as usize]).or_insert_with(|| {
                    members.push(edge.next);
                    members.len() as State - 1
                });
                Edge { next, ..*edge }
            });
            result.push(edges, self.labels(member));
        }
        Ok(result)
    }

    fn classes(&self, budget: &mut Budget) -> Result<Vec<u64>, Stop> {
        let first = |state: State| {
            let digits =
                |edge: &Edge| 1 << 32 | u64::from(edge.input) << 16 | u64::from(edge.output);
            let labels = mix(!0, self.accepts[state as usize].into());
            self.edges(state).iter().map(digits).fold(labels, mix)
        };
        let mut classes: Vec<u64> = self.states().map(first).collect();
        let (mut refined, mut distinct) = (classes.clone(), FxHashSet::<u64>::default());
        loop {
            for _ in 0..ROUNDS_PER_COUNT {
                let parts = (0..).step_by(PART).zip(refined.chunks_mut(PART)).collect();
                budget.map_if(self.edges.len() >= MANY_EDGES, parts, |(first, part), budget| {
                    self.refine(&classes, first, part, budget)
                })?;
                std::mem::swap(&mut classes, &mut refined);
            }
            let before = distinct.len();
            distinct.clear();
            for class in &classes {
                budget.spend(TICKS_PER_LOOKUP)?;
                distinct.insert(*class);
            }
            if distinct.len() <= before {
                return Ok(classes);
            }
        }
    }

    /// Gives the states from `first` on their classes after one more round.
    fn refine(
        &self,
        classes: &[u64],
        first: State,
        refined: &mut [u64],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (state, class) in (first..).zip(refined) {
            let edges = self.edges(state);
            budget.spend(TICKS_PER_EDGE * (1 + edges.len() as u64))?;
            let targets = edges.iter().map(|edge| classes[edge.next as usize]);
            *class = targets.fold(mix(classes[state as usize], 1), mix);
        }
        Ok(())
    }

    /// Makes it end no later than any other automaton with its relations, as a product must.
    ///
    /// In general a state gets the labels that blanks would bring it. But where only two blanks lead
    /// to an end, and nothing else leaves it, the strings are padded words. Then the first two
    /// blanks are made to lead there, and the ends stay few.
    pub(crate) fn settled(mut self, budget: &mut Budget) -> Result<Automaton, Stop> {
        let is_blank = |edge: &Edge| edge.digits() == (BLANK, BLANK);
        let avoids_ends = |state, edge: &Edge| !self.is_end(state) && !self.is_end(edge.next);
        let is_padded = self.states().all(|state| {
            self.edges(state).iter().all(|edge| is_blank(edge) || avoids_ends(state, edge))
        });
        let limits = self.limits(budget)?;
        if is_padded {
            for edge in self.edges.iter_mut().filter(|edge| is_blank(edge)) {
                edge.next = limits[edge.next as usize];
            }
        } else {
            self.accepts = limits.iter().map(|&limit| self.accepts[limit as usize]).collect();
        }
        Ok(self)
    }

    /// For each state, one to which blanks lead from it, and from which they bring no more labels.
    fn limits(&self, budget: &mut Budget) -> Result<Vec<State>, Stop> {
        let mut limits: Vec<State> = self.states().collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in self.states().rev() {
                budget.spend(2 * TICKS_PER_EDGE)?;
                let Some(next) = self.next(state, BLANK, BLANK) else { continue };
                let [own, later] = [state, next].map(|state| limits[state as usize]);
                if self.labels(own).len() < self.labels(later).len() {
                    limits[state as usize] = later;
                    has_changed = true;
                }
            }
        }
        Ok(limits)
    }
}
