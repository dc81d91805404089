//! One level of a chain whose elements have words: the shortest paths through the orbit of its base.

use crate::algebra::{Letter, Monoid, Permutation, Symmetric, Word, letters};
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const TICKS_PER_EDGE: u64 = 6;
const TICKS_PER_POINT: u64 = 80;
const UNREACHED: u32 = u32::MAX;

/// A path is a string of the level's own letters, which stand for its generators and their inverses.
pub(super) struct SpeltLevel {
    pub(super) base: u32,
    /// For each letter.
    pub(super) permutations: Vec<Permutation>,
    /// For each generator.
    pub(super) words: Vec<Vec<Letter>>,
    /// Each point comes after its parent.
    pub(super) orbit: Vec<u32>,
    /// For each point of the orbit but the base, the last letter of its path.
    pub(super) arrivals: Vec<Option<Letter>>,
    /// The length of the words along each point's path.
    distances: Vec<u32>,
}

/// An edge outside the tree, which closes a loop at the base: one of Schreier's generators.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    length: u32,
    pub(super) start: u32,
    pub(super) letter: Letter,
}

impl SpeltLevel {
    pub(super) fn new(base: u32, points: usize) -> SpeltLevel {
        SpeltLevel {
            base,
            permutations: Vec::new(),
            words: Vec::new(),
            orbit: Vec::new(),
            arrivals: vec![None; points],
            distances: vec![UNREACHED; points],
        }
    }

    /// Adds a generator, and leaves the tree as it is.
    pub(super) fn push(&mut self, permutation: Permutation, word: Vec<Letter>) {
        let inverse = permutation.inverse().unwrap_or_default();
        self.permutations.extend([permutation, inverse]);
        self.words.push(word);
    }

    pub(super) fn generators(&self) -> impl Iterator<Item = (&Permutation, &Vec<Letter>)> {
        self.permutations.iter().step_by(2).zip(&self.words)
    }

    pub(super) fn reaches(&self, point: u32) -> bool {
        self.distances[point as usize] != UNREACHED
    }

    pub(super) fn bytes(&self) -> usize {
        let letters: usize = self.words.iter().map(Vec::len).sum();
        size_of::<u32>() * (letters + self.arrivals.len() * (4 + self.permutations.len()))
    }

    fn length(&self, letter: Letter) -> u32 {
        self.words[letter.generator()].len() as u32
    }

    /// Grows the tree afresh, by Dijkstra's algorithm.
    pub(super) fn grow_tree(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.orbit.drain(..).for_each(|point| self.distances[point as usize] = UNREACHED);
        self.distances[self.base as usize] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, self.base))]);
        while let Some(Reverse((distance, point))) = queue.pop() {
            if distance > self.distances[point as usize] {
                continue;
            }
            self.orbit.push(point);
            budget.spend(TICKS_PER_POINT + TICKS_PER_EDGE * self.permutations.len() as u64)?;
            for letter in Letter::all(self.words.len() as u32) {
                let image = self.permutations[letter].image(point);
                let further = distance.checked_add(self.length(letter)).ok_or(Stop::TooLong)?;
                if further < self.distances[image as usize] {
                    self.distances[image as usize] = further;
                    self.arrivals[image as usize] = Some(letter);
                    queue.push(Reverse((further, image)));
                }
            }
        }
        Ok(())
    }

    /// The path from a point of the orbit to the base.
    pub(super) fn way_back(&self, mut point: u32) -> Vec<Letter> {
        let mut path = Vec::new();
        while let Some(letter) = self.arrivals[point as usize] {
            path.push(letter.inverse());
            point = self.permutations[letter.inverse()].image(point);
        }
        path
    }

    pub(super) fn way_to(&self, point: u32) -> Vec<Letter> {
        letters::inverse(&self.way_back(point))
    }

    /// Each with the length of the words along its loop.
    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        let letters = Letter::all(self.words.len() as u32).step_by(2);
        itertools::iproduct!(&self.orbit, letters).filter_map(|(&start, letter)| {
            let ends = [start, self.permutations[letter].image(start)].map(|point| point as usize);
            let is_in_tree = self.arrivals[ends[1]] == Some(letter)
                || self.arrivals[ends[0]] == Some(letter.inverse());
            let ways = self.distances[ends[0]].saturating_add(self.distances[ends[1]]);
            let length = ways.saturating_add(self.length(letter));
            (!is_in_tree).then_some(Edge { length, start, letter })
        })
    }

    pub(super) fn loop_through(&self, Edge { start, letter, .. }: Edge) -> Vec<Letter> {
        let end = self.permutations[letter].image(start);
        [self.way_to(start), vec![letter], self.way_back(end)].concat()
    }

    pub(super) fn follow(&self, point: u32, path: &[Letter]) -> u32 {
        path.iter().fold(point, |point, letter| self.permutations[*letter].image(point))
    }

    pub(super) fn permutation_of(
        &self,
        path: &[Letter],
        budget: &mut Budget,
    ) -> Result<Permutation, Stop> {
        let word = Word::from_letters(path);
        Symmetric(self.arrivals.len()).evaluate_word(&word, &self.permutations, budget)
    }
}
