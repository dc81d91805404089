//! The local minima that a search has met: a few for each number of generators and each length.

use super::relators::Relators;
use fastrand::Rng;
use std::collections::BTreeMap;

/// How many numbers of generators, lengths for each, and presentations for each of those.
const SHELVES: usize = 6;
const LENGTHS: usize = 12;
const PEERS: usize = 8;

/// How generators weigh against letters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// A generator is worth less than a letter.
    Short,
    /// Going from three generators to two is worth more than doubling the length.
    FewGenerators,
}

/// What makes one presentation better than another.
#[derive(Clone, Copy)]
pub(super) struct Standard {
    pub(super) aim: Aim,
    pub(super) max_generators: usize,
    pub(super) max_length: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Size {
    pub(super) generators: usize,
    pub(super) length: usize,
    weight: usize,
    syllables: usize,
}

impl Size {
    pub(super) fn of(relators: &Relators) -> Size {
        let (weight, syllables) = relators.as_written();
        Size { generators: relators.generators, length: relators.length, weight, syllables }
    }

    /// Whether it is better than another with as many generators.
    pub(super) fn is_below(self, other: Size) -> bool {
        (self.length, self.weight, self.syllables) < (other.length, other.weight, other.syllables)
    }
}

impl Standard {
    pub(super) fn admits(&self, size: Size) -> bool {
        size.generators <= self.max_generators && size.length <= self.max_length
    }

    /// The less the better. What is not admitted may still lead to something that is.
    pub(super) fn cost(&self, size: Size) -> f64 {
        let (generators, length) = (size.generators as f64, size.length as f64);
        let weight = size.weight as f64;
        let cost = match self.aim {
            Aim::Short => weight + 0.75 * generators,
            Aim::FewGenerators => (weight + 1.0) * generators * generators,
        };
        let excess = (length / self.max_length.max(1) as f64).max(1.0);
        cost * excess * excess * if size.generators > self.max_generators { 1.5 } else { 1.0 }
    }
}

pub(super) struct Entry {
    pub(super) relators: Relators,
    /// Where the search keeps the way to it.
    pub(super) route: usize,
    fingerprint: u64,
}

/// The presentations with one number of generators.
struct Shelf {
    best: Size,
    by_length: BTreeMap<usize, Vec<Entry>>,
}

pub(super) struct Archive {
    standard: Standard,
    /// The most promising first.
    shelves: Vec<Shelf>,
}

impl Archive {
    pub(super) fn new(standard: Standard) -> Archive {
        Archive { standard, shelves: Vec::new() }
    }

    /// A bound for an archive of presentations like this one.
    pub(super) fn bytes(relators: &Relators) -> usize {
        SHELVES * LENGTHS * peers(relators) * relators.bytes()
    }

    /// The cost of its best presentation.
    pub(super) fn cost(&self) -> f64 {
        self.shelves.first().map_or(f64::INFINITY, |shelf| self.standard.cost(shelf.best))
    }

    /// Keeps it if it is new and short enough, and says whether it did.
    pub(super) fn add(
        &mut self,
        relators: Relators,
        size: Size,
        route: usize,
        random: &mut Rng,
    ) -> bool {
        let known = self.shelves.iter().position(|it| it.best.generators == size.generators);
        let place = known.unwrap_or_else(|| {
            self.shelves.push(Shelf { best: size, by_length: BTreeMap::new() });
            self.shelves.len() - 1
        });
        let shelf = &mut self.shelves[place];
        let is_record = known.is_none() || size.is_below(shelf.best);
        let is_kept = shelf.add(relators, route, random);
        if is_record {
            shelf.best = size;
            let cost = |shelf: &Shelf| self.standard.cost(shelf.best);
            self.shelves.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
            self.shelves.truncate(SHELVES);
        }
        is_kept
    }

    /// Some entry, most likely a good one.
    pub(super) fn pick(&self, random: &mut Rng) -> Option<&Entry> {
        let shelf = self.shelves.get(rank(self.shelves.len(), 35, random))?;
        let peers = shelf.by_length.values().nth(rank(shelf.by_length.len(), 60, random))?;
        random.choice(peers)
    }
}

impl Shelf {
    fn add(&mut self, relators: Relators, route: usize, random: &mut Rng) -> bool {
        let is_full = self.by_length.len() == LENGTHS;
        if is_full && self.by_length.keys().next_back() < Some(&relators.length) {
            return false;
        }
        let entry = Entry { fingerprint: relators.fingerprint(), relators, route };
        let others = self.by_length.entry(entry.relators.length).or_default();
        if others.iter().any(|other| other.fingerprint == entry.fingerprint) {
            return false;
        }
        if others.len() >= peers(&entry.relators) {
            others.swap_remove(random.usize(..others.len()));
        }
        others.push(entry);
        if self.by_length.len() > LENGTHS {
            self.by_length.pop_last();
        }
        true
    }
}

fn peers(relators: &Relators) -> usize {
    if relators.length < 2000 { PEERS } else { 1 }
}

/// A place below the count. Each is taken that many percent as often as the one before.
fn rank(count: usize, percent: u32, random: &mut Rng) -> usize {
    (0..).take_while(|_| random.u32(..100) < percent).count() % count.max(1)
}
