//! Short words in a free group, among which to look for an element of infinite order.

use super::rotations::period;
use super::{Letter, letters};
use itertools::Itertools;

const MAX_LENGTH: usize = 4;

/// One word for each short conjugacy class and its inverse, the shortest first, and no proper power.
pub(crate) fn short_classes(rank: u32) -> impl Iterator<Item = Vec<Letter>> {
    let longest = if rank < 2 { 1 } else { MAX_LENGTH };
    let strings = move |length| vec![Letter::all(rank); length].into_iter();
    let all = (1..=longest).flat_map(move |length| strings(length).multi_cartesian_product());
    all.filter(|word| {
        word.iter().circular_tuple_windows().all(|(x, y)| *x != y.inverse())
            && period(word) == word.len()
            && *word == letters::least_rotated(word)
            && *word < letters::least_rotated(&letters::inverse(word))
    })
}
