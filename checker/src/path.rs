//! The state L|R of a rewrite path, as two stacks, so that a rewrite costs the distance moved.
//!
//! Here `left` is L and `right` is R⁻¹. The letters next to the cursor are then the last of both
//! words, and moving the cursor either way is the same operation.

use crate::prelude::*;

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

pub fn advance(left: &mut Word, right: &mut Word, offset: i32) -> Result {
    let (from, to) = if offset < 0 { (left, right) } else { (right, left) };
    ensure(shift(from, to, offset.unsigned_abs())?, "F1", "the cursor leaves the word")
}

/// In a group: puts a rotation of a fact before the cursor, and cancels across the cursor.
pub fn insert(left: &mut Word, right: &mut Word, fact: Word, rewrite: &Rewrite) -> Result {
    let mut head = Word::EMPTY;
    let mut tail_inverse = if rewrite.inverse { fact } else { fact.inverse()? };
    shift(&mut tail_inverse, &mut head, rewrite.rotation)?;
    ensure(rewrite.rotation == 0 || !tail_inverse.is_empty(), "F2", "the rotation is too large")?;
    left.append(&tail_inverse, true)?;
    left.append(&head, false)?;
    while let (Some((x, m)), Some((y, n))) = (left.last(), right.last())
        && x == y
        && !m.opposes(n)
    {
        let shorter = if m.add(&n.negate()?)?.opposes(m) { m } else { n };
        let (letter, cancelled) = (*x, shorter.negate()?);
        left.push(letter, cancelled.clone())?;
        right.push(letter, cancelled)?;
    }
    Ok(())
}

/// In a monoid: deletes `from` after the cursor, and puts `to` before it.
pub fn replace(left: &mut Word, right: &mut Word, from: &Word, to: &Word) -> Result {
    for (letter, exponent) in from.iter() {
        // Every exponent of R⁻¹ is negative. Deleting letters that R lacks leaves one positive.
        right.push(*letter, exponent.clone())?;
        let deleted = right.last().is_none_or(|(_, n)| n.is_negative());
        ensure(deleted, "F4", "the side of the fact does not stand after the cursor")?;
    }
    left.append(to, false)
}
