//! Shows that a point has an infinite orbit under an element, by a loop that the element repeats.

use super::{Automaton, Digit, State, Walker};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};

const TICKS_PER_DIGIT: u64 = 12;

/// The `lead`-th power of the element takes the point to pcs, and the `period`-th takes that to
/// pccs. The loop c lies between `from` and `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pump {
    pub(crate) lead: usize,
    pub(crate) period: usize,
    pub(crate) from: usize,
    pub(crate) to: usize,
}

impl Pump {
    /// Looks for one with this lead, and a period that is no greater.
    pub(crate) fn find(
        multiplier: &Automaton,
        point: &[Digit],
        element: &[Letter],
        lead: usize,
        budget: &mut Budget,
    ) -> Result<Option<Pump>, Stop> {
        let mut walker = Walker::new(multiplier, point);
        (0..lead).try_for_each(|_| walker.walk(element, budget))?;
        let start = walker.point().to_vec();
        for period in 1..=lead {
            walker.walk(element, budget)?;
            let image = walker.point();
            budget.spend(image.len() as u64)?;
            let width = image.len().saturating_sub(start.len());
            let prefix = agreement(start.iter(), image.iter());
            let suffix = agreement(start.iter().rev(), image.iter().rev());
            let places = start.len() - suffix..(prefix + 1).saturating_sub(width);
            if width > 0 && !places.is_empty() {
                let word = element.iter().copied().cycle().take(period * element.len());
                let found = first_loop(multiplier, &start, word, places.collect(), width, budget)?;
                if let Some(from) = found {
                    return Ok(Some(Pump { lead, period, from, to: from + width }));
                }
            }
        }
        Ok(None)
    }
}

fn agreement<'a>(u: impl Iterator<Item = &'a Digit>, v: impl Iterator<Item = &'a Digit>) -> usize {
    u.zip(v).take_while(|(x, y)| x == y).count()
}

/// The first of these places where the multiplier makes a loop of this width, for each letter.
fn first_loop(
    multiplier: &Automaton,
    start: &[Digit],
    word: impl Iterator<Item = Letter>,
    mut places: Vec<usize>,
    width: usize,
    budget: &mut Budget,
) -> Result<Option<usize>, Stop> {
    let mut walker = Walker::new(multiplier, start);
    for letter in word {
        let Some(last) = places.last() else { break };
        let before = walker.point().to_vec();
        walker.step(letter, budget)?;
        let states: Vec<State> =
            multiplier.trace(&before, walker.point()).take(last + width + 1).collect();
        budget.spend(TICKS_PER_DIGIT * states.len() as u64)?;
        places.retain(|&from| states.get(from + width).is_some_and(|&end| end == states[from]));
    }
    Ok(places.first().copied())
}
