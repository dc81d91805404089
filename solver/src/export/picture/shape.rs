//! What a drawing should look like, as penalties on its lengths, angles, areas and gaps.
//!
//! The unit is the length of an edge. Each penalty that guards against a collapse grows without
//! bound, and a drawing that is not plane has no cost at all.

use super::map::{PlaneFace, PlaneMap};
use super::newton::{Penalty, Strain};
use super::plane::{Extent, PlanePoint, PlaneSegment};
use itertools::Itertools;
use std::f64::consts::{PI, TAU};

/// The weights of the wishes, against each other.
const EVEN_LENGTH: f64 = 0.6;
const SHORT: f64 = 0.3;
const EVEN_AREA: f64 = 2.0;
const EVEN_ANGLE: f64 = 0.6;
const EVEN_PIECES: f64 = 10.0;
const STRAIGHT: f64 = 1.0;
const SMOOTH: f64 = 1.0;
const BALANCED: f64 = 0.15;
const CONVEX: f64 = 3.0;
const ROOMY: f64 = 8.0;

/// Below these there is little room for labels.
const MIN_LENGTH: f64 = 0.85;
const MIN_ANGLE: f64 = 0.6;
const MIN_GAP: f64 = 0.65;
/// Beyond this a ratio pulls too weakly, so a straight edge gets a steady pull too.
const MAX_LENGTH: f64 = 2.0;
/// Two points of a face need a gap of only this share of the way round from one to the other.
const GAP_PER_WAY: f64 = 0.45;
/// A corner of a cell should be this much less than straight, where it can be.
const CONVEX_MARGIN: f64 = 0.1;
const CONVEX_SLACK: f64 = 0.1;
/// The corners of a cell that has fewer than three.
const TIP_ANGLE: f64 = 1.1;

const CORNER_TICKS: usize = 300;
const PAIR_TICKS: usize = 30;

/// A node of a face, with the segment that leaves it.
struct Corner {
    node: usize,
    /// The length that the segment should have, and the sum of those before it.
    length: f64,
    way: f64,
    angle: f64,
    weight: f64,
    narrowest: f64,
    /// The greatest angle that looks convex, and the weight of that.
    widest: f64,
    convexity: f64,
}

struct FaceShape {
    corners: Vec<Corner>,
    perimeter: f64,
    /// `None` for the outside.
    area: Option<f64>,
}

pub(super) struct Shape {
    /// The ends of each segment, and its share of its edge.
    segments: Vec<(usize, usize, f64)>,
    /// Each bend, between its neighbours.
    bends: Vec<[usize; 3]>,
    faces: Vec<FaceShape>,
}

/// How a node lies in the map.
#[derive(Clone, Copy, Default)]
struct NodeRole {
    is_bend: bool,
    degree: usize,
    outer_corners: usize,
}

impl NodeRole {
    /// Whether it is within a path that two cells share. Both are convex only if that is straight.
    fn is_shared(self) -> bool {
        self.degree == 2 && self.outer_corners == 0
    }
}

impl Shape {
    pub(super) fn of(map: &PlaneMap) -> Shape {
        let role = |node| NodeRole { is_bend: node >= map.vertices, ..NodeRole::default() };
        let mut roles: Vec<NodeRole> = (0..map.nodes).map(role).collect();
        map.segments().flat_map(<[usize; 2]>::from).for_each(|node| roles[node].degree += 1);
        map.round(&map.faces[0]).into_iter().for_each(|node| roles[node].outer_corners += 1);
        let segments = map.edges.iter().flat_map(|edge| {
            let share = 1.0 / (edge.nodes.len() - 1) as f64;
            edge.nodes.iter().tuple_windows().map(move |(&u, &v)| (u, v, share))
        });
        let faces = map.faces.iter().map(|face| FaceShape::of(map, face, &roles));
        let bends =
            map.edges.iter().flat_map(|edge| edge.nodes.windows(3)).map(|n| [n[0], n[1], n[2]]);
        Shape { segments: segments.collect(), bends: bends.collect(), faces: faces.collect() }
    }

