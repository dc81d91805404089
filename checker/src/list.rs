//! A vector that pays for its room, and a step for each item put in it.

use crate::budget::{
    ALLOCATION, STRIDE, hold, is_much_of_the_reserve, over_limit, release, return_to_system, spend,
};
use crate::error::{At, Result, each};
use std::ops::{Deref, DerefMut, Range};

/// What the allocator keeps for itself with each allocation, in bytes.
pub const ALLOCATOR_OVERHEAD: usize = 24;

/// The allocator gets a block of more bytes than this from the system, by itself.
const LARGE_BLOCK: usize = 1 << 17;

/// A list that has outgrown its first room gets at least this many items.
const SECOND_ROOM: usize = 16;

/// Items that are moved as one block cost less than a step each.
pub const MOVES_PER_STEP: usize = 16;

/// How many places in memory are worth waiting for at once.
pub const LOOK_AHEAD: usize = 32;

/// Reads values from places that will soon be needed, and has no other effect. The processor waits
/// for all of these at once, where a loop with branches would wait for each in turn.
#[inline(always)]
pub fn look_ahead(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.take(LOOK_AHEAD).fold(0, |all, value| all ^ value));
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct List<T>(Vec<T>);

impl<T> List<T> {
    pub const fn new() -> Self {
        List(Vec::new())
    }

    pub fn with_room(room: usize) -> Result<Self> {
        let mut list = List::new();
        list.reserve(room)?;
        Ok(list)
    }

    pub fn of(items: impl ExactSizeIterator<Item = T>) -> Result<Self> {
        let mut list = List::new();
        list.extend(items)?;
        Ok(list)
    }

    pub fn collect(items: impl Iterator<Item = Result<T>>) -> Result<Self> {
        let mut list = List::with_room(items.size_hint().0)?;
        for item in items {
            list.push(item?)?;
        }
        Ok(list)
    }

    /// What checking each item gives. A rejection names the item by its number.
    pub fn from_each<I>(
        what: &str,
        items: impl IntoIterator<Item = I>,
        mut check: impl FnMut(I) -> Result<T>,
    ) -> Result<Self> {
        let items = items.into_iter();
        let mut list = List::with_room(items.size_hint().0)?;
        each(what, items, |item| list.push(check(item)?))?;
        Ok(list)
    }

    /// The memory stays charged.
    pub fn into_vec(mut self) -> Vec<T> {
        std::mem::take(&mut self.0)
    }

    /// Releases the room, which is about to be freed.
    #[inline]
    fn give_back(&mut self) {
        let bytes = Self::footprint(self.0.capacity());
        release(bytes);
        if bytes > LARGE_BLOCK && is_much_of_the_reserve(bytes) {
            return_to_system(&mut self.0);
        }
    }

    /// The bytes that room for this many items takes.
    fn footprint(room: usize) -> usize {
        if room == 0 {
            0
        } else {
            room.saturating_mul(size_of::<T>()).saturating_add(ALLOCATOR_OVERHEAD)
        }
    }

    #[inline(always)]
    pub fn reserve(&mut self, more: usize) -> Result {
        if more <= self.0.capacity().wrapping_sub(self.len()) { Ok(()) } else { self.grow(more) }
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result {
        let old_room = self.0.capacity();
        let least = if old_room == 0 { 0 } else { SECOND_ROOM.max(2 * old_room) };
        self.set_room(self.len().saturating_add(more).max(least))
    }

    /// The room is for at least the items that are there.
    #[inline]
    pub fn set_room(&mut self, room: usize) -> Result {
        let (old, new) = (Self::footprint(self.0.capacity()), Self::footprint(room));
        spend(ALLOCATION)?;
        hold(new.saturating_sub(old))?;
        release(old.saturating_sub(new));
        self.0.shrink_to(room);
        self.0.try_reserve_exact(room - self.len()).or_else(|_| over_limit("memory"))
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result {
        if self.len() == self.0.capacity() {
            self.grow(1)?;
        }
        self.0.push(item);
        spend(1)
    }

    #[inline]
    pub fn extend(&mut self, mut items: impl ExactSizeIterator<Item = T>) -> Result {
        self.reserve(items.len())?;
        while items.len() > STRIDE {
            spend(STRIDE)?;
            self.0.extend(items.by_ref().take(STRIDE));
        }
        spend(items.len())?;
        self.0.extend(items);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl<T: Clone> List<T> {
    pub fn filled(item: T, count: usize) -> Result<Self> {
        List::of(std::iter::repeat_n(item, count))
    }

    pub fn copy(items: &[T]) -> Result<Self> {
        List::concat(&[items])
    }

    pub fn concat(parts: &[&[T]]) -> Result<Self> {
        let mut list = List::with_room(parts.iter().map(|part| part.len()).sum())?;
        for part in parts {
            list.extend_from_slice(part)?;
        }
        Ok(list)
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) -> Result {
        self.reserve(items.len())?;
        for stride in items.chunks(STRIDE) {
            spend(stride.len())?;
            self.0.extend_from_slice(stride);
        }
        Ok(())
    }
}

impl<T: Copy> List<T> {
    /// As `extend_from_slice`, but charged as one move, across which the caller is not polled.
    #[inline]
    pub fn extend_as_block(&mut self, items: &[T]) -> Result {
        self.reserve(items.len())?;
        spend(1 + items.len() / MOVES_PER_STEP)?;
        self.0.extend_from_slice(items);
        Ok(())
    }

    /// Puts the items in place of those in the range.
    pub fn replace(&mut self, range: Range<usize>, items: &[T]) -> Result {
        let tail = range.end..self.len();
        let new_end = range.start + items.len();
        let replaced = self.at(range.clone())?.len();
        // This only makes the list long enough. What it adds is overwritten below.
        self.extend_from_slice(items.get(replaced..).unwrap_or_default())?;
        spend(tail.len() / MOVES_PER_STEP)?;
        self.0.copy_within(tail.clone(), new_end);
        self.truncate(new_end + tail.len());
        let places = self.at_mut(range.start..new_end)?;
        for (places, stride) in places.chunks_mut(STRIDE).zip(items.chunks(STRIDE)) {
            spend(stride.len())?;
            places.copy_from_slice(stride);
        }
        Ok(())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List::new()
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    /// The room is released a little early: it is freed when the loop ends.
    fn into_iter(self) -> Self::IntoIter {
        release(Self::footprint(self.0.capacity()));
        self.into_vec().into_iter()
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.capacity() > 0 {
            self.give_back();
        }
    }
}
