//! Lifts of an action that show an index or an order to be infinite, or tell two classes apart.

use super::shifts::{BASES, Shifts};
use crate::algebra::Word;
use crate::algebra::smith::{Character, Diagonal, Row, collect, cost};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Action;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// How many cyclic factors of a stabiliser's abelianisation are tried on two classes.
const FACTORS: usize = 16;
/// The coefficients with which those are mixed are below this.
const MAX_COEFFICIENT: u32 = 1000;

impl Shifts<'_> {
    /// A lift to Z in which the subgroup fixes a point. Some closed walk then has a shift.
    pub(super) fn infinite_index(
        &self,
        subgroup: &[Word],
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        for base in self.maps.fixed(subgroup, budget)?.into_iter().take(BASES) {
            let diagonal = self.diagonal_modulo(subgroup, base, budget)?;
            if is_free(&diagonal, 0) {
                return Ok(Some(self.store(&diagonal.character(0, budget)?, base)));
            }
        }
        Ok(None)
    }

    /// A lift to Z in which a closed walk along the subgroup's generators has a shift.
    pub(super) fn infinite_order(
        &self,
        diagonal: &Diagonal,
        subgroup: &[Word],
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        if !is_free(diagonal, 0) {
            return Ok(None);
        }
        let maps = subgroup.iter().map(|word| self.maps.of_word(word, budget));
        let maps = maps.collect::<Result<Vec<_>, _>>()?;
        // For each point that has been reached, the shift of a walk to it.
        let mut reached: Vec<Option<Row>> = vec![None; self.maps.points];
        for base in 0..self.maps.points as u32 {
            if reached[base as usize].is_some() {
                continue;
            }
            reached[base as usize] = Some(Row::new());
            let mut waiting = vec![base];
            while let Some(point) = waiting.pop() {
                for (word, map) in subgroup.iter().zip(&maps) {
                    let mut terms = reached[point as usize].clone().unwrap_or_default();
                    terms.extend(self.walk(word, point, budget)?);
                    budget.spend(cost(&terms))?;
                    let image = map.image(point);
                    let Some(known) = &reached[image as usize] else {
                        reached[image as usize] = Some(collect(terms));
                        waiting.push(image);
                        continue;
                    };
                    terms.extend(known.iter().map(|(unknown, n)| (*unknown, -n)));
                    let factor = diagonal.first_factor_of(&collect(terms), budget)?;
                    if let Some(factor) = factor.filter(|factor| is_free(diagonal, *factor)) {
                        return Ok(Some(self.store(&diagonal.character(factor, budget)?, base)));
                    }
                }
            }
        }
        Ok(None)
    }

    /// A lift in which one word fixes a point with a shift that the other has at no fixed point.
    pub(super) fn tell_classes(
        &self,
        diagonal: &Diagonal,
        words: [&Word; 2],
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let mut loops = [Vec::new(), Vec::new()];
        for (word, rows) in words.into_iter().zip(&mut loops) {
            for point in self.maps.fixed(std::slice::from_ref(word), budget)? {
                rows.push(collect(self.walk(word, point, budget)?));
            }
        }
        if loops.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        let factors = 0..diagonal.factors.len().min(FACTORS);
        let characters = factors.map(|factor| diagonal.character(factor, budget));
        let mut characters = characters.collect::<Result<Vec<_>, _>>()?;
        characters.extend(mixtures(&characters));
        for character in characters {
            budget.spend(loops.iter().flatten().map(cost).sum())?;
            let [first, second] = loops.each_ref().map(|rows| {
                let shifts = rows.iter().map(|row| character.reduce(character.of(row)));
                shifts.collect::<std::collections::BTreeSet<BigInt>>()
            });
            if first != second {
                return Ok(Some(self.store(&character, 0)));
            }
        }
        Ok(None)
    }
}

/// The free factors come first.
fn is_free(diagonal: &Diagonal, factor: usize) -> bool {
    diagonal.factors.get(factor).is_some_and(|(_, order)| order.is_zero())
}

/// A sum of the characters to Z, and one of the others. Either is likely to see what any of its
/// terms does.
fn mixtures(characters: &[Character]) -> Vec<Character> {
    let mut random = fastrand::Rng::with_seed(0);
    let (free, finite): (Vec<_>, Vec<_>) = characters.iter().partition(|c| c.modulus.is_zero());
    let mixture = |terms: Vec<&Character>| {
        let modulus = terms.iter().fold(BigInt::one(), |lcm, term| lcm.lcm(&term.modulus));
        let mut values = vec![BigInt::ZERO; terms[0].values.len()];
        for term in terms {
            let unit = if modulus.is_zero() { BigInt::one() } else { &modulus / &term.modulus };
            let coefficient = unit * random.u32(1..MAX_COEFFICIENT);
            values.iter_mut().zip(&term.values).for_each(|(sum, n)| *sum += n * &coefficient);
        }
        Character { modulus, values }
    };
    [free, finite].into_iter().filter(|terms| terms.len() > 1).map(mixture).collect()
}
