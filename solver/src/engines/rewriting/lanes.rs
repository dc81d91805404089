//! Reduces many words in step, by rules that lengthen none.
//!
//! In a large index nearly each symbol leads to a row that is not in the cache. Here a round takes
//! one symbol of each of several words before it looks at any result, so their waits overlap.

use super::index::{ROOT, State};
use super::rules::{BLOCK, Rules, TICKS_PER_LETTER, TICKS_PER_REWRITE};
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use std::ops::Range;

const LANES: usize = 32;

/// A word on its way. It is rewritten in place, with a gap of at least a block between its parts.
#[derive(Clone, Copy)]
struct Lane {
    word: usize,
    /// The irreducible part ends here, and leads to this state.
    done: usize,
    state: State,
    /// The unread part.
    next: usize,
    end: usize,
}

/// Words, end to end.
#[derive(Default)]
pub(super) struct Lanes {
    text: Vec<Symbol>,
    places: Vec<Range<usize>>,
}

impl Lanes {
    /// Adds the product of these as the next word.
    pub(super) fn push(&mut self, factors: [&[Symbol]; 2]) {
        self.text.extend([Symbol::default(); BLOCK]);
        let start = self.text.len();
        factors.into_iter().for_each(|factor| self.text.extend_from_slice(factor));
        self.places.push(start..self.text.len());
    }

    pub(super) fn word(&self, number: usize) -> &[Symbol] {
        &self.text[self.places[number].clone()]
    }

    /// Makes every word irreducible.
    pub(super) fn reduce(&mut self, rules: &Rules, budget: &mut Budget) -> Result<(), Stop> {
        let Lanes { text, places } = self;
        let text = &mut text[..];
        // The state before each place of an irreducible part.
        let states = &mut vec![ROOT; text.len()][..];
        let mut lanes: Vec<Lane> = Vec::with_capacity(LANES);
        let mut waiting = 0..places.len();
        loop {
            while lanes.len() < LANES
                && let Some(word) = waiting.next()
            {
                let Range { start, end } = places[word];
                let lane = Lane { word, done: start - BLOCK, state: ROOT, next: start, end };
                lanes.extend((start < end).then_some(lane));
            }
            if lanes.is_empty() {
                return Ok(());
            }
            for lane in &mut lanes {
                let symbol = text[lane.next];
                (text[lane.done], states[lane.done]) = (symbol, lane.state);
                lane.state = rules.index.next(lane.state, symbol);
                lane.done += 1;
                lane.next += 1;
            }
            // No branch and no store waits for these reads. A bit is set for each lane that has met
            // a left side or its end.
            let halts = |lane: &Lane| rules.index.is_rule(lane.state) | (lane.next == lane.end);
            let halted =
                lanes.iter().rev().fold(0, |bits: u32, it| bits << 1 | u32::from(halts(it)));
            let count = u64::from(halted.count_ones());
            budget.spend(TICKS_PER_LETTER * lanes.len() as u64 + TICKS_PER_REWRITE * count)?;
            let places_of = |number: usize| rules.index.rule(lanes[number].state);
            rules.fetch(highest_first(halted).filter_map(places_of));
            for number in highest_first(halted) {
                let lane = &mut lanes[number];
                if let Some(place) = rules.index.rule(lane.state) {
                    let rule = rules.put_right_side(place, &mut text[..lane.next]);
                    lane.done -= rule.left;
                    lane.next -= rule.right;
                    lane.state = states[lane.done];
                }
                if lane.next == lane.end {
                    places[lane.word] = places[lane.word].start - BLOCK..lane.done;
                    lanes.swap_remove(number);
                }
            }
        }
    }
}

/// The places of the bits that are set.
fn highest_first(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = bits.checked_ilog2()?;
        bits ^= 1 << place;
        Some(place as usize)
    })
}
