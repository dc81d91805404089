//! Writes a product of conjugates of facts as a rewrite path.
//!
//! The search rewrites strings that need not be freely reduced, while a path's word always is. So the
//! place of a rewrite is followed as an element of the free group: the part of the word before the
//! cursor, times an *overhang* that has cancelled out of the word. Mostly a rotation of the fact makes
//! up for the overhang. Otherwise a step of its own conjugates the fact.

use crate::algebra::{Symbol, Symbols, Word, letters};
use crate::proof::{Builder, Fact, Triple};
use dehn_format::v2::Rewrite;

pub(super) struct Path {
    start: Word,
    before: Vec<Symbol>,
    /// Reversed.
    after: Vec<Symbol>,
    overhang: Vec<Symbol>,
    /// Where the last rewrite left the cursor.
    cursor: usize,
    rewrites: Vec<Rewrite>,
    inserted: Vec<Symbol>,
}

impl Path {
    /// The place is at first the left end.
    pub(super) fn new(start: &[Symbol]) -> Path {
        Path {
            start: Symbols::OfGroup.word(start),
            before: Vec::with_capacity(64),
            after: letters::reduce(start.iter().rev().copied()),
            overhang: Vec::new(),
            cursor: 0,
            rewrites: Vec::new(),
            inserted: Vec::new(),
        }
    }

    /// Multiplies the place by a symbol.
    #[inline]
    pub(super) fn walk(&mut self, symbol: Symbol) {
        if !self.overhang.is_empty() {
            letters::push(&mut self.overhang, symbol);
        } else if self.before.pop_if(|last| *last == symbol.inverse()).is_some() {
            self.after.push(symbol.inverse());
        } else if self.after.pop_if(|first| *first == symbol).is_some() {
            self.before.push(symbol);
        } else {
            self.overhang.push(symbol);
        }
    }

    pub(super) fn walk_over(&mut self, word: &[Symbol]) {
        word.iter().for_each(|&symbol| self.walk(symbol));
    }

    /// Inserts the fact left·right⁻¹, or its inverse. The place moves to the end of it.
    pub(super) fn insert(
        &mut self,
        fact: Fact,
        [left, right]: [&[Symbol]; 2],
        inverse: bool,
        builder: &mut Builder,
    ) {
        let [u, v] = if inverse { [right, left] } else { [left, right] };
        let mut inserted = std::mem::take(&mut self.inserted);
        inserted.clear();
        u.iter().for_each(|&symbol| letters::push(&mut inserted, symbol));
        v.iter().rev().for_each(|symbol| letters::push(&mut inserted, symbol.inverse()));
        if inserted.is_empty() {
            self.inserted = inserted;
            return;
        }
        let offset = self.before.len() as i32 - self.cursor as i32;
        self.rewrites.push(match rotation(&inserted, &self.overhang) {
            Some(rotation) => Rewrite { offset, fact: fact.number(), rotation, inverse },
            None => {
                let triple = Triple::once(Symbols::OfGroup.word(&self.overhang), fact, inverse);
                let fact = builder.triples(&[triple]).number();
                Rewrite { offset, fact, rotation: 0, inverse: false }
            }
        });
        // The word gains overhang · inserted · overhang⁻¹, and the place is one overhang beyond that.
        let Path { before, after, overhang, .. } = self;
        overhang.iter().chain(&inserted).for_each(|&symbol| letters::push(before, symbol));
        overhang.iter().rev().for_each(|symbol| letters::push(before, symbol.inverse()));
        let meeting = before.iter().rev().zip(after.iter().rev());
        let cancelled = meeting.take_while(|(x, y)| **x == y.inverse()).count();
        after.truncate(after.len() - cancelled);
        self.cursor = before.len() - cancelled;
        inserted.clear();
        inserted.extend(before.drain(self.cursor..));
        inserted.append(overhang);
        self.walk_over(&inserted);
        self.inserted = inserted;
    }

    /// The fact start · end⁻¹.
    pub(super) fn finish(self, builder: &mut Builder) -> Fact {
        match self.rewrites[..] {
            [] => Fact::EMPTY,
            [Rewrite { offset: 0, fact, rotation: 0, inverse: true }] => Fact::new(fact),
            _ => builder.path(&self.start, self.rewrites),
        }
    }
}

/// The rotation of `word` that is by · word · by⁻¹, if one plainly is.
fn rotation(word: &[Symbol], by: &[Symbol]) -> Option<u32> {
    let rest = word.len().checked_sub(by.len())?;
    let cancels = || by.iter().rev().zip(word).all(|(x, y)| *x == y.inverse());
    let rotation = if word.ends_with(by) { rest } else { cancels().then_some(by.len())? };
    Some((rotation % word.len()) as u32)
}
