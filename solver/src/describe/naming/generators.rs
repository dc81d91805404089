//! Looks among the short elements of an infinite group for the standard generators of a family.

use super::Guess;
use super::ball::{Ball, Element};
use super::name::{GroupName, Metacyclic};
use crate::algebra::smith::{Character, row_of};
use crate::algebra::{Word, letters};
use crate::budget::{Budget, Stop};
use crate::proof::Isomorphism;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The highest power that is tried for being central.
const MAX_ROOT: usize = 16;
/// The elements that are paired are the first of the ball, one in this many.
const PAIRED_PART: usize = 8;

/// A search for one or two families. It gives the first generators that it finds.
pub(super) type FamilySearch = fn(&mut Finder, &mut Budget) -> Result<Option<Guess>, Stop>;

pub(super) const FAMILIES: [FamilySearch; 5] =
    [braid, torus_knot, triangle, reflections, metacyclic];

pub(super) struct Finder<'a> {
    ball: &'a mut Ball,
    /// Those of the abelianisation.
    characters: &'a [Character],
    /// How many more tuples that satisfy a family's relations are tried for generating the group.
    tries: usize,
}

impl<'a> Finder<'a> {
    pub(super) fn new(ball: &'a mut Ball, characters: &'a [Character]) -> Self {
        Finder { tries: ball.elements.len() / PAIRED_PART, ball, characters }
    }

    fn has_invariants(&self, invariants: &[usize]) -> bool {
        let invariants = invariants.iter().filter(|n| **n != 1).map(|n| BigInt::from(*n));
        invariants.eq(self.characters.iter().map(|it| it.modulus.clone()))
    }

    /// Its image in the last factor of the abelianisation.
    fn degree(&self, x: &Element) -> BigInt {
        let sums = row_of(&Word::from_letters(x));
        self.characters.last().map_or(BigInt::zero(), |character| character.of(&sums))
    }

    fn paired(&self) -> Vec<Element> {
        self.ball.elements[..self.ball.elements.len().div_ceil(PAIRED_PART)].to_vec()
    }

    /// The short elements of finite order, with that.
    fn torsion(&mut self, budget: &mut Budget) -> Result<Vec<(Element, usize)>, Stop> {
        let mut found = Vec::new();
        for x in self.paired() {
            found.extend(self.ball.order(&x, budget)?.map(|order| (x, order)));
        }
        Ok(found)
    }

    fn order_of_product(
        &mut self,
        x: &Element,
        y: &Element,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let product = self.ball.product(&[x, y], budget)?;
        self.ball.order(&product, budget)
    }

    /// The guess that these are standard generators, if they generate.
    fn guess(
        &mut self,
        name: GroupName,
        tuple: &[Element],
        budget: &mut Budget,
    ) -> Result<Option<Guess>, Stop> {
        let too_many = || Stop::gave_up("none of the likely elements generate the group");
        self.tries = self.tries.checked_sub(1).ok_or_else(too_many)?;
        let back = tuple.iter().map(|x| Word::from_letters(x)).collect();
        let forth = self.ball.spell_generators(tuple, budget)?;
        Ok(forth.map(|forth| Guess { name, maps: Isomorphism([forth, back]) }))
    }
}

/// Each ordered pair of a list, those of its earlier members first.
fn pairs<T>(list: &[T]) -> impl Iterator<Item = (&T, &T)> {
    let later = list.iter().enumerate();
    later.flat_map(|(place, y)| list[..place].iter().flat_map(move |x| [(x, y), (y, x)]))
}

