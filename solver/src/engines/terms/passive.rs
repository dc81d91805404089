//! The queue of equations that wait to become rules.
//!
//! A critical pair is stored as its two rules and a position, in twelve bytes, and is rebuilt when
//! its turn comes. Lower scores go first, and equal scores in the order of arrival.

use std::collections::VecDeque;

const MAX_SCORE: usize = 1 << 14;
/// With more entries than this the worse half is dropped. A run that empties the queue lists all
/// critical pairs again, so nothing is lost for good.
const MAX_ENTRIES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PassiveEntry {
    Lemma(u32),
    Overlap { outer: u32, inner: u32, position: u16 },
}

#[derive(Default)]
pub(super) struct Passive {
    /// By score.
    buckets: Vec<VecDeque<PassiveEntry>>,
    /// The buckets before this one are empty.
    lowest: usize,
    len: usize,
}

impl Passive {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn bytes(&self) -> usize {
        self.len * size_of::<PassiveEntry>() * 3 / 2
    }

    pub(super) fn push(&mut self, score: usize, waiting: PassiveEntry) {
        let score = score.min(MAX_SCORE);
        if self.buckets.len() <= score {
            self.buckets.resize(score + 1, VecDeque::new());
        }
        self.buckets[score].push_back(waiting);
        self.lowest = self.lowest.min(score);
        self.len += 1;
        if self.len > MAX_ENTRIES {
            let mut room = MAX_ENTRIES / 2;
            for bucket in &mut self.buckets {
                bucket.truncate(room);
                bucket.shrink_to_fit();
                room -= bucket.len();
            }
            self.len = MAX_ENTRIES / 2;
        }
    }

    pub(super) fn pop(&mut self) -> Option<PassiveEntry> {
        self.len = self.len.checked_sub(1)?;
        loop {
            if let Some(waiting) = self.buckets[self.lowest].pop_front() {
                return Some(waiting);
            }
            self.lowest += 1;
        }
    }
}
