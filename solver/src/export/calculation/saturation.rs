//! Looks for a proof that is short on paper, which is not the same as having a small area.
//!
//! This is a given-clause saturation on cyclic words. Two words that share a piece give a third, at
//! the cost of one line however often it is used later. So a word is preferred if it is brief to
//! write and has few ancestors. The goal is rewritten too, until it meets a known word.

use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts};
use dehn_format::{Conclusion, Derivation, Presentation, Question};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

/// The most letters in a relator, a goal or a derived word.
const LONGEST_WORD: usize = 48;
const MOST_RELATORS: usize = 40;
/// For each weighting, over all the questions.
const TICKS: u64 = 250_000_000;

/// What a letter, a syllable and an ancestor add to the cost of a word.
#[derive(Clone, Copy)]
struct Weights(usize, usize, usize);

const WEIGHTINGS: [Weights; 3] = [Weights(1, 8, 2), Weights(1, 4, 1), Weights(2, 1, 1)];

/// The word `parent`, turned by `at`, times the inverse of `other`^±1, turned by `other_at`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Overlap {
    parent: usize,
    at: usize,
    other: usize,
    inverse: bool,
    other_at: usize,
}

struct Node {
    /// The word twice over, and its inverse twice over.
    doubled: [Vec<Letter>; 2],
    is_goal: bool,
    overlap: Option<Overlap>,
    /// The derived nodes that it rests on, itself included, in order.
    ancestors: Vec<usize>,
}

struct Saturation {
    weights: Weights,
    nodes: Vec<Node>,
    waiting: BinaryHeap<Reverse<(usize, u64, Overlap)>>,
    /// The least cost of each word, by its hash; 0 once it is a node.
    costs: FxHashMap<u64, usize>,
}

/// Other derivations of these equalities, one for each weighting that finds them all.
pub(in crate::export) fn shorter(
    group: &Presentation,
    questions: &[&Question],
) -> Vec<(Derivation, Vec<Conclusion>)> {
    let attempt = |weights, budget: &mut Budget| {
        let reader = Reader::plain();
        let mut facts = Facts::of(group, &reader)?;
        let mut proved = Vec::new();
        for question in questions {
            let Question::Equal(u, v) = question else { return Err(Stop::Work) };
            let goal = reader.difference(u, v)?;
            proved.push(prove(&mut facts, group.relations.len(), &goal, weights, budget)?);
        }
        let derivation = facts.derivation(&mut proved);
        Ok((derivation, proved.into_iter().map(|fact| Conclusion::Equal(fact.number())).collect()))
    };
    let within = |weights| Budget::unlimited().within(TICKS, |budget| attempt(weights, budget));
    WEIGHTINGS.into_iter().filter_map(|weights| within(weights).ok()?).collect()
}

fn prove(
    facts: &mut Facts,
    relators: usize,
    goal: &Word,
    weights: Weights,
    budget: &mut Budget,
) -> Result<Fact, Stop> {
    let words: Vec<&Word> = Fact::relators(relators).map(|r| facts.word(r)).chain([goal]).collect();
    if relators > MOST_RELATORS || words.iter().any(|word| word.length() > LONGEST_WORD.into()) {
        return Err(Stop::Work);
    }
    let mut search = Saturation {
        weights,
        nodes: vec![],
        waiting: BinaryHeap::new(),
        costs: Default::default(),
    };
    for (i, word) in words.iter().enumerate() {
        search.activate(&word.core().1.spell()?, i == relators, None, budget)?;
    }
    while search.nodes.last().is_some_and(|node| !node.is_goal || !node.word(false, 0).is_empty()) {
        let Reverse((cost, hash, overlap)) = search.waiting.pop().ok_or(Stop::Work)?;
        if search.costs.get(&hash) == Some(&cost) {
            let is_goal = search.nodes[overlap.parent].is_goal;
            let word = search.product(overlap);
            search.activate(letters::core(&word), is_goal, Some(overlap), budget)?;
        }
    }
    search.derive(facts, relators, goal)
}

impl Node {
    fn word(&self, inverse: bool, turn: usize) -> &[Letter] {
        let doubled = &self.doubled[usize::from(inverse)];
        &doubled[turn..turn + doubled.len() / 2]
    }
}

/// The same for all rotations of a word and of its inverse, and seldom for other words.
fn hash(word: &[Letter], is_goal: bool) -> u64 {
    let least = |word: &[Letter]| {
        let doubled: Vec<u32> = word.iter().chain(word).map(|letter| letter.number()).collect();
        FxBuildHasher.hash_one((doubled.windows(word.len().max(1)).min(), is_goal))
    };
    least(word).min(least(&letters::inverse(word)))
}

impl Saturation {
    fn product(&self, overlap: Overlap) -> Vec<Letter> {
        let other = self.nodes[overlap.other].word(overlap.inverse, overlap.other_at);
        let word = self.nodes[overlap.parent].word(false, overlap.at);
        letters::reduce(
            other.iter().rev().map(|letter| letter.inverse()).chain(word.iter().copied()),
        )
    }

