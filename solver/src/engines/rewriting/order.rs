//! The two well-orders on strings that a certificate can name.

use crate::algebra::Symbol;
use dehn_format::v2::StringOrder;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Order {
    pub(super) kind: StringOrder,
    /// A distinct number for each symbol.
    pub(super) ranks: Vec<u32>,
}

impl Order {
    /// From a list of all the symbols, the least first.
    pub(super) fn ascending(kind: StringOrder, symbols: &[Symbol]) -> Order {
        let mut ranks = vec![0; symbols.len()];
        (0..).zip(symbols).for_each(|(rank, &symbol)| ranks[symbol] = rank);
        Order { kind, ranks }
    }

    pub(super) fn greater(&self, u: &[Symbol], v: &[Symbol]) -> bool {
        match self.kind {
            StringOrder::Shortlex if u.len() != v.len() => u.len() > v.len(),
            StringOrder::Shortlex => {
                let difference = u.iter().zip(v).find(|(x, y)| x != y);
                difference.is_some_and(|(x, y)| self.compare(*x, *y).is_gt())
            }
            StringOrder::Recursive => self.recursively_greater(u, v),
        }
    }

    /// About how many ticks `greater` takes on words of this total length.
    pub(super) fn cost(&self, length: usize) -> u64 {
        if self.kind == StringOrder::Shortlex { 5 } else { 3 * length as u64 }
    }

    fn compare(&self, x: Symbol, y: Symbol) -> Ordering {
        self.ranks[x].cmp(&self.ranks[y])
    }

    /// Drops the lesser last symbol until a word is empty. If both are, the last to lose one wins.
    fn recursively_greater(&self, mut u: &[Symbol], mut v: &[Symbol]) -> bool {
        let mut wins_tie = false;
        while let ([shorter_u @ .., x], [shorter_v @ .., y]) = (u, v) {
            match self.compare(*x, *y) {
                Ordering::Equal => (u, v) = (shorter_u, shorter_v),
                Ordering::Less => (u, wins_tie) = (shorter_u, true),
                Ordering::Greater => (v, wins_tie) = (shorter_v, false),
            }
        }
        v.is_empty() && (wins_tie || !u.is_empty())
    }
}