    /// The penalties of a drawing, unless it is not plane. Its work is added to the ticks.
    ///
    /// It is plane if no face crosses itself, and the angles have the right sum in each face and at
    /// each node: a local homeomorphism of the sphere is a global one.
    pub(super) fn strain(&self, points: &[PlanePoint], ticks: &mut usize) -> Option<Strain> {
        let mut strain = Strain::new(points.len());
        let mut angles = vec![0.0; points.len()];
        for face in &self.faces {
            *ticks += CORNER_TICKS * face.corners.len();
            face.strain_angles(points, &mut angles, &mut strain)?;
            face.strain_gaps(points, &mut strain, ticks)?;
            face.strain_area(points, &mut strain);
        }
        for &(u, v, share) in &self.segments {
            let along = points[v] - points[u];
            let length = along.length();
            let penalty = Penalty::ratio(EVEN_LENGTH * share, length, share)
                + Penalty::floor(ROOMY * share, length, MIN_LENGTH * share)
                + Penalty::excess(if share < 1.0 { 0.0 } else { SHORT }, length - MAX_LENGTH, 1.0);
            strain.add(penalty, [(u, -along.unit()), (v, along.unit())]);
            let across = along.unit().normal();
            strain.add(penalty.sideways(length), [(u, -across), (v, across)]);
        }
        for &[before, node, after] in &self.bends {
            let (arriving, leaving) = (points[node] - points[before], points[after] - points[node]);
            let [first, last] = [arriving, leaving].map(|way| way * (1.0 / way.dot(way)));
            let penalty = Penalty::square(EVEN_PIECES, (leaving.length() / arriving.length()).ln());
            strain.add(penalty, [(before, first), (node, -first - last), (after, last)]);
        }
        (angles.iter().all(|sum| (sum - TAU).abs() < PI) && strain.cost.is_finite())
            .then_some(strain)
    }
}

/// The area of a cell with so many edges.
fn fair_area(edges: usize) -> f64 {
    match edges {
        1 | 2 => 0.4,
        3 => 0.7,
        _ => edges as f64 / (4.0 * (PI / edges as f64).tan()),
    }
}

impl FaceShape {
    fn of(map: &PlaneMap, face: &PlaneFace, roles: &[NodeRole]) -> FaceShape {
        let is_flat = |node: usize| roles[node].is_bend || roles[node].is_shared();
        let round = map.round(face);
        let flats = round.iter().filter(|&&node| is_flat(node)).count() as f64;
        let tips = round.len() as f64 - flats;
        // A regular polygon, or else a lens or a drop, whose sides do the rest of the turning.
        let tip_angle = (PI - TAU / tips).max(TIP_ANGLE);
        let flat_angle = PI - (TAU - tips * (PI - tip_angle)).max(0.0) / flats;
        let mut corners = Vec::new();
        let mut way = 0.0;
        for &dart in &face.darts {
            let length = 1.0 / map.route(dart).count() as f64;
            for node in map.route(dart) {
                let role = roles[node];
                let (angle, weight) = match face.relator {
                    None if role.outer_corners > 1 => (PI, BALANCED),
                    None => (PI, 0.0),
                    Some(_) if role.is_bend => (flat_angle, SMOOTH / length),
                    Some(_) if role.is_shared() => (flat_angle, STRAIGHT),
                    Some(_) => (tip_angle, EVEN_ANGLE),
                };
                let widest = if is_flat(node) { PI } else { PI - CONVEX_MARGIN };
                // A curve between two cells has to bulge into one of them.
                let is_hopeless = face.relator.is_none() || (role.is_bend && role.is_shared());
                let convexity = if is_hopeless { 0.0 } else { CONVEX };
                let narrowest = MIN_ANGLE.min(TAU / role.degree as f64);
                corners.push(Corner {
                    node,
                    length,
                    way,
                    angle,
                    weight,
                    narrowest,
                    widest,
                    convexity,
                });
                way += length;
            }
        }
        FaceShape {
            corners,
            perimeter: way,
            area: face.relator.map(|_| fair_area(face.darts.len())),
        }
    }

