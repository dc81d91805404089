//! Places a plane graph without crossings, with edges of like length and round cells.
//!
//! Tutte's barycentric embedding of a triangulation gives a planar start. Then edges act as springs,
//! and the nodes and edges of each face repel one another. As in Bertault's PrEd, no node moves as
//! far as the nearest thing that it could cross, so the drawing stays planar.

use super::map::PlaneMap;
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

const MAX_SWEEPS: usize = 1500;
/// Visits to pairs of a node and a segment, after which a large graph has had enough sweeps.
const MAX_VISITS: usize = 150_000_000;
/// How much weaker the outside pushes than a cell, and how far, in edge lengths.
const OUTSIDE_PUSH: f64 = 0.3;
const OUTSIDE_REACH: f64 = 1.5;
/// The share of its clearance that a node may move.
const STRIDE: f64 = 0.3;
/// The share of its last move that a node keeps.
const MOMENTUM: f64 = 0.9;

#[derive(Clone, Copy, Default)]
pub(super) struct PlanePoint(pub(super) f64, pub(super) f64);

impl Add for PlanePoint {
    type Output = PlanePoint;
    fn add(self, other: PlanePoint) -> PlanePoint {
        PlanePoint(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for PlanePoint {
    type Output = PlanePoint;
    fn sub(self, other: PlanePoint) -> PlanePoint {
        PlanePoint(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for PlanePoint {
    type Output = PlanePoint;
    fn mul(self, factor: f64) -> PlanePoint {
        PlanePoint(self.0 * factor, self.1 * factor)
    }
}

impl PlanePoint {
    fn dot(self, other: PlanePoint) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    pub(super) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Turned by a right angle.
    pub(super) fn normal(self) -> PlanePoint {
        PlanePoint(-self.1, self.0)
    }

    /// How far along the segment its nearest point is, and the way from there to here.
    fn off(self, from: PlanePoint, to: PlanePoint) -> (f64, PlanePoint) {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along)).clamp(0.0, 1.0);
        (share, self - (from + along * share))
    }
}

/// A point for each node, unless rounding has made edges cross.
pub(super) fn place(map: &PlaneMap, allowance: &Allowance) -> Result<Vec<PlanePoint>> {
    if map.edges.is_empty() {
        return Ok(vec![PlanePoint::default()]);
    }
    let segments: Vec<(usize, usize)> =
        map.edges.iter().flat_map(|edge| edge.nodes.windows(2)).map(|n| (n[0], n[1])).collect();
    let mut points = tutte(map, allowance)?;
    let mut moves = vec![PlanePoint::default(); map.nodes];
    let visits: usize = map.faces.iter().map(|face| face.nodes.len().pow(2)).sum();
    for _ in 0..MAX_SWEEPS.min(MAX_VISITS / visits) {
        allowance.poll()?;
        relax(map, &segments, &mut points, &mut moves);
    }
    level(&segments, &mut points);
    let crossed = "the diagram is nested too deeply to draw without crossings";
    is_planar(&segments, &points)
        .then_some(points)
        .ok_or_else(|| ExportError::TooLarge(crossed.into()))
}

/// Each face gets a ring of nodes, so that the triangulation is simple even where a face touches
/// itself. A cell's ring has a hub, and the ring of the outside is pinned to a circle.
fn tutte(map: &PlaneMap, allowance: &Allowance) -> Result<Vec<PlanePoint>> {
    let mut links = Vec::new();
    let mut count = map.nodes;
    for face in &map.faces {
        let n = face.nodes.len();
        for (i, (from, to)) in face.segments().enumerate() {
            links.extend([(from, to), (from, count + i), (to, count + i)]);
            links.push((count + i, count + (i + 1) % n));
            links.extend(face.relator.map(|_| (count + i, count + n)));
        }
        count += n + usize::from(face.relator.is_some());
    }
    let outside = map.faces[0].nodes.len();
    let pinned = map.nodes..map.nodes + outside;
    let mut points = vec![PlanePoint::default(); count];
    for (i, point) in points[pinned.clone()].iter_mut().enumerate() {
        let (sin, cos) = (TAU * (i as f64 + 0.5) / outside as f64).sin_cos();
        *point = PlanePoint(-cos, -sin) * (map.nodes as f64).sqrt();
    }
    let pull = |points: &[PlanePoint]| {
        let mut pull = vec![PlanePoint::default(); count];
        for &(u, v) in &links {
            pull[u] = pull[u] + (points[v] - points[u]);
            pull[v] = pull[v] + (points[u] - points[v]);
        }
        pull[pinned.clone()].fill(PlanePoint::default());
        pull
    };
    // Conjugate gradients, to the point where no free node is pulled.
    let dot =
        |u: &[PlanePoint], v: &[PlanePoint]| u.iter().zip(v).map(|(u, v)| u.dot(*v)).sum::<f64>();
    let mut residual = pull(&points);
    let mut direction = residual.clone();
    for _ in 0..4 * count {
        allowance.spend(3 * links.len())?;
        let error = dot(&residual, &residual);
        let image = pull(&direction);
        if error < 1e-26 {
            break;
        }
        let step = -error / dot(&direction, &image);
        points.iter_mut().zip(&direction).for_each(|(p, d)| *p = *p + *d * step);
        residual.iter_mut().zip(&image).for_each(|(r, i)| *r = *r + *i * step);
        let kept = dot(&residual, &residual) / error;
        direction.iter_mut().zip(&residual).for_each(|(d, r)| *d = *r + *d * kept);
    }
    points.truncate(map.nodes);
    // A lone edge or loop has too few corners outside to be spread by them.
    if outside < 3 {
        points.iter_mut().enumerate().for_each(|(i, point)| *point = PlanePoint(i as f64, 0.0));
    }
    Ok(points)
}

/// What acts on one node.
#[derive(Clone, Copy)]
struct NodeLoad {
    force: PlanePoint,
    /// How fast the force changes as the node moves, which scales its step.
    stiffness: f64,
    clearance: f64,
}

impl NodeLoad {
    fn add(&mut self, force: PlanePoint, stiffness: f64) {
        self.force = self.force + force;
        self.stiffness += stiffness;
    }
}

fn relax(
    map: &PlaneMap,
    segments: &[(usize, usize)],
    points: &mut [PlanePoint],
    moves: &mut [PlanePoint],
) {
    let mut loads =
        vec![NodeLoad { force: PlanePoint::default(), stiffness: 0.0, clearance: 1.0 }; map.nodes];
    for &(u, v) in segments {
        let along = points[v] - points[u];
        let length = along.length();
        let tension = length - 1.0 / length.powi(2);
        let stiffness = 2.0 * length + 1.0 / length.powi(2);
        loads[u].add(along * tension, stiffness);
        loads[v].add(along * -tension, stiffness);
    }
    for face in &map.faces {
        for (u, v) in face.segments() {
            for &node in face.nodes.iter().filter(|&&node| node != u && node != v) {
                let (share, away) = points[node].off(points[u], points[v]);
                let distance = away.length();
                let push = match face.relator {
                    Some(_) => 1.0 / (face.nodes.len() as f64 * distance.powi(3)),
                    None if distance >= OUTSIDE_REACH => continue,
                    None => OUTSIDE_PUSH * (1.0 / distance - 1.0 / OUTSIDE_REACH).powi(3),
                };
                for (end, part) in [(node, 1.0), (u, share - 1.0), (v, -share)] {
                    loads[end].add(away * (push * part), 2.0 * push * part.abs());
                    loads[end].clearance = loads[end].clearance.min(distance);
                }
            }
        }
    }
    for ((point, last), load) in points.iter_mut().zip(moves).zip(loads) {
        let wish = *last * MOMENTUM + load.force * (0.5 / load.stiffness);
        *last = wish * (STRIDE * load.clearance / wish.length()).min(1.0);
        *point = *point + *last;
    }
}

/// Turns the drawing so that its edges lie near the axes, and it is wider than it is tall.
fn level(segments: &[(usize, usize)], points: &mut [PlanePoint]) {
    let quadrupled = segments.iter().map(|&(u, v)| {
        let PlanePoint(x, y) = points[v] - points[u];
        let (sin, cos) = (4.0 * y.atan2(x)).sin_cos();
        PlanePoint(cos, sin)
    });
    let PlanePoint(x, y) = quadrupled.fold(PlanePoint::default(), Add::add);
    let (sin, cos) = (y.atan2(x) / 4.0).sin_cos();
    points.iter_mut().for_each(|point| *point = *point * cos - point.normal() * sin);
    let (low, high) = bounds(points);
    if 1.1 * (high.0 - low.0) < high.1 - low.1 {
        points.iter_mut().for_each(|point| *point = point.normal());
    }
}

pub(super) fn bounds(points: &[PlanePoint]) -> (PlanePoint, PlanePoint) {
    points.iter().fold((points[0], points[0]), |(low, high), p| {
        (PlanePoint(low.0.min(p.0), low.1.min(p.1)), PlanePoint(high.0.max(p.0), high.1.max(p.1)))
    })
}

fn is_planar(segments: &[(usize, usize)], points: &[PlanePoint]) -> bool {
    let separates = |(a, b): (usize, usize), (c, d): (usize, usize)| {
        let side = |node: usize| (points[b] - points[a]).normal().dot(points[node] - points[a]);
        ![a, b].contains(&c) && ![a, b].contains(&d) && side(c) * side(d) < -1e-18
    };
    points.iter().all(|point| point.length().is_finite())
        && segments.iter().all(|&s| segments.iter().all(|&t| !separates(s, t) || !separates(t, s)))
}
