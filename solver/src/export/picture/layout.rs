//! Places a plane map without crossings, with cells that are convex and of like size.
//!
//! It starts from a plane drawing. Damped Gauss–Newton steps then lessen the penalties of
//! its `Shape`, and a step is cut short until the drawing that it gives is plane too.

use super::map::{PlaneFace, PlaneMap};
use super::plane::{Extent, PlanePoint, PlaneSegment};
use super::shape::Shape;
use super::start::Triangulation;
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use itertools::Itertools;

/// The work of the first relaxation, after which a large map is left as it is. The others get less.
const MAX_TICKS: usize = 600_000_000;
const MAX_STEPS: usize = 400;
/// It ends once so many steps together have gained less than this share of the cost.
const PATIENCE: usize = 8;
const MIN_GAIN: f64 = 2e-3;
const MAX_HALVINGS: i32 = 30;
const MIN_DAMPING: f64 = 1e-6;
const FIRST_DAMPING: f64 = 1e-3;
/// In an edge that may curve.
const MAX_SEGMENT: f64 = 1.8;
/// Tutte's embedding is no start if it has a shorter segment.
const MIN_SEGMENT: f64 = 1e-6;
/// A corner that is this much more than straight will not come right.
const MIN_DENT: f64 = 0.4;
/// A curve is smooth enough once it turns by no more than this at each bend.
const MAX_TURN: f64 = 0.1;
const MAX_REFINEMENTS: usize = 3;
const MAX_SMOOTHINGS: usize = 3;
/// How many times the least page it may take to have level edges.
const MAX_WASTE: f64 = 1.6;

/// For a node of the map, with the bends and the penalties that it leads to.
const NODE_BYTES: usize = 10_000;

/// A map, and a point for each of its nodes.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) map: PlaneMap,
    pub(super) points: Vec<PlanePoint>,
}

impl Layout {
    pub(super) fn new(map: PlaneMap, allowance: &Allowance) -> Result<Layout> {
        if map.edges.is_empty() {
            return Ok(Layout { map, points: vec![PlanePoint::default()] });
        }
        allowance.build(NODE_BYTES * map.nodes)?;
        let mut layout = Layout { points: start(&map, allowance)?, map };
        layout.relax(MAX_TICKS, allowance)?;
        for round in 1..=MAX_REFINEMENTS {
            if layout.refine(round > 1) {
                layout.relax(MAX_TICKS / (round + 1), allowance)?;
            }
        }
        layout.smooth(allowance)?;
        layout.level();
        Ok(layout)
    }

    /// The points of an edge, from its tail to its head.
    pub(super) fn route(&self, edge: usize) -> Vec<PlanePoint> {
        self.map.edges[edge].nodes.iter().map(|&node| self.points[node]).collect()
    }

    fn relax(&mut self, max_ticks: usize, allowance: &Allowance) -> Result {
        let shape = Shape::of(&self.map);
        let mut ticks = 0;
        let strain = shape.strain(&self.points, &mut ticks);
        let mut strain = strain.ok_or(ExportError::Inconsistent("the diagram is not plane"))?;
        let mut costs = vec![strain.cost];
        let mut damping = FIRST_DAMPING;
        while costs.len() < MAX_STEPS && ticks < max_ticks && !has_settled(&costs) {
            let paid = ticks;
            let (moves, work) = strain.step(damping);
            ticks += work;
            let better = (0..MAX_HALVINGS).find_map(|halvings| {
                let share = 0.5f64.powi(halvings);
                let points =
                    self.points.iter().zip(&moves).map(|(p, m)| *p + *m * share).collect_vec();
                let new = shape.strain(&points, &mut ticks).filter(|new| new.cost < strain.cost)?;
                Some((halvings, points, new))
            });
            allowance.spend(ticks - paid)?;
            let Some((halvings, points, new)) = better else { break };
            damping = (damping * 2f64.powi(halvings - 1)).clamp(MIN_DAMPING, 1.0);
            (self.points, strain) = (points, new);
            costs.push(strain.cost);
        }
        Ok(())
    }

    /// Halves the segments of the curved edges, or only of those that are long, and tells whether
    /// there are any. A long edge may curve too if it can bulge into a face that is not convex
    /// anyway, such as the outside. A short cycle round many cells can then be round.
    fn refine(&mut self, only_long: bool) -> bool {
        let nodes = self.map.nodes;
        let mut may_bulge = vec![false; self.map.edges.len()];
        for face in self.map.faces.iter().filter(|face| self.is_dented(face)) {
            face.darts.iter().for_each(|dart| may_bulge[dart.edge] = true);
        }
        for (edge, may_bulge) in may_bulge.into_iter().enumerate() {
            let route = self.route(edge);
            let is_curved = route.len() > 2;
            let is_long = PlaneSegment::along(&route).any(|segment| segment.length() > MAX_SEGMENT);
            if (is_long && may_bulge) || (is_curved && (is_long || !only_long)) {
                self.map.subdivide(edge, 1);
                self.points.extend(PlaneSegment::along(&route).map(|ends| (ends.0 + ends.1) * 0.5));
            }
        }
        self.map.nodes > nodes
    }

