//! The triples of states that several tracks reach, for U5 and U6. There may be tens of millions.
//!
//! Triples are filed under their first state, which is live, so only the other two are stored.
//! Those that share it are followed together, and lead into the same few small tables, which
//! stay in the cache. No large table is ever copied.

use super::automaton::{Automaton, DEAD, START, State, pack, unpack};
use crate::budget::spend;
use crate::error::{At, Result, present};
use crate::list::List;
use std::mem::{replace, take};

/// The second state of a triple is live too, so this is no pair.
const VACANT: u64 = u64::MAX;

/// 2⁶⁴ divided by the golden ratio, for Fibonacci hashing.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Each bit of the result depends on many of the number. Only speed rests on that.
#[inline(always)]
pub fn scatter(number: u64) -> u64 {
    let product = number.wrapping_mul(GOLDEN);
    (product ^ product >> 32).wrapping_mul(GOLDEN)
}

/// A hash table with linear probing. Once it is large, a pair takes 10 to 15 bytes.
#[derive(Default)]
struct Pairs {
    slots: List<u64>,
    count: usize,
}

impl Pairs {
    /// Whether the pair is new.
    #[inline(always)]
    fn insert(&mut self, pair: u64) -> Result<bool> {
        if 5 * (self.count + 1) > 4 * self.slots.len() {
            self.grow()?;
        }
        let is_new = replace(self.slot(pair)?, pair) == VACANT;
        self.count += usize::from(is_new);
        Ok(is_new)
    }

    /// The slot that has the pair, or else the vacant one where it belongs.
    #[inline(always)]
    fn slot(&mut self, pair: u64) -> Result<&mut u64> {
        let size = self.slots.len();
        let home = (u128::from(scatter(pair)) * size as u128) >> 64;
        let mut place = present(usize::try_from(home).ok())?;
        loop {
            spend(1)?;
            let found = *self.slots.at(place)?;
            if found == pair || found == VACANT {
                return self.slots.at_mut(place);
            }
            place = if place + 1 == size { 0 } else { place + 1 };
        }
    }

    #[cold]
    fn grow(&mut self) -> Result {
        let larger = List::filled(VACANT, self.slots.len() * 3 / 2 + 5)?;
        let old = replace(&mut self.slots, larger);
        for &pair in old.iter().filter(|pair| **pair != VACANT) {
            *self.slot(pair)? = pair;
        }
        Ok(())
    }
}

/// The triples with one first state.
#[derive(Default)]
struct File {
    reached: Pairs,
    /// Those that are still to be followed.
    pending: List<u64>,
}

pub struct Listing {
    files: List<File>,
    /// The first states that have pending triples, and are not in the current round.
    next_round: List<State>,
}

impl Listing {
    /// Starts from three states 0. `follow` must `add` each triple that the given one leads to.
    pub fn new(
        first: Automaton,
        follow: impl Fn(&mut Listing, State, State, State) -> Result,
    ) -> Result<Listing> {
        let files = List::of((0..first.states()).map(|_| File::default()))?;
        let mut listing = Listing { files, next_round: List::new() };
        listing.add(START, START, START)?;
        while !listing.next_round.is_empty() {
            for &first in take(&mut listing.next_round).iter() {
                for &pair in take(&mut listing.files.at_mut(first as usize)?.pending).iter() {
                    let (second, third) = unpack(pair);
                    follow(&mut listing, first, second, third)?;
                }
            }
        }
        Ok(listing)
    }

    /// Only the third state may be dead.
    #[inline(always)]
    pub fn add(&mut self, first: State, second: State, third: State) -> Result {
        let (file, pair) = (self.files.at_mut(first as usize)?, pack(second, third));
        if file.reached.insert(pair)? {
            if file.pending.is_empty() {
                self.next_round.push(first)?;
            }
            file.pending.push(pair)?;
        }
        Ok(())
    }

    /// Checks the second and third states of each triple with this first one.
    pub fn each_with(&self, first: State, check: impl Fn(State, State) -> Result) -> Result {
        for &pair in self.files.at(first as usize)?.reached.slots.iter() {
            spend(1)?;
            let (second, third) = unpack(pair);
            if second != DEAD {
                check(second, third)?;
            }
        }
        Ok(())
    }
}
