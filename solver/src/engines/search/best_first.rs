//! Best-first search over cyclic words, where a move replaces part of a relator by the rest.
//!
//! The cost is Hughes's: length, and then the letters in order, which brings like letters together.
//! A word's successors are made in order of length, and only when the search has come that far.

use crate::algebra::rotations::least_rotation;
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Gauge, Stop};
use crate::proof::{RelatorRotations, Trail};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

#[derive(Clone, Copy)]
pub(super) enum PathBound {
    Any,
    /// A path of fewer steps than this.
    FewerThan(u32),
}

/// A cyclic word in its least rotation, and the move that first reached it.
struct CyclicWord {
    start: usize,
    length: u32,
    depth: u32,
    parent: u32,
    position: u32,
    rotation: u32,
}

/// The successors of `node` that have `length` letters, or all up to its own length.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Expansion {
    cost: u32,
    spelling: u64,
    node: Reverse<u32>,
    length: u32,
}

struct WordGraph<'a> {
    relators: &'a RelatorRotations,
    /// For each letter, the rotations that start with it.
    starting: Vec<Vec<u32>>,
    bound: PathBound,
    longest_relator: u32,
    letters: Vec<Letter>,
    nodes: Vec<CyclicWord>,
    /// The least depth of each word, by its hash. A collision can only lose a path.
    seen: FxHashMap<u64, u32>,
    tasks: BinaryHeap<Reverse<Expansion>>,
    scratch: Vec<Letter>,
}

/// Extends the trail to the empty word.
pub(super) fn search(
    trail: &mut Trail,
    relators: &RelatorRotations,
    bound: PathBound,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let word = trail.word();
    if word.is_empty() {
        return Ok(());
    }
    let mut graph = WordGraph::new(relators, bound);
    graph.scratch = word;
    graph.add(0, (0, 0, 0));
    let mut reported = 0;
    while let Some(Reverse(task)) = graph.tasks.pop() {
        if graph.expand(&task, budget)? {
            graph.follow(trail);
            return Ok(());
        }
        if graph.nodes.len() > reported + reported / 16 + 1000 {
            reported = graph.nodes.len();
            graph.declare(graph.letters.capacity(), budget)?;
            budget.report(format!("{reported} words"));
            budget.measure(Gauge::Words, reported as u64);
        }
    }
    Err(Stop::gave_up("no word is left to try"))
}

impl<'a> WordGraph<'a> {
    fn new(relators: &'a RelatorRotations, bound: PathBound) -> Self {
        let mut starting: Vec<Vec<u32>> = Vec::new();
        for (number, rotation) in relators.rotations.iter().enumerate() {
            let first = rotation.letters()[0].index();
            starting.resize(starting.len().max(first + 1), Vec::new());
            starting[first].push(number as u32);
        }
        let longest_relator = relators.rotations.iter().map(|r| r.letters().len() as u32).max();
        WordGraph {
            relators,
            starting,
            bound,
            longest_relator: longest_relator.unwrap_or(1),
            letters: Vec::new(),
            nodes: Vec::new(),
            seen: FxHashMap::default(),
            tasks: BinaryHeap::new(),
            scratch: Vec::new(),
        }
    }

    /// Declares the memory, with room for that many letters.
    fn declare(&self, letters: usize, budget: &mut Budget) -> Result<(), Stop> {
        const BYTES_PER_NODE: usize = 150;
        budget.hold(letters * size_of::<Letter>() + BYTES_PER_NODE * self.nodes.len())
    }

    fn word(&self, node: u32) -> &[Letter] {
        let node = &self.nodes[node as usize];
        &self.letters[node.start..node.start + node.length as usize]
    }

    /// Where the steps are bounded, a step counts as much as a letter.
    fn cost(&self, length: u32, depth: u32) -> u32 {
        match self.bound {
            PathBound::Any => length,
            PathBound::FewerThan(_) => length + depth,
        }
    }

