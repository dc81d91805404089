//! The row and column operations of an elimination, as a certificate holds them.

use dehn_format::v2::{Int, Operation};
use num_bigint::BigInt;
use num_traits::Zero;

/// The list grows by doubling, and is then copied into a certificate.
const BYTES_PER_OPERATION: usize = 3 * size_of::<Operation>();

pub(super) struct Log {
    is_kept: bool,
    pub(super) operations: Vec<Operation>,
    pub(super) bytes: usize,
    /// Up to two rows that have one entry, and will not change again.
    pub(super) finished: Vec<u32>,
}

impl Log {
    pub(super) fn keeping() -> Log {
        Log { is_kept: true, operations: Vec::new(), bytes: 0, finished: Vec::new() }
    }

    pub(super) fn discarding() -> Log {
        Log { is_kept: false, ..Log::keeping() }
    }

    /// Notes that `times` the row `from` was subtracted from the row `to`.
    pub(super) fn row(&mut self, to: u32, from: u32, times: &BigInt) {
        self.note(times, |factor| Operation::Row { to, from, factor });
    }

    /// The same for columns.
    pub(super) fn column(&mut self, to: u32, from: u32, times: &BigInt) {
        self.note(times, |factor| Operation::Column { to, from, factor });
    }

    pub(super) fn finish(&mut self, row: u32) {
        if self.is_kept && self.finished.len() < 2 {
            self.finished.push(row);
        }
    }

    fn note(&mut self, times: &BigInt, operation: impl FnOnce(Int) -> Operation) {
        if self.is_kept && !times.is_zero() {
            self.bytes += BYTES_PER_OPERATION + times.bits() as usize / 4;
            self.operations.push(operation(Int(-times)));
        }
    }
}