    fn is_dented(&self, face: &PlaneFace) -> bool {
        let round = self.map.round(face);
        let mut corners = round.into_iter().circular_tuple_windows();
        face.relator.is_none()
            || corners.any(|(before, node, after)| {
                let [p, q, r] = [before, node, after].map(|node| self.points[node]);
                node < self.map.vertices && (q - p).turn(r - q) > MIN_DENT
            })
    }

    /// Rounds the curved edges, as long as the drawing stays plane.
    fn smooth(&mut self, allowance: &Allowance) -> Result {
        for _ in 0..MAX_SMOOTHINGS {
            let mut smoother = self.clone();
            for edge in 0..self.map.edges.len() {
                if let Some(bends) = halfway_points(&self.route(edge)) {
                    smoother.map.subdivide(edge, 1);
                    smoother.points.extend(bends);
                }
            }
            if !is_plane(&smoother.map, &smoother.points, allowance)? {
                break;
            }
            *self = smoother;
        }
        Ok(())
    }

    /// Turns the drawing so that its edges lie near the axes, unless that leaves most of the page
    /// empty, and so that it is wider than it is tall.
    fn level(&mut self) {
        let routes = (0..self.map.edges.len()).map(|edge| self.route(edge));
        let by_edges = mean_axis(routes.map(|route| route[route.len() - 1] - route[0]), 4.0);
        let centre =
            self.points.iter().copied().sum::<PlanePoint>() * (1.0 / self.map.nodes as f64);
        let lengthwise = mean_axis(self.points.iter().map(|&point| point - centre), 2.0);
        let page = |axis| {
            let size = Extent::of(self.points.iter().map(|point| point.seen_along(axis))).size();
            size.0 * size.1
        };
        let axis =
            if page(by_edges) > MAX_WASTE * page(lengthwise) { lengthwise } else { by_edges };
        self.points.iter_mut().for_each(|point| *point = point.seen_along(axis));
        let PlanePoint(width, height) = Extent::of(self.points.iter().copied()).size();
        if 1.1 * width < height {
            self.points.iter_mut().for_each(|point| *point = point.normal());
        }
    }
}

fn start(map: &PlaneMap, allowance: &Allowance) -> Result<Vec<PlanePoint>> {
    let triangulation = Triangulation::of(map);
    let points = triangulation.tutte(MAX_TICKS / 2, allowance)?;
    let is_resolved = map.segments().all(|(u, v)| (points[u] - points[v]).length() > MIN_SEGMENT);
    if is_resolved && is_plane(map, &points, allowance)? {
        Ok(points)
    } else {
        triangulation.shifted(allowance)
    }
}

fn is_plane(map: &PlaneMap, points: &[PlanePoint], allowance: &Allowance) -> Result<bool> {
    let mut ticks = 0;
    let strain = Shape::of(map).strain(points, &mut ticks);
    allowance.spend(ticks).map(|()| strain.is_some())
}

/// The mean direction of vectors, if those that differ by a full turn over `symmetry` are alike.
fn mean_axis(vectors: impl Iterator<Item = PlanePoint>, symmetry: f64) -> PlanePoint {
    let folded =
        vectors.map(|vector| PlanePoint::towards(symmetry * vector.angle()) * vector.length());
    PlanePoint::towards(folded.sum::<PlanePoint>().angle() / symmetry)
}

fn has_settled(costs: &[f64]) -> bool {
    let Some([earlier, .., last]) = costs.last_chunk::<PATIENCE>() else { return false };
    earlier - last < MIN_GAIN * (last + 1.0)
}

/// A point of a smooth curve between each two of these, unless they are smooth enough.
/// Each segment becomes an arc, which turns by the mean of the turns at its ends.
fn halfway_points(route: &[PlanePoint]) -> Option<Vec<PlanePoint>> {
    let turns = route.iter().tuple_windows().map(|(&p, &q, &r)| (q - p).turn(r - q)).collect_vec();
    turns.iter().find(|turn| turn.abs() > MAX_TURN)?;
    let halfway = |(i, PlaneSegment(from, to)): (usize, PlaneSegment)| {
        let turn = (turns[i.saturating_sub(1)] + turns[i.min(turns.len() - 1)]) / 2.0;
        (from + to) * 0.5 - (to - from).normal() * ((turn / 4.0).tan() / 2.0)
    };
    Some(PlaneSegment::along(route).enumerate().map(halfway).collect())
}
