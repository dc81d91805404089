//! A diagram as a plane graph with numbered nodes, ready to be drawn with straight lines.
//!
//! The nodes are the vertices, and bends on the edges that are loops or have parallel edges.

use crate::algebra::Generator;
use crate::export::diagram::KampenDiagram;
use rustc_hash::{FxHashMap, FxHashSet};

/// A directed edge.
pub(super) struct PlaneEdge {
    pub(super) generator: Generator,
    /// Its tail, any bends, and its head.
    pub(super) nodes: Vec<usize>,
}

pub(super) struct PlaneFace {
    /// `None` for the outside.
    pub(super) relator: Option<usize>,
    /// The nodes round it. Along the outside they start at the base point and read the word.
    pub(super) nodes: Vec<usize>,
}

pub(super) struct PlaneMap {
    /// The nodes from this one on are bends. Vertex 0 is the base point.
    pub(super) vertices: usize,
    pub(super) nodes: usize,
    pub(super) edges: Vec<PlaneEdge>,
    /// The outside comes first.
    pub(super) faces: Vec<PlaneFace>,
}

impl PlaneMap {
    /// The map, unless it has more than that many edges.
    pub(super) fn new(diagram: &KampenDiagram, max_edges: usize) -> Option<PlaneMap> {
        let rounds = rounds(diagram);
        if rounds.iter().map(|(_, round)| round.len()).sum::<usize>() > 2 * max_edges {
            return None;
        }
        let twin = |side: usize| diagram.sides[side].twin;
        let sides = || rounds.iter().flat_map(|(_, round)| round).copied();
        let next: FxHashMap<usize, usize> = (rounds.iter())
            .flat_map(|(_, round)| round.iter().copied().zip(round.iter().copied().cycle().skip(1)))
            .collect();
        let mut tail = FxHashMap::default();
        let mut vertices = 0;
        for mut side in sides() {
            vertices += usize::from(!tail.contains_key(&side));
            while !tail.contains_key(&side) {
                tail.insert(side, vertices - 1);
                side = next[&twin(side)];
            }
        }
        let ends = |side| (tail[&side].min(tail[&twin(side)]), tail[&side].max(tail[&twin(side)]));
        let mut parallel: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        sides().for_each(|side| *parallel.entry(ends(side)).or_default() += 1);

        let vertices = vertices.max(1);
        let mut map = PlaneMap { vertices, nodes: vertices, edges: Vec::new(), faces: Vec::new() };
        let mut routes = FxHashMap::default();
        for side in sides().filter(|&side| !diagram.sides[side].letter.is_inverse()) {
            let from = tail[&side];
            let to = tail[&twin(side)];
            let bends = if from == to { 3 } else { usize::from(parallel[&ends(side)] > 2) };
            let nodes: Vec<usize> =
                [from].into_iter().chain(map.nodes..map.nodes + bends).chain([to]).collect();
            map.nodes += bends;
            routes.insert(side, nodes[..=bends].to_vec());
            routes.insert(twin(side), nodes[1..].iter().rev().copied().collect());
            map.edges.push(PlaneEdge { generator: diagram.sides[side].letter.generator(), nodes });
        }
        for (relator, round) in &rounds {
            let nodes = round.iter().flat_map(|side| &routes[side]).copied().collect();
            map.faces.push(PlaneFace { relator: *relator, nodes });
        }
        Some(map)
    }
}

impl PlaneFace {
    /// Each node with the next.
    pub(super) fn segments(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().copied().zip(self.nodes.iter().copied().cycle().skip(1))
    }
}

/// The sides round the outside, and round each cell that can be reached from it.
fn rounds(diagram: &KampenDiagram) -> Vec<(Option<usize>, Vec<usize>)> {
    let mut rounds = vec![(None, diagram.boundary.clone())];
    let mut seen: FxHashSet<usize> = diagram.boundary.iter().copied().collect();
    let mut done = 0;
    while let Some((_, round)) = rounds.get(done).cloned() {
        for side in round {
            let twin = diagram.sides[side].twin;
            if !seen.contains(&twin)
                && let Some((mut round, relator)) = diagram.detour(side)
            {
                round.push(twin);
                seen.extend(&round);
                rounds.push((Some(relator), round));
            }
        }
        done += 1;
    }
    rounds
}
