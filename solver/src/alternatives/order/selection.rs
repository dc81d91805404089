//! Chooses the lemmas with which some relators take the fewest lines to prove.
//!
//! For a given set of lemmas, Dijkstra's algorithm on the triangles finds a short chain for each:
//! a lemma is paid for when it is reached, and from then on costs one line. The set itself is
//! improved one lemma at a time.

use super::triangles::{Node, Triangle, Triangles};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// The cost of a line. Each letter of a relator on the way costs 1, so that short words win ties.
pub(super) const LINE: u32 = 32;
/// What a lemma takes beyond its steps: a gap, its statement and its first word.
pub(super) const LEMMA_LINES: u32 = 3;
/// The words of a longer chain tend to grow, so it costs more than its lines.
const EASY_LINES: u32 = 7;
/// How many of the first relators that were glued are tried as lemmas, whether used or not.
const HOPEFULS: usize = 30;
const UNREACHED: u32 = u32::MAX;
const TICKS_PER_EDGE: u64 = 5;
const TICKS_PER_VISIT: u64 = 60;

pub(super) struct PlannedLemma {
    pub(super) node: Node,
    /// How each relator on the way is made. One that is not here is a relation or an earlier lemma.
    pub(super) splits: BTreeMap<Node, Triangle>,
    cost: u32,
}

pub(super) struct Plan {
    pub(super) lemmas: Vec<PlannedLemma>,
    pub(super) cost: u32,
}

pub(super) struct Planner<'a> {
    triangles: &'a Triangles<'a>,
    given: &'a [Node],
    /// For each node, the other corners and the place of its triangles, but for dead ends.
    edges: Vec<Vec<(Node, Node, u32)>>,
}

impl PlannedLemma {
    /// The relators that those on the way are made of, each as often as it is used.
    fn parts(&self) -> impl Iterator<Item = Node> {
        self.splits.iter().flat_map(|(node, triangle)| others(*triangle, *node))
    }
}

/// The other two corners, in the triangle's cyclic order.
pub(super) fn others(triangle: Triangle, corner: Node) -> [Node; 2] {
    let place = triangle.iter().position(|node| *node == corner).unwrap_or(0);
    [1, 2].map(|step| triangle[(place + step) % 3])
}

