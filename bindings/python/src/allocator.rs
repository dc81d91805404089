//! Keeps a failed allocation from ending the interpreter.
//!
//! The solver stops short of the memory that the process has, but other threads may take that
//! meanwhile, and Rust aborts when an allocator gives nothing. So this one notes a shortage, which
//! makes every running call raise `MemoryError`, gives up a reserve, and waits for memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: Patient = Patient;

static SHORTAGES: AtomicUsize = AtomicUsize::new(0);
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

/// Enough to finish a brief call, and to raise an exception.
static FOR_PYTHON: Reserve = Reserve::of(8 << 20);
/// Enough for searches to reach the place where they see that they are cancelled.
static FOR_SEARCHES: Reserve = Reserve::of(16 << 20);

const FIRST_PAUSE: Duration = Duration::from_millis(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

/// How many allocations have failed so far.
pub(crate) fn shortages() -> usize {
    SHORTAGES.load(SeqCst)
}

/// Takes the reserves again if they were given up. No call may start without them.
pub(crate) fn has_reserves() -> bool {
    FOR_PYTHON.restore() && FOR_SEARCHES.restore()
}

/// A command has no interpreter to spare, and nobody to stop waiting for it.
pub(crate) fn never_wait() {
    IS_COMMAND.store(true, SeqCst);
}

/// A block that is never touched, so that it takes only address space.
struct Reserve {
    block: AtomicPtr<u8>,
    layout: Layout,
}

impl Reserve {
    const fn of(bytes: usize) -> Reserve {
        let Ok(layout) = Layout::from_size_align(bytes, 1) else { panic!("it is too large") };
        Reserve { block: AtomicPtr::new(null_mut()), layout }
    }

    fn restore(&self) -> bool {
        if !self.block.load(SeqCst).is_null() {
            return true;
        }
        // SAFETY: the size is not zero.
        let block = unsafe { System.alloc(self.layout) };
        self.replace(block);
        !block.is_null()
    }

    fn replace(&self, block: *mut u8) {
        let old = self.block.swap(block, SeqCst);
        if !old.is_null() {
            // SAFETY: `restore` made it with this layout, and the swap gave it to this thread alone.
            unsafe { System.dealloc(old, self.layout) };
        }
    }
}

struct Patient;

#[inline]
fn insist(attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let block = attempt();
    if block.is_null() && !IS_COMMAND.load(SeqCst) { wait_for(&attempt) } else { block }
}

/// Nobody waits for a search's thread, so that may go on for ever. One of Python's must come back.
#[cold]
fn wait_for(attempt: &dyn Fn() -> *mut u8) -> *mut u8 {
    SHORTAGES.fetch_add(1, SeqCst);
    // SAFETY: it only reads a thread-local slot, and needs no attached interpreter.
    let is_pythons = !unsafe { pyo3::ffi::PyGILState_GetThisThreadState() }.is_null();
    if is_pythons { &FOR_PYTHON } else { &FOR_SEARCHES }.replace(null_mut());
    let mut pause = FIRST_PAUSE;
    loop {
        let block = attempt();
        if !block.is_null() || (is_pythons && pause == LONGEST_PAUSE) {
            return block;
        }
        std::thread::sleep(pause);
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}

// SAFETY: each method passes its caller's promises on to the system's allocator. A failed attempt
// changes nothing, even in `realloc`, so it can be made again. Nothing here allocates or unwinds.
unsafe impl GlobalAlloc for Patient {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        insist(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        insist(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        insist(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
