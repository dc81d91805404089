//! The candidates for the solutions of an equation in one unknown.
//!
//! In a solution some occurrence of X cancels entirely against the constants beside it and the
//! neighbouring occurrences, as Bormotov, Gilman and Myasnikov observe. So the candidates are p·q⁻¹,
//! where p and q are prefixes of a few periodic *rays* made of those two constants. The rays are cut
//! off at a length, so finding no solution proves nothing.

use super::equation::{FreeEquation, Sink, charge_passes};
use super::skeleton::Skeleton;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::collections::BTreeSet;
use std::hash::BuildHasher;

/// The rays are first cut at this length, which then doubles until it passes that of the equation.
const FIRST_REACH: usize = 8;
const MAX_UNPOLLED_LETTERS: usize = 1 << 10;
const TICKS_PER_LETTER: u64 = 3;
/// For each letter of the reach: up to six rays, and a slice and a weight for each prefix.
const BYTES_PER_REACH: usize = 6 * 32;

/// The reduced form of head · period · period · …
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Ray {
    head: Vec<Letter>,
    period: Vec<Letter>,
}

impl Ray {
    /// The head alone, and the head followed by the powers of a word in each direction.
    fn all(head: &Word, word: &Word) -> Result<Vec<Ray>, Stop> {
        let (conjugator, core) = word.core();
        let mut rays = vec![Ray { head: head.spell()?, period: Vec::new() }];
        for period in [core.inverse(), core].iter().filter(|period| !period.is_one()) {
            rays.push(Ray { head: (head * &conjugator).spell()?, period: period.spell()? });
        }
        Ok(rays)
    }

    fn letters(&self) -> usize {
        self.head.len() + self.period.len()
    }

    fn cut(&self, reach: usize) -> Vec<Letter> {
        let tail = self.period.iter().cycle().take(self.head.len() + reach);
        let mut ray = letters::reduce(self.head.iter().chain(tail).copied());
        ray.truncate(reach);
        ray
    }
}

pub(super) struct OneUnknownCandidates<'a> {
    equation: &'a FreeEquation,
    unknown: Generator,
    word: Vec<Letter>,
    /// For each occurrence of X, the rays that X may start along, and those that X⁻¹ may.
    windows: BTreeSet<(Vec<Ray>, Vec<Ray>)>,
    bytes: usize,
}

impl<'a> OneUnknownCandidates<'a> {
    /// The candidates, if just one unknown occurs.
    pub(super) fn of(
        equation: &'a FreeEquation,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let core = equation.core();
        let [unknown] = Vec::from_iter(equation.degrees(&core).into_keys())[..] else {
            return Ok(None);
        };
        let word = core.spell()?;
        let skeleton = Skeleton::of(&core, equation.rank, budget)?;
        let places = &skeleton.places;
        let count = skeleton.places.len();
        let mut windows = BTreeSet::new();
        let mut bytes = size_of_val(word.as_slice());
        for place in 0..count {
            let previous = (place + count - 1) % count;
            let next = (place + 1) % count;
            let before = (skeleton.segment(previous).inverse(), places[previous] == places[place]);
            let after = (skeleton.segment(place), places[next] == places[place]);
            charge_passes(24, &before.0, budget)?;
            charge_passes(24, &after.0, budget)?;
            let starts = rays(&before, &after)?;
            let ends = rays(&after, &before)?;
            let letters: usize = starts.iter().chain(&ends).map(Ray::letters).sum();
            let window = if places[place].is_inverse() { (ends, starts) } else { (starts, ends) };
            if windows.insert(window) {
                bytes += letters * size_of::<Letter>();
                budget.hold(bytes)?;
            }
            // The charge is by syllables, and a ray spells them out.
            if letters > MAX_UNPOLLED_LETTERS {
                budget.poll()?;
            }
        }
        Ok(Some(OneUnknownCandidates { equation, unknown, word, windows, bytes }))
    }

