//! KBMAG's orders on words, whose letters are numbered from the least.
//!
//! The wreath product order is that of Sims, "Computation with Finitely Presented Groups".

use std::cmp::Ordering;

pub(super) enum WordOrder<'a> {
    Shortlex,
    Recursive,
    /// The same, on words read backwards.
    RightRecursive,
    /// By these weights, and then as in a dictionary.
    WeightedLex(&'a [u64]),
    /// With these levels.
    Wreath(&'a [u64]),
}

impl<'a> WordOrder<'a> {
    pub(super) fn named(name: &str, grades: &'a [u64]) -> Option<Self> {
        Some(match name {
            "shortlex" => WordOrder::Shortlex,
            "recursive" => WordOrder::Recursive,
            "rt_recursive" => WordOrder::RightRecursive,
            "wtlex" => WordOrder::WeightedLex(grades),
            "wreathprod" => WordOrder::Wreath(grades),
            _ => return None,
        })
    }

    pub(super) fn compare(&self, u: &[u32], v: &[u32]) -> Ordering {
        match self {
            WordOrder::Shortlex => shortlex(u, v),
            WordOrder::Recursive => wreath(u, v, u64::from),
            WordOrder::RightRecursive => {
                let [u, v] = [u, v].map(|word| Vec::from_iter(word.iter().rev().copied()));
                WordOrder::Recursive.compare(&u, &v)
            }
            WordOrder::WeightedLex(weights) => {
                let weight = |word: &[u32]| word.iter().map(|x| weights[*x as usize]).sum::<u64>();
                (weight(u), u).cmp(&(weight(v), v))
            }
            WordOrder::Wreath(levels) => wreath(u, v, |letter| levels[letter as usize]),
        }
    }
}

fn shortlex(u: &[u32], v: &[u32]) -> Ordering {
    (u.len(), u).cmp(&(v.len(), v))
}

/// By the letters of the top level; then by the first stretch between them that differs.
fn wreath(mut u: &[u32], mut v: &[u32], level: impl Fn(u32) -> u64) -> Ordering {
    loop {
        let top = u.iter().chain(v).map(|letter| level(*letter)).max();
        let is_top = |letter: &u32| Some(level(*letter)) == top;
        let [x, y] = [u, v].map(|word| Vec::from_iter(word.iter().copied().filter(is_top)));
        match u.split(is_top).zip(v.split(is_top)).find(|(s, t)| s != t) {
            Some(stretches) if x == y => (u, v) = stretches,
            _ => return shortlex(&x, &y),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::WordOrder::*;

    #[test]
    fn each_order_ranks_its_own_examples() {
        let letters = |word: &str| Vec::from_iter(word.bytes().map(|x| u32::from(x - b'a')));
        for (order, descending) in [
            (Shortlex, &["aaa", "ba", "ab", "c", ""][..]),
            (Recursive, &["c", "bb", "aab", "abaa", "ab", "baaa", "aaaa", ""]),
            (RightRecursive, &["c", "bb", "baa", "aaba", "ba", "aaab", "aaaa", ""]),
            (WeightedLex(&[3, 1, 1]), &["ba", "ab", "cbb", "bbb", "a", "cc"]),
            (Wreath(&[1, 2, 2]), &["bb", "ac", "caa", "aab", "baa", "aaaa"]),
        ] {
            for pair in descending.windows(2) {
                let u = letters(pair[0]);
                let v = letters(pair[1]);
                assert!(order.compare(&u, &v).is_gt() && order.compare(&v, &u).is_lt(), "{pair:?}");
                assert!(order.compare(&u, &u).is_eq());
            }
        }
    }
}
