//! Names a finite group from a faithful action.

use super::classes::Classes;
use super::factors::{PrimaryFactor, nonabelian_factors, without_cyclic_factors};
use super::name::{GroupName, Product};
use super::{Guess, Recognised, metacyclic, simple};
use crate::algebra::stabilisers::SpeltChain;
use crate::algebra::{
    Listed, ListedGroup, Monoid, Permutation, Stabilisers, Symmetric, with_inverses,
};
use crate::budget::{Budget, Stop};
use crate::portfolio::FaithfulAction;
use crate::proof::Isomorphism;
use itertools::Itertools;
use num_bigint::BigUint;
use std::cmp::Reverse;

/// A larger group is not listed, so its direct factors are found only from its generators.
pub(super) const MAX_LISTED: u32 = 1 << 17;

/// Finds the name if there is any, in a group that is small enough to list.
pub(super) fn by_elements(
    action: &FaithfulAction,
    budget: &mut Budget,
) -> Result<Option<Guess>, Stop> {
    let generators = action.generators();
    let letters = with_inverses(&generators);
    let base = Stabilisers::new(action.points(), &generators, budget)?.base().collect_vec();
    let step = |points: &Vec<u32>, letter| {
        let letter: &Permutation = &letters[letter];
        points.iter().map(|point| letter.image(*point)).collect()
    };
    let (group, _) = ListedGroup::of_orbit(base, generators.len(), step, budget)?;
    let Some((name, standard)) = recognise(&group, budget)? else { return Ok(None) };
    let (copy, members) = group.subgroup(&standard, budget)?;
    let spell = |x: &Listed| Some(copy.word(members.iter().position(|y| y == x)? as Listed));
    let forth: Option<Vec<_>> = group.generators().iter().map(spell).collect();
    let back = standard.iter().map(|x| group.word(*x)).collect();
    Ok(forth.map(|forth| Guess { name, maps: Isomorphism([forth, back]) }))
}

/// Finds the names that go with an order, in a group of any size.
pub(super) fn by_permutations(
    action: &FaithfulAction,
    order: &BigUint,
    budget: &mut Budget,
) -> Result<Option<Guess>, Stop> {
    let (points, given) = (action.points(), action.generators());
    let generate = |some: &[Permutation], budget: &mut Budget| {
        Ok(Stabilisers::new(points, some, budget)?.order() == *order)
    };
    let found = simple::recognise(&Symmetric(points), &given, order, generate, budget)?;
    let Some((name, standard)) = found else { return Ok(None) };
    let mut spell = |elements: &[Permutation], letters: &[Permutation]| {
        let chain =
            SpeltChain::short(&Stabilisers::new(points, letters, budget)?, letters, budget)?;
        elements.iter().map(|x| chain.spell(x, budget)).collect::<Result<Vec<_>, Stop>>()
    };
    let maps = Isomorphism([spell(&given, &standard)?, spell(&standard, &given)?]);
    Ok(Some(Guess { name, maps }))
}

fn recognise(group: &ListedGroup, budget: &mut Budget) -> Result<Option<Recognised<Listed>>, Stop> {
    // People know D₁₂ by that name, though it is C₂ × S₃.
    let classes = Classes::new(group, budget)?;
    if classes.centre().count() == 2
        && let Some(found @ (GroupName::Dihedral(_), _)) =
            metacyclic::recognise(group, &classes, budget)?
    {
        return Ok(Some(found));
    }
    let whole = (group.clone(), group.elements().collect());
    let (primary, rest) = without_cyclic_factors(whole, budget)?;
    let mut factors = cyclic_factors(group, primary);
    let mut waiting = Vec::from_iter((rest.0.order() > 1).then_some(rest));
    while let Some((part, members)) = waiting.pop() {
        let outside =
            |elements: Vec<Listed>| elements.iter().map(|x| members[*x as usize]).collect();
        let classes = Classes::new(&part, budget)?;
        if let Some(parts) = nonabelian_factors(&part, &classes, budget)? {
            waiting.extend(parts.map(|(part, inner)| (part, outside(inner))));
        } else if let Some((name, generators)) = indecomposable(&part, &classes, budget)? {
            factors.push((name, outside(generators)));
        } else {
            return Ok(None);
        }
    }
    let (names, generators): (Vec<_>, Vec<_>) = factors.into_iter().unzip();
    let (name, places) = GroupName::product(Product::Direct, names);
    let generators = generators.concat();
    Ok(Some((name, places.iter().map(|place| generators[*place]).collect())))
}

fn indecomposable(
    group: &ListedGroup,
    classes: &Classes,
    budget: &mut Budget,
) -> Result<Option<Recognised<Listed>>, Stop> {
    let generate = |some: &[Listed], budget: &mut Budget| {
        Ok(group.subgroup(some, budget)?.0.order() == group.order())
    };
    match simple::recognise(group, &group.generators(), &group.order().into(), generate, budget)? {
        None => metacyclic::recognise(group, classes, budget),
        found => Ok(found),
    }
}

/// Joins those of different primes, so that each order divides another.
fn cyclic_factors(group: &ListedGroup, mut primary: Vec<PrimaryFactor>) -> Vec<Recognised<Listed>> {
    primary.sort_by_key(|factor| (factor.prime, Reverse(factor.order)));
    let mut joined: Vec<(usize, Listed)> = Vec::new();
    for of_prime in primary.chunk_by(|x, y| x.prime == y.prime) {
        joined.resize(joined.len().max(of_prime.len()), (1, 0));
        for ((order, generator), factor) in joined.iter_mut().zip(of_prime) {
            *order *= factor.order;
            group.append(generator, &factor.generator);
        }
    }
    joined.into_iter().map(|(order, x)| (GroupName::Cyclic(order.into()), vec![x])).collect()
}
