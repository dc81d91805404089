//! Replays the moves of an enumeration with a reason for each entry, to prove equalities.
//!
//! Write w(c) for the string that defined node c. An entry c·x = d comes with a lemma that rewrites
//! w(c)x to w(d), and a merged node with one that rewrites its string to that of its parent. A lemma
//! only lists what it uses. `lemmas` writes out the few that an answer rests on.

use super::lemmas::{Lemma, Lemmas, Use};
use super::pairs::{EMPTY, Pairs};
use super::table::Move;
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Fact};

const UNKNOWN: u32 = u32::MAX;
const TICKS_PER_STEP: u64 = 20;

/// Where an entry or a merged node leads, and why, unless the two strings are the same.
#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    why: Option<Use>,
}

const NO_EDGE: Edge = Edge { to: UNKNOWN, why: None };

pub(super) struct Replay<'a> {
    pairs: &'a Pairs,
    lemmas: Lemmas<'a>,
    entries: Vec<Edge>,
    /// For each node, the one that it was merged into.
    parents: Vec<Edge>,
    counter: u32,
    /// The steps that are still to be charged.
    steps: u64,
    declared: usize,
}

impl<'a> Replay<'a> {
    pub(super) fn new(pairs: &'a Pairs) -> Self {
        Replay {
            pairs,
            lemmas: Lemmas::new(pairs),
            entries: vec![NO_EDGE; pairs.generators as usize],
            parents: vec![NO_EDGE],
            counter: 0,
            steps: 0,
            declared: 0,
        }
    }

    /// Makes moves until the two strings of each equality lead to one node, or there is none left.
    pub(super) fn run(
        &mut self,
        mut moves: &[Move],
        equalities: &[&[Vec<u32>; 2]],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut waiting = equalities;
        let mut next_look = budget.used();
        let began = budget.used();
        while let Some((&(offset, what), later)) = moves.split_first() {
            if budget.used() >= next_look {
                while let Some(([u, v], rest)) = waiting.split_first().map(|(e, r)| (&**e, r)) {
                    let end = self.follow(u, &mut Vec::new());
                    if end.is_none() || end != self.follow(v, &mut Vec::new()) {
                        break;
                    }
                    self.charge(budget)?;
                    waiting = rest;
                }
                if waiting.is_empty() {
                    break;
                }
                next_look = budget.used() + 4 * TICKS_PER_STEP * self.steps;
                next_look += (budget.used() - began) / 16;
            }
            moves = later;
            self.counter = self.counter.wrapping_add_signed(offset);
            let node = self.find(self.counter).to;
            match what.checked_sub(self.pairs.generators) {
                Some(pair) => self.scan(node, pair, budget)?,
                None => drop(self.define(node, what)),
            }
            self.charge(budget)?;
        }
        Ok(())
    }