    /// Hands over each candidate that is a solution, once.
    pub(super) fn solutions(&self, budget: &mut Budget, sink: Sink) -> Result<(), Stop> {
        let mut found = FxHashSet::default();
        let mut offer = |value: Vec<Letter>| {
            let mut values = self.equation.ones();
            values[self.equation.index(self.unknown)] = Word::from_letters(&value);
            !found.insert(value) || sink(values)
        };
        let mut reach = FIRST_REACH;
        loop {
            budget.hold(self.bytes + reach * BYTES_PER_REACH)?;
            for (starts, ends) in &self.windows {
                let starts = cut(starts, reach);
                let ends = cut(ends, reach);
                if !self.try_pairs(&prefixes(&starts), &prefixes(&ends), budget, &mut offer)? {
                    return Ok(());
                }
            }
            if reach > self.word.len() {
                return Ok(());
            }
            reach *= 2;
        }
    }

    /// Tries p·q⁻¹ for each pair that the abelianisation allows. Says whether to go on.
    fn try_pairs(
        &self,
        starts: &[(&[Letter], u64)],
        ends: &[(&[Letter], u64)],
        budget: &mut Budget,
        offer: &mut impl FnMut(Vec<Letter>) -> bool,
    ) -> Result<bool, Stop> {
        let mut degree = 0;
        let mut sum = 0u64;
        let mut constants = 0u64;
        for &letter in &self.word {
            if letter.generator() == self.unknown {
                degree += 1;
                sum = sum.wrapping_add(signed(1, letter));
            } else {
                constants = constants.wrapping_add(weight(letter));
            }
        }
        budget
            .spend(TICKS_PER_LETTER * (self.word.len() + 8 * (starts.len() + ends.len())) as u64)?;
        let mut image = Vec::new();
        for (p, start) in starts {
            budget.spend(ends.len() as u64)?;
            let wanted = sum.wrapping_mul(*start).wrapping_add(constants);
            for (q, _) in ends.iter().filter(|(_, end)| sum.wrapping_mul(*end) == wanted) {
                // Where the two cancel, shorter prefixes give the same word.
                if p.is_empty() || p.last() != q.last() {
                    let value = [p, &letters::inverse(q)[..]].concat();
                    budget.spend(
                        TICKS_PER_LETTER * (self.word.len() + degree * value.len()) as u64,
                    )?;
                    if self.is_solution(&value, &mut image) && !offer(value) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    fn is_solution(&self, value: &[Letter], image: &mut Vec<Letter>) -> bool {
        image.clear();
        for &letter in &self.word {
            if letter.generator() != self.unknown {
                letters::push(image, letter);
            } else if !letter.is_inverse() {
                value.iter().for_each(|x| letters::push(image, *x));
            } else {
                value.iter().rev().for_each(|x| letters::push(image, x.inverse()));
            }
        }
        image.is_empty()
    }
}

/// The rays from one end of an occurrence. Each side has the constant there, read outwards, and
/// whether the next occurrence has the same sign.
fn rays((near, same): &(Word, bool), (far, far_same): &(Word, bool)) -> Result<Vec<Ray>, Stop> {
    match (same, far_same) {
        // x and u·x share only a prefix of a power of u.
        (false, _) => Ray::all(&Word::one(), near),
        // Beyond the constant comes the other end of x, and so that end's rays.
        (true, false) => Ray::all(near, far),
        (true, true) => Ray::all(near, &(far * near)),
    }
}

fn cut(rays: &[Ray], reach: usize) -> Vec<Vec<Letter>> {
    rays.iter().map(|ray| ray.cut(reach)).collect()
}

/// Each prefix of the words, with its weight.
fn prefixes(words: &[Vec<Letter>]) -> Vec<(&[Letter], u64)> {
    let mut prefixes = vec![(&[][..], 0)];
    for (number, word) in words.iter().enumerate() {
        let common =
            |other: &Vec<Letter>| word.iter().zip(other).take_while(|(x, y)| x == y).count();
        let known = words[..number].iter().map(common).max().unwrap_or(0);
        let mut total = 0u64;
        for (place, letter) in word.iter().enumerate() {
            total = total.wrapping_add(weight(*letter));
            if place >= known {
                prefixes.push((&word[..=place], total));
            }
        }
    }
    prefixes
}

/// A homomorphism to the integers modulo 2⁶⁴, which stands in for the abelianisation.
fn weight(letter: Letter) -> u64 {
    let seed = FxBuildHasher.hash_one(letter.generator().letter().inverse());
    signed(seed.wrapping_mul(seed >> 32 | 1), letter)
}

fn signed(number: u64, letter: Letter) -> u64 {
    if letter.is_inverse() { number.wrapping_neg() } else { number }
}
