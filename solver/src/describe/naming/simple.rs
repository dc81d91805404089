//! Standard generators of Sₙ, Aₙ, SL₂(p) and PSL₂(p), in any group where one can multiply.
//!
//! The order suggests the name. Powers of random elements lead to the classes of its generators,
//! and backtracking through those finds some that satisfy its relations.

use super::Recognised;
use super::name::GroupName;
use crate::algebra::{Monoid, expressions, is_prime};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Expression, Op};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashSet;
use std::hash::Hash;

const RANDOM_ELEMENTS: usize = 200;
/// Solutions of the relations nearly always generate the group if it is the one that they present.
const MAX_SOLUTIONS: usize = 6;
/// About one in p/2 of the involutions of PSL₂(p) will do, so this many times p are plenty.
const CONJUGATES_PER_POINT: usize = 32;

/// Where a generator comes from: the elements of this order that are conjugate to one or its inverse.
#[derive(Clone, Copy, PartialEq)]
struct Class {
    order: u32,
    /// How many they are, if that is what marks them out. Otherwise, how many to try.
    size: usize,
    is_exact: bool,
}

/// The name, and its standard generators. `generate` tells whether some elements generate the group.
pub(super) fn recognise<M: Monoid<Element: Eq + Hash>>(
    group: &M,
    generators: &[M::Element],
    order: &BigUint,
    generate: impl Fn(&[M::Element], &mut Budget) -> Result<bool, Stop>,
    budget: &mut Budget,
) -> Result<Option<Recognised<M::Element>>, Stop> {
    for (name, classes) in of_order(order) {
        let mut pools = Vec::new();
        for class in classes {
            pools.extend(members(group, generators, order, class, budget)?);
        }
        if pools.len() < 2 {
            continue;
        }
        let relators = name.relations().iter().map(expressions::relator).collect();
        let mut search = Search {
            group,
            pools: &pools,
            relators,
            rank: name.rank(),
            chosen: Vec::new(),
            solutions: 0,
        };
        if search.extend(&generate, budget)? {
            return Ok(Some((name, search.chosen)));
        }
    }
    Ok(None)
}

/// The names of that order, with the class of the first generator and that of the others.
fn of_order(order: &BigUint) -> Vec<(GroupName, [Class; 2])> {
    let exactly = |order, size| Class { order, size, is_exact: true };
    let some = |order, size| Class { order, size, is_exact: false };
    let mut names = Vec::new();
    let mut half = BigUint::from(3u8);
    for n in 4u32.. {
        half *= n;
        let pairs = (n * (n - 1)) as usize;
        if half > *order {
            break;
        } else if &half * 2u8 == *order {
            names.push((GroupName::Symmetric(n), [exactly(2, pairs / 2); 2]));
        } else if half == *order {
            let cycles = exactly(3, pairs * (n as usize - 2) / 3);
            names.push((
                GroupName::Alternating(n),
                [if n < 6 { some(2, 1) } else { cycles }, cycles],
            ));
        }
    }
    for (multiple, least) in [(1u32, 3), (2, 7)] {
        let Some(p) = ((order * multiple).cbrt() + 1u8).to_u32() else { continue };
        if BigUint::from(p).pow(3) - p == order * multiple && p >= least && is_prime(p.into()) {
            let name = match multiple {
                1 => GroupName::SpecialLinear(p),
                _ => GroupName::ProjectiveSpecialLinear(p),
            };
            names.push((name, [some(p, 1), some(4 / multiple, CONJUGATES_PER_POINT * p as usize)]));
        }
    }
    names
}

/// The members of such a class, if random elements lead to one.
fn members<M: Monoid<Element: Eq + Hash>>(
    group: &M,
    generators: &[M::Element],
    order: &BigUint,
    class: Class,
    budget: &mut Budget,
) -> Result<Option<Vec<M::Element>>, Stop> {
    let prime = BigInt::from(if class.order == 4 { 2 } else { class.order });
    let mut cofactor = BigInt::from(order.clone());
    while cofactor.is_multiple_of(&prime) {
        cofactor /= &prime;
    }
    let random = &mut fastrand::Rng::with_seed(0);
    let mut products = generators.to_vec();
    for next in 0..RANDOM_ELEMENTS {
        let factor = &products[random.usize(..products.len())];
        products.push(group.multiply(&products[products.len() - 1], factor));
        let mut element = group.power(&products[next], &cofactor, budget)?;
        while group.power(&element, &class.order.into(), budget)? != group.one() {
            element = group.power(&element, &prime, budget)?;
        }
        let lesser = if class.order == 4 { prime.clone() } else { BigInt::one() };
        if group.power(&element, &lesser, budget)? != group.one() {
            let conjugates = conjugates(group, generators, element, class.size, budget)?;
            if !class.is_exact || conjugates.len() == class.size {
                return Ok(Some(conjugates));
            }
        }
    }
    Ok(None)
}

/// Those of the element and of its inverse, until there are more than that many.
fn conjugates<M: Monoid<Element: Eq + Hash>>(
    group: &M,
    generators: &[M::Element],
    element: M::Element,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<M::Element>, Stop> {
    let mut seen = FxHashSet::from_iter([element.clone()]);
    let mut found = vec![element];
    let mut next = 0;
    while let Some(x) = found.get(next).filter(|_| found.len() <= limit).cloned() {
        budget.spend(4 * group.ticks(&x) * generators.len() as u64)?;
        budget.hold(2 * found.len() * group.bytes(&x))?;
        let conjugate = |by| Some(group.multiply(&group.inverse(by)?, &group.multiply(&x, by)));
        let new = generators.iter().filter_map(conjugate).chain(group.inverse(&x));
        found.extend(new.filter(|y| seen.insert(y.clone())));
        next += 1;
    }
    Ok(found)
}

struct Search<'a, M: Monoid> {
    group: &'a M,
    pools: &'a [Vec<M::Element>],
    relators: Vec<Expression>,
    rank: usize,
    chosen: Vec<M::Element>,
    solutions: usize,
}

impl<M: Monoid<Element: Eq>> Search<'_, M> {
    fn extend(
        &mut self,
        generate: &impl Fn(&[M::Element], &mut Budget) -> Result<bool, Stop>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if self.chosen.len() == self.rank {
            self.solutions += 1;
            return generate(&self.chosen, budget);
        }
        // The first is as good as any of its conjugates.
        let pool = if self.chosen.is_empty() { &self.pools[0][..1] } else { &self.pools[1] };
        for element in pool {
            if self.solutions < MAX_SOLUTIONS && !self.chosen.contains(element) {
                self.chosen.push(element.clone());
                if self.last_fits(budget)? && self.extend(generate, budget)? {
                    return Ok(true);
                }
                self.chosen.pop();
            }
        }
        Ok(false)
    }

    /// Whether the relators hold whose last generator has just been chosen.
    fn last_fits(&self, budget: &mut Budget) -> Result<bool, Stop> {
        let letter = |op: &Op| if let Op::Letter(x) = op { *x as usize + 1 } else { 0 };
        let is_due = |it: &&Expression| it.iter().map(letter).max() == Some(self.chosen.len());
        for relator in self.relators.iter().filter(is_due) {
            let value = self.group.evaluate(relator, |x| self.chosen[x].clone(), budget)?;
            if value != self.group.one() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