    fn ancestors(&self, parent: usize, other: usize) -> Vec<usize> {
        let mut all = [&self.nodes[parent].ancestors[..], &self.nodes[other].ancestors].concat();
        all.sort_unstable();
        all.dedup();
        all
    }

    fn activate(
        &mut self,
        word: &[Letter],
        is_goal: bool,
        overlap: Option<Overlap>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let new = self.nodes.len();
        let ancestors = overlap.map(|o| [self.ancestors(o.parent, o.other), vec![new]].concat());
        let doubled = [word.repeat(2), letters::inverse(word).repeat(2)];
        self.nodes.push(Node {
            doubled,
            is_goal,
            overlap,
            ancestors: ancestors.unwrap_or_default(),
        });
        self.costs.insert(hash(word, is_goal), 0);
        for old in 0..=new {
            match (is_goal, self.nodes[old].is_goal) {
                (_, false) => self.overlap(new, old, budget)?,
                (false, true) => self.overlap(old, new, budget)?,
                (true, true) => {}
            }
        }
        Ok(())
    }

    /// Queues the word of each maximal piece that the two nodes share.
    fn overlap(&mut self, parent: usize, other: usize, budget: &mut Budget) -> Result<(), Stop> {
        let Weights(letter, syllable, ancestor) = self.weights;
        let history = ancestor * self.ancestors(parent, other).len();
        let [m, n] = [parent, other].map(|node| self.nodes[node].word(false, 0).len());
        let is_goal = self.nodes[parent].is_goal;
        budget.spend(100 + 4 * (m * n) as u64)?;
        for (at, other_at) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
            for inverse in [false, true] {
                let x = self.nodes[parent].word(false, at);
                let y = self.nodes[other].word(inverse, other_at);
                let shared = x.iter().zip(y).take_while(|(x, y)| x == y).count();
                let extends_left = shared < m.min(n) && x.last() == y.last();
                // A small piece of two long words gives a longer one, which seldom helps.
                if shared == 0 || extends_left || 4 * shared + 4 < m.min(n) {
                    continue;
                }
                budget.spend(300)?;
                let overlap = Overlap { parent, at, other, inverse, other_at };
                let product = self.product(overlap);
                let word = letters::core(&product);
                if word.len() > LONGEST_WORD || (word.is_empty() && !is_goal) {
                    continue;
                }
                let next = word.iter().cycle().skip(1);
                let syllables = word.iter().zip(next).filter(|(x, y)| x != y).count();
                let cost = letter * word.len() + syllable * syllables + history;
                let cost = if word.is_empty() { 1 } else { cost + 1 };
                let hash = hash(word, is_goal);
                let known = self.costs.entry(hash).or_insert(usize::MAX);
                if cost < *known {
                    *known = cost;
                    self.waiting.push(Reverse((cost, hash, overlap)));
                }
            }
        }
        Ok(())
    }

    /// The words p and q such that the overlap's word is q·other^∓1·q⁻¹ · p·parent·p⁻¹.
    fn conjugators(&self, overlap: Overlap) -> (Word, Word) {
        let stem = Word::from_letters(&self.product(overlap)).core().0;
        let turned = |node: usize, inverse, at| {
            (&Word::from_letters(&self.nodes[node].word(inverse, 0)[..at]) * &stem).inverse()
        };
        let Overlap { parent, at, other, inverse, other_at } = overlap;
        (turned(parent, false, at), turned(other, inverse, other_at))
    }

    /// The fact of the goal, once the last node is the empty goal.
    fn derive(&self, facts: &mut Facts, relators: usize, goal: &Word) -> Result<Fact, Stop> {
        let mut known = vec![Fact::EMPTY; self.nodes.len()];
        for (fact, core) in Fact::relators(relators).zip(&mut known[..relators]) {
            *core = facts.conjugates(&[Consequence::new(
                facts.word(fact).core().0.inverse(),
                fact,
                false,
            )])?;
        }
        let used = self.nodes.last().map_or(&[][..], |last| &last.ancestors);
        let used = used.iter().filter_map(|&node| Some((node, self.nodes[node].overlap?)));
        let (goals, lemmas): (Vec<_>, Vec<_>) =
            used.partition(|(node, _)| self.nodes[*node].is_goal);
        for (node, overlap) in lemmas {
            let (p, q) = self.conjugators(overlap);
            let other = Consequence::new(q, known[overlap.other], !overlap.inverse);
            known[node] =
                facts.conjugates(&[other, Consequence::new(p, known[overlap.parent], false)])?;
        }
        let (mut by, mut factors) = (goal.core().0, Vec::new());
        for (_, overlap) in goals {
            let (p, q) = self.conjugators(overlap);
            by.append_inverse(&p);
            factors.push(Consequence::new(&by * &q, known[overlap.other], overlap.inverse));
        }
        facts.conjugates(&factors)
    }
}
