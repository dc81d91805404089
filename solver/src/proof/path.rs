//! The word and cursor of a rewrite path in a group.

use crate::algebra::{Letter, letters};
use dehn_format::v2::Rewrite;

/// A reduced word as two stacks that meet at the cursor.
pub(crate) struct Cursor {
    left: Vec<Letter>,
    /// Reversed.
    right: Vec<Letter>,
}

impl Cursor {
    pub(crate) fn new(mut start: Vec<Letter>) -> Cursor {
        start.reverse();
        Cursor { left: Vec::new(), right: start }
    }

    /// The letters before the cursor.
    pub(crate) fn left(&self) -> &[Letter] {
        &self.left
    }

    pub(super) fn length(&self) -> usize {
        self.left.len() + self.right.len()
    }

    pub(crate) fn word(&self) -> Vec<Letter> {
        self.left.iter().chain(self.right.iter().rev()).copied().collect()
    }

    pub(crate) fn shift(&mut self, offset: i32) {
        let Cursor { left, right } = self;
        let (from, to) = if offset < 0 { (left, right) } else { (right, left) };
        let kept = from.len().saturating_sub(offset.unsigned_abs() as usize);
        to.extend(from.drain(kept..).rev());
    }

    /// Carries out a rewrite, given the letters of the fact that it cites.
    pub(crate) fn apply(&mut self, rewrite: &Rewrite, fact: &[Letter]) {
        self.shift(rewrite.offset);
        let mut inserted = if rewrite.inverse { letters::inverse(fact) } else { fact.to_vec() };
        inserted.rotate_left(rewrite.rotation as usize);
        inserted.into_iter().for_each(|letter| letters::push(&mut self.left, letter));
        while self.left.last().zip(self.right.last()).is_some_and(|(x, y)| *x == y.inverse()) {
            self.left.pop();
            self.right.pop();
        }
    }
}
