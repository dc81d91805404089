//! A faithful action on fewer points. The certificate holds it, and every product costs its degree.
//!
//! Each orbit, the largest first, is dropped or replaced by its blocks while the order stays.

use crate::algebra::stabilisers::orbits;
use crate::algebra::{Permutation, Stabilisers, UnionFind};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::image::FiniteImage;
use itertools::Itertools;

/// There is little to gain below this.
const FEW_POINTS: usize = 32;
/// How many points are tried as the partner of the first in a block.
const PARTNERS: usize = 12;
const TICKS_PER_EDGE: u64 = 15;

/// An action with as large an image, and its chain.
pub(super) fn reduce(
    image: &FiniteImage,
    budget: &mut Budget,
) -> Result<(FiniteImage, Stabilisers), Stop> {
    let mut best = (image.clone(), image.stabilisers(budget)?);
    if image.points <= FEW_POINTS {
        return Ok(best);
    }
    let order = best.1.order();
    let mut needed = orbits(image.points, &image.generators());
    needed.retain(|orbit| best.1.base().any(|point| orbit.binary_search(&point).is_ok()));
    let mut parts = needed.iter().map(|orbit| image.on_classes(orbit, |x| x)).collect_vec();
    let trivial = FiniteImage::trivial(image.of_generators().count());
    let mut is_faithful = |parts: &[FiniteImage], budget: &mut Budget| {
        let mut joined = trivial.clone();
        parts.iter().filter(|part| part.points > 1).for_each(|part| joined.add(&part.generators()));
        if joined.points < best.0.points {
            let chain = joined.stabilisers(budget)?;
            if chain.order() != order {
                return Ok(false);
            }
            best = (joined, chain);
        }
        Ok::<_, Stop>(true)
    };
    is_faithful(&parts, budget)?;
    for place in (0..parts.len()).rev() {
        let mut candidates = on_blocks(&parts[place], budget)?;
        candidates.push(trivial.clone());
        while let Some(candidate) = candidates.pop() {
            let former = std::mem::replace(&mut parts[place], candidate);
            if is_faithful(&parts, budget)? {
                candidates = on_blocks(&parts[place], budget)?;
            } else {
                parts[place] = former;
            }
        }
    }
    Ok(best)
}

/// Some actions on the blocks of a transitive one, the smallest last. A block is a union of orbits
/// of a point's stabiliser, and the smallest of those are the likeliest to be in a proper one.
fn on_blocks(image: &FiniteImage, budget: &mut Budget) -> Result<Vec<FiniteImage>, Stop> {
    if image.points <= FEW_POINTS {
        return Ok(Vec::new());
    }
    let generators = image.generators();
    let suborbits = orbits(image.points, &image.stabilisers(budget)?.fixing_first_point());
    let partners = suborbits.iter().map(|orbit| orbit[0]).filter(|point| *point != 0);
    let mut actions = Vec::new();
    for partner in partners.take(PARTNERS) {
        budget.spend(TICKS_PER_EDGE * (image.points * generators.len()) as u64)?;
        let mut blocks = finest_blocks(&generators, partner);
        let least = blocks.representatives().collect_vec();
        if least.len() > 1 {
            actions.push(image.on_classes(&least, |point| blocks.find(point)));
        }
    }
    actions.sort_by_key(|action| std::cmp::Reverse(action.points));
    Ok(actions)
}

/// The finest system of blocks in which this point is with point 0, by Atkinson's algorithm.
fn finest_blocks(generators: &[Permutation], partner: u32) -> UnionFind {
    let mut blocks = UnionFind::new(generators[0].len());
    let mut joined = Vec::from_iter(blocks.union(0, partner));
    while let Some((x, y)) = joined.pop() {
        joined.extend(generators.iter().filter_map(|map| blocks.union(map.image(x), map.image(y))));
    }
    blocks
}
