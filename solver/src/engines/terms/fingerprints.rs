//! An index of the subterms of rules, for overlaps and for simplifying old rules by a new one.
//!
//! A fingerprint samples the symbols near the top of a term (Schulz, 2012). Here it is two machine
//! words, so that a scan rules out most terms at about a nanosecond each.

use super::term::{TermCell, arguments, subterm};

/// Samples are numbered as in a binary heap: the first two arguments of n are 2n and 2n + 1.
const SAMPLES: u32 = 16;

#[derive(Clone, Copy, Default)]
struct Fingerprint {
    /// Four bits of the symbol at each sample.
    symbols: u64,
    /// Four ones for each sample that has a symbol.
    known: u64,
}

impl Fingerprint {
    fn of(term: &[TermCell]) -> Self {
        let mut fingerprint = Fingerprint::default();
        fingerprint.sample(term, 1);
        fingerprint
    }

    fn sample(&mut self, term: &[TermCell], number: u32) {
        if number < SAMPLES && term[0].head >= 0 {
            self.symbols |= (term[0].head as u64 & 15) << (4 * number);
            self.known |= 15 << (4 * number);
            for (argument, index) in arguments(term).zip(0..2) {
                self.sample(argument, 2 * number + index);
            }
        }
    }
}

/// A rule, and a position in one of its sides.
pub(super) type RuleSite = (u32, u32);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    Unifiable,
    Instances,
}

/// Sites, by their top symbol.
#[derive(Default)]
pub(super) struct Fingerprints(Vec<Vec<(Fingerprint, RuleSite)>>);

impl Fingerprints {
    /// Adds the subterm at this position, unless it is a variable.
    pub(super) fn insert(&mut self, rule: u32, side: &[TermCell], position: usize) {
        let Ok(head) = usize::try_from(side[position].head) else { return };
        if self.0.len() <= head {
            self.0.resize(head + 1, Vec::new());
        }
        self.0[head].push((Fingerprint::of(subterm(side, position)), (rule, position as u32)));
    }

    pub(super) fn insert_all(&mut self, rule: u32, side: &[TermCell]) {
        (0..side.len()).for_each(|position| self.insert(rule, side, position));
    }

    pub(super) fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        self.0.iter_mut().for_each(|list| list.retain(|(_, (rule, _))| keep(*rule)));
    }

    /// The sites that may be as sought, and the ticks that the scan took.
    pub(super) fn candidates(&self, term: &[TermCell], sought: Sought) -> (Vec<RuleSite>, u64) {
        let Some(list) = self.0.get(term[0].head as usize) else { return (Vec::new(), 0) };
        let query = Fingerprint::of(term);
        let needed = if sought == Sought::Instances { query.known } else { 0 };
        let suits = |other: &Fingerprint| {
            (query.symbols ^ other.symbols) & query.known & other.known | needed & !other.known == 0
        };
        let sites = list.iter().filter(|(other, _)| suits(other)).map(|&(_, site)| site);
        (sites.collect(), 100 + 2 * list.len() as u64)
    }
}
