//! The cycles of u that show, in the smallest action, that u is not conjugate to v.
//!
//! Where no element takes some cycles of u to cycles of v, the action on their images tells the two
//! apart. A chain gives the size of that action and a backtrack the test, so only one is ever built.

use super::conjugator::Matching;
use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::lcm;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const CYCLES_PER_LENGTH: usize = 6;
/// Sets of cycles with the same lengths and the same size of action are mostly alike.
const SETS_PER_KIND: usize = 2;
const MAX_EXTENDED: usize = 40;

/// One of the two elements, and the least point of some of its cycles, whose images are at most
/// `limit` in number. The group that the generators generate holds both elements.
pub(crate) fn telling_cycles<'a>(
    generators: &[Permutation],
    pair: [&'a Permutation; 2],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<(&'a Permutation, Vec<u32>)>, Stop> {
    let choices = pair.map(some_cycles);
    // The size of the action, whether it fails to tell, whose cycles they are, and which.
    let mut queue = BinaryHeap::from([0, 1].map(|side| Reverse((1, true, side, Vec::new()))));
    let mut kinds: FxHashMap<_, usize> = FxHashMap::default();
    let mut extended = 0;
    while let Some(Reverse((size, is_matched, side, chosen))) = queue.pop() {
        if !is_matched {
            return Ok(Some((pair[side], chosen.iter().map(|(_, first)| *first).collect())));
        }
        extended += 1;
        let further =
            choices[side].iter().filter(|it| extended <= MAX_EXTENDED && !chosen.contains(it));
        for cycle in further {
            let chosen: Vec<(usize, u32)> = [&chosen[..], &[*cycle]].concat();
            let (lengths, firsts): (Vec<_>, Vec<_>) = chosen.iter().copied().sorted().unzip();
            let matching =
                Matching::new(generators, [pair[side], pair[1 - side]], &firsts, budget)?;
            let turns = lengths.iter().fold(BigUint::from(1u8), |m, n| lcm(m, (*n).into()));
            let images = matching.tuples() / turns;
            let Some(images) = images.to_usize().filter(|images| *images <= limit) else {
                continue;
            };
            let is_matched = matching.search(budget)?.is_some();
            let count = kinds.entry((side, lengths, images)).or_default();
            *count += 1;
            if !is_matched || (*count <= SETS_PER_KIND && (images > size || chosen.len() == 1)) {
                queue.push(Reverse((images, is_matched, side, chosen)));
            }
        }
    }
    Ok(None)
}

/// The length and least point of a few cycles of each length, fixed points included.
fn some_cycles(element: &Permutation) -> Vec<(usize, u32)> {
    let fixed = (0..element.len() as u32).filter(|point| element.image(*point) == *point);
    let all = element.cycles().map(|cycle| (cycle.len(), cycle[0])).chain(fixed.map(|x| (1, x)));
    let all = all.sorted().collect_vec();
    let alike = all.chunk_by(|x, y| x.0 == y.0);
    alike
        .flat_map(|alike| alike.iter().step_by(alike.len().div_ceil(CYCLES_PER_LENGTH)))
        .copied()
        .collect()
}
