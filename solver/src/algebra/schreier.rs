//! The stabiliser of a point in a transitive action, on Schreier's generators.
//!
//! There is a generator for each edge outside a spanning tree. Rewriting each relator from each
//! point gives a presentation on them (Reidemeister).

use super::{Generator, Letter, Permutation, Word, letters, with_inverses};
use crate::budget::{Budget, Stop};

const TICKS_PER_EDGE: u64 = 30;
const TICKS_PER_LETTER: u64 = 8;

pub(crate) struct SchreierGraph {
    /// For each letter.
    maps: Vec<Permutation>,
    /// For each point but the root, the letter by which the tree comes to it.
    arrivals: Vec<Option<Letter>>,
    /// For each generator and point, the edge's Schreier generator, unless it is in the tree.
    labels: Vec<Vec<Option<Generator>>>,
    /// For each Schreier generator, its edge.
    edges: Vec<(u32, Generator)>,
}

impl SchreierGraph {
    /// The tree is breadth first from the root, but runs round each cycle of `along` as soon as it
    /// meets it. That makes the powers of that generator vanish from rewritten words.
    pub(crate) fn new<'a>(
        generators: impl IntoIterator<Item = &'a Permutation>,
        root: u32,
        along: Option<Generator>,
        budget: &mut Budget,
    ) -> Result<SchreierGraph, Stop> {
        let maps = with_inverses(generators);
        let points = maps.first().map_or(1, |map| map.len());
        budget.spend(TICKS_PER_EDGE * (points * maps.len()) as u64)?;
        let arrivals = spanning_tree(&maps, points, root, along);
        if arrivals.iter().flatten().count() + 1 < points {
            return Err(Stop::gave_up("the action is intransitive"));
        }
        let mut edges = Vec::new();
        let mut labels = Vec::new();
        for (generator, map) in Generator::after(0).zip(maps.iter().step_by(2)) {
            let [forth, back] = generator.letters().map(Some);
            let label = |(from, to): (u32, &u32)| {
                (arrivals[*to as usize] != forth && arrivals[from as usize] != back).then(|| {
                    edges.push((from, generator));
                    Generator::at(edges.len() - 1)
                })
            };
            labels.push((0..).zip(map.iter()).map(label).collect());
        }
        Ok(SchreierGraph { maps, arrivals, labels, edges })
    }

    pub(crate) fn points(&self) -> u32 {
        self.arrivals.len() as u32
    }

    /// How many Schreier generators there are.
    pub(crate) fn rank(&self) -> u32 {
        self.edges.len() as u32
    }

    /// For each of the group's generators, and each point, the image and the label.
    pub(crate) fn labelled(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (u32, Option<Generator>)>> {
        let maps = self.maps.iter().step_by(2).zip(&self.labels);
        maps.map(|(map, labels)| map.iter().copied().zip(labels.iter().copied()))
    }

    /// The Schreier generator that is this generator itself, if that fixes the root.
    pub(crate) fn own(&self, generator: Generator) -> Option<Generator> {
        let root = self.arrivals.iter().position(Option::is_none)?;
        let is_fixed = self.maps[generator.letter()][root] as usize == root;
        self.labels[generator][root].filter(|_| is_fixed)
    }

    /// The word that leads along the tree from the root to the point.
    pub(crate) fn transversal(&self, mut point: u32) -> Word {
        let mut path = Vec::new();
        while let Some(letter) = self.arrivals[point as usize] {
            path.push(letter);
            point = self.maps[letter.inverse()].image(point);
        }
        path.reverse();
        Word::from_letters(&path)
    }

    /// A Schreier generator, as a word of the group.
    pub(crate) fn element(&self, schreier: Generator) -> Word {
        let (from, generator) = self.edges[schreier];
        let to = self.maps[generator.letter()].image(from);
        (&self.transversal(from) * &Word::generator(generator)).over(&self.transversal(to))
    }

    /// For each Schreier generator, the sum of the edges' shifts along it.
    pub(crate) fn sums(&self, shift: impl Fn(Generator, u32) -> i64) -> Vec<i64> {
        let height = |mut point: u32| {
            let mut sum = 0;
            while let Some(letter) = self.arrivals[point as usize] {
                let from = self.maps[letter.inverse()].image(point);
                let tail = if letter.is_inverse() { point } else { from };
                sum += letter.exponent() * shift(letter.generator(), tail);
                point = from;
            }
            sum
        };
        let heights: Vec<i64> = (0..self.points()).map(height).collect();
        let sum = |&(from, generator): &(u32, Generator)| {
            let to = self.maps[generator.letter()].image(from);
            heights[from as usize] + shift(generator, from) - heights[to as usize]
        };
        self.edges.iter().map(sum).collect()
    }

    /// The Schreier generators on the word's way from the point.
    pub(crate) fn rewrite(
        &self,
        word: &[Letter],
        mut point: u32,
        budget: &mut Budget,
    ) -> Result<Vec<Letter>, Stop> {
        budget.spend(TICKS_PER_EDGE + TICKS_PER_LETTER * word.len() as u64)?;
        Ok(letters::reduce(word.iter().filter_map(|letter| {
            let from = point;
            point = self.maps[*letter].image(from);
            let tail = if letter.is_inverse() { point } else { from };
            let label = self.labels[letter.generator()][tail as usize]?;
            Some(label.letter().inverse_if(letter.is_inverse()))
        })))
    }
}

fn spanning_tree(
    maps: &[Permutation],
    points: usize,
    root: u32,
    along: Option<Generator>,
) -> Vec<Option<Letter>> {
    let mut arrivals = vec![None; points];
    let mut reached = Vec::new();
    let mut arrive = |point: u32, by: Option<Letter>, reached: &mut Vec<u32>| {
        let is_new = arrivals[point as usize].is_none() && (point != root || by.is_none());
        if is_new {
            arrivals[point as usize] = by;
            reached.push(point);
        }
        is_new
    };
    let mut enter = |point: u32, by: Option<Letter>, reached: &mut Vec<u32>| {
        let is_new = arrive(point, by, reached);
        let Some(generator) = along.filter(|_| is_new) else { return };
        // Both ways in turn, so that no power is more than half of the cycle.
        let mut ends = [point; 2];
        for side in [0, 1].into_iter().cycle() {
            let letter = generator.letters()[side];
            ends[side] = maps[letter].image(ends[side]);
            if !arrive(ends[side], Some(letter), reached) {
                return;
            }
        }
    };
    enter(root, None, &mut reached);
    let mut done = 0;
    while let Some(&from) = reached.get(done) {
        done += 1;
        for (letter, map) in Letter::first(maps.len() as u32).zip(maps) {
            enter(map.image(from), Some(letter), &mut reached);
        }
    }
    arrivals
}