    /// The fact of each equality, if all their strings meet and that takes at most so many letters.
    pub(super) fn prove(
        mut self,
        equalities: &[&[Vec<u32>; 2]],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<(Builder, Vec<Fact>), Stop> {
        let mut paths = Vec::new();
        for [u, v] in equalities.iter().copied() {
            let (mut there, mut back) = (Vec::new(), Vec::new());
            let end = self.follow(u, &mut there);
            if end.is_none() || end != self.follow(v, &mut back) {
                return Err(Stop::gave_up("the replay does not join the two sides"));
            }
            self.charge(budget)?;
            // What the two have in common at the end is undone at once.
            while !there.is_empty() && there.last() == back.last() {
                there.pop();
                back.pop();
            }
            there.extend(back.into_iter().rev().map(Use::undone));
            paths.push((&u[..], there));
        }
        let Replay { lemmas, .. } = self;
        budget.holding(lemmas.bytes(), |budget| lemmas.write(&paths, limit, budget))
    }

    fn charge(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = size_of::<Edge>() * (self.entries.len() + self.parents.len());
        let bytes = bytes + self.lemmas.bytes();
        if bytes > self.declared {
            self.declared = bytes + bytes / 4;
            budget.hold(self.declared)?;
        }
        if self.lemmas.is_full() {
            return Err(Stop::Memory);
        }
        budget.spend(TICKS_PER_STEP * (1 + std::mem::take(&mut self.steps)))
    }

    fn place(&self, node: u32, letter: u32) -> usize {
        node as usize * self.pairs.generators as usize + letter as usize
    }

    /// The live node that this one has become. Each node on the way gets a lemma that leads there.
    fn find(&mut self, node: u32) -> Edge {
        let mut way = Vec::new();
        let mut root = node;
        while self.parents[root as usize].to != UNKNOWN {
            let parent = self.parents[root as usize].to;
            if root == node && self.parents[parent as usize].to == UNKNOWN {
                return self.parents[node as usize];
            }
            way.push(std::mem::replace(&mut root, parent));
        }
        let mut edge = Edge { to: root, why: None };
        for from in way.into_iter().rev() {
            self.steps += 1;
            edge = self.edge(from, EMPTY, root, [self.parents[from as usize].why, edge.why]);
            self.parents[from as usize] = edge;
        }
        edge
    }

    /// The edge whose lemma has these uses.
    fn edge(
        &mut self,
        from: u32,
        letter: u32,
        to: u32,
        uses: impl IntoIterator<Item = Option<Use>>,
    ) -> Edge {
        Edge { to, why: self.lemmas.add(Lemma { from, letter, to }, uses.into_iter().flatten()) }
    }

    /// Follows an entry of a live node, if it is known, and adds the reasons.
    fn step(&mut self, node: u32, letter: u32, uses: &mut Vec<Use>) -> Option<u32> {
        self.steps += 1;
        if letter == EMPTY {
            return Some(node);
        }
        let edge = Some(self.entries[self.place(node, letter)]).filter(|e| e.to != UNKNOWN)?;
        let found = self.find(edge.to);
        uses.extend(edge.why.into_iter().chain(found.why));
        Some(found.to)
    }

    fn follow(&mut self, string: &[u32], uses: &mut Vec<Use>) -> Option<u32> {
        string.iter().try_fold(0, |node, letter| self.step(node, *letter, uses))
    }

    fn define(&mut self, node: u32, letter: u32) -> u32 {
        let new = self.parents.len() as u32;
        self.steps += u64::from(self.pairs.generators / 8);
        self.parents.push(NO_EDGE);
        self.entries.resize(self.place(new + 1, 0), NO_EDGE);
        self.lemmas.define(node, letter);
        let place = self.place(node, letter);
        self.entries[place] = Edge { to: new, why: None };
        new
    }

    fn scan(&mut self, start: u32, pair: u32, budget: &mut Budget) -> Result<(), Stop> {
        let pairs = self.pairs;
        let [u, v] = pairs.all[pair as usize].sides.each_ref().map(|side| {
            let (&last, rest) = side.split_last().unwrap_or((&EMPTY, &[]));
            let mut uses = Vec::new();
            let node = rest.iter().fold(start, |node, &letter| {
                self.step(node, letter, &mut uses).unwrap_or_else(|| self.define(node, letter))
            });
            (node, last, uses)
        });
        let ((a, x, to_a), (b, y, to_b)) = (u, v);
        // These rewrite w(a)x to w(b)y.
        let mut across: Vec<Use> = to_a.into_iter().rev().map(Use::undone).collect();
        across.push(self.lemmas.pair_after(start, pair));
        across.extend(to_b);
        let (mut from_a, mut from_b) = (Vec::new(), Vec::new());
        let mut left = self.step(a, x, &mut from_a);
        let mut right = self.step(b, y, &mut from_b);
        if left.is_none() && right.is_none() {
            left = Some(self.define(a, x));
            right = self.step(b, y, &mut from_b);
        }
        let undone = |uses: Vec<Use>| uses.into_iter().rev().map(Use::undone);
        match (left, right) {
            (Some(left), Some(right)) if left != right => {
                let uses = undone(from_a).chain(across).chain(from_b);
                let edge = self.edge(left, EMPTY, right, uses.map(Some));
                return self.merge(left, edge, budget);
            }
            (Some(left), None) => self.set(b, y, left, undone(across).chain(from_a).map(Some)),
            (None, Some(right)) => {
                self.set(a, x, right, across.into_iter().chain(from_b).map(Some))
            }
            _ => {}
        }
        Ok(())
    }

    fn set(
        &mut self,
        from: u32,
        letter: u32,
        to: u32,
        uses: impl IntoIterator<Item = Option<Use>>,
    ) {
        let place = self.place(from, letter);
        self.entries[place] = self.edge(from, letter, to, uses);
    }

    /// Merges a node with the one that the edge leads to.
    fn merge(&mut self, node: u32, edge: Edge, budget: &mut Budget) -> Result<(), Stop> {
        let undone = |why: Option<Use>| why.map(Use::undone);
        // A queue keeps the chains of lemmas shorter than a stack does.
        let mut coincidences = std::collections::VecDeque::from([(node, edge)]);
        while let Some((node, edge)) = coincidences.pop_front() {
            self.charge(budget)?;
            let (first, second) = (self.find(node), self.find(edge.to));
            if first.to == second.to {
                continue;
            }
            let why = [undone(first.why), edge.why, second.why];
            let forth = self.edge(first.to, EMPTY, second.to, why);
            let (lost, link) = match first.to > second.to {
                true => (first.to, forth),
                false => (second.to, Edge { to: first.to, why: undone(forth.why) }),
            };
            self.parents[lost as usize] = link;
            for letter in 0..self.pairs.generators {
                self.steps += 1;
                let moved = self.entries[self.place(lost, letter)];
                let kept = self.entries[self.place(link.to, letter)];
                if moved.to != UNKNOWN && kept.to == UNKNOWN {
                    self.set(link.to, letter, moved.to, [undone(link.why), moved.why]);
                } else if moved.to != UNKNOWN && moved.to != kept.to {
                    let why = [undone(kept.why), undone(link.why), moved.why];
                    coincidences.push_back((kept.to, self.edge(kept.to, EMPTY, moved.to, why)));
                }
            }
        }
        Ok(())
    }
}
