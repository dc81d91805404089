//! Looks for a proof that is short on paper, which is not the same as having a small area.
//!
//! This is a given-clause saturation on cyclic words. Two words that share a piece give a third, at
//! the cost of one line however often it is used later. So a word is preferred if it is brief to
//! write and has few ancestors. The goal is rewritten too, until it meets a known word.

use crate::algebra::rotations::least_rotation;
use crate::algebra::{Letter, Meter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts};
use dehn_format::v2::{Argument, Conclusion, Presentation, Question};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

/// The most letters in a relator, a goal or a derived word.
const MAX_LETTERS: usize = 48;
const MAX_RELATORS: usize = 40;
/// For each weighting, over all the questions.
const MAX_TICKS: u64 = 250_000_000;

/// A word that waits, in the queue and in the table of costs, with their spare room.
const BYTES_PER_WORD: usize = 160;

/// What each of these adds to the cost of a word.
#[derive(Clone, Copy)]
struct ClauseWeights {
    letter: usize,
    syllable: usize,
    ancestor: usize,
}

/// From few syllables, which read well, to few letters, which a proof is likelier to need.
const WEIGHTINGS: [ClauseWeights; 3] = [
    ClauseWeights { letter: 1, syllable: 8, ancestor: 2 },
    ClauseWeights { letter: 1, syllable: 4, ancestor: 1 },
    ClauseWeights { letter: 2, syllable: 1, ancestor: 1 },
];

/// The word `parent`, turned by `at`, times the inverse of `other`^±1, turned by `other_at`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SharedPiece {
    parent: usize,
    at: usize,
    other: usize,
    inverse: bool,
    other_at: usize,
}

struct CyclicClause {
    /// The word twice over, and its inverse twice over.
    doubled: [Vec<Letter>; 2],
    is_goal: bool,
    overlap: Option<SharedPiece>,
    /// The derived nodes that it rests on, itself included, in order.
    ancestors: Vec<usize>,
}

struct CyclicSaturation {
    weights: ClauseWeights,
    nodes: Vec<CyclicClause>,
    waiting: BinaryHeap<Reverse<(usize, u64, SharedPiece)>>,
    /// The least cost of each word, by its hash; 0 once it is a node.
    costs: FxHashMap<u64, usize>,
}

/// Derivations of these equalities, one for each weighting that finds them all.
///
/// However the budget ends, those that have been found stand.
pub(crate) fn brief_proofs(
    group: &Presentation,
    questions: &[&Question],
    budget: &mut Budget,
) -> Vec<Argument> {
    let attempt = |weights, budget: &mut Budget| {
        let reader = Reader::plain();
        let relators = reader.relators_metered(group, &mut Meter::new(budget))?;
        let mut facts = Facts::new(group.generators.len() as u32, relators, &[]);
        let mut proved = Vec::new();
        for question in questions {
            let Question::Equal(u, v) = question else { return Err(unsuited()) };
            let meter = &mut Meter::new(budget);
            let goal = reader.read_metered(u, meter)?.over(&reader.read_metered(v, meter)?);
            proved.push(prove(&mut facts, group.relations.len(), &goal, weights, budget)?);
        }
        let derivation = facts.derivation(&mut proved);
        let conclusions = proved.into_iter().map(|fact| Conclusion::Equal(fact.number()));
        Ok(Argument::Facts(derivation, conclusions.collect()))
    };
    if group.relations.len() > MAX_RELATORS {
        return Vec::new();
    }
    let within = |weights| budget.within(MAX_TICKS, |budget| attempt(weights, budget)).ok()?;
    WEIGHTINGS.into_iter().filter_map(within).collect()
}

fn unsuited() -> Stop {
    Stop::gave_up("the search is for equalities between short words")
}

fn prove(
    facts: &mut Facts,
    relators: usize,
    goal: &Word,
    weights: ClauseWeights,
    budget: &mut Budget,
) -> Result<Fact, Stop> {
    let words: Vec<&Word> = Fact::relators(relators).map(|r| facts.word(r)).chain([goal]).collect();
    if words.iter().any(|word| word.length() > MAX_LETTERS.into()) {
        return Err(unsuited());
    }
    let mut search = CyclicSaturation {
        weights,
        nodes: vec![],
        waiting: BinaryHeap::new(),
        costs: Default::default(),
    };
    for (i, word) in words.iter().enumerate() {
        search.activate(&word.core().1.spell()?, i == relators, None, budget)?;
    }
    while search.nodes.last().is_some_and(|node| !node.is_goal || !node.word(false, 0).is_empty()) {
        let exhausted = || Stop::gave_up("no short word is left to try");
        let Reverse((cost, hash, overlap)) = search.waiting.pop().ok_or_else(exhausted)?;
        if search.costs.get(&hash) == Some(&cost) {
            let is_goal = search.nodes[overlap.parent].is_goal;
            let word = search.product(overlap);
            search.activate(letters::core(&word), is_goal, Some(overlap), budget)?;
        }
    }
    search.derive(facts, relators, goal)
}

impl CyclicClause {
    fn word(&self, inverse: bool, turn: usize) -> &[Letter] {
        let doubled = &self.doubled[usize::from(inverse)];
        &doubled[turn..turn + doubled.len() / 2]
    }
}

/// The same for all rotations of a word and of its inverse, and seldom for other words.
fn hash(word: &[Letter], is_goal: bool) -> u64 {
    let least = |word: &[Letter]| {
        let mut turned: Vec<u32> = word.iter().map(|letter| letter.number()).collect();
        turned.rotate_left(least_rotation(word));
        FxBuildHasher.hash_one(((!word.is_empty()).then_some(turned), is_goal))
    };
    least(word).min(least(&letters::inverse(word)))
}

impl CyclicSaturation {
    fn product(&self, overlap: SharedPiece) -> Vec<Letter> {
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
        overlap: Option<SharedPiece>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let new = self.nodes.len();
        let ancestors = overlap.map(|o| [self.ancestors(o.parent, o.other), vec![new]].concat());
        let doubled = [word.repeat(2), letters::inverse(word).repeat(2)];
        self.nodes.push(CyclicClause {
            doubled,
            is_goal,
            overlap,
            ancestors: ancestors.unwrap_or_default(),
        });
        self.costs.insert(hash(word, is_goal), 0);
        for old in 0..=new {
            budget.hold(BYTES_PER_WORD * self.waiting.len().max(self.costs.len()))?;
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
        let ClauseWeights { letter, syllable, ancestor } = self.weights;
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
                let overlap = SharedPiece { parent, at, other, inverse, other_at };
                let product = self.product(overlap);
                let word = letters::core(&product);
                if word.len() > MAX_LETTERS || (word.is_empty() && !is_goal) {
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
    fn conjugators(&self, overlap: SharedPiece) -> (Word, Word) {
        let stem = Word::from_letters(&self.product(overlap)).core().0;
        let turned = |node: usize, inverse, at| {
            (&Word::from_letters(&self.nodes[node].word(inverse, 0)[..at]) * &stem).inverse()
        };
        let SharedPiece { parent, at, other, inverse, other_at } = overlap;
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
        let mut by = goal.core().0;
        let mut factors = Vec::new();
        for (_, overlap) in goals {
            let (p, q) = self.conjugators(overlap);
            by.append_inverse(&p);
            factors.push(Consequence::new(&by * &q, known[overlap.other], overlap.inverse));
        }
        facts.conjugates(&factors)
    }
}
