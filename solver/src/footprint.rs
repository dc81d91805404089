//! About how much memory a statement holds.

use dehn_format::v2::{Node, Op, Question, Structure};

/// What the allocator adds to a block.
const BLOCK_OVERHEAD: usize = 16;

pub(crate) trait HeapBytes {
    /// The bytes that it owns, apart from its own size.
    fn heap_bytes(&self) -> usize;
}

impl<T: HeapBytes> HeapBytes for Vec<T> {
    fn heap_bytes(&self) -> usize {
        let owned: usize = self.iter().map(T::heap_bytes).sum();
        BLOCK_OVERHEAD + self.capacity() * size_of::<T>() + owned
    }
}

impl<T: HeapBytes> HeapBytes for Option<T> {
    fn heap_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::heap_bytes)
    }
}

impl<A: HeapBytes, B: HeapBytes> HeapBytes for (A, B) {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes() + self.1.heap_bytes()
    }
}

impl HeapBytes for String {
    fn heap_bytes(&self) -> usize {
        BLOCK_OVERHEAD + self.capacity()
    }
}

impl HeapBytes for u32 {
    fn heap_bytes(&self) -> usize {
        0
    }
}

impl HeapBytes for Node {
    fn heap_bytes(&self) -> usize {
        0
    }
}

impl HeapBytes for Op {
    fn heap_bytes(&self) -> usize {
        match self {
            // A number of one word is held in place.
            Op::Power(n) if n.0.bits() > 64 => BLOCK_OVERHEAD + (n.0.bits() / 8) as usize,
            _ => 0,
        }
    }
}

impl HeapBytes for Question {
    fn heap_bytes(&self) -> usize {
        match self {
            Question::Equal(left, right) | Question::Conjugate(left, right) => {
                left.heap_bytes() + right.heap_bytes()
            }
            Question::Member(word, subgroup) => word.heap_bytes() + subgroup.heap_bytes(),
            Question::Exists(unknowns, left, right) => {
                unknowns.heap_bytes() + left.heap_bytes() + right.heap_bytes()
            }
            Question::Follows(goals) => goals.heap_bytes(),
            Question::OrderAtLeast(bound) => (bound.0.bits() / 8) as usize,
            Question::Index(subgroup) | Question::SubgroupOrder(subgroup) => subgroup.heap_bytes(),
            Question::ElementOrder(element) => element.heap_bytes(),
            Question::SubgroupIsomorphic(subgroup, other) => {
                subgroup.heap_bytes() + other.generators.heap_bytes() + other.relations.heap_bytes()
            }
            Question::Isomorphic(other) => {
                other.generators.heap_bytes() + other.relations.heap_bytes()
            }
            _ => 0,
        }
    }
}

impl HeapBytes for Structure {
    fn heap_bytes(&self) -> usize {
        match self {
            Structure::Theory(symbols, axioms) => symbols.heap_bytes() + axioms.heap_bytes(),
            _ => self
                .presentation()
                .map_or(0, |words| words.generators.heap_bytes() + words.relations.heap_bytes()),
        }
    }
}
