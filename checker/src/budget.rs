//! Limits, and the meter that enforces them: twenty bytes can denote a word of 2^100 letters.
//!
//! Work and memory are charged before they are used. Both are handed out in slices, so that a
//! charge is nearly always one subtraction. Between slices the meter asks the caller whether to
//! stop, and the system whether it has the memory.
//!
//! The meter belongs to the thread, so that a value can give its memory back when it is dropped.
//! The threads of one check draw their slices from one reserve. The meter can end a check, but has
//! no other effect on a verdict.

use crate::error::{Error, Result};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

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
pub type Stop = Rc<dyn Fn() -> bool>;

/// Once `stop` has given true, this does so without asking it again.
pub fn lasting(stop: impl Fn() -> bool + 'static) -> Stop {
    let stopped = Cell::new(false);
    Rc::new(move || {
        stopped.set(stopped.get() || stop());
        stopped.get()
    })
}

/// What one allocation costs, in steps.
pub const ALLOCATION: usize = 8;

/// A tight loop over a list pays for this many items at a time, so that the caller is polled.
pub const STRIDE: usize = 1 << 15;

/// Even at the slowest steps, this many take less than a millisecond.
const WORK_SLICE: u64 = 1 << 13;

const MEMORY_SLICE: u64 = 1 << 20;

/// A block counts as much of the memory in reserve if fewer than this many would fit in it.
const RESERVE_SHARES: u64 = 64;

/// The system must have this many bytes to spare for each thread. They serve the allocations that
/// cannot fail gracefully, such as the node of a tree or the error that reports the failure.
const HEADROOM: usize = 1 << 22;

/// Threads are started at most once for this many steps, so that starting them is a small part of
/// the cost, and a small check starts none.
const WORK_PER_HIRING: u64 = 1 << 18;

/// What a thread is charged for its stack.
const STACK: u64 = 1 << 21;

/// The addresses that the allocator may set aside for a thread's heap.
const THREAD_HEAP: usize = 1 << 27;

/// What has not been handed out to the threads of a check.
struct Reserve {
    work: u64,
    memory: u64,
    /// The threads that are at work, with the caller's.
    threads: usize,
    /// What `work` was when threads were last started.
    work_at_hiring: u64,
}

type Shared = Arc<Mutex<Reserve>>;

impl Reserve {
    fn new(Limits { work, memory, .. }: Limits) -> Shared {
        Arc::new(Mutex::new(Reserve { work, memory, threads: 1, work_at_hiring: work }))
    }
}

thread_local! {
    static LIMITS: Cell<Limits> = Cell::default();
    static RESERVE: RefCell<Shared> = RefCell::new(Reserve::new(Limits::default()));
    static WORK_LEFT: Cell<u64> = const { Cell::new(0) };
    static MEMORY_LEFT: Cell<u64> = const { Cell::new(0) };
    static WANTS_HELP: Cell<bool> = const { Cell::new(false) };
    static STOP: Cell<Option<Stop>> = const { Cell::new(None) };
}

fn locked<T>(reserve: &Shared, change: impl FnOnce(&mut Reserve) -> T) -> T {
    change(&mut reserve.lock().unwrap_or_else(PoisonError::into_inner))
}

fn with_reserve<T>(change: impl FnOnce(&mut Reserve) -> T) -> T {
    RESERVE.with_borrow(|reserve| locked(reserve, change))
}

/// Runs a check under these limits.
pub fn metered<T>(
    limits: Limits,
    stop: Option<Stop>,
    check: impl FnOnce() -> Result<T>,
) -> Result<T, Error> {
    // A `stop` may run a check of its own, which must leave the outer one's meter as it was.
    let first_slice = limits.memory.min(MEMORY_SLICE);
    let reserve = Reserve::new(Limits { memory: limits.memory - first_slice, ..limits });
    let outer_reserve = RESERVE.replace(reserve);
    let outer_limits = LIMITS.replace(limits);
    let outer_memory = MEMORY_LEFT.replace(first_slice);
    let outer_work = WORK_LEFT.replace(0);
    let outer_wants_help = WANTS_HELP.replace(false);
    STOP.set(stop);
    let outcome = check();
    drop(STOP.take());
    RESERVE.set(outer_reserve);
    LIMITS.set(outer_limits);
    MEMORY_LEFT.set(outer_memory);
    WORK_LEFT.set(outer_work);
    WANTS_HELP.set(outer_wants_help);
    outcome.map_err(|error| *error)
}

/// Whether it is time to start more threads.
pub fn wants_help() -> bool {
    WANTS_HELP.get()
}

/// The right of one more thread to work under the limits of a check, until this is dropped.
pub struct Helper {
    limits: Limits,
    reserve: Shared,
}

