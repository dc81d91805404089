//! The state L|R of a rewrite path, as two stacks, so that a rewrite costs the distance moved.
//!
//! R is kept inverted. The letters next to the cursor are then the last of both words, and moving
//! the cursor either way is the same operation.

use crate::prelude::*;

pub struct Cursor {
    left: Word,
    right_inverse: Word,
}

/// Moves letters from the end of one word, inverted, to the end of another. Were there enough?
fn shift(from: &mut Word, to: &mut Word, mut letters: u32) -> Result<bool> {
    while letters > 0 {
        let Some((letter, exponent)) = from.last() else { return Ok(false) };
        let count = u32::try_from(exponent.count()).unwrap_or(u32::MAX).min(letters);
        let moved = if exponent.is_negative() { i64::from(count) } else { -i64::from(count) };
        to.push(*letter, Small(moved))?;
        from.push(*letter, Small(moved))?;
        letters -= count;
    }
    Ok(true)
}

impl Cursor {
    pub fn new(start: &Word) -> Result<Cursor> {
        Ok(Cursor { left: Word::new(), right_inverse: start.inverse()? })
    }

    pub fn advance(&mut self, offset: i32) -> Result {
        let (left, right) = (&mut self.left, &mut self.right_inverse);
        let (from, to) = if offset < 0 { (left, right) } else { (right, left) };
        ensure(shift(from, to, offset.unsigned_abs())?, "F1", "the cursor leaves the word")
    }

    /// In a group: puts a rotation of a fact before the cursor, and cancels across the cursor.
    pub fn insert(&mut self, fact: &Word, inverse: bool, rotation: u32) -> Result {
        let (mut head, mut tail_inverse) = (Word::new(), Word::new());
        tail_inverse.append(fact, !inverse)?;
        shift(&mut tail_inverse, &mut head, rotation)?;
        ensure(rotation == 0 || !tail_inverse.is_empty(), "F2", "the rotation is too large")?;
        self.left.append(&tail_inverse, true)?;
        self.left.append(&head, false)?;
        while let (Some((x, m)), Some((y, n))) = (self.left.last(), self.right_inverse.last())
            && x == y
            && m.is_negative() == n.is_negative()
        {
            let shorter = if m.add(&n.negate()?)?.is_negative() == m.is_negative() { n } else { m };
            let (letter, cancelled) = (*x, shorter.negate()?);
            self.left.push(letter, cancelled.clone())?;
            self.right_inverse.push(letter, cancelled)?;
        }
        Ok(())
    }

    /// In a monoid: deletes `from` after the cursor, and puts `to` before it.
    pub fn replace(&mut self, from: &Word, to: &Word) -> Result {
        for (letter, exponent) in from.iter() {
            // Every exponent of R⁻¹ is negative. Deleting letters that R lacks leaves one positive.
            self.right_inverse.push(*letter, exponent.clone())?;
            let deleted = self.right_inverse.last().is_none_or(|(_, n)| n.is_negative());
            ensure(deleted, "F4", "the side of the fact does not stand after the cursor")?;
        }
        self.left.append(to, false)
    }

    pub fn into_word(mut self) -> Result<Word> {
        self.left.append(&self.right_inverse, true)?;
        Ok(self.left)
    }
}