    /// Adds the core of the word in `scratch`, unless it is known.
    fn add(&mut self, depth: u32, (parent, position, rotation): (u32, u32, u32)) {
        let core = letters::core(&self.scratch);
        let length = core.len() as u32;
        let least = least_rotation(core);
        let start = self.letters.len();
        self.letters.extend_from_slice(&core[least..]);
        self.letters.extend_from_slice(&core[..least]);
        let word = &self.letters[start..];
        let known = self.seen.entry(FxBuildHasher.hash_one(word)).or_insert(u32::MAX);
        let wanted = match self.bound {
            PathBound::Any => *known == u32::MAX,
            PathBound::FewerThan(steps) => depth < *known && depth + u32::from(length > 0) < steps,
        };
        if !wanted {
            self.letters.truncate(start);
            return;
        }
        *known = depth;
        let task = Expansion {
            cost: self.cost(length, depth),
            spelling: spelling(word, self.starting.len()),
            node: Reverse(self.nodes.len() as u32),
            length,
        };
        self.tasks.push(Reverse(task));
        self.nodes.push(CyclicWord { start, length, depth, parent, position, rotation });
    }

    /// Makes the task's successors, and tells whether the last one is empty.
    fn expand(&mut self, task: &Expansion, budget: &mut Budget) -> Result<bool, Stop> {
        let node = task.node.0;
        let n = self.word(node).len();
        let depth = self.nodes[node as usize].depth + 1;
        let doubled = self.word(node).repeat(2);
        let shortest = if task.length as usize == n { 0 } else { task.length };
        let mut next_length = u32::MAX;
        for position in 0..n {
            let word = &doubled[position..position + n];
            let candidates = self.starting.get(word[0].index()).map_or(0, Vec::len);
            budget.spend(5 + 6 * candidates as u64)?;
            for candidate in 0..candidates {
                let rotation = self.starting[word[0]][candidate];
                let relator = self.relators.rotations[rotation as usize].letters();
                let matched = relator.iter().zip(word).take_while(|(x, y)| x == y).count();
                // A match that extends to the left is the same move as one from there.
                if matched < relator.len().min(n) && relator.last() == word.last() {
                    continue;
                }
                let length = (n + relator.len() - 2 * matched) as u32;
                if length > task.length {
                    next_length = next_length.min(length);
                } else if length >= shortest {
                    budget.spend(120 + 9 * u64::from(length))?;
                    // With long words, one expansion can take more memory than all before it.
                    let needed = self.letters.len() + length as usize;
                    if needed > self.letters.capacity() {
                        self.declare(needed.max(2 * self.letters.capacity()), budget)?;
                    }
                    self.scratch.clear();
                    self.scratch
                        .extend(relator[matched..].iter().rev().map(|letter| letter.inverse()));
                    self.scratch.extend_from_slice(&word[matched..]);
                    self.add(depth, (node, position as u32, rotation));
                    if self.nodes.last().is_some_and(|last| last.length == 0) {
                        return Ok(true);
                    }
                }
            }
        }
        if next_length != u32::MAX && self.can_finish(next_length, depth) {
            let cost = self.cost(next_length, depth);
            self.tasks.push(Reverse(Expansion { cost, length: next_length, ..*task }));
        }
        Ok(false)
    }

    /// A guess, which free cancellation can beat: each step removes at most a relator.
    fn can_finish(&self, length: u32, depth: u32) -> bool {
        match self.bound {
            PathBound::Any => true,
            PathBound::FewerThan(steps) => {
                depth + length.div_ceil(2 * self.longest_relator) < steps
            }
        }
    }

    /// Makes the moves that led to the last node, on a word of which the first node is the core.
    fn follow(&self, trail: &mut Trail) {
        let last = self.nodes.len() - 1;
        let ancestors =
            std::iter::successors(Some(last), |&node| Some(self.nodes[node].parent as usize));
        let path: Vec<usize> = ancestors.take_while(|&node| node != 0).collect();
        for node in path.into_iter().rev().map(|node| &self.nodes[node]) {
            let word = trail.word();
            let core = letters::core(&word);
            let within = (least_rotation(core) + node.position as usize) % core.len();
            let rotation = &self.relators.rotations[node.rotation as usize];
            trail.cancel((word.len() - core.len()) / 2 + within, rotation);
        }
    }
}

/// As many of the word's first letters as fit in a number.
fn spelling(word: &[Letter], alphabet: usize) -> u64 {
    let bits = alphabet.max(2).next_power_of_two().ilog2();
    let digit = |letter: Letter| u64::from(letter.number()) & ((1 << bits) - 1);
    word.iter().take((64 / bits) as usize).fold(0, |number, &letter| number << bits | digit(letter))
}
