//! The abelianisation of a presented group, as a sum of cyclic groups.

use super::Guess;
use super::name::{GroupName, Product};
use crate::algebra::smith::{Character, Diagonal, Lattice, collect, row_of};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::proof::Isomorphism;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

const TICKS_PER_VALUE: u64 = 200;

/// The projections onto the invariant factors. Each modulus divides the next, and none is 1.
pub(super) fn characters(
    rank: usize,
    relators: &[Word],
    budget: &mut Budget,
) -> Result<Vec<Character>, Stop> {
    let diagonal = Diagonal::new(rank, relators.iter().map(row_of).collect(), budget)?;
    let factors = 0..diagonal.factors.len();
    let mut all: Vec<Character> = factors.map(|it| diagonal.character(it, budget)).try_collect()?;
    for (i, j) in (0..all.len()).tuple_combinations() {
        budget.spend(TICKS_PER_VALUE * rank as u64)?;
        let [a, b] = [i, j].map(|place| all[place].modulus.clone());
        if b.is_multiple_of(&a) {
            continue;
        }
        // Z/a ⊕ Z/b is Z/gcd ⊕ Z/lcm, by a matrix of determinant 1.
        let bezout = a.extended_gcd(&b);
        let mixed = |modulus: BigInt, first: BigInt, second: BigInt| {
            let sum = Character { modulus, values: Vec::new() };
            let values = all[i].values.iter().zip(&all[j].values);
            Character {
                values: values.map(|(x, y)| sum.reduce(&first * x + &second * y)).collect(),
                ..sum
            }
        };
        let larger = mixed(a.lcm(&b), -bezout.y * &b / &bezout.gcd, bezout.x * &a / &bezout.gcd);
        (all[i], all[j]) = (mixed(bezout.gcd, BigInt::one(), BigInt::one()), larger);
    }
    all.retain(|character| !character.modulus.is_one());
    Ok(all)
}

/// The name of the abelianisation, with maps that are isomorphisms if the group is abelian.
pub(super) fn guess(
    rank: usize,
    characters: &[Character],
    budget: &mut Budget,
) -> Result<Guess, Stop> {
    let cyclic = characters.iter().map(|it| GroupName::Cyclic(it.modulus.clone()));
    let (name, places) = GroupName::product(Product::Direct, cyclic.collect());
    let characters = places.iter().map(|place| &characters[*place]).collect_vec();
    let image = |x: usize| -> Word {
        let values = characters.iter().map(|it| nearest_residue(&it.values[x], &it.modulus));
        Generator::after(0).zip(values).collect()
    };
    let forth = (0..rank).map(image).collect_vec();
    let moduli =
        (0..).zip(&characters).map(|(place, it)| collect(vec![(place, it.modulus.clone())]));
    let rows = forth.iter().map(row_of).chain(moduli).collect();
    let lattice = Lattice::new(characters.len(), rows, budget)?;
    let mut back = Vec::new();
    for place in 0..characters.len() as u32 {
        let multiples = lattice.combination(&vec![(place, BigInt::one())], budget)?;
        let multiples = multiples.ok_or_else(|| Stop::gave_up("a cyclic factor is not reached"))?;
        back.push(Generator::first(rank as u32).zip(multiples).collect());
    }
    Ok(Guess { name, maps: Isomorphism([forth, back]) })
}

pub(super) fn nearest_residue(n: &BigInt, modulus: &BigInt) -> BigInt {
    if modulus.is_zero() {
        return n.clone();
    }
    let residue = n.mod_floor(modulus);
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}
