//! A rewrite path as it is being written, and the relators that it may insert.

use super::{Builder, Chain, Consequence, Cursor, Fact};
use crate::algebra::rotations::{least_rotation, period};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Rewrite;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Longer relators are left out: each of their rotations would be a move.
const MAX_RELATOR_LENGTH: usize = 2000;

/// A rotation of a cyclically reduced relator, or of its inverse.
#[derive(Clone)]
pub(crate) struct RelatorRotation {
    fact: Fact,
    inverse: bool,
    /// The letters of the whole fact, which may be a conjugate of the relator.
    spelt: Rc<[Letter]>,
    /// The relator or its inverse, twice over.
    doubled: Rc<[Letter]>,
    start: usize,
}

impl RelatorRotation {
    /// The letters that this move removes from a word, as far as they match.
    #[inline]
    pub(crate) fn letters(&self) -> &[Letter] {
        &self.doubled[self.start..self.start + self.doubled.len() / 2]
    }
}

/// The distinct rotations of some facts and of their inverses.
pub(crate) struct RelatorRotations {
    /// The word and fact of each relator that has added a rotation.
    pub(crate) relators: Vec<(Word, Fact)>,
    pub(crate) rotations: Vec<RelatorRotation>,
}

impl RelatorRotations {
    pub(crate) fn new(
        chosen: impl IntoIterator<Item = (Word, Fact)>,
        budget: &mut Budget,
    ) -> Result<RelatorRotations, Stop> {
        RelatorRotations::up_to(MAX_RELATOR_LENGTH, chosen, budget)
    }

    /// Of the relators with at most that many letters. The rotations of each come together, in order.
    pub(crate) fn up_to(
        longest: usize,
        chosen: impl IntoIterator<Item = (Word, Fact)>,
        budget: &mut Budget,
    ) -> Result<RelatorRotations, Stop> {
        let mut table = RelatorRotations { relators: Vec::new(), rotations: Vec::new() };
        let mut seen = FxHashSet::default();
        for (relator, fact) in chosen {
            let Some(spelt) = relator.spell_within(longest) else { continue };
            let spelt: Rc<[Letter]> = spelt.into();
            let core = letters::core(&spelt);
            budget.spend(300 + 60 * core.len() as u64)?;
            let known = table.rotations.len();
            for (inverse, word) in [(false, core.to_vec()), (true, letters::inverse(core))] {
                let doubled: Rc<[Letter]> = word.repeat(2).into();
                let least = least_rotation(&word);
                if !word.is_empty() && seen.insert(doubled[least..least + word.len()].to_vec()) {
                    let spelt = spelt.clone();
                    let first = RelatorRotation { fact, inverse, spelt, doubled, start: 0 };
                    table.rotations.extend(
                        (0..period(&word)).map(|start| RelatorRotation { start, ..first.clone() }),
                    );
                }
            }
            if table.rotations.len() > known {
                table.relators.push((relator, fact));
                budget.hold(table.bytes())?;
            }
        }
        Ok(table)
    }

    pub(crate) fn bytes(&self) -> usize {
        // Each rotation has its letter in a few copies of the relator, and perhaps a rule.
        3 * size_of_val(&self.rotations[..])
    }
}

/// A word, and the rewrites that led to it.
pub(crate) struct Trail {
    cursor: Cursor,
    rewrites: Vec<Rewrite>,
    /// Where the last rewrite left the cursor.
    resting: usize,
}

impl Trail {
    pub(crate) fn new(start: Vec<Letter>) -> Trail {
        Trail { cursor: Cursor::new(start), rewrites: Vec::new(), resting: 0 }
    }

    pub(crate) fn word(&self) -> Vec<Letter> {
        self.cursor.word()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.word().is_empty()
    }

    pub(crate) fn steps(&self) -> usize {
        self.rewrites.len()
    }

    /// The letters before the cursor.
    pub(crate) fn left(&self) -> &[Letter] {
        self.cursor.left()
    }

    /// Moves the cursor, as far as the word allows.
    pub(crate) fn seek(&mut self, position: usize) {
        self.cursor.shift(position as i32 - self.left().len() as i32);
    }

    /// Inserts the inverse of the rotation at this position, where it cancels what matches.
    pub(crate) fn cancel(&mut self, position: usize, rotation: &RelatorRotation) {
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

    /// The fact start · end⁻¹, as a path.
    pub(crate) fn into_fact(self, start: &Word, builder: &mut Builder) -> Fact {
        if self.rewrites.is_empty() { Fact::EMPTY } else { builder.path(start, self.rewrites) }
    }

    /// The same as triples, given the letters of each fact that is cited.
    ///
    /// Putting p⁻¹·r·p into L|R multiplies the word by the conjugate of r by L·p⁻¹. The chain reads
    /// only the way from one L to the next, so this takes linear time.
    pub(crate) fn chain<S: AsRef<[Letter]>>(
        &self,
        start: Vec<Letter>,
        spelt: impl Fn(Fact) -> S,
    ) -> Chain {
        let mut cursor = Cursor::new(start);
        let mut chain = Chain::default();
        // The last L, and how much of it is sure to be still before the cursor.
        let mut previous = Vec::new();
        let mut unchanged = 0;
        for rewrite in &self.rewrites {
            cursor.shift(rewrite.offset);
            unchanged = cursor.left().len().min(unchanged);
            let onwards = &cursor.left()[unchanged..];
            chain.word(&Word::from_letters(&previous[unchanged..]).inverse());
            chain.word(&Word::from_letters(onwards));
            previous.splice(unchanged.., onwards.iter().copied());

            let fact = Fact::new(rewrite.fact);
            let cited = spelt(fact);
            let cited = cited.as_ref();
            chain.insert(&Consequence::new(turn(cited, rewrite), fact, !rewrite.inverse));
            cursor.apply(&Rewrite { offset: 0, ..*rewrite }, cited);
            unchanged = previous.len().saturating_sub(cited.len()).min(cursor.left().len());
        }
        chain
    }
}

/// The shorter of the two words that conjugate the fact to the rewrite's rotation of it.
fn turn(fact: &[Letter], rewrite: &Rewrite) -> Word {
    let inserted = if rewrite.inverse { letters::inverse(fact) } else { fact.to_vec() };
    let (head, tail) = inserted.split_at(rewrite.rotation as usize);
    if head.len() <= tail.len() {
        Word::from_letters(head).inverse()
    } else {
        Word::from_letters(tail)
    }
}
