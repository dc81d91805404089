//! Forged Cayley graphs. The moves are honest, but may stop early, or neglect a relation.

use super::strings::{monoid, string};
use super::{Forgery, equal, rarely};
use crate::plain::Letters;
use dehn_format::v2::{Argument, CayleyGraph, Derivation, Op, Question, Structure};
use fastrand::Rng;

const MOST_NODES: usize = 40;

/// A table that makes the moves of `docs/format.md`, and writes them down.
struct Table {
    generators: usize,
    rows: Vec<Vec<Option<usize>>>,
    parents: Vec<usize>,
    counter: usize,
    moves: Vec<(i32, u32)>,
}

pub(super) fn cayley_graph(rng: &mut Rng) -> Forgery {
    let used = rng.usize(1..=2);
    // A checker may choose its form of E8 by the number of generators. The others are 1.
    let generators = used + 2 * rng.usize(..2);
    let trivial = (used..generators).map(|generator| (vec![2 * generator], Vec::new()));
    let relations = [trivial.collect(), relations(rng, used)].concat();
    let mut table = Table {
        generators,
        rows: vec![vec![None; generators]],
        parents: vec![0],
        counter: 0,
        moves: Vec::new(),
    };
    // The last relation is scanned at no node, at node 0 alone, or at all of them.
    let reach = [0, 1, MOST_NODES][rng.usize(..3)];
    table.sweep(&relations, reach, if rarely(rng) { rng.usize(..4) } else { MOST_NODES });
    if rarely(rng) {
        // E6 forbids this. A checker that did it would count the nodes that are cut off.
        *table.entry(0, 0) = None;
        table.define(0, 0);
        table.sweep(&relations, MOST_NODES, MOST_NODES);
    }
    let question = match rng.bool() {
        true => Question::Order,
        false => equal(&string(rng, used, 4), &string(rng, used, 3)),
    };
    let mut structure = monoid(rng, generators, &relations);
    if let Structure::Monoid(presentation) = &mut structure
        && rng.bool()
    {
        // It may also go by the relations' length as they are written.
        let spelt = |word: &Letters| {
            let product = (word.len() != 1).then_some(Op::Product(word.len() as u32));
            word.iter().map(|letter| Op::Letter(*letter as u32 / 2)).chain(product).collect()
        };
        let sides = |(u, v): &(Letters, Letters)| (spelt(u), (!v.is_empty()).then(|| spelt(v)));
        presentation.relations = relations.iter().map(sides).collect();
    }
    let pairs = (1..=relations.len() as u32).collect();
    let graph = CayleyGraph::new(Derivation::default(), pairs, table.moves);
    (structure, question, Argument::CayleyGraph(graph))
}

/// Those of a monoid that is usually finite, and then one more.
fn relations(rng: &mut Rng, generators: usize) -> Vec<(Letters, Letters)> {
    let mut relations = Vec::new();
    for letter in (0..generators).map(|generator| 2 * generator) {
        let n = rng.usize(1..=5 - generators);
        relations.push((vec![letter; n], vec![letter; rng.usize(..n)]));
    }
    if generators == 2 && !rarely(rng) {
        let right = if rng.bool() { vec![0, 2] } else { string(rng, 2, 2) };
        relations.push((vec![2, 0], right));
    }
    relations.push((string(rng, generators, 3), string(rng, generators, 2)));
    relations
}

impl Table {
    /// Visits the nodes before `end`. From `reach` on it neglects the last relation.
    fn sweep(&mut self, relations: &[(Letters, Letters)], reach: usize, end: usize) {
        for node in 0..end {
            if node == self.rows.len() || self.rows.len() > MOST_NODES {
                return;
            }
            let scanned = relations.len() - usize::from(node >= reach);
            for (number, pair) in relations[..scanned].iter().enumerate() {
                self.scan(node, number, pair);
            }
            (0..self.generators).for_each(|generator| self.define(node, generator));
        }
    }

    fn define(&mut self, node: usize, generator: usize) {
        if self.entry(node, generator).is_none() {
            self.note(node, generator);
            self.follow(node, &[2 * generator]);
        }
    }

    fn note(&mut self, node: usize, what: usize) {
        self.moves.push((node as i32 - self.counter as i32, what as u32));
        self.counter = node;
    }

    fn find(&self, node: usize) -> usize {
        if self.parents[node] == node { node } else { self.find(self.parents[node]) }
    }

    fn entry(&mut self, node: usize, generator: usize) -> &mut Option<usize> {
        let root = self.find(node);
        &mut self.rows[root][generator]
    }

    /// Defines each entry on the way that is not known.
    fn follow(&mut self, from: usize, word: &[usize]) -> usize {
        word.iter().fold(from, |node, letter| {
            let fresh = self.rows.len();
            let next = *self.entry(node, letter / 2).get_or_insert(fresh);
            if next == fresh {
                self.rows.push(vec![None; self.generators]);
                self.parents.push(fresh);
            }
            next
        })
    }

    fn scan(&mut self, node: usize, number: usize, (u, v): &(Letters, Letters)) {
        self.note(node, self.generators + number);
        let [mut first, mut second] = [u, v].map(|side| {
            let (front, last) = side.split_at(side.len().saturating_sub(1));
            (self.follow(node, front), last)
        });
        let mut is_known = |(before, last): (usize, &[usize])| {
            last.iter().all(|letter| self.entry(before, letter / 2).is_some())
        };
        if !is_known(first) && is_known(second) {
            (first, second) = (second, first);
        }
        let end = self.follow(first.0, first.1);
        let other = match second {
            (before, [letter]) => *self.entry(before, letter / 2).get_or_insert(end),
            (before, _) => before,
        };
        self.merge(end, other);
    }

    fn merge(&mut self, first: usize, second: usize) {
        let [first, second] = [first, second].map(|node| self.find(node));
        let (kept, lost) = (first.min(second), first.max(second));
        self.parents[lost] = kept;
        for generator in (0..self.generators).filter(|_| kept != lost) {
            if let Some(target) = self.rows[lost][generator] {
                let own = *self.entry(kept, generator).get_or_insert(target);
                self.merge(own, target);
            }
        }
    }
}
