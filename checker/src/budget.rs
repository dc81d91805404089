//! Limits, and the meter that enforces them: twenty bytes can denote a word of 2^100 letters.
//!
//! Work and memory are charged before they are used. Both are handed out in slices, so that a
//! charge is nearly always one subtraction. Between slices the meter asks the caller whether to
//! stop, and the system whether it has the memory.
//!
//! The meter belongs to the thread, so that a value can give its memory back when it is dropped.
//! It can end a check, but has no other effect on a verdict.

use crate::error::{Error, Result};
use std::cell::Cell;

/// What checking may cost.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Elementary steps, of a few nanoseconds each.
    pub work: u64,
    /// Bytes, beyond the file and up to 32 for each of its bytes once it is decoded.
    pub memory: u64,
    /// Bytes of the certificate.
    pub file_size: u64,
    /// Bits of an exponent, an area or any other integer. Those of a machine word always pass.
    pub integer_size: u64,
    /// Depth of an expression of the statement.
    pub nesting: u64,
    /// Threads that may work at once, with the caller's. The other limits bound them together.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            work: 1 << 34,
            memory: 1 << 32,
            file_size: 1 << 28,
            integer_size: 1 << 22,
            nesting: 1 << 20,
            threads: 1,
        }
    }
}

/// Tells whether the caller wants the check to end.
pub type Stop = Box<dyn Fn() -> bool>;

/// What one allocation costs, in steps.
pub const ALLOCATION: usize = 8;

/// A tight loop over a list pays for this many items at a time, so that the caller is polled.
pub const STRIDE: usize = 1 << 15;

/// Even at the slowest steps, this many take less than a millisecond.
const WORK_SLICE: u64 = 1 << 13;

const MEMORY_SLICE: u64 = 1 << 20;

/// A block counts as much of the memory in reserve if fewer than this many would fit in it.
const RESERVE_SHARES: u64 = 64;

/// The system must have this many bytes to spare. They serve the allocations that cannot fail
/// gracefully, such as the node of a tree or the error that reports the failure.
const HEADROOM: usize = 1 << 22;

thread_local! {
    /// The limits, less the work and memory that have been handed out.
    static RESERVE: Cell<Limits> = Cell::default();
    static WORK_LEFT: Cell<u64> = const { Cell::new(0) };
    static MEMORY_LEFT: Cell<u64> = const { Cell::new(0) };
    static STOP: Cell<Option<Stop>> = const { Cell::new(None) };
}

/// Runs a check under these limits.
pub fn metered<T>(
    limits: Limits,
    stop: Option<Stop>,
    check: impl FnOnce() -> Result<T>,
) -> Result<T, Error> {
    // A `stop` may run a check of its own, which must leave the outer one's meter as it was.
    let first_slice = limits.memory.min(MEMORY_SLICE);
    let outer_reserve = RESERVE.replace(Limits { memory: limits.memory - first_slice, ..limits });
    let outer_memory = MEMORY_LEFT.replace(first_slice);
    let outer_work = WORK_LEFT.replace(0);
    STOP.set(stop);
    let outcome = check();
    drop(STOP.take());
    RESERVE.set(outer_reserve);
    MEMORY_LEFT.set(outer_memory);
    WORK_LEFT.set(outer_work);
    outcome.map_err(|error| *error)
}

/// Asks the caller whether to stop.
pub fn poll() -> Result {
    let Some(stop) = STOP.take() else { return Ok(()) };
    // What `stop` drops, such as a `CheckedSystem`, was not charged to this check.
    let memory_left = MEMORY_LEFT.get();
    let stopped = stop();
    MEMORY_LEFT.set(memory_left);
    STOP.set(Some(stop));
    if stopped { Err(Error::Stopped.into()) } else { Ok(()) }
}

#[cold]
pub fn over_limit<T>(name: &'static str) -> Result<T> {
    Err(Error::Limit(name).into())
}

