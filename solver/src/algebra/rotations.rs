//! The rotations of a string.

use std::cmp::Ordering;

/// Where the lexicographically least rotation starts, in linear time.
pub(crate) fn least_rotation<T: Ord>(items: &[T]) -> usize {
    let n = items.len();
    let at = |index: usize| &items[if index < n { index } else { index - n }];
    let mut best = 0;
    let mut rival = 1;
    let mut agreed = 0;
    while rival < n && agreed < n {
        match at(best + agreed).cmp(at(rival + agreed)) {
            Ordering::Equal => agreed += 1,
            Ordering::Less => {
                rival += agreed + 1;
                agreed = 0;
            }
            Ordering::Greater => {
                best = rival.max(best + agreed + 1);
                rival = best + 1;
                agreed = 0;
            }
        }
    }
    best
}

/// The length of the shortest string of which the word is a power.
pub(crate) fn period<T: PartialEq>(word: &[T]) -> usize {
    let n = word.len();
    (1..n).find(|&p| n.is_multiple_of(p) && word[p..] == word[..n - p]).unwrap_or(n)
}

#[cfg(test)]
mod tests {
    use super::least_rotation;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_least_rotation_is_least(word in prop::collection::vec(0..3u32, 1..12)) {
            let rotation = |start: usize| [&word[start..], &word[..start]].concat();
            let least = (0..word.len()).map(rotation).min();
            prop_assert_eq!(Some(rotation(least_rotation(&word))), least);
        }
    }
}
