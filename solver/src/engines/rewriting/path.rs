//! Writes a product of conjugates of facts as a rewrite path.
//!
//! The search rewrites strings that need not be freely reduced, while a path's word always is. So the
//! place of a rewrite is followed as an element of the free group: the part of the word before the
//! cursor, times an *overhang* that has cancelled out of the word. Mostly a rotation of the fact makes
//! up for the overhang. Otherwise a step of its own conjugates the fact.

use crate::algebra::Word;
use crate::algebra::letters::{self, Letter};
use crate::proof::{Fact, Triple};
use dehn_format::{Rewrite, Step};

/// The steps of a derivation, which are not evaluated here.
pub(super) struct Steps {
    /// The number of the first step's fact.
    pub(super) first: Fact,
    pub(super) all: Vec<Step>,
}

impl Steps {
    pub(super) fn push(&mut self, step: Step) -> Fact {
        self.all.push(step);
        self.first + self.all.len() as Fact - 1
    }
}

pub(super) struct Path {
    start: dehn_format::Word,
    before: Vec<Letter>,
    /// Reversed.
    after: Vec<Letter>,
    overhang: Vec<Letter>,
    /// Where the last rewrite left the cursor.
    cursor: usize,
    rewrites: Vec<Rewrite>,
    inserted: Vec<Letter>,
}

impl Path {
    /// The place is at first the left end.
    pub(super) fn new(start: &[Letter]) -> Path {
        Path {
            start: Word::from_letters(start).store(),
            before: Vec::with_capacity(64),
            after: letters::reduce(start.iter().rev().copied()),
            overhang: Vec::new(),
            cursor: 0,
            rewrites: Vec::new(),
            inserted: Vec::new(),
        }
    }

    /// Multiplies the place by a letter.
    #[inline]
    pub(super) fn walk(&mut self, letter: Letter) {
        if !self.overhang.is_empty() {
            letters::push(&mut self.overhang, letter);
        } else if self.before.pop_if(|last| *last == letter ^ 1).is_some() {
            self.after.push(letter ^ 1);
        } else if self.after.pop_if(|first| *first == letter).is_some() {
            self.before.push(letter);
        } else {
            self.overhang.push(letter);
        }
    }

    pub(super) fn walk_over(&mut self, word: &[Letter]) {
        word.iter().for_each(|&letter| self.walk(letter));
    }

    /// Inserts the fact left·right⁻¹, or its inverse. The place moves to the end of it.
    pub(super) fn insert(
        &mut self,
        fact: Fact,
        [left, right]: [&[Letter]; 2],
        inverse: bool,
        steps: &mut Steps,
    ) {
        let [u, v] = if inverse { [right, left] } else { [left, right] };
        let mut inserted = std::mem::take(&mut self.inserted);
        inserted.clear();
        u.iter().for_each(|&letter| letters::push(&mut inserted, letter));
        v.iter().rev().for_each(|letter| letters::push(&mut inserted, letter ^ 1));
        if inserted.is_empty() {
            self.inserted = inserted;
            return;
        }
        let offset = self.before.len() as i32 - self.cursor as i32;
        self.rewrites.push(match rotation(&inserted, &self.overhang) {
            Some(rotation) => Rewrite { offset, fact, rotation, inverse },
            None => {
                let triple = Triple::once(Word::from_letters(&self.overhang), fact, inverse);
                let fact = steps.push(Step::Triples(vec![triple.store()]));
                Rewrite { offset, fact, rotation: 0, inverse: false }
            }
        });
        // The word gains overhang · inserted · overhang⁻¹, and the place is one overhang beyond that.
        let Path { before, after, overhang, .. } = self;
        overhang.iter().chain(&inserted).for_each(|&letter| letters::push(before, letter));
        overhang.iter().rev().for_each(|letter| letters::push(before, letter ^ 1));
        let meeting = before.iter().rev().zip(after.iter().rev());
        let cancelled = meeting.take_while(|(x, y)| **x == **y ^ 1).count();
        after.truncate(after.len() - cancelled);
        self.cursor = before.len() - cancelled;
        inserted.clear();
        inserted.extend(before.drain(self.cursor..));
        inserted.append(overhang);
        self.walk_over(&inserted);
        self.inserted = inserted;
    }

    /// The fact start · end⁻¹.
    pub(super) fn finish(self, steps: &mut Steps) -> Fact {
        match self.rewrites[..] {
            [] => 0,
            [Rewrite { offset: 0, fact, rotation: 0, inverse: true }] => fact,
            _ => steps.push(Step::Path(self.start, self.rewrites)),
        }
    }
}

/// The rotation of `word` that is by · word · by⁻¹, if one plainly is.
fn rotation(word: &[Letter], by: &[Letter]) -> Option<u32> {
    let rest = word.len().checked_sub(by.len())?;
    let cancels = || by.iter().rev().zip(word).all(|(x, y)| *x == y ^ 1);
    let rotation = if word.ends_with(by) { rest } else { cancels().then_some(by.len())? };
    Some((rotation % word.len()) as u32)
}
