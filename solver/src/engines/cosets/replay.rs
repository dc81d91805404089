//! A second pass over an enumeration's log, which records why each entry holds (after Leech, and
//! Havas and Ramsay's proof extraction).
//!
//! Let [c] be the word by which coset c was defined. An entry c·x = d stands for the element
//! [c]·x·[d]⁻¹ of the subgroup, and its label names a node that equals that element in the free
//! group. A node is a generator of the subgroup, or a product of earlier nodes with perhaps one
//! conjugate of a relator in front.

use super::loops::Loops;
use crate::algebra::Generator;
use crate::algebra::cycles::squared;
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Stop};
use std::sync::Arc;

/// A node or its inverse. Node 0 is the empty word, and the generators of the subgroup come next.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(super) struct SignedNode(Letter);

impl SignedNode {
    const ONE: SignedNode = SignedNode(Letter::new(0));

    fn of(node: usize) -> SignedNode {
        SignedNode(Generator::at(node).letter())
    }

    pub(super) fn node(self) -> usize {
        self.0.generator().index()
    }

    pub(super) fn is_one(self) -> bool {
        self.node() == 0
    }

    pub(super) fn is_inverse(self) -> bool {
        self.0.is_inverse()
    }

    pub(super) fn inverse(self) -> SignedNode {
        self.inverse_if(true)
    }

    fn inverse_if(self, inverse: bool) -> SignedNode {
        SignedNode(self.0.inverse_if(inverse))
    }
}

const UNKNOWN: u32 = u32::MAX;
const BATCH_ENTRIES: usize = 1 << 14;
const TICKS_PER_MOVE: u64 = 60;
const TICKS_PER_LETTER: u64 = 6;

/// The conjugate by [coset] of a loop with its first `turn` letters moved to its end.
#[derive(Clone, Copy)]
pub(super) struct LoopConjugate {
    coset: u32,
    pub(super) relator: u32,
    turn: u32,
}

/// Why a scanned word closes.
enum Closure {
    Loop(u32),
    /// It is the generator of the subgroup that has this label.
    Generator(SignedNode),
}

/// A coset, and the label of the way there.
#[derive(Clone, Copy)]
struct LabelledEntry {
    to: u32,
    label: SignedNode,
}

pub(super) struct Replay {
    pub(super) loops: Arc<Loops>,
    /// For each generator, the loop that is its square.
    squares: Vec<Option<u32>>,
    /// A row for each coset ever defined, with a column for each letter.
    edges: Vec<LabelledEntry>,
    /// For each coset, the coset and letter that defined it.
    origins: Vec<(u32, Letter)>,
    /// For each coset c, one that it was merged into, d, and the label of [c]·[d]⁻¹.
    merged: Vec<LabelledEntry>,
    dying: Vec<u32>,
    /// For each node, its relator and where its factors end.
    nodes: Vec<(Option<LoopConjugate>, usize)>,
    factors: Vec<SignedNode>,
    /// How many moves are replayed, and the coset of the last.
    position: (usize, u32),
}

impl Replay {
    pub(super) fn new(loops: Arc<Loops>, subgroup: &[Vec<Letter>]) -> Replay {
        let letters = loops.cycles.column.len();
        let mut squares = vec![None; letters / 2];
        for (number, word) in (0..).zip(&loops.words) {
            if let Some(generator) = squared(word) {
                squares[generator] = Some(number);
            }
        }
        let mut replay = Replay {
            loops,
            squares,
            edges: vec![LabelledEntry { to: UNKNOWN, label: SignedNode::ONE }; letters],
            origins: vec![(0, Letter::default())],
            merged: vec![LabelledEntry { to: 0, label: SignedNode::ONE }],
            dying: Vec::new(),
            nodes: vec![(None, 0); 1 + subgroup.len()],
            factors: Vec::new(),
            position: (0, 0),
        };
        (1..).zip(subgroup).for_each(|(node, word)| {
            replay.scan(0, word, Closure::Generator(SignedNode::of(node)))
        });
        replay
    }

    pub(super) fn bytes(&self) -> usize {
        8 * self.edges.len()
            + 16 * self.origins.len()
            + size_of_val(&self.nodes[..])
            + 4 * self.factors.len()
    }

