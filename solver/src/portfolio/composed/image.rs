//! What a search knows of a group: its image in the actions that have refuted wrong guesses.

use crate::algebra::images::plain_action;
use crate::algebra::{
    CayleyGraph, Generator, Letter, Monoid, Permutation, Stabilisers, Symmetric, Word,
    with_inverses,
};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Int, Op};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most points that the actions may have together.
const MAX_POINTS: usize = 1 << 20;
const TICKS_PER_EDGE: u64 = 20;

/// The actions side by side, with their shifts written out as further points.
#[derive(Clone)]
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
        let points = self.points + added(&modulus);
        budget.spend(TICKS_PER_EDGE * (points * self.letters.len()) as u64)?;
        let written_out = |(image, Int(shift)): &(u32, Int)| {
            let shift = shift.mod_floor(&modulus.into()).to_u32().unwrap_or(0);
            let start = image * modulus;
            (0..modulus).map(move |k| start + (k + shift) % modulus)
        };
        let maps = action.images.iter().map(|map| map.iter().flat_map(written_out).collect());
        self.add(&maps.collect::<Vec<_>>());
        Ok(())
    }

    /// Puts another action beside those so far. It has a permutation for each generator.
    pub(super) fn add(&mut self, generators: &[Permutation]) {
        // The one point of the trivial image is of no more use.
        let first = if self.points == 1 { 0 } else { self.points };
        for (letters, map) in self.letters.chunks_mut(2).zip(generators) {
            let added = map.iter().map(|image| first as u32 + image);
            letters[0] = letters[0][..first].iter().copied().chain(added).collect();
            letters[1] = letters[0].inverse().unwrap_or_default();
            self.points = letters[0].len();
        }
    }

    /// The action on an orbit or on its blocks, given the least point of each in order, and the
    /// function that takes a point to that of its block.
    pub(super) fn on_classes(&self, least: &[u32], mut class: impl FnMut(u32) -> u32) -> Self {
        let mut number = |point: u32| least.binary_search(&class(point)).unwrap_or(0) as u32;
        let induce = |map: &Permutation| least.iter().map(|x| number(map.image(*x))).collect();
        FiniteImage { points: least.len(), letters: self.letters.iter().map(induce).collect() }
    }

    pub(super) fn generators(&self) -> Vec<Permutation> {
        self.of_generators().cloned().collect()
    }

    pub(super) fn stabilisers(&self, budget: &mut Budget) -> Result<Stabilisers, Stop> {
        Stabilisers::new(self.points, &self.generators(), budget)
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

    pub(super) fn of_expression(
        &self,
        expression: &[Op],
        budget: &mut Budget,
    ) -> Result<Permutation, Stop> {
        let image = |generator: Generator| self.letters[generator.letter()].clone();
        Symmetric(self.points).evaluate(expression, image, budget)
    }

    /// The graph of the subgroup that these generate. Its generators are numbered as letters.
    pub(super) fn graph<'a>(
        &self,
        generators: impl IntoIterator<Item = &'a Permutation>,
    ) -> CayleyGraph {
        CayleyGraph::new(self.points, with_inverses(generators))
    }

    pub(super) fn store(&self) -> Action {
        plain_action(self.points as u32, self.of_generators().map(|map| map.iter().copied()))
    }
}

/// The least word of an element, in a graph whose generators are numbered as letters.
pub(super) fn least_word(graph: &CayleyGraph, element: usize) -> Word {
    Word::from_letters(&Vec::from_iter(graph.path(element).into_iter().map(Letter::at)))
}
