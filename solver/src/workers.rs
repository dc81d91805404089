//! Threads for searches, and how many of them can work side by side.

use crate::machine::Room;

pub(crate) const STACK_BYTES: usize = 16 << 20;

/// What a thread reserves before it does any work: its stacks, and an arena of the allocator.
/// Its searches may start threads of their own.
const ADDRESS_SPACE: u64 = 512 << 20;

/// With less, few problems could even be read.
const RESIDENT: u64 = 32 << 20;

/// As many as are wanted, or as the process has room for, and at least one.
pub(crate) fn that_fit(wanted: usize) -> usize {
    let room = Room::lately();
    let most = (room.address_space / ADDRESS_SPACE).min(room.resident / RESIDENT);
    wanted.min(usize::try_from(most).unwrap_or(usize::MAX)).max(1)
}

pub(crate) fn thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STACK_BYTES)
}
