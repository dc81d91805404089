//! The direct factors of a listed group.

use super::classes::{Classes, powers};
use crate::algebra::smith::{Diagonal, collect};
use crate::algebra::{Generator, Letter, Listed, ListedGroup, Monoid, prime_divisors, prime_part};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

const TICKS_PER_ROW: u64 = 60;
const TICKS_PER_ENTRY: u64 = 4;

/// A subgroup, and its elements as those of the whole.
pub(super) type Subgroup = (ListedGroup, Vec<Listed>);

/// A cyclic direct factor, whose order is a power of the prime.
pub(super) struct PrimaryFactor {
    pub(super) prime: usize,
    pub(super) order: usize,
    pub(super) generator: Listed,
}

/// Such a factor and a complement. A central element of order q generates one just if some
/// homomorphism to Z/q takes it to a unit.
pub(super) fn cyclic_factor(
    group: &ListedGroup,
    classes: &Classes,
    budget: &mut Budget,
) -> Result<Option<(PrimaryFactor, Subgroup)>, Stop> {
    if classes.centre().count() == 1 {
        return Ok(None);
    }
    let characters = characters(group, budget)?;
    for generator in classes.centre() {
        for (modulus, values) in &characters {
            for prime in prime_divisors(*modulus).filter(|p| values[generator as usize] % p != 0) {
                // The element's part for this prime has a unit as its value too.
                let rest = BigInt::from(group.order() / prime_part(group.order(), prime));
                let generator = group.power(&generator, &rest, budget)?;
                if group.power(&generator, &prime_part(*modulus, prime).into(), budget)? == 0 {
                    let order = powers(group, generator, budget)?.len();
                    let kernel = |x: Listed| values[x as usize].is_multiple_of(order);
                    let factor = PrimaryFactor { prime, order, generator };
                    return Ok(Some((factor, group.subgroup_of(kernel, budget)?)));
                }
            }
        }
    }
    Ok(None)
}

/// The projections onto the factors of the abelianisation: each modulus, and each element's value.
fn characters(group: &ListedGroup, budget: &mut Budget) -> Result<Vec<(usize, Vec<usize>)>, Stop> {
    let rank = group.generators().len();
    let add = |sums: &Vec<i64>, letter: Letter| {
        let mut sums = sums.clone();
        sums[letter.generator()] += letter.exponent();
        sums
    };
    budget.hold(group.order() * (size_of::<Vec<i64>>() + 3 * rank * size_of::<i64>()))?;
    let sums = group.along_tree(vec![0; rank], add, budget)?;
    let mut relations = FxHashSet::default();
    for (x, generator) in group.elements().cartesian_product(Generator::first(rank as u32)) {
        budget.spend(TICKS_PER_ROW)?;
        let mut row = add(&sums[x as usize], generator.letter());
        row.iter_mut().zip(&sums[group.step(x, generator) as usize]).for_each(|(a, b)| *a -= b);
        relations.insert(row);
    }
    let row = |row: Vec<i64>| collect((0..).zip(row.into_iter().map(BigInt::from)).collect());
    let diagonal = Diagonal::new(rank, relations.into_iter().map(row).collect(), budget)?;
    let character = |factor| {
        let character = diagonal.character(factor, budget)?;
        let small = |n: &BigInt| n.to_i64().ok_or(Stop::TooLong);
        let modulus = small(&character.modulus)?;
        let values: Vec<i64> = character.values.iter().map(small).try_collect()?;
        let add = |sum: &usize, letter: Letter| {
            (*sum as i64 + letter.exponent() * values[letter.generator()]).rem_euclid(modulus)
                as usize
        };
        Ok((modulus as usize, group.along_tree(0, add, budget)?))
    };
    (0..diagonal.factors.len()).map(character).collect()
}

/// Two direct factors of a group that has no cyclic one.
///
/// If it is A × B, the centralisers of the two are B × Z(A) and A × Z(B). So they are sought among
/// the centralisers of normal subgroups, and then lose their cyclic factors.
pub(super) fn nonabelian_factors(
    group: &ListedGroup,
    classes: &Classes,
    budget: &mut Budget,
) -> Result<Option<[Subgroup; 2]>, Stop> {
    let count = classes.least.len();
    // For a generator of each cyclic subgroup: its class, and the classes that commute with that.
    let mut commuting = Vec::new();
    for subgroup in classes.cyclic_subgroups(group, budget)? {
        let mut row = vec![true; count];
        let products =
            group.left(subgroup[1], budget)?.into_iter().zip(group.right(subgroup[1], budget)?);
        products.zip(&classes.of).for_each(|((x, y), class)| row[*class as usize] &= x == y);
        commuting.push((classes.of[subgroup[1] as usize] as usize, row));
        budget.hold(commuting.len() * count)?;
    }
    let meet = |x: &[bool], y: &[bool]| Vec::from_iter(x.iter().zip(y).map(|(x, y)| *x && *y));
    let order = |set: &[bool]| -> usize {
        set.iter().zip(&classes.sizes).map(|(is_in, size)| if *is_in { *size } else { 0 }).sum()
    };
    let centre = classes.centre().count();
    let mut waiting = vec![vec![true; count]];
    let mut seen = FxHashSet::default();
    while let Some(first) = waiting.pop() {
        budget.spend(TICKS_PER_ENTRY * (count * commuting.len()) as u64)?;
        budget.hold((commuting.len() + 2 * seen.len()) * count)?;
        let rows = commuting.iter().filter(|(class, _)| first[*class]);
        let second = rows.fold(vec![true; count], |all, (_, row)| meet(&all, row));
        let is_proper = order(&first).min(order(&second)) > centre;
        let common = order(&meet(&first, &second));
        if is_proper && order(&first) * order(&second) == common * group.order() {
            let mut factor = |set: &[bool]| {
                let subgroup =
                    group.subgroup_of(|x| set[classes.of[x as usize] as usize], budget)?;
                without_cyclic_factors(subgroup, budget).map(|(_, rest)| rest)
            };
            let factors = [factor(&first)?, factor(&second)?];
            if factors[0].0.order() * factors[1].0.order() == group.order() {
                return Ok(Some(factors));
            }
        }
        let smaller = commuting.iter().map(|(_, row)| meet(&first, row));
        waiting.extend(smaller.filter(|set| seen.insert(set.clone())));
    }
    Ok(None)
}

/// All the cyclic factors, and a complement. Their elements are those of the subgroup's whole.
pub(super) fn without_cyclic_factors(
    (mut group, mut members): Subgroup,
    budget: &mut Budget,
) -> Result<(Vec<PrimaryFactor>, Subgroup), Stop> {
    let mut factors = Vec::new();
    while let Some((factor, rest)) = cyclic_factor(&group, &Classes::new(&group, budget)?, budget)?
    {
        factors.push(PrimaryFactor { generator: members[factor.generator as usize], ..factor });
        (group, members) = (rest.0, rest.1.iter().map(|x| members[*x as usize]).collect());
    }
    Ok((factors, (group, members)))
}
