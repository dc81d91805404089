//! How many threads can work side by side, each on a problem of its own.

use crate::machine::Room;

/// What a thread reserves before it does any work: its stacks, and an arena of the allocator.
/// Its searches may start threads of their own.
const ADDRESS_SPACE: u64 = 512 << 20;

/// With less, few problems could even be read.
const RESIDENT: u64 = 32 << 20;

/// As many as are wanted, or as the process has room for, and at least one.
pub(crate) fn that_fit(wanted: usize) -> usize {
    let room = Room::now();
    let most = (room.address_space / ADDRESS_SPACE).min(room.resident / RESIDENT);
    wanted.min(usize::try_from(most).unwrap_or(usize::MAX)).max(1)
}
