//! Bounds on [A : B], the number of cosets ⟨B⟩g with g in ⟨A⟩. Orders, indices, equality and
//! membership are all such numbers.

use super::monoid::Monoid;
use super::{abelian, quotients};
use crate::plain::{Letters, reduce};
use std::ops::RangeInclusive;

pub const INFINITE: u128 = u128::MAX;

/// A range that holds [A : B].
pub fn index(group: &Monoid, a: &[Letters], b: &[Letters]) -> RangeInclusive<u128> {
    let exactly = |index| index..=index;
    let trivial = |words: &[Letters]| words.iter().all(|word| reduce(word).is_empty());
    if group.relators.is_empty() && trivial(b) {
        return exactly(if trivial(a) { 1 } else { INFINITE });
    }
    let abelian = abelian::index(group, a, b);
    if let Some(index) = abelian.filter(|index| *index == INFINITE || group.generators <= 1) {
        return exactly(index);
    }
    let (mut graph, finished) = group.explore(b, a);
    let high = graph.orbit(a).map_or(INFINITE, |orbit| orbit.len() as u128);
    if finished || high == abelian.unwrap_or(1) {
        return exactly(high);
    }
    if let Some(index) = abelian.filter(|_| is_plainly_abelian(group)) {
        return exactly(index);
    }
    let lows = quotients::sample(group).map(|quotient| quotient.index(a, b));
    lows.chain(abelian).max().unwrap_or(1)..=high
}

/// True only of an abelian group.
pub fn is_plainly_abelian(group: &Monoid) -> bool {
    let pairs = (0..group.generators).flat_map(|i| (0..i).map(move |j| (2 * i, 2 * j)));
    let commutators: Vec<Letters> = pairs.map(|(x, y)| vec![x ^ 1, y ^ 1, x, y]).collect();
    commutators.is_empty() || {
        let mut graph = group.explore(&[], &commutators).0;
        commutators.iter().all(|commutator| graph.follow(0, commutator) == 0)
    }
}
