//! A right action on finitely many points, and the questions that it refutes.

use crate::algebra::{Generator, Letter, Monoid, Permutation, Symmetric, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, WordPresentation};
use dehn_format::v2::{Action, Argument, Int};
use num_bigint::BigInt;

#[derive(Clone)]
pub(crate) struct Maps {
    pub(crate) points: usize,
    generators: usize,
    /// For each letter of the generators and roots. That of an inverse is never read in a monoid.
    images: Vec<Permutation>,
}

impl Maps {
    /// From a map for each generator. In a group they are bijections.
    pub(crate) fn new(
        presentation: &WordPresentation,
        points: usize,
        maps: Vec<Permutation>,
        budget: &mut Budget,
    ) -> Result<Maps, Stop> {
        let mut images = Vec::new();
        for map in maps {
            let inverse = map.inverse().unwrap_or_default();
            images.extend([map, inverse]);
        }
        presentation.add_roots(&Symmetric(points), &mut images, budget)?;
        Ok(Maps { points, generators: presentation.generators as usize, images })
    }

    pub(crate) fn of_letter(&self, letter: Letter) -> &Permutation {
        &self.images[letter]
    }

    pub(crate) fn of_generators(&self) -> impl Iterator<Item = &Permutation> + Clone {
        self.images.iter().step_by(2).take(self.generators)
    }

    pub(crate) fn of_word(&self, word: &Word, budget: &mut Budget) -> Result<Permutation, Stop> {
        let symmetric = Symmetric(self.points);
        // Even the empty word has a map to write out.
        budget.spend(symmetric.ticks(&Permutation::default()))?;
        symmetric.evaluate_word(word, &self.images, budget)
    }

    pub(crate) fn agree(&self, u: &Word, v: &Word, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.of_word(u, budget)? == self.of_word(v, budget)?)
    }

    /// The points that all these words fix.
    pub(crate) fn fixed(&self, words: &[Word], budget: &mut Budget) -> Result<Vec<u32>, Stop> {
        let mut fixed: Vec<u32> = (0..self.points as u32).collect();
        for word in words {
            let map = self.of_word(word, budget)?;
            fixed.retain(|point| map.image(*point) == *point);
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
                self.fixed(subgroup, budget)?.into_iter().find(|p| map.image(*p) != *p)
            }
            _ => None,
        };
        Ok(base.map(|base| Argument::Action(self.store(base, 1.into(), |_, _| BigInt::ZERO))))
    }

    /// The action with these shifts, by generator and point. The base changes places with point 0.
    pub(crate) fn store(
        &self,
        base: u32,
        modulus: BigInt,
        shift: impl Fn(Generator, u32) -> BigInt,
    ) -> Action {
        let swap = |point| match point {
            0 => base,
            _ if point == base => 0,
            _ => point,
        };
        let points = self.points as u32;
        let images = Generator::after(0).zip(self.of_generators()).map(|(generator, map)| {
            let entry = |point: u32| (swap(map.image(point)), Int(shift(generator, point)));
            (0..points).map(swap).map(entry).collect()
        });
        Action { points, modulus: Int(modulus), images: images.collect(), witness: Vec::new() }
    }
}
