//! Backtracking for homomorphisms to a family of transformations, in order of their total size.
//!
//! A relator is tried at a few sample points as soon as its unknowns are chosen. Nothing is worked
//! out exactly until all have passed, and the relators only once a question would be answered.

use super::targets::{Element, Target, letter_values, product};
use super::unknowns::Unknowns;
use crate::algebra::{Generator, Letter, Monoid};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::Board;
use crate::model::Model;
use dehn_format::v2::Proof;
use itertools::Itertools;
use std::ops::RangeInclusive;

const SAMPLES: usize = 32;
const TICKS_PER_LETTER: u64 = 4;
/// What a family gets on top for each letter of the questions, to evaluate them a few times.
const TICKS_PER_ASKED_LETTER: u64 = 10_000;
/// The automata for a relator can be exponential in its length.
const PROVING_TICKS: u64 = 1_000_000_000;

/// Transformations of strings, of which there are few of each size.
pub(super) trait Family {
    type Element: Clone + PartialEq;
    /// An element as a table that moves sample points quickly.
    type Probe;
    type Witness;

    fn group(&self) -> impl Monoid<Element = Self::Element>;
    /// The identity is not listed, and counts as one of the least.
    fn sizes(&self) -> RangeInclusive<usize>;
    fn of_size(&self, size: usize, budget: &mut Budget) -> Result<Vec<Self::Element>, Stop>;
    fn probe(&self, element: &Self::Element) -> Self::Probe;
    fn sample(&self, random: &mut fastrand::Rng) -> u64;
    /// Nothing if the image is too long to pack.
    fn image(probe: &Self::Probe, point: u64) -> Option<u64>;
    fn suits(&self, target: &Target) -> bool;

    /// What answers the question, given the values of A and B.
    fn witness(
        &self,
        target: &Target,
        values: [&[Self::Element]; 2],
        budget: &mut Budget,
    ) -> Result<Option<Self::Witness>, Stop>;

    /// Given the value of each letter, in which the relators hold.
    fn prove(
        &self,
        model: &Model,
        letters: &[Self::Element],
        found: Vec<(&Target, Self::Witness)>,
        budget: &mut Budget,
    ) -> Result<Vec<Proof>, Stop>;
}

/// A search in any family.
pub(super) trait Stepwise {
    /// The ticks that it has had, and the memory that it keeps.
    fn usage(&self) -> (u64, usize);

    /// Tries one total size, and tells whether there is more to do.
    fn step(&mut self, budget: &mut Budget, board: &dyn Board) -> Result<bool, Stop>;
}

struct Candidate<F: Family> {
    element: F::Element,
    /// Of the element and of its inverse.
    probes: [F::Probe; 2],
}

/// The elements of one size.
struct Shelf<F: Family> {
    candidates: Vec<Candidate<F>>,
    /// For each unknown, the places of those that pass the relators in it alone.
    fitting: Vec<Vec<usize>>,
}

/// A homomorphism, as the value of each letter, and what it answers.
struct Find<'a, F: Family> {
    letters: Vec<F::Element>,
    found: Vec<(&'a Target, F::Witness)>,
}

pub(super) struct Search<'a, F: Family> {
    family: F,
    model: &'a Model<'a>,
    unknowns: &'a Unknowns,
    targets: Vec<&'a Target>,
    samples: Vec<u64>,
    /// From the least size on.
    shelves: Vec<Shelf<F>>,
    /// By how much the sizes may exceed the least, in all.
    total: usize,
    allowance: u64,
    spent: u64,
    bytes: usize,
}

impl<'a, F: Family> Search<'a, F> {
    /// It ends after about that many ticks.
    pub(super) fn new(
        family: F,
        ticks: u64,
        model: &'a Model,
        unknowns: &'a Unknowns,
        targets: &'a [Target],
    ) -> Self {
        let targets = targets.iter().filter(|target| family.suits(target)).collect_vec();
        let asked: usize = targets.iter().map(|target| target.letters()).sum();
        let random = &mut fastrand::Rng::with_seed(0);
        Search {
            samples: (0..SAMPLES).map(|_| family.sample(random)).collect(),
            total: 0,
            allowance: ticks + TICKS_PER_ASKED_LETTER * asked as u64,
            shelves: Vec::new(),
            spent: 0,
            bytes: 0,
            family,
            model,
            unknowns,
            targets,
        }
    }

    /// Lists the sizes that can be part of the total.
    fn stock(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for size in self.family.sizes().take(self.total + 1).skip(self.shelves.len()) {
            let group = self.family.group();
            let mut elements = Vec::from_iter(self.shelves.is_empty().then(|| group.one()));
            elements.extend(self.family.of_size(size, budget)?);
            let fitting = vec![Vec::new(); self.unknowns.tests.len()];
            let mut shelf = Shelf { candidates: Vec::new(), fitting };
            for element in elements {
                let inverse = group.power(&element, &(-1).into(), budget)?;
                let probes = [&element, &inverse].map(|element| self.family.probe(element));
                self.bytes += 3 * group.bytes(&element);
                let candidate = Candidate { element, probes };
                for (fitting, tests) in shelf.fitting.iter_mut().zip(&self.unknowns.tests) {
                    if self.pass(&tests.alone, |_| &candidate, budget)? {
                        fitting.push(shelf.candidates.len());
                    }
                }
                shelf.candidates.push(candidate);
            }
            budget.hold(self.bytes)?;
            self.shelves.push(shelf);
        }
        Ok(())
    }

