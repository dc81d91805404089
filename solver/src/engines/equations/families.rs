//! Equations in one unknown, whose solutions are finitely many words and families u·vⁱ·w
//! (Appel, Lorents; Chiswell and Remeslennikov).
//!
//! In a solution some occurrence of X cancels entirely against the constants beside it and the
//! neighbouring occurrences, as Bormotov, Gilman and Myasnikov observe. So the candidates are p·q⁻¹,
//! where p and q are prefixes of a few periodic *rays* made of those two constants. The rays are cut
//! off at a length, so finding no solution proves nothing.

use super::cyclic::{commute, primitive_root, shortest_in_coset};
use super::equation::{Equation, Sink, Skeleton, charge, charge_passes};
use super::exact::as_root;
use super::moves::shorten;
use crate::algebra::{Generator, Letter, Word, letters, show};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::collections::BTreeSet;
use std::hash::BuildHasher;

/// The rays are first cut at this length, which then doubles until it passes that of the equation.
const FIRST_REACH: usize = 8;
const TICKS_PER_LETTER: u64 = 3;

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

    fn cut(&self, reach: usize) -> Vec<Letter> {
        let tail = self.period.iter().cycle().take(self.head.len() + reach);
        let mut ray = letters::reduce(self.head.iter().chain(tail).copied());
        ray.truncate(reach);
        ray
    }
}

pub(super) struct Candidates<'a> {
    equation: &'a Equation,
    unknown: Generator,
    word: Vec<Letter>,
    /// For each occurrence of X, the rays that X may start along, and those that X⁻¹ may.
    windows: BTreeSet<(Vec<Ray>, Vec<Ray>)>,
}

