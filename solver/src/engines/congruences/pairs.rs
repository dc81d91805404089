//! A monoid's relations as pairs of strings to scan, and what can be seen from them at once.

use crate::algebra::smith::{Diagonal, collect};
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::proof::{Builder, Fact};
use dehn_format::v2::Rewrite;
use itertools::Itertools;
use num_bigint::BigInt;

/// The last letter of an empty side.
pub(super) const EMPTY: u32 = u32::MAX;
/// A relation with a longer side is not scanned. Nor is any once there are this many letters.
const MAX_LETTERS: usize = 1 << 20;
const TICKS_PER_LETTER: u64 = 10;
const TICKS_PER_RELATION: u64 = 300;
/// The search for a grading ends after this many.
const GRADING_TICKS: u64 = 20_000_000;

/// Two strings that are equal in the monoid. The first is the greater, and so is not empty.
pub(super) struct Pair {
    pub(super) sides: [Vec<u32>; 2],
    pub(super) fact: Fact,
}

impl Pair {
    /// Whether it is xⁿ = 1.
    pub(super) fn is_cycle(&self) -> bool {
        self.sides[1].is_empty() && self.sides[0].iter().all_equal()
    }

    fn length(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }
}

pub(super) struct Pairs {
    pub(super) generators: u32,
    /// They are distinct, and the shortest come first.
    pub(super) all: Vec<Pair>,
    /// It has their facts.
    pub(super) builder: Builder,
    /// The relations that are too long to scan.
    pub(super) omitted: Vec<usize>,
}

impl Pairs {
    pub(super) fn new(presentation: &WordPresentation, budget: &mut Budget) -> Result<Pairs, Stop> {
        let WordPresentation { generators, relations, .. } = presentation;
        let mut builder = Builder::new(*generators, relations.len(), &[]);
        let (mut all, mut omitted) = (Vec::new(), Vec::new());
        let mut letters = 0;
        for (number, (left, right)) in relations.iter().enumerate() {
            budget.spend(TICKS_PER_RELATION)?;
            let mut spell = |side| string_of(presentation, side, MAX_LETTERS, budget);
            let spelt = if letters < MAX_LETTERS { spell(left)?.zip(spell(right)?) } else { None };
            let Some((u, v)) = spelt else {
                omitted.push(number);
                continue;
            };
            letters += u.len() + v.len();
            let fact = Fact::relator(number);
            if (u.len(), &u) > (v.len(), &v) {
                all.push(Pair { sides: [u, v], fact });
            } else if u != v {
                let back = Rewrite { offset: 0, fact: fact.number(), rotation: 0, inverse: true };
                all.push(Pair { fact: builder.path(&word_of(&v), vec![back]), sides: [v, u] });
            }
        }
        all.sort_by(|p, q| (p.length(), &p.sides).cmp(&(q.length(), &q.sides)));
        all.dedup_by(|p, q| p.sides == q.sides);
        Ok(Pairs { generators: *generators, all, builder, omitted })
    }

    pub(super) fn letters(&self) -> usize {
        self.all.iter().map(Pair::length).sum()
    }

    /// With room for the words of their facts.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + 32 * self.letters()
    }

    /// Whether the pairs are easily seen to present an infinite monoid.
    pub(super) fn are_infinite(&self, budget: &mut Budget) -> Result<bool, Stop> {
        // Unless some side is a power of a generator, no pair applies to its powers.
        let mut is_bounded = vec![false; self.generators as usize];
        for side in self.all.iter().flat_map(|pair| &pair.sides) {
            match side.iter().all_equal_value() {
                Ok(letter) => is_bounded[*letter as usize] = true,
                Err(_) if side.is_empty() => is_bounded.fill(true),
                Err(_) => {}
            }
        }
        if is_bounded.contains(&false) || self.all.len() < is_bounded.len() {
            return Ok(true);
        }
        // Otherwise there may be degrees for the generators, not all 0, that every pair keeps.
        let row = |Pair { sides: [u, v], .. }: &Pair| {
            let signed = u.iter().map(|x| (*x, 1)).chain(v.iter().map(|x| (*x, -1)));
            collect(signed.map(|(letter, sign)| (letter, BigInt::from(sign))).collect())
        };
        let grade = |budget: &mut Budget| {
            budget.spend(4 * TICKS_PER_LETTER * self.letters() as u64)?;
            let rows = self.all.iter().map(row).filter(|row| !row.is_empty()).collect();
            Diagonal::new(is_bounded.len(), rows, budget)
        };
        Ok(budget.within(GRADING_TICKS, grade)?.is_some_and(|diagonal| diagonal.rank() > 0))
    }

    /// If some generator is a unit, the tiers in which to close the table under the generators: the
    /// longest cycle, the other units, and the rest. Each orbit on the way is finite if the monoid is.
    pub(super) fn units_first(&self) -> Option<Vec<Vec<u32>>> {
        let mut tiers = vec![2; self.generators as usize];
        let inverting = self.all.iter().filter(|pair| pair.sides[1].is_empty());
        inverting.flat_map(|pair| &pair.sides[0]).for_each(|unit| tiers[*unit as usize] = 1);
        if let Some(longest) = self.all.iter().rfind(|pair| pair.is_cycle()) {
            tiers[longest.sides[0][0] as usize] = 0;
        }
        let tier = |tier| (0..self.generators).filter(|x| tiers[*x as usize] == tier).collect();
        let tiers: Vec<Vec<u32>> = (0..3).map(tier).filter(|t: &Vec<_>| !t.is_empty()).collect();
        (tiers.len() > 1).then_some(tiers)
    }
}

/// The generators that spell a word, unless there are more than `limit`.
pub(super) fn string_of(
    presentation: &WordPresentation,
    word: &Word,
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, Stop> {
    let letters = presentation.spell(word, limit);
    // Unfolding a root may take long to fail.
    let attempted = if presentation.roots.is_empty() { 0 } else { limit };
    budget.spend(TICKS_PER_LETTER * letters.as_ref().map_or(attempted, Vec::len) as u64)?;
    Ok(letters.map(|letters| letters.iter().map(|letter| letter.generator().number()).collect()))
}

pub(super) fn word_of(string: &[u32]) -> Word {
    let letters: Vec<Letter> = string.iter().map(|x| Generator::new(*x).letter()).collect();
    Word::from_letters(&letters)
}
