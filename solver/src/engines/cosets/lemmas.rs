//! Turns the nodes of a replay into a derivation, with a lemma for each node that is needed.

use super::loops::{Cyclic, Loops};
use super::replay::{LoopConjugate, Replay, SignedNode};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Fact, Triple};
use dehn_format::v2::{Conclusion, Int};
use rustc_hash::{FxHashMap, FxHashSet};

const TICKS_PER_FACTOR: u64 = 150;
/// What a factor takes up in a certificate that is being built and checked.
const BYTES_PER_FACTOR: usize = 300;

pub(super) struct NodeLemmas<'a> {
    replay: &'a Replay,
    loops: &'a Loops,
    /// How many generators the subgroup has.
    rank: usize,
    pub(super) builder: Builder,
    /// Bytes that the search holds, these lemmas included.
    bytes: usize,
    /// For a cyclic subgroup: the fact F and the k for which a node's inverse is hᵏ·F.
    proved: FxHashMap<usize, (Fact, i64)>,
}

impl<'a> NodeLemmas<'a> {
    pub(super) fn new(replay: &'a Replay, rank: usize, bytes: usize) -> Self {
        let loops = &*replay.loops;
        let builder = loops.builder.clone();
        NodeLemmas { replay, loops, rank, builder, bytes, proved: FxHashMap::default() }
    }

    /// Shows that the label's word is in the subgroup. Each node is a link.
    pub(super) fn member(
        &mut self,
        label: SignedNode,
        budget: &mut Budget,
    ) -> Result<Conclusion, Stop> {
        let needed = self.needed(label, budget)?;
        let rank = self.rank;
        let member = |label: &SignedNode| {
            let node = label.node();
            let number =
                if node <= rank { node - 1 } else { rank + needed.partition_point(|n| *n < node) };
            (number as u32, Int(if label.is_inverse() { -1 } else { 1 }.into()))
        };
        let mut links = Vec::new();
        for node in &needed {
            let (cell, factors) = self.replay.node(*node);
            let fact = cell.map_or(Fact::EMPTY, |cell| {
                self.builder.triples(&[self.conjugate(Vec::new(), cell, false)])
            });
            links.push((fact.number(), factors.iter().map(member).collect()));
        }
        let last = [label].iter().filter(|label| !label.is_one()).map(member).collect();
        links.push((Fact::EMPTY.number(), last));
        Ok(Conclusion::Member(links))
    }

    /// Shows that the label's word is 1, unless it comes out as a proper power of h.
    pub(super) fn trivial(
        &mut self,
        label: SignedNode,
        subgroup: &Cyclic,
        budget: &mut Budget,
    ) -> Result<Option<Conclusion>, Stop> {
        self.proved.extend([(0, (Fact::EMPTY, 0)), (1, (Fact::EMPTY, -1))]);
        for node in self.needed(label, budget)? {
            let (cell, factors) = self.replay.node(node);
            let lemma = self.lemma(cell, factors, subgroup);
            self.proved.insert(node, lemma);
        }
        let (fact, power) = self.lemma(None, &[label.inverse()], subgroup);
        Ok((power == 0).then_some(Conclusion::Equal(fact.number())))
    }

    /// The nodes on which the label rests and which have no lemma yet, in order.
    fn needed(&mut self, label: SignedNode, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![label];
        while let Some(label) = pending.pop() {
            let node = label.node();
            if node > self.rank && !self.proved.contains_key(&node) && seen.insert(node) {
                let (cell, factors) = self.replay.node(node);
                let size = factors.len() + cell.map_or(0, |c| self.replay.conjugator(c).len());
                budget.spend(TICKS_PER_FACTOR * (1 + size as u64))?;
                self.bytes += BYTES_PER_FACTOR * factors.len() + size_of::<(u32, Int)>() * size;
                pending.extend(factors);
            }
        }
        budget.hold(self.bytes)?;
        let mut needed: Vec<usize> = seen.into_iter().collect();
        needed.sort_unstable();
        Ok(needed)
    }

    /// Writes the inverse of a product as hᵏ·F. The inverse has the relator last, where its long
    /// conjugator is spelt only once.
    fn lemma(
        &mut self,
        cell: Option<LoopConjugate>,
        factors: &[SignedNode],
        subgroup: &Cyclic,
    ) -> (Fact, i64) {
        let parts = factors.iter().rev().map(|l| (self.proved[&l.node()], l.is_inverse()));
        let total: i64 = parts.clone().map(|((_, k), inverse)| if inverse { -k } else { k }).sum();
        let order = subgroup.exponent as i64;
        let wraps = (total + order / 2).div_euclid(order);
        let power = |k: i64| {
            let h = &subgroup.generator;
            if k < 0 { letters::inverse(h) } else { h.clone() }.repeat(k.unsigned_abs() as usize)
        };

        let mut triples = Vec::new();
        if wraps != 0 && !subgroup.power.is_empty() {
            triples.push(Triple { count: wraps.into(), ..once(&[], subgroup.power, false) });
        }
        let mut pending = -total;
        for ((fact, k), inverse) in parts {
            pending += if inverse { 0 } else { k };
            if !fact.is_empty() {
                triples.push(once(&power(std::mem::take(&mut pending)), fact, inverse));
            }
            pending -= if inverse { k } else { 0 };
        }
        triples.extend(cell.map(|cell| self.conjugate(power(pending), cell, true)));
        (self.builder.triples(&triples), total - wraps * order)
    }

    /// The triple that conjugates the cell by a further word.
    fn conjugate(&self, by: Vec<Letter>, cell: LoopConjugate, inverse: bool) -> Triple {
        let word = letters::reduce(by.into_iter().chain(self.replay.conjugator(cell)));
        once(&word, self.loops.facts[cell.relator as usize], inverse)
    }
}

fn once(word: &[Letter], fact: Fact, inverse: bool) -> Triple {
    Triple::once(Word::from_letters(word), fact, inverse)
}
