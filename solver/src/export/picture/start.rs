//! First drawings of a map: without crossings, however uneven.
//!
//! Both draw a triangulation that contains the map. Tutte's barycentric embedding is the nearer to a
//! good drawing, but each level of nesting costs it digits. The shift method of de Fraysseix, Pach
//! and Pollack is skewed, but its coordinates are small integers.

use super::map::PlaneMap;
use super::plane::{PlanePoint, inner_product};
use crate::export::allowance::Allowance;
use crate::export::error::Result;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::ops::Range;

const LINK_TICKS: usize = 6;
const FAN_TICKS: usize = 20;
/// The squared pull at which Tutte's embedding is exact enough.
const MIN_ERROR: f64 = 1e-20;

/// Each face gets a ring of nodes round a hub, so the graph is simple even where a face touches
/// itself. The map's own nodes come first.
pub(super) struct Triangulation {
    own_nodes: usize,
    nodes: usize,
    /// Each lies to the left of its sides.
    triangles: Vec<[usize; 3]>,
    /// The ring of the outside. Its hub is the next node.
    rim: Range<usize>,
    /// About that of a tight drawing. From a looser start, the branches of a tree stay far apart.
    radius: f64,
}

/// A node as it leaves the contour of a canonical ordering: between two, and uncovering others.
struct Peeled {
    node: usize,
    left: usize,
    right: usize,
    uncovered: Vec<usize>,
}

impl Triangulation {
    pub(super) fn of(map: &PlaneMap) -> Triangulation {
        let mut triangles = Vec::new();
        let mut nodes = map.nodes;
        for face in &map.faces {
            let round = map.round(face);
            let hub = nodes + round.len();
            let ring = (nodes..hub).circular_tuple_windows();
            for ((from, to), (here, next)) in round.into_iter().circular_tuple_windows().zip(ring) {
                triangles.extend([[from, to, here], [to, next, here], [here, next, hub]]);
            }
            nodes = hub + 1;
        }
        let rim = map.nodes..map.nodes + map.round(&map.faces[0]).len();
        let longest = map.faces[1..].iter().map(|cell| cell.darts.len()).max().unwrap_or(0);
        let radius = (map.nodes as f64).sqrt().max(longest as f64 / TAU);
        Triangulation { own_nodes: map.nodes, nodes, triangles, rim, radius }
    }

    /// Each side of each triangle, with the node opposite.
    fn sides(&self) -> impl Iterator<Item = ((usize, usize), usize)> {
        self.triangles.iter().flat_map(|&[a, b, c]| [((a, b), c), ((b, c), a), ((c, a), b)])
    }

    /// The rim is pinned to a circle, and every other node is at the centre of its neighbours.
    pub(super) fn tutte(&self, max_ticks: usize, allowance: &Allowance) -> Result<Vec<PlanePoint>> {
        let links = self.sides().map(|(link, _)| link).filter(|(u, v)| u < v).collect_vec();
        let around = self.rim.len() as f64;
        let mut points = vec![PlanePoint::default(); self.nodes];
        for (i, point) in points[self.rim.clone()].iter_mut().enumerate() {
            *point = PlanePoint::towards(TAU * (i as f64 + 0.5) / around) * -self.radius;
        }
        let pull = |points: &[PlanePoint]| {
            let mut pull = vec![PlanePoint::default(); self.nodes];
            for &(u, v) in &links {
                pull[u] += points[v] - points[u];
                pull[v] += points[u] - points[v];
            }
            pull[self.rim.clone()].fill(PlanePoint::default());
            pull
        };
        // Conjugate gradients, to the point where no free node is pulled.
        let mut residual = pull(&points);
        let mut direction = residual.clone();
        let ticks = LINK_TICKS * links.len();
        for _ in 0..max_ticks / ticks {
            allowance.spend(ticks)?;
            let error = inner_product(&residual, &residual);
            if error < MIN_ERROR {
                break;
            }
            let image = pull(&direction);
            let step = -error / inner_product(&direction, &image);
            points.iter_mut().zip(&direction).for_each(|(p, d)| *p += *d * step);
            residual.iter_mut().zip(&image).for_each(|(r, i)| *r += *i * step);
            let kept = inner_product(&residual, &residual) / error;
            direction.iter_mut().zip(&residual).for_each(|(d, r)| *d = *r + *d * kept);
        }
        points.truncate(self.own_nodes);
        Ok(points)
    }

    /// Each node goes on top of those before it, which first shift apart so that it sees them.
    /// As Chrobak and Payne do, it keeps each x relative to another node's.
    pub(super) fn shifted(&self, allowance: &Allowance) -> Result<Vec<PlanePoint>> {
        let order = self.peel(allowance)?;
        // On the contour a node's x is from its left neighbour, and below it from the node above.
        let mut points = vec![PlanePoint::default(); self.nodes];
        for Peeled { node, left, right, uncovered } in order.iter().rev() {
            let mut width = 1.0;
            for &covered in uncovered {
                width += points[covered].0;
                points[covered].0 = width;
            }
            width += points[*right].0 + 1.0;
            let (low, high) = (points[*left].1, points[*right].1);
            points[*node] = PlanePoint(width + high - low, width + high + low) * 0.5;
            let x = points[*node].0;
            uncovered.iter().for_each(|&covered| points[covered].0 -= x);
            points[*right].0 = width - x;
        }
        for Peeled { node, uncovered, .. } in &order {
            let x = points[*node].0;
            uncovered.iter().for_each(|&covered| points[covered].0 += x);
        }
        let scale = 1.0 / (self.nodes as f64).sqrt();
        Ok(points[..self.own_nodes].iter().map(|p| PlanePoint(p.0, -p.1) * scale).collect())
    }

    /// A canonical ordering, from the hub of the outside down to a side of its ring.
    fn peel(&self, allowance: &Allowance) -> Result<Vec<Peeled>> {
        let opposite: FxHashMap<(usize, usize), usize> = self.sides().collect();
        let (first, last, top) = (self.rim.start + 1, self.rim.start, self.rim.end);
        let mut contour: Vec<Option<[usize; 2]>> = vec![None; self.nodes];
        for node in [first, last, top] {
            contour[node] = Some([first, last]);
        }
        let mut order = Vec::new();
        let mut candidates = VecDeque::from([top]);
        while let Some(node) = candidates.pop_front() {
            let Some([left, right]) = contour[node].filter(|_| node != first && node != last)
            else {
                continue;
            };
            let mut uncovered = Vec::new();
            let mut below = opposite[&(node, left)];
            while contour[below].is_none() {
                uncovered.push(below);
                below = opposite[&(node, below)];
            }
            allowance.spend(FAN_TICKS * (uncovered.len() + 1))?;
            // It has a chord, and is tried again when a neighbour leaves.
            if below != right {
                continue;
            }
            contour[node] = None;
            let path = [&[left], &uncovered[..], &[right]].concat();
            for (&u, &v) in path.iter().tuple_windows() {
                contour[u].get_or_insert_default()[1] = v;
                contour[v].get_or_insert_default()[0] = u;
            }
            candidates.extend(path);
            order.push(Peeled { node, left, right, uncovered });
        }
        Ok(order)
    }
}