    /// Replays the moves that are new since the last call.
    pub(super) fn catch_up(
        &mut self,
        moves: &[(i32, u32)],
        other_bytes: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let loops = self.loops.clone();
        // A move can add many rows, so wide rows have their memory declared more often.
        let batch_size = (BATCH_ENTRIES / self.squares.len().max(1)).clamp(1, 1 << 10);
        for batch in moves[self.position.0..].chunks(batch_size) {
            budget.hold(other_bytes + self.bytes())?;
            for &(offset, what) in batch {
                self.position = (self.position.0 + 1, self.position.1.wrapping_add_signed(offset));
                let coset = self.survivor(self.position.1).to;
                let factors = self.factors.len();
                let mut letters = 0;
                match what.checked_sub(2 * self.squares.len() as u32) {
                    None => self.define(coset, Letter::new(what)),
                    Some(relator) => {
                        letters = loops.words[relator as usize].len();
                        self.scan(coset, &loops.words[relator as usize], Closure::Loop(relator));
                    }
                }
                let work = (letters + self.factors.len() - factors) as u64;
                budget.spend(TICKS_PER_MOVE + TICKS_PER_LETTER * work)?;
            }
        }
        Ok(())
    }

    /// The label of a word, if it leads from the first coset back to it.
    pub(super) fn express(&mut self, word: &[Letter]) -> Option<SignedNode> {
        let mut labels = Vec::new();
        let mut coset = 0;
        for letter in word {
            let edge = self.edge(coset, *letter)?;
            labels.push(edge.label);
            coset = edge.to;
        }
        (coset == 0).then(|| self.product(None, labels))
    }

    pub(super) fn node(&self, node: usize) -> (Option<LoopConjugate>, &[SignedNode]) {
        let (cell, end) = self.nodes[node];
        (cell, &self.factors[self.nodes[node - 1].1..end])
    }

    /// The g for which the cell is g·loop·g⁻¹.
    pub(super) fn conjugator(&self, cell: LoopConjugate) -> Vec<Letter> {
        let mut name = Vec::new();
        let mut coset = cell.coset;
        while coset != 0 {
            let (parent, letter) = self.origins[coset as usize];
            name.push(letter);
            coset = parent;
        }
        let (head, tail) = self.loops.words[cell.relator as usize].split_at(cell.turn as usize);
        let turn = if head.len() <= tail.len() { letters::inverse(head) } else { tail.to_vec() };
        letters::reduce(name.into_iter().rev().chain(turn))
    }

    fn place(&self, coset: u32, letter: Letter) -> usize {
        coset as usize * 2 * self.squares.len() + letter.index()
    }

    fn edge(&self, coset: u32, letter: Letter) -> Option<LabelledEntry> {
        Some(self.edges[self.place(coset, letter)]).filter(|edge| edge.to != UNKNOWN)
    }

    fn product(
        &mut self,
        cell: Option<LoopConjugate>,
        labels: impl IntoIterator<Item = SignedNode>,
    ) -> SignedNode {
        let start = self.factors.len();
        for label in labels.into_iter().filter(|label| !label.is_one()) {
            if self.factors[start..].last() == Some(&label.inverse()) {
                self.factors.pop();
            } else {
                self.factors.push(label);
            }
        }
        if cell.is_none() && self.factors.len() <= start + 1 {
            return self.factors.drain(start..).next().unwrap_or(SignedNode::ONE);
        }
        self.nodes.push((cell, self.factors.len()));
        SignedNode::of(self.nodes.len() - 1)
    }

    fn link(&mut self, from: u32, letter: Letter, to: u32, label: SignedNode) {
        let there = self.place(from, letter);
        let back = self.place(to, letter.inverse());
        self.edges[there] = LabelledEntry { to, label };
        self.edges[back] = LabelledEntry { to: from, label: label.inverse() };
    }

    /// A new entry. For an involution it brings the entry of the inverse, as in a shared column.
    fn deduce(&mut self, from: u32, letter: Letter, to: u32, label: SignedNode) {
        self.link(from, letter, to, label);
        if let Some(relator) = self.squares[letter.generator()].filter(|_| from != to) {
            let (from, to, label) =
                if letter.is_inverse() { (to, from, label.inverse()) } else { (from, to, label) };
            let back = self
                .product(Some(LoopConjugate { coset: to, relator, turn: 0 }), [label.inverse()]);
            self.link(to, letter.generator().letter(), from, back);
        }
    }

