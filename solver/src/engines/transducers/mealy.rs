//! Invertible Mealy automata, as a family to search.
//!
//! Such an automaton keeps the length of a string, so it permutes the strings of each length. Those
//! finite actions show all that it can: it is an isometry, and so never pumps. They need no condition
//! on the blanks, and version 1 of the format holds them.

use super::search::Family;
use super::targets::Target;
use crate::algebra::images::plain_action;
use crate::algebra::{Monoid, Permutation, Symmetric};
use crate::budget::{Budget, Stop};
use crate::engines::proof_of;
use crate::model::Model;
use dehn_format::v2::{Argument, Proof};
use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

const TICKS_PER_POINT: u64 = 4;

/// The size of an automaton is the number of its states. It is known by what it does to the strings
/// of one length, each a number with its first digit lowest.
#[derive(Clone, Copy)]
pub(super) struct MealyAutomata {
    pub(super) digits: u32,
    pub(super) states: usize,
    /// There are at most 256 strings that long.
    pub(super) length: u32,
}

/// A string that B fixes and A moves, and how many there are of its length.
pub(super) struct Moved {
    point: u32,
    strings: u32,
}

impl MealyAutomata {
    fn strings(&self) -> u32 {
        self.digits.pow(self.length)
    }

    /// The next state for each state and digit, where states are numbered as a search meets them.
    fn transitions(&self, states: usize) -> Vec<Vec<usize>> {
        let digits = self.digits as usize;
        let is_in_order = |table: &Vec<usize>| {
            let met = table.iter().enumerate().try_fold(1, |met, (edge, &next)| {
                (edge / digits < met && next <= met).then(|| met.max(next + 1))
            });
            met.is_some()
        };
        let tables = vec![0..states; states * digits].into_iter().multi_cartesian_product();
        tables.filter(is_in_order).collect()
    }

    fn action(&self, next: &[usize], outputs: &[Vec<u32>]) -> Permutation {
        let digits = self.digits as usize;
        let mut images = vec![vec![0]; outputs.len()];
        for _ in 0..self.length {
            let longer = |(output, next): (&Vec<u32>, &[usize])| {
                let mut longer = vec![0; digits * images[0].len()];
                for (first, (digit, &next)) in output.iter().zip(next).enumerate() {
                    let strings = longer[first..].iter_mut().step_by(digits).zip(&images[next]);
                    strings.for_each(|(image, rest)| *image = digit + self.digits * rest);
                }
                longer
            };
            images = outputs.iter().zip(next.chunks(digits)).map(longer).collect();
        }
        images.swap_remove(0).into()
    }
}

impl Family for MealyAutomata {
    type Element = Permutation;
    type Probe = Vec<u8>;
    type Witness = Moved;

    fn group(&self) -> impl Monoid<Element = Permutation> {
        Symmetric(self.strings() as usize)
    }

    fn sizes(&self) -> RangeInclusive<usize> {
        1..=self.states
    }

    fn of_size(&self, size: usize, budget: &mut Budget) -> Result<Vec<Permutation>, Stop> {
        let symmetric = (0..self.digits).permutations(self.digits as usize).collect_vec();
        let mut seen = FxHashSet::from_iter([self.group().one()]);
        let mut actions = Vec::new();
        // The smaller ones show which of these are not minimal.
        for states in 1..=size {
            let outputs = vec![symmetric.iter().cloned(); states].into_iter();
            let outputs = outputs.multi_cartesian_product().collect_vec();
            for (next, outputs) in iproduct!(&self.transitions(states), &outputs) {
                budget.spend(TICKS_PER_POINT * u64::from(self.strings()) * (1 + states as u64))?;
                let action = self.action(next, outputs);
                if seen.insert(action.clone()) && states == size {
                    actions.push(action);
                }
            }
        }
        Ok(actions)
    }

    fn probe(&self, action: &Permutation) -> Vec<u8> {
        action.iter().map(|image| *image as u8).collect()
    }

    fn sample(&self, random: &mut fastrand::Rng) -> u64 {
        random.u32(..self.strings()).into()
    }

    #[inline]
    fn image(images: &Vec<u8>, point: u64) -> Option<u64> {
        Some(images[point as usize].into())
    }

    fn suits(&self, target: &Target) -> bool {
        target.members.is_empty()
    }

    fn witness(
        &self,
        _: &Target,
        [moving, fixing]: [&[Permutation]; 2],
        budget: &mut Budget,
    ) -> Result<Option<Moved>, Stop> {
        budget.spend(TICKS_PER_POINT * u64::from(self.strings()) * (1 + fixing.len() as u64))?;
        Ok((1..=self.length).map(|length| self.digits.pow(length)).find_map(|strings| {
            let fixes = |action: &Permutation, point| action.image(point) % strings == point;
            let mut moved = (0..strings).filter(|&point| !fixes(&moving[0], point));
            let point = moved.find(|&point| fixing.iter().all(|action| fixes(action, point)))?;
            Some(Moved { point, strings })
        }))
    }

    fn prove(
        &self,
        _: &Model,
        letters: &[Permutation],
        found: Vec<(&Target, Moved)>,
        budget: &mut Budget,
    ) -> Result<Vec<Proof>, Stop> {
        budget.spend(u64::from(self.strings()) * (letters.len() * found.len()) as u64)?;
        let alike = found.into_iter().sorted_by_key(|(_, moved)| (moved.strings, moved.point));
        let alike = alike.chunk_by(|(_, moved)| (moved.strings, moved.point));
        let proofs = alike.into_iter().map(|((strings, point), targets)| {
            // The point that B fixes must be the first.
            let maps = letters.iter().step_by(2).map(|action| {
                (0..strings).map(move |place| {
                    (action.image((place + point) % strings) + strings - point) % strings
                })
            });
            let action = plain_action(strings, maps);
            proof_of(targets.map(|(target, _)| target.question), Argument::Action(action))
        });
        Ok(proofs.collect())
    }
}