/// Artin's generators have degree 1. A row of them is extended at either end for as long as it can be.
fn braid(finder: &mut Finder, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    if !finder.has_invariants(&[0]) {
        return Ok(None);
    }
    let pool =
        finder.ball.elements.iter().filter(|x| finder.degree(x).is_one()).cloned().collect_vec();
    for (first, second) in pairs(&pool[..pool.len().div_ceil(PAIRED_PART / 2)]).step_by(2) {
        if !continues(finder.ball, std::slice::from_ref(first), second, budget)? {
            continue;
        }
        let mut row = vec![first.clone(), second.clone()];
        for _ in 0..2 {
            let mut candidates = pool.iter();
            while let Some(x) = candidates.next() {
                if continues(finder.ball, &row, x, budget)? {
                    row.push(x.clone());
                    candidates = pool.iter();
                }
            }
            row.reverse();
        }
        if let Some(guess) = finder.guess(GroupName::Braid(row.len() as u32 + 1), &row, budget)? {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}

/// Whether x is new, braids with the last of the row, and commutes with the others.
fn continues(
    ball: &mut Ball,
    row: &[Element],
    x: &Element,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let Some((last, others)) = row.split_last().filter(|_| !row.contains(x)) else {
        return Ok(false);
    };
    for other in others {
        if !ball.commute(other, x, budget)? {
            return Ok(false);
        }
    }
    Ok(ball.are_equal([&[x, last, x], &[last, x, last]], budget)?
        && !ball.commute(x, last, budget)?)
}

/// The generators of xᵖ = y^q have the degrees q and p, and those powers are central.
fn torus_knot(finder: &mut Finder, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    if !finder.has_invariants(&[0]) {
        return Ok(None);
    }
    let mut roots = Vec::new();
    for x in finder.ball.elements.clone() {
        let Ok(degree @ 2..) = usize::try_from(finder.degree(&x)) else { continue };
        for n in (2..=MAX_ROOT).filter(|n| n.gcd(&degree) == 1) {
            let power = finder.ball.product(&[&x.repeat(n)], budget)?;
            if finder.ball.is_central(&power, budget)? {
                roots.push((x, n, degree));
                break;
            }
        }
    }
    for ((x, p, of_x), (y, q, of_y)) in pairs(&roots) {
        if p < q && *q > 3 && (of_x, of_y) == (q, p) {
            let name = GroupName::TorusKnot((*p).into(), (*q).into());
            if let Some(guess) = finder.guess(name, &[x.clone(), y.clone()], budget)? {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}

/// Whether the angles π/p, π/q and π/r are in order, and are those of a triangle that is not spherical.
fn is_flat_or_hyperbolic([p, q, r]: [usize; 3]) -> bool {
    1 < p && p <= q && q <= r && p * q + q * r + r * p <= p * q * r
}

fn triangle(finder: &mut Finder, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    if finder.characters.len() > 2 || finder.characters.iter().any(|it| it.modulus.is_zero()) {
        return Ok(None);
    }
    for ((x, p), (y, q)) in pairs(&finder.torsion(budget)?).filter(|(x, y)| x.1 <= y.1) {
        let Some(r) = finder.order_of_product(x, y, budget)? else { continue };
        let first = p.gcd(q).gcd(&r);
        let invariants = [first, (p * q).gcd(&(q * r)).gcd(&(r * p)) / first];
        if is_flat_or_hyperbolic([*p, *q, r]) && finder.has_invariants(&invariants) {
            let name = GroupName::Triangle([*p, *q, r].map(BigInt::from));
            if let Some(guess) = finder.guess(name, &[x.clone(), y.clone()], budget)? {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}

fn reflections(finder: &mut Finder, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    let Some(classes) = (1..=3).find(|rank| finder.has_invariants(&vec![2; *rank])) else {
        return Ok(None);
    };
    let mut involutions = Vec::new();
    for x in finder.ball.elements.clone() {
        involutions.extend(finder.ball.product(&[&x, &x], budget)?.is_empty().then_some(x));
    }
    // For each so far, the order of its product with each earlier one.
    let mut orders: Vec<Vec<Option<usize>>> = Vec::new();
    for (k, z) in involutions.iter().enumerate() {
        let row = involutions[..k].iter().map(|x| finder.order_of_product(x, z, budget));
        orders.push(row.try_collect()?);
        for order in
            (0..k).tuple_combinations().flat_map(|(i, j)| [i, j, k].into_iter().permutations(3))
        {
            budget.spend(100)?;
            let angles =
                order.iter().tuple_combinations().map(|(i, j)| orders[*i.max(j)][*i.min(j)]);
            let Some((Some(p), Some(q), Some(r))) = angles.collect_tuple() else { continue };
            // An odd order makes two reflections conjugate.
            let odd = [p, q, r].iter().filter(|n| n.is_odd()).count();
            if is_flat_or_hyperbolic([p, q, r]) && classes == 3 - odd.min(2) {
                let name = GroupName::ReflectionTriangle([p, q, r].map(BigInt::from));
                let tuple = order.iter().map(|place| involutions[*place].clone()).collect_vec();
                if let Some(guess) = finder.guess(name, &tuple, budget)? {
                    return Ok(Some(guess));
                }
            }
        }
    }
    Ok(None)
}

/// One of the two generators has finite order, and the other has not.
fn metacyclic(finder: &mut Finder, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    if finder.characters.len() > 2 {
        return Ok(None);
    }
    let torsion = finder.torsion(budget)?;
    let mut others = finder.paired();
    others.retain(|x| torsion.iter().all(|(other, _)| other != x));
    for (finite, order) in &torsion {
        let powers: Vec<Element> =
            (0..*order).map(|n| finder.ball.product(&[&finite.repeat(n)], budget)).try_collect()?;
        for other in &others {
            let [over_finite, over_other] = [finite, other].map(|x| letters::inverse(x));
            let conjugate = finder.ball.product(&[&over_other, finite, other], budget)?;
            let (numbers, tuple) = match powers.iter().position(|power| *power == conjugate) {
                Some(r) => ([*order as i64, 0, r as i64], [finite, other]),
                None if finder
                    .ball
                    .product(&[&over_finite, other, finite, other], budget)?
                    .is_empty() =>
                {
                    ([0, *order as i64, -1], [other, finite])
                }
                None => continue,
            };
            let [m, n, r] = numbers.map(BigInt::from);
            if let Some(name) = (Metacyclic { m, n, r, s: BigInt::zero() }).name()
                && let Some(guess) = finder.guess(name, &tuple.map(Element::clone), budget)?
            {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}