    fn define(&mut self, from: u32, letter: Letter) {
        let coset = self.origins.len() as u32;
        self.origins.push((from, letter));
        self.merged.push(LabelledEntry { to: coset, label: SignedNode::ONE });
        self.edges.resize(
            self.place(coset + 1, Letter::default()),
            LabelledEntry { to: UNKNOWN, label: SignedNode::ONE },
        );
        self.deduce(from, letter, coset, SignedNode::ONE);
    }

    fn scan(&mut self, coset: u32, word: &[Letter], reason: Closure) {
        let mut front = coset;
        let mut back = coset;
        let mut rest = word;
        let mut forwards = Vec::new();
        let mut backwards = Vec::new();
        loop {
            while let [letter, tail @ ..] = rest
                && let Some(edge) = self.edge(front, *letter)
            {
                forwards.push(edge.label);
                front = edge.to;
                rest = tail;
            }
            while let [head @ .., letter] = rest
                && let Some(edge) = self.edge(back, letter.inverse())
            {
                backwards.push(edge.label);
                back = edge.to;
                rest = head;
            }
            if rest.len() <= 1 {
                break;
            }
            self.define(front, rest[0]);
        }
        let turn = forwards.len() as u32;
        let (cell, generator) = match reason {
            Closure::Loop(relator) => {
                (Some(LoopConjugate { coset: front, relator, turn }), SignedNode::ONE)
            }
            Closure::Generator(label) => (None, label),
        };
        let undone = forwards.iter().rev().map(|label| label.inverse());
        let label = self.product(cell, undone.chain([generator]).chain(backwards));
        match rest {
            [letter] => self.deduce(front, *letter, back, label),
            _ => self.coincide(front, back, label),
        }
    }

    fn coincide(&mut self, first: u32, second: u32, label: SignedNode) {
        self.merge(first, second, [label, SignedNode::ONE, SignedNode::ONE, SignedNode::ONE]);
        let mut done = 0;
        while let Some(&dead) = self.dying.get(done) {
            done += 1;
            for letter in Letter::all(self.squares.len() as u32) {
                let Some(edge) = self.edge(dead, letter) else { continue };
                let back = self.place(edge.to, letter.inverse());
                self.edges[back].to = UNKNOWN;
                let from = self.survivor(dead);
                let to = self.survivor(edge.to);
                let [a, b, c] = [from.label.inverse(), edge.label, to.label];
                if let Some(known) = self.edge(from.to, letter) {
                    self.merge(known.to, to.to, [known.label.inverse(), a, b, c]);
                } else if let Some(known) = self.edge(to.to, letter.inverse()) {
                    self.merge(from.to, known.to, [a, b, c, known.label]);
                } else {
                    let label = self.product(None, [a, b, c]);
                    self.link(from.to, letter, to.to, label);
                }
            }
        }
        self.dying.clear();
    }

    /// The labels multiply to [first]·[second]⁻¹.
    fn merge(&mut self, first: u32, second: u32, labels: [SignedNode; 4]) {
        let first = self.survivor(first);
        let second = self.survivor(second);
        if first.to != second.to {
            let labels = [first.label.inverse()].into_iter().chain(labels).chain([second.label]);
            let label = self.product(None, labels).inverse_if(first.to < second.to);
            let dead = first.to.max(second.to);
            self.merged[dead as usize] = LabelledEntry { to: first.to.min(second.to), label };
            self.dying.push(dead);
        }
    }

    fn survivor(&mut self, coset: u32) -> LabelledEntry {
        let mut chain = Vec::new();
        let mut last = coset;
        loop {
            let parent = self.merged[last as usize].to;
            if self.merged[parent as usize].to == parent {
                break;
            }
            chain.push(last);
            last = parent;
        }
        let mut way = self.merged[last as usize];
        for coset in chain.into_iter().rev() {
            way.label = self.product(None, [self.merged[coset as usize].label, way.label]);
            self.merged[coset as usize] = way;
        }
        way
    }
}
