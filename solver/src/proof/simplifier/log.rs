//! Relators with their proofs, as rewrite paths from the empty word.
//!
//! A path first inserts a rotation of a relator, and then rewrites it. So no word is ever stored.

use crate::algebra::{Letter, letters};
use dehn_format::v2::Rewrite;

/// A cyclically reduced word, of which a fact or its inverse is a conjugate.
#[derive(Clone)]
pub(crate) struct Relator {
    pub(crate) word: Vec<Letter>,
    fact: u32,
    inverse: bool,
    /// The length of the conjugator.
    margin: u32,
}

impl Relator {
    /// From the reduced word that the fact is, or its inverse.
    pub(super) fn new(word: &[Letter], fact: u32, inverse: bool) -> Relator {
        let core = letters::core(word);
        let margin = (word.len() - core.len()) as u32 / 2;
        Relator { word: core.to_vec(), fact, inverse, margin }
    }

    pub(super) fn inverted(&self) -> Relator {
        Relator { word: letters::inverse(&self.word), inverse: !self.inverse, ..*self }
    }

    /// The rewrite that inserts the word, with that many letters moved to its end.
    pub(super) fn insertion(&self, turn: usize) -> Rewrite {
        let rotation = self.margin + (turn % self.word.len()) as u32;
        Rewrite { offset: 0, fact: self.fact, rotation, inverse: self.inverse }
    }

    /// The rewrite that inserts the inverse of the rotation that starts at this place, from the
    /// end of its first `matched` letters backwards. It cancels those.
    pub(super) fn cancellation(&self, start: usize, matched: usize) -> Rewrite {
        let length = self.word.len();
        let rewrite = self.insertion(2 * length - start - matched);
        Rewrite { inverse: !self.inverse, ..rewrite }
    }
}

/// The paths so far. Their facts are numbered as in a derivation.
pub(crate) struct Log {
    /// The number of the first path's fact.
    first: u32,
    pub(super) rewrites: Vec<Rewrite>,
    /// Where each path's rewrites start, and where the last one's end.
    bounds: Vec<usize>,
}

/// The part of a log that some relators rest on.
pub(crate) struct Excerpt {
    /// The places of the given relators that it cites, which are renumbered in this order.
    pub(crate) given: Vec<usize>,
    pub(crate) paths: Vec<Vec<Rewrite>>,
    /// For each of those relators, the fact that is exactly its word.
    pub(crate) facts: Vec<u32>,
}

impl Log {
    pub(super) fn new(given: usize) -> Log {
        Log { first: 1 + given as u32, rewrites: Vec::new(), bounds: vec![0] }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.rewrites[..]) + size_of_val(&self.bounds[..])
    }

    /// Makes a path of the latest rewrites, which end in this word.
    pub(super) fn close(&mut self, end: &[Letter]) -> Relator {
        self.bounds.push(self.rewrites.len());
        Relator::new(end, self.first + self.bounds.len() as u32 - 2, true)
    }

    pub(crate) fn excerpt<'a>(&self, relators: impl Iterator<Item = &'a Relator>) -> Excerpt {
        // A path's fact is the inverse of its end.
        let last: Vec<Rewrite> = relators.map(|relator| relator.cancellation(0, 0)).collect();
        let first = self.first as usize;
        let paths = self.bounds.windows(2).map(|ends| &self.rewrites[ends[0]..ends[1]]);
        let mut is_needed = vec![false; first + paths.len()];
        last.iter().for_each(|rewrite| is_needed[rewrite.fact as usize] = true);
        for (place, path) in paths.clone().enumerate().rev() {
            if is_needed[first + place] {
                path.iter().for_each(|rewrite| is_needed[rewrite.fact as usize] = true);
            }
        }
        let mut count = 0;
        let number = |is_needed: &bool| {
            count += u32::from(*is_needed);
            count
        };
        let numbers: Vec<u32> = is_needed.iter().map(number).collect();
        let renumbered = |path: &[Rewrite]| {
            path.iter().map(|it| Rewrite { fact: numbers[it.fact as usize], ..*it }).collect()
        };
        let paths = paths.zip(&is_needed[first..]).filter_map(|(path, is)| is.then_some(path));
        Excerpt {
            given: (0..first - 1).filter(|place| is_needed[1 + place]).collect(),
            paths: paths.chain(last.chunks(1)).map(renumbered).collect(),
            facts: (count + 1..).take(last.len()).collect(),
        }
    }
}
