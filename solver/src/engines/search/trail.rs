//! A rewrite path as it is being written, and the relators that it may insert.

use crate::algebra::rotations::{least_rotation, period};
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Stop};
use crate::proof::{Cursor, Fact, Facts};
use dehn_format::Rewrite;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Longer relators are left out: each of their rotations would be a move.
const LONGEST_RELATOR: usize = 2000;

/// A rotation of a cyclically reduced relator, or of its inverse.
#[derive(Clone)]
pub(super) struct Rotation {
    pub(super) fact: Fact,
    inverse: bool,
    /// The letters of the whole fact, which may be a conjugate of the relator.
    spelt: Rc<[Letter]>,
    /// The relator or its inverse, twice over.
    doubled: Rc<[Letter]>,
    start: usize,
}

impl Rotation {
    /// The letters that this move removes from a word, as far as they match.
    #[inline]
    pub(super) fn letters(&self) -> &[Letter] {
        &self.doubled[self.start..self.start + self.doubled.len() / 2]
    }
}

/// The distinct rotations of some facts and of their inverses.
pub(super) struct Relators {
    pub(super) facts: Vec<Fact>,
    pub(super) rotations: Vec<Rotation>,
}

impl Relators {
    pub(super) fn new(
        facts: &Facts,
        chosen: impl IntoIterator<Item = Fact>,
        budget: &mut Budget,
    ) -> Result<Relators, Stop> {
        let mut relators = Relators { facts: Vec::new(), rotations: Vec::new() };
        let mut seen = FxHashSet::default();
        for fact in
            chosen.into_iter().filter(|&fact| facts.word(fact).length() <= LONGEST_RELATOR.into())
        {
            let spelt: Rc<[Letter]> = facts.word(fact).spell()?.into();
            let core = letters::core(&spelt);
            budget.spend(300 + 60 * core.len() as u64)?;
            let known = relators.rotations.len();
            for (inverse, word) in [(false, core.to_vec()), (true, letters::inverse(core))] {
                let doubled: Rc<[Letter]> = word.repeat(2).into();
                let least = least_rotation(&word);
                if !word.is_empty() && seen.insert(doubled[least..least + word.len()].to_vec()) {
                    let (spelt, doubled) = (spelt.clone(), doubled.clone());
                    let first = Rotation { fact, inverse, spelt, doubled, start: 0 };
                    relators.rotations.extend(
                        (0..period(&word)).map(|start| Rotation { start, ..first.clone() }),
                    );
                }
            }
            relators.facts.extend((relators.rotations.len() > known).then_some(fact));
        }
        Ok(relators)
    }
}

/// A word, and the rewrites that led to it.
pub(super) struct Trail {
    cursor: Cursor,
    rewrites: Vec<Rewrite>,
    /// Where the last rewrite left the cursor.
    resting: usize,
}

impl Trail {
    pub(super) fn new(start: Vec<Letter>) -> Trail {
        Trail { cursor: Cursor::new(start), rewrites: Vec::new(), resting: 0 }
    }

    pub(super) fn word(&self) -> Vec<Letter> {
        self.cursor.word()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.word().is_empty()
    }

    pub(super) fn steps(&self) -> usize {
        self.rewrites.len()
    }

    /// The letters before the cursor.
    pub(super) fn left(&self) -> &[Letter] {
        self.cursor.left()
    }

    /// Moves the cursor, as far as the word allows.
    pub(super) fn seek(&mut self, position: usize) {
        self.cursor.shift(position as i32 - self.left().len() as i32);
    }

    /// Inserts the inverse of the rotation at this position, where it cancels what matches.
    pub(super) fn cancel(&mut self, position: usize, rotation: &Rotation) {
        self.seek(position);
        let length = rotation.letters().len();
        let margin = (rotation.spelt.len() - length) / 2;
        let turn = (margin + (length - rotation.start) % length) as u32;
        let rewrite = Rewrite {
            offset: 0,
            fact: rotation.fact.number(),
            rotation: turn,
            inverse: !rotation.inverse,
        };
        self.cursor.apply(&rewrite, &rotation.spelt);
        self.rewrites.push(Rewrite { offset: position as i32 - self.resting as i32, ..rewrite });
        self.resting = self.left().len();
    }

    pub(super) fn into_rewrites(self) -> Vec<Rewrite> {
        self.rewrites
    }
}
