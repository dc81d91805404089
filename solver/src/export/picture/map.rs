//! A diagram as a plane graph with numbered nodes, ready to be drawn with straight lines.
//!
//! The nodes are the vertices, and bends on the edges that are loops or have parallel edges.

use crate::export::diagram::Diagram;
use rustc_hash::{FxHashMap, FxHashSet};

/// A directed edge.
pub(super) struct Edge {
    pub(super) generator: u32,
    /// Its tail, any bends, and its head.
    pub(super) nodes: Vec<usize>,
}

pub(super) struct Face {
    /// `None` for the outside.
    pub(super) relator: Option<usize>,
    /// The nodes round it. Along the outside they start at the base point and read the word.
    pub(super) nodes: Vec<usize>,
}

pub(super) struct Map {
    /// The nodes from this one on are bends. Vertex 0 is the base point.
    pub(super) vertices: usize,
    pub(super) nodes: usize,
    pub(super) edges: Vec<Edge>,
    /// The outside comes first.
    pub(super) faces: Vec<Face>,
}

impl Map {
    pub(super) fn new(diagram: &Diagram) -> Map {
        let rounds = rounds(diagram);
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
        let mut map = Map { vertices, nodes: vertices, edges: Vec::new(), faces: Vec::new() };
        let mut courses = FxHashMap::default();
        for side in sides().filter(|&side| !diagram.sides[side].letter.is_inverse()) {
            let (from, to) = (tail[&side], tail[&twin(side)]);
            let bends = if from == to { 3 } else { usize::from(parallel[&ends(side)] > 2) };
            let nodes: Vec<usize> =
                [from].into_iter().chain(map.nodes..map.nodes + bends).chain([to]).collect();
            map.nodes += bends;
            courses.insert(side, nodes[..=bends].to_vec());
            courses.insert(twin(side), nodes[1..].iter().rev().copied().collect());
            map.edges
                .push(Edge { generator: diagram.sides[side].letter.generator().number(), nodes });
        }
        for (relator, round) in &rounds {
            let nodes = round.iter().flat_map(|side| &courses[side]).copied().collect();
            map.faces.push(Face { relator: *relator, nodes });
        }
        map
    }
}

impl Face {
    /// Each node with the next.
    pub(super) fn segments(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().copied().zip(self.nodes.iter().copied().cycle().skip(1))
    }
}

/// The sides round the outside, and round each cell that can be reached from it.
fn rounds(diagram: &Diagram) -> Vec<(Option<usize>, Vec<usize>)> {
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