/// What is left of the named limit after this amount.
pub fn deduct(amount: u64, limit: u64, name: &'static str) -> Result<u64> {
    match limit.checked_sub(amount) {
        Some(left) => Ok(left),
        None => over_limit(name),
    }
}

pub fn max_integer_size() -> u64 {
    RESERVE.get().integer_size
}

pub fn max_nesting() -> u64 {
    RESERVE.get().nesting
}

/// Charges for work.
#[inline(always)]
pub fn spend(steps: usize) -> Result {
    let Some(left) = WORK_LEFT.get().checked_sub(steps as u64) else {
        return spend_from_reserve(steps);
    };
    WORK_LEFT.set(left);
    Ok(())
}

#[cold]
fn spend_from_reserve(steps: usize) -> Result {
    let left = afford(steps)?;
    let slice = left.min(WORK_SLICE);
    WORK_LEFT.set(slice);
    RESERVE.set(Limits { work: left - slice, ..RESERVE.get() });
    poll()
}

/// Refuses a hopeless amount of work at once, but charges nothing. Gives what would be left.
pub fn afford(steps: usize) -> Result<u64> {
    deduct(steps as u64, WORK_LEFT.get() + RESERVE.get().work, "work")
}

/// Charges for memory, until it is released.
#[inline]
pub fn hold(bytes: usize) -> Result {
    let Some(left) = MEMORY_LEFT.get().checked_sub(bytes as u64) else {
        return hold_from_reserve(bytes);
    };
    MEMORY_LEFT.set(left);
    Ok(())
}

#[cold]
fn hold_from_reserve(bytes: usize) -> Result {
    let available = MEMORY_LEFT.get().saturating_add(RESERVE.get().memory);
    let left = deduct(bytes as u64, available, "memory")?;
    probe(bytes)?;
    let slice = left.min(MEMORY_SLICE);
    MEMORY_LEFT.set(slice);
    RESERVE.set(Limits { memory: left - slice, ..RESERVE.get() });
    Ok(())
}

#[inline]
pub fn release(bytes: usize) {
    MEMORY_LEFT.set(MEMORY_LEFT.get().saturating_add(bytes as u64));
}

/// Raises the limit on memory.
pub fn grant(bytes: usize) {
    let reserve = RESERVE.get();
    RESERVE.set(Limits { memory: reserve.memory.saturating_add(bytes as u64), ..reserve });
}

/// Checks that the system can give this much now, with headroom. No page is touched.
fn probe(bytes: usize) -> Result {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes.saturating_add(HEADROOM));
    // The compiler would drop an allocation that nothing uses.
    std::hint::black_box(&mut trial);
    return_to_system(&mut trial);
    outcome.or_else(|_| over_limit("memory"))
}

/// Whether a few blocks of this size, left over in the heap, would matter beside the limit.
#[cold]
pub fn is_much_of_the_reserve(bytes: usize) -> bool {
    bytes as u64 > RESERVE.get().memory / RESERVE_SHARES
}

/// Empties a large block, and shrinks it. Freeing it whole would make glibc keep later blocks of
/// that size in its heap, where the holes that they leave stay resident.
#[cold]
pub fn return_to_system<T>(block: &mut Vec<T>) {
    block.clear();
    block.shrink_to(1);
    std::hint::black_box(block);
}

/// The charge for memory that another type allocates. It is released when this is dropped.
#[derive(Default)]
pub struct Room(usize);

impl Room {
    pub fn new(bytes: usize) -> Result<Room> {
        let mut room = Room(0);
        room.grow(bytes)?;
        Ok(room)
    }

    #[inline]
    pub fn grow(&mut self, bytes: usize) -> Result {
        hold(bytes)?;
        self.0 += bytes;
        // Memory that was released in small pieces may be of no use for a large allocation.
        if bytes as u64 > MEMORY_SLICE { probe(bytes) } else { Ok(()) }
    }

    pub fn shrink(&mut self, bytes: usize) {
        let bytes = bytes.min(self.0);
        release(bytes);
        self.0 -= bytes;
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        release(self.0);
    }
}
