//! Guesses from the shapes of the relators, whatever the size of their exponents.
//!
//! Each looks only at the relators that it needs. The proof then shows that the others follow.

use super::finite::MAX_LISTED;
use super::name::{GroupName, Metacyclic};
use super::{FEW_ELEMENTS, Guess};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::describe::draft::Group;
use crate::engines::equations::surface_form;
use crate::proof::Isomorphism;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Surface, Baumslag–Solitar and torus knot groups.
pub(super) fn one_relator(group: &Group, budget: &mut Budget) -> Result<Option<Guess>, Stop> {
    let Some(relator) = group.relators.first() else { return Ok(None) };
    let rank = group.rank() as u32;
    if rank > 1
        && let Some((is_orientable, images)) = surface_form(rank, relator, budget)?
    {
        let name = match is_orientable {
            true => GroupName::Surface(rank / 2),
            false => GroupName::NonorientableSurface(rank),
        };
        // The torus has a better name.
        return Ok(
            (name != GroupName::Surface(1)).then_some(Guess { name, maps: Isomorphism(images) })
        );
    }
    let mut guesses = renamings(group).filter_map(|(relators, maps)| {
        let name = baumslag_solitar(&relators[0]).or_else(|| torus_knot(&relators[0]))?;
        Some(Guess { name, maps })
    });
    Ok(guesses.next())
}

/// A metacyclic group that is infinite, or slow to list.
pub(super) fn metacyclic(group: &Group) -> Option<Guess> {
    renamings(group).find_map(|(relators, maps)| {
        let numbers = metacyclic_numbers(&relators)?;
        let order = &numbers.m * &numbers.n;
        let name = numbers.name()?;
        // Only a list would show that it has direct factors, and then another name.
        let most = if matches!(name, GroupName::Metacyclic(_)) { MAX_LISTED } else { FEW_ELEMENTS };
        (order.is_zero() || order > most.into()).then_some(Guess { name, maps })
    })
}

const X: Generator = Generator::new(0);
const Y: Generator = Generator::new(1);

/// A presentation on two generators under each way to exchange and invert them, with the maps.
/// Each relator starts with a power of y, if it has one.
fn renamings(group: &Group) -> impl Iterator<Item = (Vec<Word>, Isomorphism)> {
    let ways = itertools::iproduct!([[X, Y], [Y, X]], [1, -1], [1, -1]);
    ways.filter(|_| group.rank() == 2).map(|(places, first, second)| {
        let signs = [first, second];
        let rename = |(x, n): &(Generator, BigInt)| (places[*x], n * signs[*x]);
        let forth = [X, Y].map(|x| Word::syllable(places[x], signs[x]));
        let back = [X, Y].map(|x| Word::syllable(places[x], signs[places[x]]));
        let renamed = |relator: &Word| {
            let mut syllables =
                relator.cyclic_form().1.syllables().iter().map(rename).collect_vec();
            let turn = syllables.iter().position(|(x, _)| *x == Y);
            syllables.rotate_left(turn.unwrap_or(0));
            Word::from_iter(syllables)
        };
        (group.relators.iter().map(renamed).collect(), Isomorphism([forth.to_vec(), back.to_vec()]))
    })
}

/// The m > 0 and n of a relator that says y⁻¹·xᵐ·y = xⁿ.
fn conjugation(relator: &Word) -> Option<(BigInt, BigInt)> {
    let [(Y, first), (X, i), (Y, second), (X, j)] = relator.syllables() else { return None };
    let (m, n) = if first.is_negative() { (i, j) } else { (j, i) };
    (first.magnitude().is_one() && *first == -second).then(|| (m.abs(), -n * m.signum()))
}

fn baumslag_solitar(relator: &Word) -> Option<GroupName> {
    let (m, n) = conjugation(relator)?;
    (m <= n.abs() && !n.magnitude().is_one()).then_some(GroupName::BaumslagSolitar(m, n))
}

/// The trefoil's is left to be found as a braid group.
fn torus_knot(relator: &Word) -> Option<GroupName> {
    let [(Y, q), (X, p)] = relator.syllables() else { return None };
    let (p, q) = (p.clone(), -q);
    let is_knot = p > BigInt::one() && p < q && q > 3.into() && p.gcd(&q).is_one();
    is_knot.then_some(GroupName::TorusKnot(p, q))
}

fn metacyclic_numbers(relators: &[Word]) -> Option<Metacyclic> {
    let order = |generator: Generator| {
        let powers = relators.iter().filter_map(|relator| match relator.syllables() {
            [(x, n)] if *x == generator => Some(n),
            _ => None,
        });
        powers.fold(BigInt::zero(), |order, n| order.gcd(n))
    };
    let (m, mut n, mut s) = (order(X), order(Y), BigInt::zero());
    let is_involution = n == 2.into();
    let mut action = None;
    for relator in relators {
        match relator.syllables() {
            [(Y, power), (X, value)] => (n, s) = (power.abs(), -value * power.signum()),
            [(Y, _), (X, i), (Y, _), (X, j)] if is_involution => {
                action = action.or(Some((i.clone(), -j)))
            }
            _ => action = action.or_else(|| conjugation(relator)),
        }
    }
    let (i, j) = action?;
    let inverse = if i.magnitude().is_one() || m.is_zero() { i } else { i.modinv(&m)? };
    Some(Metacyclic { r: inverse * j, m, n, s })
}
