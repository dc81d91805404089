//! Recursion to a depth that the input decides.

use std::cell::Cell;

/// So few levels fit on any stack. To find the end of a stack takes longer than to read a problem.
const FREE_LEVELS: u32 = 8;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs one level of a recursion, on a new stack if this one is nearly used up.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    let depth = DEPTH.replace(DEPTH.get().saturating_add(1));
    let result = match depth < FREE_LEVELS {
        true => level(),
        false => stacker::maybe_grow(128 << 10, 2 << 20, level),
    };
    DEPTH.set(depth);
    result
}
