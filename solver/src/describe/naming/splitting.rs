//! Guesses at a presented group's free factors, and at a central direct one.

use super::abelian::nearest_residue;
use super::ball::Ball;
use super::name::Product;
use crate::algebra::smith::{Character, row_of};
use crate::algebra::{Generator, UnionFind, Word};
use crate::budget::{Budget, Stop};
use crate::describe::draft::Group;
use crate::proof::Isomorphism;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Some factors, and maps between the group and their product, which has their generators in order.
pub(super) struct Splitting {
    pub(super) kind: Product,
    /// The number of generators of each, and its relators.
    pub(super) factors: Vec<(usize, Vec<Word>)>,
    pub(super) maps: Isomorphism,
}

/// The generators fall into parts that share no relator.
pub(super) fn free(group: &Group) -> Option<Splitting> {
    let mut parts = UnionFind::new(group.rank());
    for (x, y) in group.relators.iter().flat_map(|it| it.syllables().iter().tuple_windows()) {
        parts.union(x.0.number(), y.0.number());
    }
    along(Product::Free, &group.relators, &listed(&mut parts))
}

/// The generators of each part.
pub(super) fn listed(parts: &mut UnionFind) -> Vec<Vec<Generator>> {
    let mut lists = vec![Vec::new(); parts.members()];
    Generator::first(lists.len() as u32)
        .for_each(|x| lists[parts.find(x.number()) as usize].push(x));
    lists.retain(|list| !list.is_empty());
    lists
}

/// Each part is a factor, whose relators are what is left of the group's without the other parts.
pub(super) fn along(
    kind: Product,
    relators: &[Word],
    parts: &[Vec<Generator>],
) -> Option<Splitting> {
    if parts.len() < 2 {
        return None;
    }
    let mut places = vec![(0, Generator::at(0)); parts.iter().map(Vec::len).sum()];
    for (number, part) in parts.iter().enumerate() {
        Generator::after(0).zip(part).for_each(|(own, x)| places[*x] = (number, own));
    }
    let mut factors = parts.iter().map(|part| (part.len(), Vec::new())).collect_vec();
    for relator in relators {
        let syllables = relator.syllables().iter().sorted_by_key(|(x, _)| places[*x].0);
        for (number, own) in &syllables.chunk_by(|(x, _)| places[*x].0) {
            let own: Word = own.map(|(x, n)| (places[*x].1, n.clone())).collect();
            factors[number].1.extend((!own.is_one()).then_some(own));
        }
    }
    let order = parts.concat().into_iter().map(Generator::index).collect_vec();
    Some(Splitting { kind, factors, maps: super::renumbering(&order) })
}

/// A central element generates a direct factor if a homomorphism takes it to a generator of a
/// cyclic group of its own order. The other factor is the quotient by it.
pub(super) fn central(
    group: &Group,
    characters: &[Character],
    ball: &mut Ball,
    budget: &mut Budget,
) -> Result<Option<Splitting>, Stop> {
    // For each character, a central element whose value has the least magnitude so far.
    let mut least = vec![(Word::one(), BigInt::zero()); characters.len()];
    for element in ball.elements.clone() {
        if characters.is_empty() || !ball.is_central(&element, budget)? {
            continue;
        }
        let word = Word::from_letters(&element);
        let order = ball.order(&element, budget)?.map(BigInt::from);
        for (character, least) in characters.iter().zip(&mut least) {
            let value = character.of(&row_of(&word));
            if let Some(order) =
                order.as_ref().filter(|order| character.modulus.is_multiple_of(order))
                && let Some(inverse) = value.modinv(order)
            {
                let values =
                    character.values.iter().map(|it| nearest_residue(&(it * &inverse), order));
                return with_cyclic_factor(group, word, order, &values.collect_vec()).map(Some);
            }
            if character.modulus.is_zero() && !value.is_multiple_of(&least.1) {
                let bezout = least.1.extended_gcd(&value);
                *least = (&least.0.power(&bezout.x)? * &word.power(&bezout.y)?, bezout.gcd);
                if least.1.abs().is_one() {
                    let generator = least.0.power(&least.1)?;
                    return with_cyclic_factor(
                        group,
                        generator,
                        &BigInt::zero(),
                        &character.values,
                    )
                    .map(Some);
                }
            }
        }
    }
    Ok(None)
}

/// The homomorphism has these values on the generators, and 1 on the central element.
fn with_cyclic_factor(
    group: &Group,
    central: Word,
    order: &BigInt,
    values: &[BigInt],
) -> Result<Splitting, Stop> {
    let last = Generator::at(group.rank());
    let images = group.generators().zip(values);
    let forth =
        images.clone().map(|(x, n)| Word::from_iter([(x, BigInt::one()), (last, n.clone())]));
    let back = images.map(|(x, n)| Ok::<_, Stop>(Word::generator(x).over(&central.power(n)?)));
    let back = back.chain([Ok(central.clone())]).try_collect()?;
    let power =
        Some(Word::syllable(Generator::at(0), order.clone())).filter(|power| !power.is_one());
    let quotient = group.relators.iter().chain([&central]).cloned().collect();
    let factors = vec![(group.rank(), quotient), (1, Vec::from_iter(power))];
    Ok(Splitting { kind: Product::Direct, factors, maps: Isomorphism([forth.collect(), back]) })
}
