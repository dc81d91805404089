//! A right action on finitely many points, and the questions that it refutes.

use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Setting};
use dehn_format::{Action, Argument, Int};
use num_bigint::BigInt;

/// What composing two maps costs, apart from its points.
const TICKS_PER_PRODUCT: u64 = 50;

pub(crate) struct Maps {
    pub(crate) points: usize,
    generators: usize,
    /// For each generator and root, its map and then that of its inverse, where it has one.
    images: Vec<Vec<u32>>,
}

impl Maps {
    /// From a map for each generator. In a group they are permutations.
    pub(crate) fn new(setting: &Setting, points: usize, maps: Vec<Vec<u32>>) -> Maps {
        let mut images = Vec::new();
        for map in maps {
            let mut inverse = vec![0; points];
            (0..).zip(&map).for_each(|(point, image)| inverse[*image as usize] = point);
            images.extend([map, inverse]);
        }
        if !setting.roots.is_empty() {
            setting.add_roots(&mut images, &(0..points as u32).collect(), |f, g| compose(f, g));
        }
        Maps { points, generators: setting.generators as usize, images }
    }

    /// The map of a generator or root, or of its inverse.
    pub(crate) fn of_letter(&self, letter: u32, inverse: bool) -> &[u32] {
        &self.images[2 * letter as usize + usize::from(inverse)]
    }

    pub(crate) fn of_generators(&self) -> impl Iterator<Item = &Vec<u32>> + Clone {
        self.images.iter().step_by(2).take(self.generators)
    }

    pub(crate) fn of_word(&self, word: &Word, budget: &mut Budget) -> Result<Vec<u32>, Stop> {
        budget.spend((word.multiplications() + 1) * (TICKS_PER_PRODUCT + self.points as u64))?;
        Ok(word.evaluate(&self.images, &(0..self.points as u32).collect(), |f, g| compose(f, g)))
    }

    pub(crate) fn agree(&self, u: &Word, v: &Word, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.of_word(u, budget)? == self.of_word(v, budget)?)
    }

    /// The points that all these words fix.
    pub(crate) fn fixed(&self, words: &[Word], budget: &mut Budget) -> Result<Vec<u32>, Stop> {
        let mut fixed: Vec<u32> = (0..self.points as u32).collect();
        for word in words {
            let map = self.of_word(word, budget)?;
            fixed.retain(|point| map[*point as usize] == *point);
        }
        Ok(fixed)
    }

    /// The proof that the answer is no, if the points show it.
    pub(crate) fn refute(
        &self,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let base = match goal {
            Goal::Equal(left, right) => (!self.agree(left, right, budget)?).then_some(0),
            Goal::Member(word, subgroup) => {
                let map = self.of_word(word, budget)?;
                self.fixed(subgroup, budget)?.into_iter().find(|p| map[*p as usize] != *p)
            }
            Goal::Order => None,
        };
        Ok(base.map(|base| Argument::Action(self.store(base, 1.into(), |_, _| BigInt::ZERO))))
    }

    /// The action with these shifts, by generator and point. The base changes places with point 0.
    pub(crate) fn store(
        &self,
        base: u32,
        modulus: BigInt,
        shift: impl Fn(u32, u32) -> BigInt,
    ) -> Action {
        let swap = |point| match point {
            0 => base,
            _ if point == base => 0,
            _ => point,
        };
        let points = self.points as u32;
        let images = (0..).zip(self.of_generators()).map(|(generator, map)| {
            let entry = |point: u32| (swap(map[point as usize]), Int(shift(generator, point)));
            (0..points).map(swap).map(entry).collect()
        });
        Action { points, modulus: Int(modulus), images: images.collect(), witness: Vec::new() }
    }
}

fn compose(first: &[u32], second: &[u32]) -> Vec<u32> {
    first.iter().map(|point| second[*point as usize]).collect()
}
