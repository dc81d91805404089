//! The action of a monoid on the left divisors of one element, by Stephen's procedure.
//!
//! The graph starts as the path of a word. Wherever one side of a relation can be read, the other is
//! sewn on beside it, and edges with the same start and letter are folded together. If this ends, the
//! paths from the first node to the last spell exactly the words equal to the given one, and sending
//! every missing edge to a sink gives an action. It ends when the element has finitely many left
//! divisors, as in a finite monoid or where the relations keep the length.

use super::covers::Images;
use super::refuter::Refuter;
use crate::algebra::{Generator, Letter, Permutation, UnionFind, Word};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::QUESTION_ROUNDS;
use crate::model::{Goal, Maps};
use rustc_hash::FxHashMap;

const MAX_LETTERS: usize = 1 << 20;
const SIDE_ROUNDS: Rounds = Rounds::new(1 << 16, 2);
const TICKS_PER_STEP: u64 = 4;
const TICKS_PER_EDGE: u64 = 20;
/// The node that no edge leaves, and that every missing edge leads to.
const SINK: u32 = 0;
const START: u32 = 1;

pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let presentation = refuter.presentation;
    let spell = |word: &Word| -> Result<Vec<Generator>, Stop> {
        let letters = presentation.spell(word, MAX_LETTERS).ok_or(Stop::TooLong)?;
        Ok(letters.into_iter().map(Letter::generator).collect())
    };
    let mut relations = Vec::new();
    for (left, right) in &presentation.relations {
        let left = spell(left)?;
        let right = spell(right)?;
        budget.spend(TICKS_PER_EDGE * (left.len() + right.len()) as u64)?;
        relations.extend([(left.clone(), right.clone()), (right, left)]);
    }
    let is_open = |(question, _): &(usize, Goal)| refuter.board.is_open(*question);
    QUESTION_ROUNDS.each(refuter.open(), budget, is_open, |numbered, budget| {
        let (_, Goal::Equal(left, right)) = numbered else { return Ok(()) };
        let left = spell(left)?;
        let right = spell(right)?;
        let mut rounds = SIDE_ROUNDS;
        // One side may have finitely many divisors when the other has not.
        for (word, other) in [(&left, &right), (&right, &left)].into_iter().cycle() {
            let mut graph = DivisorGraph::new(presentation.generators as usize);
            let complete = |budget: &mut Budget| graph.complete(word, other, &relations, budget);
            match budget.within(rounds.ticks(), complete)? {
                Some(Some(end)) => {
                    let (points, images) = graph.minimise(end, budget)?;
                    let maps = Maps::new(presentation, points, images, budget)?;
                    // These divisors say little of other words.
                    return refuter.only(vec![numbered]).try_points(&maps, budget);
                }
                None if is_open(numbered) => rounds.advance(),
                _ => break,
            }
        }
        Ok(())
    })
}

struct DivisorGraph {
    letters: usize,
    /// A row for each node. An edge may lead to a node that has been folded into another.
    edges: Vec<u32>,
    folded: UnionFind,
}

impl DivisorGraph {
    fn new(letters: usize) -> DivisorGraph {
        DivisorGraph { letters, edges: vec![SINK; 2 * letters], folded: UnionFind::new(2) }
    }

    /// Gives the node at the end of the word, or nothing if the other word turns out to equal it.
    fn complete(
        &mut self,
        word: &[Generator],
        other: &[Generator],
        relations: &[(Vec<Generator>, Vec<Generator>)],
        budget: &mut Budget,
    ) -> Result<Option<u32>, Stop> {
        let end = self.extend(START, word, budget)?;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for node in START..self.folded.members() as u32 {
                for (from, to) in relations {
                    if !self.folded.is_least(node) {
                        break;
                    }
                    let target = self.follow(node, from, budget)?;
                    if target != SINK && self.follow(node, to, budget)? != target {
                        let reached = self.extend(node, to, budget)?;
                        self.fold(reached, target, budget)?;
                        changed = true;
                    }
                }
            }
            if self.follow(START, other, budget)? == self.folded.find(end) {
                return Ok(None);
            }
        }
        Ok(Some(self.folded.find(end)))
    }

    fn place(&self, node: u32, letter: Generator) -> usize {
        node as usize * self.letters + letter.index()
    }

    fn step(&mut self, node: u32, letter: Generator) -> u32 {
        self.folded.find(self.edges[self.place(node, letter)])
    }

    fn follow(
        &mut self,
        mut node: u32,
        word: &[Generator],
        budget: &mut Budget,
    ) -> Result<u32, Stop> {
        let steps = word.iter().take_while(|letter| {
            node = self.step(node, **letter);
            node != SINK
        });
        budget.spend(TICKS_PER_STEP * (2 + steps.count() as u64))?;
        Ok(node)
    }

    /// Follows a word, and adds the edges that are missing.
    fn extend(
        &mut self,
        mut node: u32,
        word: &[Generator],
        budget: &mut Budget,
    ) -> Result<u32, Stop> {
        for &letter in word {
            if self.step(node, letter) == SINK {
                let new = self.folded.members() as u32;
                let place = self.place(node, letter);
                if new.is_power_of_two() {
                    budget.hold(8 * (self.edges.len() + self.folded.members()))?;
                }
                budget.spend(TICKS_PER_EDGE + self.letters as u64)?;
                self.folded.push();
                self.edges.resize(self.folded.members() * self.letters, SINK);
                self.edges[place] = new;
            }
            node = self.step(node, letter);
        }
        Ok(node)
    }

    fn fold(&mut self, first: u32, second: u32, budget: &mut Budget) -> Result<(), Stop> {
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            let Some((kept, lost)) = self.folded.union(first, second) else { continue };
            for letter in Generator::first(self.letters as u32) {
                budget.spend(TICKS_PER_STEP)?;
                let place = self.place(kept, letter);
                match (self.edges[place], self.edges[self.place(lost, letter)]) {
                    (_, SINK) => {}
                    (SINK, target) => self.edges[place] = target,
                    targets => pending.push(targets),
                }
            }
        }
        Ok(())
    }

    /// Identifies the nodes from which the same words lead to the end (Moore's algorithm), and gives
    /// the number of classes and the action on them.
    fn minimise(&mut self, end: u32, budget: &mut Budget) -> Result<(usize, Images), Stop> {
        let nodes: Vec<u32> = self.folded.representatives().collect();
        let mut class = vec![0; self.folded.members()];
        class[end as usize] = 1;
        let mut classes = 0;
        loop {
            budget.spend(TICKS_PER_EDGE * (nodes.len() * (self.letters + 4)) as u64)?;
            let mut numbers: FxHashMap<Vec<u32>, u32> = FxHashMap::default();
            let mut refined = class.clone();
            for &node in &nodes {
                let targets =
                    Generator::first(self.letters as u32).map(|letter| self.step(node, letter));
                let signature = targets.chain([node]).map(|n| class[n as usize]).collect();
                let next = numbers.len() as u32;
                refined[node as usize] = *numbers.entry(signature).or_insert(next);
            }
            // Classes are numbered as they first appear, so a stable partition keeps its numbers.
            if std::mem::replace(&mut classes, numbers.len()) == numbers.len() {
                let mut images = vec![vec![0; classes]; self.letters];
                for (signature, number) in numbers {
                    images
                        .iter_mut()
                        .zip(signature)
                        .for_each(|(map, to)| map[number as usize] = to);
                }
                return Ok((classes, images.into_iter().map(Permutation::from).collect()));
            }
            class = refined;
        }
    }
}