impl Helper {
    /// Up to this many, if help is wanted, and as far as the limits and the system allow.
    pub fn hire(most: usize) -> impl Iterator<Item = Helper> {
        let most = if most > 0 && WANTS_HELP.replace(false) { most } else { 0 };
        (0..most).map_while(|_| {
            let limits = LIMITS.get();
            let has_room = probe(THREAD_HEAP).is_ok();
            with_reserve(|reserve| {
                reserve.work_at_hiring = reserve.work;
                reserve.memory = reserve.memory.saturating_add(MEMORY_LEFT.take());
                (has_room && reserve.threads < limits.threads).then_some(())?;
                reserve.memory = reserve.memory.checked_sub(STACK)?;
                reserve.threads += 1;
                Some(())
            })?;
            Some(Helper { limits, reserve: RESERVE.with_borrow(Arc::clone) })
        })
    }

    /// This is called on a new thread.
    pub fn work(self, work: impl FnOnce()) {
        LIMITS.set(self.limits);
        RESERVE.set(Arc::clone(&self.reserve));
        work();
        with_reserve(|reserve| {
            reserve.work += WORK_LEFT.take();
            reserve.memory = reserve.memory.saturating_add(MEMORY_LEFT.take());
        });
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        locked(&self.reserve, |reserve| {
            reserve.memory = reserve.memory.saturating_add(STACK);
            reserve.threads -= 1;
        });
    }
}

/// Runs a part of a check, which has one more reason to stop.
pub fn also_stopping<T>(stop: impl Fn() -> bool + 'static, run: impl FnOnce() -> T) -> T {
    let outer = STOP.take();
    let copy = outer.clone();
    STOP.set(Some(Rc::new(move || stop() || copy.as_ref().is_some_and(|stop| stop()))));
    let value = run();
    STOP.set(outer);
    value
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
    LIMITS.get().integer_size
}

pub fn max_nesting() -> u64 {
    LIMITS.get().nesting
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
    with_reserve(|reserve| {
        let left = deduct(steps as u64, WORK_LEFT.get() + reserve.work, "work")?;
        WORK_LEFT.set(left.min(WORK_SLICE));
        reserve.work = left - WORK_LEFT.get();
        let is_due = reserve.work_at_hiring.saturating_sub(reserve.work) >= WORK_PER_HIRING;
        WANTS_HELP.set(is_due && reserve.threads < LIMITS.get().threads);
        Result::<()>::Ok(())
    })?;
    poll()
}

/// Refuses a hopeless amount of work at once, but charges nothing. Gives what would be left.
pub fn afford(steps: usize) -> Result<u64> {
    deduct(steps as u64, WORK_LEFT.get() + with_reserve(|reserve| reserve.work), "work")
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
    withdraw(bytes)?;
    // What the system has refused goes back to the reserve, where it cannot be had unasked.
    probe(bytes).inspect_err(|_| grant(bytes))
}

/// Lowers the limit on memory.
pub fn withdraw(bytes: usize) -> Result {
    with_reserve(|reserve| {
        let available = MEMORY_LEFT.get().saturating_add(reserve.memory);
        let left = deduct(bytes as u64, available, "memory")?;
        MEMORY_LEFT.set(left.min(MEMORY_SLICE));
        reserve.memory = left - MEMORY_LEFT.get();
        Ok(())
    })
}

#[inline]
pub fn release(bytes: usize) {
    MEMORY_LEFT.set(MEMORY_LEFT.get().saturating_add(bytes as u64));
}

/// Raises the limit on memory.
pub fn grant(bytes: usize) {
    with_reserve(|reserve| reserve.memory = reserve.memory.saturating_add(bytes as u64));
}

/// Checks that the system can give this much now, with headroom. No page is touched.
fn probe(bytes: usize) -> Result {
    let mut trial = Vec::<u8>::new();
    let headroom = HEADROOM.saturating_mul(with_reserve(|reserve| reserve.threads));
    let outcome = trial.try_reserve_exact(bytes.saturating_add(headroom));
    // The compiler would drop an allocation that nothing uses.
    std::hint::black_box(&mut trial);
    return_to_system(&mut trial);
    outcome.or_else(|_| over_limit("memory"))
}

/// Whether a few blocks of this size, left over in the heap, would matter beside the limit.
#[cold]
pub fn is_much_of_the_reserve(bytes: usize) -> bool {
    // A list may be dropped as its thread ends, when the reserve is gone.
    let memory = RESERVE.try_with(|reserve| locked(&reserve.borrow(), |reserve| reserve.memory));
    memory.is_ok_and(|memory| bytes as u64 > memory / RESERVE_SHARES)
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