impl Plan {
    fn chosen(&self) -> BTreeSet<Node> {
        self.lemmas.iter().map(|lemma| lemma.node).collect()
    }
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        triangles: &'a Triangles,
        given: &'a [Node],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.spend(TICKS_PER_VISIT * triangles.all.len() as u64)?;
        let mut degrees = vec![0u32; triangles.words.len()];
        let glued = triangles.glued.iter().chain(&triangles.glued);
        triangles.all.iter().flatten().chain(glued).for_each(|node| degrees[*node] += 1);
        let mut edges = vec![Vec::new(); degrees.len()];
        for (&[a, b, c], place) in triangles.all.iter().zip(0..) {
            if degrees[c] > 1 {
                for [x, y, z] in [[a, b, c], [b, c, a], [c, a, b]] {
                    edges[x].push((y, z, place));
                }
            }
        }
        Ok(Planner { triangles, given, edges })
    }

    /// A first plan, in which each relator that a chain would repeat is a lemma.
    pub(super) fn draft(&self, goals: &[Node], budget: &mut Budget) -> Result<Option<Plan>, Stop> {
        let mut chosen = BTreeSet::new();
        let mut best: Option<Plan> = None;
        while let Some(plan) = self.plan(goals, &chosen, UNREACHED, budget)?
            && best.as_ref().is_none_or(|best| plan.cost < best.cost)
        {
            chosen = plan.chosen();
            chosen.extend(plan.lemmas.iter().flat_map(PlannedLemma::parts).duplicates());
            best = Some(plan);
        }
        Ok(best)
    }

    /// Adds or drops one lemma at a time, while that helps.
    pub(super) fn improve(
        &self,
        goals: &[Node],
        best: &mut Plan,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut tried = BTreeSet::new();
        loop {
            let before = best.cost;
            let used = best.lemmas.iter().flat_map(|lemma| lemma.splits.keys());
            let hopefuls = self.triangles.glued.iter().filter(|node| !goals.contains(node));
            let candidates = used.chain(hopefuls.take(HOPEFULS)).copied().unique().collect_vec();
            for node in candidates {
                let mut chosen = best.chosen();
                let is_fixed = goals.contains(&node) || self.given.contains(&node);
                if !chosen.remove(&node) {
                    chosen.insert(node);
                }
                if !is_fixed && tried.insert(chosen.clone()) {
                    // Without a lemma, a chain may have to take in that lemma's chain.
                    let longest = best.lemmas.iter().map(|lemma| lemma.cost).max().unwrap_or(0);
                    let plan = self.plan(goals, &chosen, longest.saturating_mul(2), budget)?;
                    if let Some(plan) = plan.filter(|plan| plan.cost < best.cost) {
                        *best = plan;
                    }
                }
            }
            if best.cost == before {
                return Ok(());
            }
        }
    }

    /// Proves the goals by chains of less than that cost, with those of these lemmas that help.
    fn plan(
        &self,
        goals: &[Node],
        chosen: &BTreeSet<Node>,
        limit: u32,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stop> {
        let Triangles { words, all, .. } = self.triangles;
        budget.spend(words.len() as u64)?;
        let mut costs = vec![limit; words.len()];
        let mut ways: Vec<Option<u32>> = vec![None; words.len()];
        self.given.iter().for_each(|node| costs[*node] = LINE);
        let mut waiting = BinaryHeap::from_iter(self.given.iter().map(|n| Reverse((LINE, *n))));
        let mut open = goals.iter().filter(|goal| !self.given.contains(goal)).unique().count();
        let mut lemmas = Vec::new();
        while open > 0 {
            let Some(Reverse((cost, node))) = waiting.pop() else { return Ok(None) };
            budget.spend(TICKS_PER_VISIT)?;
            if cost > costs[node] {
                continue;
            }
            let is_goal = goals.contains(&node);
            if ways[node].is_some() && (is_goal || chosen.contains(&node)) {
                let mut splits = BTreeMap::new();
                let mut unseen = vec![node];
                while let Some(part) = unseen.pop() {
                    if let Some(triangle) = ways[part].map(|place| all[place as usize])
                        && splits.insert(part, triangle).is_none()
                    {
                        unseen.extend(others(triangle, part));
                    }
                }
                lemmas.push(PlannedLemma { node, splits, cost });
                open -= usize::from(is_goal);
                costs[node] = LINE;
                ways[node] = None;
            }
            let cost = costs[node];
            budget.spend(TICKS_PER_EDGE * self.edges[node].len() as u64)?;
            for &(y, z, place) in &self.edges[node] {
                let (known, new) = if costs[y] < costs[z] { (y, z) } else { (z, y) };
                let sum = cost.saturating_add(costs[known]);
                if sum < costs[new] && sum.saturating_add(words[new].len() as u32) < costs[new] {
                    costs[new] = sum + words[new].len() as u32;
                    ways[new] = Some(place);
                    waiting.push(Reverse((costs[new], new)));
                }
            }
        }
        Ok(Some(without_unused(lemmas, goals)))
    }
}

fn without_unused(mut lemmas: Vec<PlannedLemma>, goals: &[Node]) -> Plan {
    let mut needed = BTreeSet::from_iter(goals.iter().copied());
    for lemma in lemmas.iter().rev() {
        if needed.contains(&lemma.node) {
            needed.extend(lemma.parts().filter(|part| !lemma.splits.contains_key(part)));
        }
    }
    lemmas.retain(|lemma| needed.contains(&lemma.node));
    let costs = lemmas.iter().map(|PlannedLemma { cost, .. }| {
        let excess = cost.saturating_sub(EASY_LINES * LINE);
        cost.saturating_add(excess).saturating_add(LEMMA_LINES * LINE)
    });
    Plan { cost: costs.fold(0, u32::saturating_add), lemmas }
}