    fn after(&self, place: usize) -> &Corner {
        self.corners.get(place + 1).unwrap_or(&self.corners[0])
    }

    /// Each corner, between the nodes before and after it.
    fn triples(&self) -> impl Iterator<Item = (usize, &Corner, usize)> {
        let corners = &self.corners;
        let before = |place: usize| corners[place.checked_sub(1).unwrap_or(corners.len() - 1)].node;
        (0..corners.len())
            .map(move |place| (before(place), &corners[place], self.after(place).node))
    }

    fn strain_angles(
        &self,
        points: &[PlanePoint],
        sums: &mut [f64],
        strain: &mut Strain,
    ) -> Option<()> {
        let mut turning = 0.0;
        for (before, corner, after) in self.triples() {
            let node = corner.node;
            let (arriving, leaving) = (points[node] - points[before], points[after] - points[node]);
            // The base point may be the end of a stalk.
            let turn = if before == after { PI } else { arriving.turn(leaving) };
            let angle = PI + turn;
            turning += turn;
            sums[node] += angle;
            if before != after {
                let penalty = Penalty::square(corner.weight, angle - corner.angle)
                    + Penalty::floor(ROOMY, angle, corner.narrowest)
                    + Penalty::excess(corner.convexity, angle - corner.widest, CONVEX_SLACK);
                let [first, last] =
                    [arriving, leaving].map(|way| way.normal() * (1.0 / way.dot(way)));
                strain.add(penalty, [(before, first), (node, -first - last), (after, last)]);
            }
        }
        let whole = if self.area.is_some() { -TAU } else { TAU };
        ((turning - whole).abs() < PI).then_some(())
    }

    fn strain_area(&self, points: &[PlanePoint], strain: &mut Strain) {
        let Some(fair) = self.area else { return };
        let origin = points[self.corners[0].node];
        let slopes = || {
            self.triples().map(|(before, corner, after)| {
                (corner.node, (points[after] - points[before]).normal() * 0.5)
            })
        };
        let area =
            slopes().map(|(node, slope)| slope.dot(points[node] - origin)).sum::<f64>() / 2.0;
        strain.add(Penalty::ratio(EVEN_AREA, area, fair), slopes());
    }

    /// Keeps each node from the segments that it does not end.
    fn strain_gaps(
        &self,
        points: &[PlanePoint],
        strain: &mut Strain,
        ticks: &mut usize,
    ) -> Option<()> {
        let ends = |place: usize| [self.corners[place].node, self.after(place).node];
        let segment = |place: usize| PlaneSegment(points[ends(place)[0]], points[ends(place)[1]]);
        let extent = |place: usize| Extent::of(ends(place).map(|node| points[node]));
        let extents: Vec<Extent> = (0..self.corners.len()).map(extent).collect();
        let (pairs, compared) = Extent::near_pairs(&extents, MIN_GAP);
        *ticks += compared + PAIR_TICKS * pairs.len();
        for (i, j) in pairs {
            if segment(i).crosses(segment(j)) {
                return None;
            }
            for (corner, place) in [(&self.corners[i], j), (&self.corners[j], i)] {
                let [from, to] = ends(place);
                if corner.node == from || corner.node == to {
                    continue;
                }
                let start = &self.corners[place];
                let apart = (start.way + start.length / 2.0 - corner.way).abs();
                let way = apart.min(self.perimeter - apart) - start.length / 2.0;
                let (share, away) = segment(place).nearest(points[corner.node]);
                let gap = away.length();
                let weight = ROOMY * corner.length.min(start.length);
                let penalty = Penalty::floor(weight, gap, MIN_GAP.min(GAP_PER_WAY * way));
                let out = away * (1.0 / gap);
                strain.add(
                    penalty,
                    [(corner.node, out), (from, out * (share - 1.0)), (to, out * -share)],
                );
            }
        }
        Some(())
    }
}
