//! The state L|R of a rewrite path, as two stacks, so that a rewrite costs the distance moved.

use crate::budget::spend;
use crate::error::{Result, ensure};
use crate::integer::Integer;
use crate::packed::Kept;
use crate::word::{Syllable, Word};

/// The letters next to the cursor are the last of both words, so moving the cursor either way is
/// the same operation.
pub struct Cursor {
    /// L.
    left: Word,
    /// R⁻¹.
    right_inverse: Word,
}

/// Moves letters from the end of one word, inverted, to the end of another. Were there enough?
fn shift(from: &mut Word, to: &mut Word, mut letters: u32) -> Result<bool> {
    while letters > 0 {
        let Some(Syllable { letter, exponent }) = from.pop() else { return Ok(false) };
        let count = u32::try_from(exponent.count()).unwrap_or(u32::MAX).min(letters);
        let inverse = if exponent.is_negative() { i64::from(count) } else { -i64::from(count) };
        to.push(letter, Integer::Small(inverse))?;
        let rest = exponent.add(&Integer::Small(inverse))?;
        if !rest.is_zero() {
            from.push(letter, rest)?;
        }
        letters -= count;
    }
    Ok(true)
}

impl Cursor {
    /// At the left end of a word.
    pub fn new(start: Word) -> Result<Cursor> {
        Ok(Cursor { left: Word::EMPTY, right_inverse: start.into_inverse()? })
    }

    /// LR.
    pub fn into_word(self) -> Result<Word> {
        self.left.over(self.right_inverse)
    }

    pub fn advance(&mut self, offset: i32) -> Result {
        let inside = if offset < 0 {
            shift(&mut self.left, &mut self.right_inverse, offset.unsigned_abs())?
        } else {
            shift(&mut self.right_inverse, &mut self.left, offset.unsigned_abs())?
        };
        ensure(inside, "F1", "the cursor leaves the word")
    }

    /// In a group: puts a rotation of a fact, or of its inverse, before the cursor.
    pub fn insert(&mut self, fact: Kept, inverse: bool, rotation: u32) -> Result {
        if rotation == 0 {
            fact.append_to(&mut self.left, inverse)?;
            return self.cancel();
        }
        // The word is head·tail, where the head has `rotation` letters. It turns to tail·head.
        let mut tail_inverse = fact.unpack(!inverse)?;
        let mut head = Word::with_room(tail_inverse.len().min(rotation as usize))?;
        shift(&mut tail_inverse, &mut head, rotation)?;
        ensure(!tail_inverse.is_empty(), "F2", "the rotation is too large")?;
        self.left.append_inverse(&tail_inverse)?;
        self.left.append(&head)?;
        self.cancel()
    }

    /// Deletes the last letter of L and the first of R, while they are inverse to each other.
    fn cancel(&mut self) -> Result {
        while let Some(before) = self.left.last()
            && let Some(after) = self.right_inverse.last()
            && before.letter == after.letter
            && !before.exponent.opposes(&after.exponent)
        {
            if before.exponent == after.exponent {
                spend(before.exponent.size())?;
                self.left.pop();
                self.right_inverse.pop();
                continue;
            }
            let excess = before.exponent.add(&after.exponent.negate()?)?;
            let shorter = if excess.opposes(&before.exponent) { before } else { after };
            let letter = shorter.letter;
            let cancelled = shorter.exponent.negate()?;
            self.left.push(letter, cancelled.clone())?;
            self.right_inverse.push(letter, cancelled)?;
        }
        Ok(())
    }

    /// In a monoid: deletes `from` after the cursor, and puts `to` before it.
    pub fn replace(&mut self, from: Kept, to: Kept) -> Result {
        from.each(|letter, exponent| {
            // Every exponent of R⁻¹ is negative. Deleting letters that R lacks leaves one positive.
            self.right_inverse.push(letter, exponent)?;
            let deleted = self.right_inverse.last().is_none_or(|last| last.exponent.is_negative());
            ensure(deleted, "F4", "the side of the fact does not stand after the cursor")
        })?;
        to.append_to(&mut self.left, false)
    }
}
