//! Equations in one unknown, whose solutions are finitely many words and families u·vⁱ·w
//! (Appel, Lorents; Chiswell and Remeslennikov).

use super::candidates::OneUnknownCandidates;
use super::cyclic::{commute, primitive_root, shortest_in_coset};
use super::equation::{FreeEquation, charge, charge_passes};
use super::exact::as_root;
use super::moves::shorten;
use super::skeleton::Skeleton;
use crate::algebra::{Letter, Word, show};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;

/// The words stepⁱ · base, for all integers i.
pub(crate) struct SolutionFamily {
    step: Word,
    base: Word,
}

impl SolutionFamily {
    pub(super) fn member(&self, i: i64) -> Result<Word, Stop> {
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
    pub(crate) families: Vec<SolutionFamily>,
    /// The solutions that are in no family.
    pub(crate) isolated: Vec<Word>,
    /// Whether a theorem says that there are no others.
    pub(crate) complete: bool,
}

impl SolutionSet {
    /// Starts from one known solution of an equation that has no other unknown.
    pub(super) fn around(
        equation: &FreeEquation,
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
        if !complete && let Some(candidates) = OneUnknownCandidates::of(equation, budget)? {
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
            let by = if places[place].is_inverse() { &Word::one() } else { &x };
            let root = primitive_root(&skeleton.segment(place).left_conjugate(by)).0;
            let step = root.inverse().max(root);
            charge(&step, budget)?;
            if !self.families.iter().any(|family| family.step == step && family.contains(&x)) {
                let family =
                    SolutionFamily { base: shortest_in_coset(&step, x.clone(), budget)?, step };
                if family.solves(skeleton, budget)? {
                    self.families.push(family);
                }
            }
        }
        budget.poll()?;
        if !self.families.iter().any(|family| family.contains(&x)) {
            self.isolated.push(x);
        }
        Ok(())
    }
}
