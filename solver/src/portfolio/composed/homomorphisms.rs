//! Counts the homomorphisms from two groups to the small images of either.

use super::isomorphism::Pair;
use super::model;
use super::simplified::Simplified;
use crate::algebra::{Generator, Permutation, TableElement, TabulatedGroup};
use crate::budget::{Budget, Stop};
use crate::engines::quotients::small_actions;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The largest group to which homomorphisms are counted.
const MAX_TARGET: TableElement = 2000;
/// The most that the checker is asked to do for a count: assignments times syllables times points.
const MAX_COUNTING: u64 = 400_000_000;
const TICKS_PER_SYLLABLE: u64 = 4;
const TICKS_PER_POWER: u64 = 100;

/// A small image of either group, to which the two have different numbers of homomorphisms.
pub(super) fn telling_target(
    pair: &Pair,
    count: usize,
    ticks: u64,
    counted: &mut FxHashSet<(usize, Vec<usize>)>,
    budget: &mut Budget,
) -> Result<Option<Vec<Permutation>>, Stop> {
    let mut actions = Vec::new();
    for group in &pair.simplified {
        let model = model(&group.presentation, budget)?;
        actions.extend(small_actions(&model.presentation, &[], count, ticks, budget)?);
    }
    actions.sort_by_key(|maps| maps.points);
    for maps in actions {
        let cost = |group: &Simplified, order: u64| {
            let syllables: usize =
                group.relators.iter().map(|word| 1 + word.syllables().len()).sum();
            order
                .saturating_pow(group.generators() as u32)
                .saturating_mul(((1 + syllables) * maps.points) as u64)
        };
        let is_affordable = |order: &TableElement| {
            pair.simplified.iter().all(|g| cost(g, (*order).into()) <= MAX_COUNTING)
        };
        let limit = Vec::from_iter(1..=MAX_TARGET).partition_point(is_affordable) as TableElement;
        let generators = maps.of_generators().cloned().collect_vec();
        let Some(target) = TabulatedGroup::new(generators.clone(), limit, budget)? else {
            continue;
        };
        budget.spend(TICKS_PER_SYLLABLE * (target.order() as u64).pow(2))?;
        // Groups that agree in this are nearly always the same.
        let key = (target.order(), profile(&target));
        if counted.contains(&key) {
            continue;
        }
        let [first, second] = &pair.simplified;
        if homomorphisms(first, &target, budget)? != homomorphisms(second, &target, budget)? {
            return Ok(Some(generators));
        }
        counted.insert(key);
    }
    Ok(None)
}

/// For each element, a mix of its numbers of square and cube roots and of its centraliser's order.
fn profile(group: &TabulatedGroup) -> Vec<usize> {
    let order = group.order();
    let elements = 0..order as TableElement;
    let mut counts = vec![0; order];
    for x in elements.clone() {
        counts[group.power(x, 2) as usize] += 1;
        counts[group.power(x, 3) as usize] += order;
        let commuting = elements.clone().filter(|y| group.product(x, *y) == group.product(*y, x));
        counts[x as usize] += order * order * commuting.count();
    }
    counts.sort_unstable();
    counts
}

fn homomorphisms(
    group: &Simplified,
    target: &TabulatedGroup,
    budget: &mut Budget,
) -> Result<u64, Stop> {
    let elements = 0..target.order() as TableElement;
    // For each syllable, its generator and the power of each element.
    let mut relators = Vec::new();
    for relator in &group.relators {
        budget.spend(TICKS_PER_POWER * (relator.syllables().len() * target.order()) as u64)?;
        let powers =
            |exponent| elements.clone().map(move |x| target.power(x, exponent)).collect_vec();
        relators.push(
            relator.syllables().iter().map(|(x, n)| (*x, powers(target.residue(n)))).collect_vec(),
        );
    }
    let ticks = TICKS_PER_SYLLABLE * (2 + relators.first().map_or(0, Vec::len) as u64);
    let mut images: Vec<TableElement> = vec![0; group.generators()];
    let mut count = 0;
    loop {
        budget.spend(ticks)?;
        let holds = |relator: &Vec<(_, Vec<TableElement>)>| {
            let factors =
                relator.iter().map(|(x, powers): &(Generator, _)| powers[images[*x] as usize]);
            factors.fold(0, |product, factor| target.product(product, factor)) == 0
        };
        count += u64::from(relators.iter().all(holds));
        let Some(place) = images.iter().position(|image| image + 1 < elements.end) else {
            return Ok(count);
        };
        images[..place].fill(0);
        images[place] += 1;
    }
}