    /// Whether no sample point is seen to be moved by any of the words.
    #[inline]
    fn pass<'c>(
        &self,
        words: &[Vec<Letter>],
        chosen: impl Fn(Generator) -> &'c Candidate<F>,
        budget: &mut Budget,
    ) -> Result<bool, Stop>
    where
        F: 'c,
    {
        let step = |point, letter: &Letter| {
            F::image(&chosen(letter.generator()).probes[usize::from(letter.is_inverse())], point)
        };
        for &point in &self.samples {
            for word in words {
                budget.spend(TICKS_PER_LETTER * (2 + word.len() as u64))?;
                if word.iter().try_fold(point, step).is_some_and(|image| image != point) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Chooses the other unknowns, with sizes that exceed the least by `left` in all.
    fn extend<'c>(
        &'c self,
        chosen: &mut Vec<&'c Candidate<F>>,
        left: usize,
        budget: &mut Budget,
    ) -> Result<Option<Find<'a, F>>, Stop> {
        let unknown = chosen.len();
        let Some(tests) = self.unknowns.tests.get(unknown) else {
            return self.examine(chosen, budget);
        };
        let later = (self.unknowns.tests.len() - unknown - 1) * (self.shelves.len() - 1);
        let shelves = self.shelves.iter().enumerate().take(left + 1);
        for (size, shelf) in shelves.skip(left.saturating_sub(later)) {
            for &place in &shelf.fitting[unknown] {
                budget.spend(2 * TICKS_PER_LETTER)?;
                chosen.push(&shelf.candidates[place]);
                if self.pass(&tests.joint, |x| chosen[x], budget)?
                    && let Some(find) = self.extend(chosen, left - size, budget)?
                {
                    return Ok(Some(find));
                }
                chosen.pop();
            }
        }
        Ok(None)
    }

    /// Puts the questions to what is likely to be a homomorphism.
    fn examine(
        &self,
        chosen: &[&Candidate<F>],
        budget: &mut Budget,
    ) -> Result<Option<Find<'a, F>>, Stop> {
        // An abelian image shows nothing that the abelianisation does not.
        let letters = Generator::first(chosen.len() as u32).map(Generator::letter);
        let commutator = |(x, y): (Letter, Letter)| vec![x, y, x.inverse(), y.inverse()];
        let commutators = letters.tuple_combinations().map(commutator).collect_vec();
        if self.pass(&commutators, |x| chosen[x], budget)? {
            return Ok(None);
        }
        let group = &self.family.group();
        let values = letter_values(group, chosen.iter().map(|it| &it.element), budget)?;
        let images = self.unknowns.images.iter().map(|word| product(group, word, &values, budget));
        let images = images.collect::<Result<Vec<_>, _>>()?;
        let letters = letter_values(group, &images, budget)?;
        let mut found = Vec::new();
        for &target in &self.targets {
            let witness = |budget: &mut Budget| {
                let mut values = |elements: &[Element]| -> Result<Vec<_>, Stop> {
                    elements.iter().map(|element| element.value(group, &letters, budget)).collect()
                };
                let (moving, fixing) = (values(&target.moving)?, values(&target.fixing)?);
                self.family.witness(target, [&moving, &fixing], budget)
            };
            match witness(budget) {
                Err(Stop::TooLong) => {}
                witness => found.extend(witness?.map(|witness| (target, witness))),
            }
        }
        if found.is_empty() {
            return Ok(None);
        }
        for relator in self.unknowns.relators() {
            if product(group, relator, &values, budget)? != group.one() {
                return Ok(None);
            }
        }
        Ok(Some(Find { letters, found }))
    }
}

impl<F: Family> Stepwise for Search<'_, F> {
    fn usage(&self) -> (u64, usize) {
        (self.spent, self.bytes)
    }

    fn step(&mut self, budget: &mut Budget, board: &dyn Board) -> Result<bool, Stop> {
        self.targets.retain(|target| board.is_open(target.question));
        let greatest = self.unknowns.tests.len() * (self.family.sizes().count() - 1);
        if self.targets.is_empty() || self.total > greatest {
            return Ok(false);
        }
        let start = budget.used();
        let attempt =
            Attempt::within(self.allowance.saturating_sub(self.spent), budget, |budget| {
                self.stock(budget)?;
                self.extend(&mut Vec::new(), self.total, budget)
            })?;
        self.spent += budget.used() - start;
        match attempt {
            Attempt::Finished(None) => self.total += 1,
            Attempt::Finished(Some(Find { letters, found })) => {
                let taken = found.iter().map(|(target, _)| target.question).collect_vec();
                self.targets.retain(|target| taken.binary_search(&target.question).is_err());
                let prove = |budget: &mut Budget| {
                    let prove =
                        |budget: &mut _| self.family.prove(self.model, &letters, found, budget);
                    budget.holding(self.bytes, prove)
                };
                let Attempt::Finished(proofs) = Attempt::within(PROVING_TICKS, budget, prove)?
                else {
                    return Ok(false);
                };
                board.offer_all(proofs);
            }
            Attempt::Unfinished | Attempt::Failed(_) => return Ok(false),
        }
        Ok(true)
    }
}
