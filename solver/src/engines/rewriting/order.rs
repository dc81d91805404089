//! The two well-orders on strings that a certificate can name.

use crate::algebra::Symbol;
use dehn_format::v2::StringOrder;
use itertools::Itertools;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Order {
    pub(super) kind: StringOrder,
    /// A distinct number for each symbol.
    pub(super) ranks: Vec<u32>,
    /// For shortlex, what each symbol adds to the length, or none if that is 1. Only a certificate
    /// about terms can state them.
    pub(super) weights: Vec<u32>,
}

/// What makes an order on strings one on the terms that they stand for.
#[derive(Default)]
pub(crate) struct Restraint {
    pub(crate) inverses: Option<Inverses>,
    /// As in an `Order`. None of them is 0.
    pub(crate) weights: Vec<u32>,
}

/// Where a group's inverses lie.
#[derive(Clone, Copy)]
pub(crate) enum Inverses {
    /// Above all the generators, and in their order.
    Last,
    /// Each just below its generator.
    JustBelow,
}

impl Restraint {
    /// The order that obeys it, and has the generators as this one has them.
    pub(super) fn apply(&self, mut order: Order) -> Order {
        if let Some(inverses) = self.inverses {
            let mut generators = Vec::from_iter(Symbol::first(order.ranks.len() as u32).step_by(2));
            generators.sort_by_key(|&x| order.ranks[x]);
            let (plain, inverted) =
                (generators.iter().copied(), generators.iter().map(|x| x.inverse()));
            let symbols = match inverses {
                Inverses::Last => plain.chain(inverted).collect_vec(),
                Inverses::JustBelow => inverted.interleave(plain).collect_vec(),
            };
            order = Order::ascending(order.kind, &symbols);
        }
        Order { weights: self.weights.clone(), ..order }
    }
}

impl Order {
    /// From a list of all the symbols, the least first.
    pub(super) fn ascending(kind: StringOrder, symbols: &[Symbol]) -> Order {
        let mut ranks = vec![0; symbols.len()];
        (0..).zip(symbols).for_each(|(rank, &symbol)| ranks[symbol] = rank);
        Order { kind, ranks, weights: Vec::new() }
    }

    pub(super) fn greater(&self, u: &[Symbol], v: &[Symbol]) -> bool {
        match self.kind {
            StringOrder::Shortlex => self.shortlex(u, v).is_gt(),
            StringOrder::Recursive => self.recursively_greater(u, v),
        }
    }

    /// By its ranks and weights, whatever its kind.
    #[inline]
    pub(super) fn shortlex(&self, u: &[Symbol], v: &[Symbol]) -> Ordering {
        self.weigh(u).cmp(&self.weigh(v)).then_with(|| {
            let difference = u.iter().zip(v).find(|(x, y)| x != y);
            difference.map_or(Ordering::Equal, |(x, y)| self.compare(*x, *y))
        })
    }

    /// Whether no right side can be longer than its left side.
    pub(super) fn never_lengthens(&self) -> bool {
        self.kind == StringOrder::Shortlex && self.weights.is_empty()
    }

    /// About how many ticks `greater` takes on words of this total length.
    pub(super) fn cost(&self, length: usize) -> u64 {
        if self.kind == StringOrder::Shortlex { 5 } else { 3 * length as u64 }
    }

    #[inline]
    fn weigh(&self, string: &[Symbol]) -> u64 {
        match self.weights.is_empty() {
            true => string.len() as u64,
            false => string.iter().map(|&x| u64::from(self.weights[x])).sum(),
        }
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