impl<'a> Candidates<'a> {
    /// The candidates, if just one unknown occurs.
    pub(super) fn of(equation: &'a Equation, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let core = equation.core();
        let [unknown] = Vec::from_iter(equation.degrees(&core).into_keys())[..] else {
            return Ok(None);
        };
        let (word, skeleton) = (core.spell()?, Skeleton::of(&core, equation.rank, budget)?);
        let (places, count) = (&skeleton.places, skeleton.places.len());
        let mut windows = BTreeSet::new();
        for place in 0..count {
            let (previous, next) = ((place + count - 1) % count, (place + 1) % count);
            let before = (skeleton.segment(previous).inverse(), places[previous] == places[place]);
            let after = (skeleton.segment(place), places[next] == places[place]);
            charge_passes(24, &before.0, budget)?;
            charge_passes(24, &after.0, budget)?;
            let (starts, ends) = (rays(&before, &after)?, rays(&after, &before)?);
            windows.insert(if !places[place].is_inverse() {
                (starts, ends)
            } else {
                (ends, starts)
            });
        }
        Ok(Some(Candidates { equation, unknown, word, windows }))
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
            for (starts, ends) in &self.windows {
                let (starts, ends) = (cut(starts, reach), cut(ends, reach));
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
        let (mut degree, mut sum, mut constants) = (0, 0u64, 0u64);
        for &letter in &self.word {
            if letter.generator() == self.unknown {
                (degree, sum) = (degree + 1, sum.wrapping_add(signed(1, letter)));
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

/// The words stepⁱ · base, for all integers i.
pub(crate) struct Family {
    step: Word,
    base: Word,
}

impl Family {
    pub(crate) fn member(&self, i: i64) -> Result<Word, Stop> {
        Ok(&self.step.power(&BigInt::from(i))? * &self.base)
    }

    pub(super) fn contains(&self, word: &Word) -> bool {
        commute(&word.over(&self.base), &self.step)
    }

    /// The u, v and w of u·vⁱ·w.
    pub(crate) fn parts(&self) -> [Word; 3] {
        let (u, v) = self.step.core();
        let w = &u.inverse() * &self.base;
        [u, v, w]
    }

    /// The family as text, such as `b*(a*b)^i`.
    pub(crate) fn show(&self, names: &[String], parameter: &str) -> String {
        let [u, v, w] = self.parts();
        let (open, close) = if v.length() == 1u8.into() { ("", "") } else { ("(", ")") };
        let power = format!("{open}{}{close}^{parameter}", show(&v, names));
        let outer = |word: &Word| (!word.is_one()).then(|| show(word, names));
        [outer(&u), Some(power), outer(&w)].into_iter().flatten().collect::<Vec<_>>().join("*")
    }

    /// Whether every member is a solution. With X = t·base, Britton's lemma decides whether the word
    /// is 1 in the group where t commutes with the step; and t may then be any power of the step.
    fn solves(&self, skeleton: &Skeleton, budget: &mut Budget) -> Result<bool, Stop> {
        let mut open: Vec<(Word, Letter)> = Vec::new();
        let mut current = skeleton.constants[0].clone();
        for (&x, constant) in skeleton.places.iter().zip(&skeleton.constants[1..]) {
            if x.is_inverse() {
                current.append_inverse(&self.base);
            }
            charge_passes(4, &current, budget)?;
            charge_passes(4, &self.step, budget)?;
            match open.pop_if(|(_, y)| *y == x.inverse() && commute(&current, &self.step)) {
                Some((earlier, _)) => current = &earlier * &current,
                None => open.push((std::mem::take(&mut current), x)),
            }
            if !x.is_inverse() {
                current.append(&self.base);
            }
            current.append(constant);
        }
        Ok(open.is_empty() && current.is_one())
    }
}

/// The solutions found for an equation in one unknown.
pub(crate) struct SolutionSet {
    pub(crate) families: Vec<Family>,
    /// The solutions that are in no family.
    pub(crate) isolated: Vec<Word>,
    /// Whether a theorem says that there are no others.
    pub(crate) complete: bool,
}

impl SolutionSet {
    /// Starts from one known solution of an equation that has no other unknown.
    pub(crate) fn around(
        equation: &Equation,
        known: Word,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        // Roots are unique, and the conjugators of one word into another are a coset of a centraliser.
        let shorter = shorten(equation, budget)?.0;
        let unique = as_root(&shorter).is_some();
        let complete = unique || shorter.is_quadratic();
        let mut set = SolutionSet { families: Vec::new(), isolated: Vec::new(), complete };
        if unique {
            set.isolated.push(known);
            return Ok(set);
        }
        let mut solutions = vec![known];
        if !complete && let Some(candidates) = Candidates::of(equation, budget)? {
            candidates.solutions(budget, &mut |values| {
                solutions.extend(values);
                true
            })?;
        }
        solutions.sort_by_cached_key(|word| (word.length(), word.clone()));
        solutions.dedup();
        let skeleton = Skeleton::of(&equation.core(), equation.rank, budget)?;
        solutions.into_iter().try_for_each(|word| set.add(word, &skeleton, budget))?;
        Ok(set)
    }

    /// Adds every family through a solution x. For the word to vanish on one, its step must commute
    /// with some u that stands in X⁻¹·u·X, or with x·v·x⁻¹ for some v in X·v·X⁻¹.
    fn add(&mut self, x: Word, skeleton: &Skeleton, budget: &mut Budget) -> Result<(), Stop> {
        let places = &skeleton.places;
        for place in (0..places.len()).filter(|&p| places[p] != places[(p + 1) % places.len()]) {
            let by = if !places[place].is_inverse() { &x } else { &Word::one() };
            let root = primitive_root(&skeleton.segment(place).left_conjugate(by)).0;
            let step = root.inverse().max(root);
            charge(&step, budget)?;
            if !self.families.iter().any(|family| family.step == step && family.contains(&x)) {
                let family = Family { base: shortest_in_coset(&step, x.clone(), budget)?, step };
                if family.solves(skeleton, budget)? {
                    self.families.push(family);
                }
            }
        }
        if !self.families.iter().any(|family| family.contains(&x)) {
            self.isolated.push(x);
        }
        Ok(())
    }
}
