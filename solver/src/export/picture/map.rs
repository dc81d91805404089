//! A diagram as a plane graph with numbered nodes, ready to be drawn with straight segments.
//!
//! The nodes are the vertices, and *bends* on the edges that are curved. Loops and parallel edges
//! have to be. A long power of a generator is one edge, if nothing branches off it.

use crate::algebra::Generator;
use crate::export::diagram::KampenDiagram;
use itertools::Itertools;

/// A shorter power is drawn letter by letter.
const MIN_POWER: usize = 6;
/// The layout adds more as it goes.
const LOOP_BENDS: usize = 3;
const ARC_BENDS: usize = 1;

/// A directed edge.
#[derive(Clone)]
pub(super) struct PlaneEdge {
    pub(super) generator: Generator,
    pub(super) exponent: usize,
    /// Its tail, any bends, and its head.
    pub(super) nodes: Vec<usize>,
}

/// An edge, as a face meets it.
#[derive(Clone, Copy)]
pub(super) struct Dart {
    pub(super) edge: usize,
    pub(super) is_forward: bool,
}

/// It lies to the left of its darts, so they go clockwise round the outside only.
#[derive(Clone)]
pub(super) struct PlaneFace {
    /// `None` for the outside.
    pub(super) relator: Option<usize>,
    /// Along the outside they start at the base point and read the word.
    pub(super) darts: Vec<Dart>,
}

#[derive(Clone)]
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
        let mut map = PlaneMap { vertices: 1, nodes: 1, edges: Vec::new(), faces: Vec::new() };
        let mut darts = vec![None; diagram.sides.len()];
        for run in runs(diagram, &rounds) {
            for path in run.chunks(if run.len() < MIN_POWER { 1 } else { run.len() }) {
                let edge = map.edges.len();
                if edge == max_edges {
                    return None;
                }
                darts[path[0]] = Some(Dart { edge, is_forward: true });
                darts[diagram.sides[path[path.len() - 1]].twin] =
                    Some(Dart { edge, is_forward: false });
                let generator = diagram.sides[path[0]].letter.generator();
                map.edges.push(PlaneEdge { generator, exponent: path.len(), nodes: Vec::new() });
            }
        }
        for (relator, round) in rounds {
            let darts = round.iter().filter_map(|&side| darts[side]).collect();
            map.faces.push(PlaneFace { relator, darts });
        }
        map.number_vertices();
        map.bend_loops_and_parallels();
        Some(map)
    }

    /// A vertex is an orbit of darts, under going back along one and on round that face.
    fn number_vertices(&mut self) {
        let place = |dart: &Dart| 2 * dart.edge + usize::from(!dart.is_forward);
        let mut next = vec![0; 2 * self.edges.len()];
        for (dart, after) in self.faces.iter().flat_map(|f| f.darts.iter().circular_tuple_windows())
        {
            next[place(dart)] = place(after);
        }
        let mut tails = vec![None; next.len()];
        let mut vertices = 0;
        for mut dart in self.faces.iter().flat_map(|face| &face.darts).map(place) {
            vertices += usize::from(tails[dart].is_none());
            while tails[dart].is_none() {
                tails[dart] = Some(vertices - 1);
                dart = next[dart ^ 1];
            }
        }
        for (edge, ends) in self.edges.iter_mut().zip(tails.chunks(2)) {
            edge.nodes = ends.iter().flatten().copied().collect();
        }
        self.vertices = vertices.max(1);
        self.nodes = self.vertices;
    }

    fn bend_loops_and_parallels(&mut self) {
        let ends =
            |edge: &PlaneEdge| (edge.nodes[0].min(edge.nodes[1]), edge.nodes[0].max(edge.nodes[1]));
        let parallel = self.edges.iter().map(ends).counts();
        for edge in 0..self.edges.len() {
            match ends(&self.edges[edge]) {
                (tail, head) if tail == head => self.subdivide(edge, LOOP_BENDS),
                pair if parallel[&pair] > 1 => self.subdivide(edge, ARC_BENDS),
                _ => {}
            }
        }
    }

    /// Puts so many new bends into each segment of an edge. They are numbered from its tail.
    pub(super) fn subdivide(&mut self, edge: usize, bends: usize) {
        let old = std::mem::take(&mut self.edges[edge].nodes);
        let nodes = &mut self.edges[edge].nodes;
        nodes.push(old[0]);
        for &end in &old[1..] {
            nodes.extend((self.nodes..self.nodes + bends).chain([end]));
            self.nodes += bends;
        }
    }

    /// The nodes of a dart, but for its last.
    pub(super) fn route(&self, dart: Dart) -> impl Iterator<Item = usize> {
        let nodes = &self.edges[dart.edge].nodes;
        let last = nodes.len() - 1;
        (0..last).map(move |i| nodes[if dart.is_forward { i } else { last - i }])
    }

    /// The nodes round a face.
    pub(super) fn round(&self, face: &PlaneFace) -> Vec<usize> {
        face.darts.iter().flat_map(|&dart| self.route(dart)).collect()
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = (usize, usize)> {
        self.edges.iter().flat_map(|edge| edge.nodes.iter().copied().tuple_windows())
    }
}

/// The relator of a face, and the sides round it.
type SidesRound = (Option<usize>, Vec<usize>);

/// The outside, and each cell that can be reached from it.
fn rounds(diagram: &KampenDiagram) -> Vec<SidesRound> {
    let mut rounds = vec![(None, diagram.boundary.clone())];
    let mut is_seen = vec![false; diagram.sides.len()];
    diagram.boundary.iter().for_each(|&side| is_seen[side] = true);
    let mut done = 0;
    while let Some((_, round)) = rounds.get(done).cloned() {
        for side in round {
            let twin = diagram.sides[side].twin;
            if !is_seen[twin]
                && let Some((mut round, relator)) = diagram.detour(side)
            {
                round.push(twin);
                round.iter().for_each(|&side| is_seen[side] = true);
                rounds.push((Some(relator), round));
            }
        }
        done += 1;
    }
    rounds
}

/// The longest paths that read a positive power, and pass neither a branch nor the base point.
fn runs(diagram: &KampenDiagram, rounds: &[SidesRound]) -> Vec<Vec<usize>> {
    let twin = |side: usize| diagram.sides[side].twin;
    let letter = |side: usize| diagram.sides[side].letter;
    let mut next = vec![0; diagram.sides.len()];
    for (&side, &after) in
        rounds.iter().flat_map(|(_, round)| round.iter().circular_tuple_windows())
    {
        next[side] = after;
    }
    let sequel = |&side: &usize| {
        let (on, back) = (next[side], twin(side));
        let is_base = [on, back].contains(&diagram.boundary[0]);
        (next[twin(on)] == back && letter(on) == letter(side) && !is_base).then_some(on)
    };
    let sides = rounds.iter().flat_map(|(_, round)| round).copied();
    let starts = sides.filter(|&side| !letter(side).is_inverse() && sequel(&twin(side)).is_none());
    starts.map(|side| std::iter::successors(Some(side), sequel).collect()).collect()
}
