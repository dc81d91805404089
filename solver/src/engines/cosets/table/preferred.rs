//! Havas's preferred definitions: the latest entries whose definition would close a cycle at once.

use super::Coset;
use crate::algebra::cycles::Column;

/// How many are remembered.
const KEPT: usize = 256;
/// An entry that is not wanted is written all the same, so the ring has room to spare.
const RING: usize = 2 * KEPT;

pub(in super::super) struct Preferred {
    ring: [(Coset, Column); RING],
    taken: usize,
    added: usize,
}

impl Preferred {
    pub(super) fn new() -> Preferred {
        Preferred { ring: [Default::default(); RING], taken: 0, added: 0 }
    }

    /// It takes no branch, as the processor could not foresee one.
    #[inline]
    pub(super) fn add_if(&mut self, is_wanted: bool, coset: Coset, column: Column) {
        self.ring[self.added % RING] = (coset, column);
        self.added += usize::from(is_wanted);
    }

    #[inline]
    pub(in super::super) fn pop_oldest(&mut self) -> Option<(Coset, Column)> {
        let place = self.taken.max(self.added.saturating_sub(KEPT));
        self.taken = self.added.min(place + 1);
        (place < self.added).then(|| self.ring[place % RING])
    }

    pub(in super::super) fn clear(&mut self) {
        self.taken = self.added;
    }
}
