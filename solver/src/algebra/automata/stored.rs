//! The multiplier of a certificate that the checker has accepted, whoever wrote it.

use super::{Automaton, Digit, Edge, Label, POINTS, State, Walker};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use dehn_format::v2::Automata;
use std::collections::BTreeSet;

const TICKS_PER_ITEM: u64 = 60;
const BYTES_PER_ITEM: usize = 32;
/// A `Walker` charges for a state as if it had about this many edges.
const USUAL_EDGES: usize = 32;
/// How many states it can pass over in a tick, which it does for a letter without a charge.
const STATES_PER_TICK: usize = 8;

/// It moves strings of stored digits, which are any `u32`.
pub(crate) struct StoredAction {
    multiplier: Automaton,
    /// The stored digits in increasing order, from the blank on. The multiplier has their places.
    digits: Vec<u32>,
    /// The real work for each tick that a `Walker` charges.
    slowness: u64,
}

impl StoredAction {
    /// Fails if the multiplier has more digits than a `Digit` can number.
    pub(crate) fn load(stored: &Automata, budget: &mut Budget) -> Result<StoredAction, Stop> {
        let states = stored.automata.first().ok_or_else(|| Stop::gave_up("no multiplier"))?;
        let relations = || (0..).zip(&stored.symbols).chain([(POINTS, &stored.points)]);
        let items = states.iter().map(|edges| 1 + edges.len()).sum::<usize>()
            + relations().map(|(_, ends)| ends.len()).sum::<usize>();
        budget.hold(BYTES_PER_ITEM * items)?;

        let mut digits = BTreeSet::from([0]);
        for edges in states {
            budget.spend(TICKS_PER_ITEM * (1 + edges.len() as u64))?;
            digits.extend(edges.iter().flat_map(|&(input, output, _)| [input, output]));
        }
        let mut labels: BTreeSet<(State, Label)> = BTreeSet::new();
        for (label, ends) in relations() {
            budget.spend(TICKS_PER_ITEM * ends.len() as u64)?;
            labels.extend(ends.iter().map(|end| (*end, label)));
        }

        let digits = Vec::from_iter(digits);
        let mut multiplier = Automaton::new();
        for (state, edges) in (0..).zip(states) {
            budget.spend(TICKS_PER_ITEM * (1 + edges.len() as u64))?;
            let edge = |&(input, output, next): &(u32, u32, u32)| {
                Ok(Edge { input: place(&digits, input)?, output: place(&digits, output)?, next })
            };
            let edges = edges.iter().map(edge).collect::<Result<Vec<_>, Stop>>()?;
            let own = labels.range((state, 0)..=(state, POINTS)).map(|(_, label)| *label);
            multiplier.push(edges, &Vec::from_iter(own));
        }
        let widest = states.iter().map(Vec::len).max().unwrap_or(0);
        Ok(StoredAction { multiplier, digits, slowness: 1 + (widest / USUAL_EDGES) as u64 })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.multiplier.bytes() + size_of_val(&self.digits[..])
    }

    /// The image without its final blanks, unless that takes more than these ticks.
    pub(crate) fn image(
        &self,
        point: &[u32],
        word: &[Letter],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let pass = (1 + self.multiplier.len() / STATES_PER_TICK) as u64;
        let walk = |budget: &mut Budget| {
            budget.spend(TICKS_PER_ITEM * point.len() as u64 + pass)?;
            let point = point.iter().map(|digit| place(&self.digits, *digit));
            let mut walker = Walker::new(&self.multiplier, &point.collect::<Result<Vec<_>, _>>()?);
            for letter in word {
                budget.spend(pass.div_ceil(self.slowness))?;
                walker.step(*letter, budget)?;
            }
            Ok(walker.point().iter().map(|digit| self.digits[usize::from(*digit)]).collect())
        };
        let before = budget.used();
        let image = budget.within(ticks / self.slowness, walk)?;
        budget.spend((budget.used() - before).saturating_mul(self.slowness - 1).min(ticks))?;
        Ok(image)
    }
}

fn place(digits: &[u32], digit: u32) -> Result<Digit, Stop> {
    let place = digits.binary_search(&digit).map_err(|_| Stop::gave_up("a string is no point"))?;
    Digit::try_from(place).map_err(|_| Stop::TooLong)
}
