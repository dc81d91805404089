//! What a search knows of a group: its image in the actions that have refuted wrong guesses.

use crate::algebra::{CayleyGraph, Letter, Monoid, Permutation, Symmetric, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Int};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most points that the actions may have together.
const MAX_POINTS: usize = 1 << 20;
const TICKS_PER_EDGE: u64 = 20;

/// The actions side by side, with their shifts written out as further points.
pub(super) struct FiniteImage {
    pub(super) points: usize,
    /// For each letter.
    letters: Vec<Permutation>,
}

impl FiniteImage {
    pub(super) fn trivial(generators: usize) -> FiniteImage {
        FiniteImage { points: 1, letters: vec![Permutation::identity(1); 2 * generators] }
    }

    pub(super) fn refine(&mut self, action: &Action, budget: &mut Budget) -> Result<(), Stop> {
        let modulus = action.modulus.0.to_u32().filter(|modulus| *modulus > 0);
        let added = |modulus: &u32| *modulus as usize * action.points as usize;
        let modulus = modulus.filter(|modulus| self.points + added(modulus) <= MAX_POINTS);
        let modulus =
            modulus.ok_or_else(|| Stop::gave_up("a quotient is too large to write out"))?;
        // The one point of the trivial image is of no more use.
        let first = if self.points == 1 { 0 } else { self.points };
        self.points = first + added(&modulus);
        budget.spend(TICKS_PER_EDGE * (self.points * self.letters.len()) as u64)?;
        for (letters, map) in self.letters.chunks_mut(2).zip(&action.images) {
            let mut images = letters[0][..first].to_vec();
            for (image, Int(shift)) in map {
                let shift = shift.mod_floor(&modulus.into()).to_u32().unwrap_or(0);
                let start = first as u32 + image * modulus;
                images.extend((0..modulus).map(|k| start + (k + shift) % modulus));
            }
            letters[0] = images.into();
            letters[1] = letters[0].inverse().unwrap_or_default();
        }
        Ok(())
    }

    pub(super) fn of_letter(&self, letter: Letter) -> &Permutation {
        &self.letters[letter]
    }

    pub(super) fn of_generators(&self) -> impl Iterator<Item = &Permutation> {
        self.letters.iter().step_by(2)
    }

    pub(super) fn of_word(&self, word: &Word, budget: &mut Budget) -> Result<Permutation, Stop> {
        Symmetric(self.points).evaluate_word(word, &self.letters, budget)
    }

    /// The graph of the subgroup that these generate. Its generators are numbered as letters.
    pub(super) fn graph<'a>(
        &self,
        generators: impl IntoIterator<Item = &'a Permutation>,
    ) -> CayleyGraph {
        CayleyGraph::new(self.points, with_inverses(generators))
    }

    pub(super) fn store(&self) -> Action {
        let entries =
            |map: &Permutation| map.iter().map(|image| (*image, Int::default())).collect();
        Action {
            points: self.points as u32,
            modulus: Int(1.into()),
            images: self.of_generators().map(entries).collect(),
            witness: Vec::new(),
        }
    }
}

/// The value of each letter, from that of each generator.
pub(super) fn with_inverses<'a>(
    generators: impl IntoIterator<Item = &'a Permutation>,
) -> Vec<Permutation> {
    generators.into_iter().flat_map(|x| [x.clone(), x.inverse().unwrap_or_default()]).collect()
}

/// The least word of an element, in a graph whose generators are numbered as letters.
pub(super) fn least_word(graph: &CayleyGraph, element: usize) -> Word {
    Word::from_letters(&Vec::from_iter(graph.path(element).into_iter().map(Letter::at)))
}
