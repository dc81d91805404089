//! Limits, and the meter that enforces them: twenty bytes can denote a word of 2^100 letters.
//!
//! Whatever can outgrow the file lives in a [`List`] or a printed text, which are charged before
//! they grow. The meter belongs to the thread, so that a value can give its memory back when it is
//! dropped. It can stop a check, but has no other effect on a verdict.

use crate::prelude::*;
use std::{cell::Cell, ops::Deref, ops::DerefMut, ops::Range};

/// What checking may cost.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Elementary steps, of a few nanoseconds each.
    pub work: u64,
    /// Bytes, beyond those that are in proportion to the file.
    pub memory: u64,
    /// Bytes of the certificate.
    pub file_size: u64,
    /// Bits of an exponent, an area or any other integer. Those of a machine word always pass.
    pub integer_size: u64,
    /// Depth of an expression of the statement.
    pub nesting: u64,
}

impl Default for Limits {
    fn default() -> Self {
        let (work, memory) = (1 << 34, 1 << 32);
        Limits { work, memory, file_size: 1 << 28, integer_size: 1 << 22, nesting: 1 << 20 }
    }
}

thread_local! {
    pub static LIMITS: Cell<Limits> = Cell::default();
    /// The steps that may be taken before the next poll, and those that are left after them.
    static WORK_LEFT: Cell<u64> = const { Cell::new(0) };
    static WORK_IN_RESERVE: Cell<u64> = const { Cell::new(0) };
    static STOP: Cell<Option<Stop>> = const { Cell::new(None) };
    static MEMORY_LEFT: Cell<u64> = const { Cell::new(0) };
}

/// Tells whether the caller wants the check to end.
pub type Stop = Box<dyn Fn() -> bool>;

/// Even at the slowest steps, this many take less than a millisecond.
const STEPS_BETWEEN_POLLS: u64 = 1 << 13;

pub fn start(limits: Limits, stop: Option<Stop>) {
    drop(STOP.replace(stop));
    LIMITS.set(limits);
    WORK_LEFT.set(0);
    WORK_IN_RESERVE.set(limits.work);
    MEMORY_LEFT.set(limits.memory);
}

/// Asks the caller whether to stop.
pub fn poll() -> Result {
    let Some(stop) = STOP.take() else { return Ok(()) };
    // The caller's function may run a check of its own, which must not refill this meter.
    let saved = (LIMITS.get(), WORK_LEFT.get(), WORK_IN_RESERVE.get(), MEMORY_LEFT.get());
    let stopped = stop();
    STOP.set(Some(stop));
    LIMITS.set(saved.0);
    WORK_LEFT.set(saved.1);
    WORK_IN_RESERVE.set(saved.2);
    MEMORY_LEFT.set(saved.3);
    if stopped { Err(Error::Stopped.into()) } else { Ok(()) }
}

#[cold]
fn spend_from_reserve(steps: u64) -> Result {
    let left = deduct(steps, WORK_LEFT.get() + WORK_IN_RESERVE.get(), "work")?;
    let until_poll = left.min(STEPS_BETWEEN_POLLS);
    WORK_LEFT.set(until_poll);
    WORK_IN_RESERVE.set(left - until_poll);
    poll()
}

/// What is left of the named limit after this amount.
pub fn deduct(amount: u64, limit: u64, name: &'static str) -> Result<u64> {
    limit.checked_sub(amount).ok_or_else(|| Error::Limit(name).into())
}

pub fn spend(steps: usize) -> Result {
    let Some(left) = WORK_LEFT.get().checked_sub(steps as u64) else {
        return spend_from_reserve(steps as u64);
    };
    WORK_LEFT.set(left);
    Ok(())
}

pub fn hold(bytes: usize) -> Result {
    deduct(bytes as u64, MEMORY_LEFT.get(), "memory").map(|left| MEMORY_LEFT.set(left))
}

/// What one allocation costs, in steps.
pub const ALLOCATION: usize = 8;

/// A vector that pays for its room, and a step for each item put in it.
#[derive(PartialEq, Eq, Hash)]
pub struct List<T>(Vec<T>);

impl<T> List<T> {
    pub const fn new() -> Self {
        List(Vec::new())
    }

    pub fn with_room(room: usize) -> Result<Self> {
        let mut list = List::new();
        list.reserve(room).map(|()| list)
    }

    pub fn collect(items: impl IntoIterator<Item = Result<T>>) -> Result<Self> {
        let (mut list, mut items) = (List::new(), items.into_iter());
        list.reserve(items.size_hint().0)?;
        items.try_for_each(|item| list.push(item?)).map(|()| list)
    }

    pub fn reserve(&mut self, more: usize) -> Result {
        if more <= self.0.capacity() - self.len() { Ok(()) } else { self.grow(more) }
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result {
        let room = self.len().saturating_add(more).max(2 * self.0.capacity());
        spend(ALLOCATION)?;
        hold((room - self.0.capacity()).saturating_mul(size_of::<T>()))?;
        self.0.try_reserve_exact(room - self.len()).map_err(|_| Error::Limit("memory").into())
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result {
        self.reserve(1)?;
        self.0.push(item);
        spend(1)
    }

    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result {
        self.reserve(items.len())?;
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
    pub fn concat(parts: &[&[T]]) -> Result<Self> {
        let mut list = List::with_room(parts.iter().map(|part| part.len()).sum())?;
        parts.iter().try_for_each(|part| list.extend(part.iter().cloned())).map(|()| list)
    }

    /// The range lies within the list.
    pub fn replace(&mut self, range: Range<usize>, items: &[T]) -> Result {
        self.reserve(items.len())?;
        // The tail moves as one block, at many items to the step.
        spend(items.len() + (self.len() - range.start) / 16)?;
        self.0.splice(range, items.iter().cloned());
        Ok(())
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
    fn drop(&mut self) {
        let bytes = self.0.capacity() * size_of::<T>();
        MEMORY_LEFT.set(MEMORY_LEFT.get().saturating_add(bytes as u64));
    }
}

/// Visits every way to give `slots` things a value below `n`, which is not 0. They are paid for
/// at the start, so that a hopeless number of them is refused at once.
pub fn assignments(slots: usize, n: usize, mut visit: impl FnMut(&[usize]) -> Result) -> Result {
    spend((0..slots).fold(1, |count, _| n.saturating_mul(count)))?;
    let mut values = vec![0; slots];
    loop {
        // Each visit is charged again, so that the caller is polled.
        spend(1)?;
        visit(&values)?;
        let Some(slot) = values.iter().position(|value| value + 1 < n) else { return Ok(()) };
        values.at_mut(..slot)?.fill(0);
        *values.at_mut(slot)? += 1;
    }
}
