//! A list for each node on the way from the root, which starts as a copy of its parent's.

use std::ops::Range;

#[derive(Clone)]
pub(super) struct Lineage<T> {
    pub(super) stack: Vec<T>,
    /// Where the items of the present node start. Those before belong to its ancestors.
    pub(super) start: usize,
}

impl<T: Copy> Lineage<T> {
    pub(super) fn new() -> Self {
        Lineage { stack: Vec::new(), start: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.stack[..])
    }

    /// What the children of the present node inherit.
    #[inline]
    pub(super) fn present(&self) -> Range<usize> {
        self.start..self.stack.len()
    }

    /// Goes to a child of that node.
    #[inline]
    pub(super) fn inherit(&mut self, parent: Range<usize>) {
        self.start = parent.end;
        self.stack.truncate(parent.end);
        self.stack.extend_from_within(parent);
    }
}
