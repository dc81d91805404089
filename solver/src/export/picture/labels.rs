//! Puts a label beside each edge, at the least scale that has room for them all.
//!
//! A label has a few *spots* along each side of its edge. One is fit if the label is clear of all
//! lines there, and plainly nearest to its own. Labels then take turns to move to their best spot,
//! given where the others are. If two still meet, the drawing grows and the labels do not.

use super::layout::Layout;
use super::plane::{Extent, PlanePoint, PlaneSegment};
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use itertools::{Itertools, iproduct};

/// All lengths are in pixels.
pub(super) const FONT_SIZE: f64 = 15.0;
/// An edge of the usual length, and how much longer than its label it is at least.
const EDGE: f64 = 56.0;
const EDGE_BEYOND_LABEL: f64 = 28.0;
const MIN_EDGE: f64 = 30.0;
const GROWTH: f64 = 1.08;
const MAX_GROWTHS: i32 = 50;

/// From a label to the middle of its line. That clears the arrowhead, and the band of the boundary.
const OWN_GAP: f64 = 5.0;
/// From a label to any other line, and to the middle of the base point's ring.
const OTHER_GAP: f64 = 9.0;
/// How many times as far from a label's centre any other line is.
const PLAINLY: f64 = 1.25;
const LABEL_GAP: f64 = 3.0;
/// From the middle of an arrowhead to any other line.
const ARROW_GAP: f64 = 9.0;
/// What is further from a label than this does not crowd it.
const EASY_GAP: f64 = 18.0;
/// A wider label is turned to lie along its edge.
const MAX_UPRIGHT: f64 = 34.0;

/// How far along its edge a label may be.
const SHARES: [f64; 7] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];
/// The costs of a spot, beside that of a pixel of crowding.
const OFF_CENTRE: f64 = 30.0;
const BELOW_OR_RIGHT: f64 = 1.0;
const INSIDE: f64 = 4.0;
const CLASH: f64 = 1000.0;
const MAX_SWEEPS: usize = 8;
const DISTANCE_TICKS: usize = 15;

/// The rectangle that a label's text lies in.
#[derive(Clone, Copy)]
pub(super) struct LabelBox {
    pub(super) centre: PlanePoint,
    /// The unit vector along the text.
    pub(super) axis: PlanePoint,
    /// Half its width and half its height.
    half: PlanePoint,
}

impl LabelBox {
    /// The box beside this point of a line, on the side that `out` points to.
    fn beside(point: PlanePoint, out: PlanePoint, width: f64) -> LabelBox {
        let axis = match out.normal() {
            _ if width <= MAX_UPRIGHT => PlanePoint(1.0, 0.0),
            // Text runs to the right, and upwards where it is nearly vertical.
            along if along.0 > 0.1 * along.1 => along,
            along => -along,
        };
        let label = LabelBox { centre: point, axis, half: PlanePoint(width, FONT_SIZE) * 0.5 };
        LabelBox { centre: point + out * (OWN_GAP + label.radius(out)), ..label }
    }

    /// How far it reaches from its centre in this direction.
    fn radius(&self, direction: PlanePoint) -> f64 {
        let PlanePoint(along, across) = direction.seen_along(self.axis);
        self.half.0 * along.abs() + self.half.1 * across.abs()
    }

    pub(super) fn corners(&self) -> [PlanePoint; 4] {
        let (along, across) = (self.axis * self.half.0, self.axis.normal() * self.half.1);
        [along + across, along - across, -along - across, across - along]
            .map(|way| self.centre + way)
    }

    fn gap_to_point(&self, point: PlanePoint) -> f64 {
        let PlanePoint(along, across) = (point - self.centre).seen_along(self.axis);
        PlanePoint((along.abs() - self.half.0).max(0.0), (across.abs() - self.half.1).max(0.0))
            .length()
    }

    fn gap_to_segment(&self, segment: PlaneSegment) -> f64 {
        let [a, b, c, d] = self.corners();
        if segment.crosses(PlaneSegment(a, c)) || segment.crosses(PlaneSegment(b, d)) {
            return 0.0;
        }
        let ends = self.gap_to_point(segment.0).min(self.gap_to_point(segment.1));
        [a, b, c, d].into_iter().map(|corner| segment.distance(corner)).fold(ends, f64::min)
    }

    /// The widest strip between the two that is parallel to a side. It is negative if they meet.
    fn gap_to_box(&self, other: &LabelBox) -> f64 {
        let between = other.centre - self.centre;
        let gap =
            |axis: PlanePoint| between.dot(axis).abs() - self.radius(axis) - other.radius(axis);
        let across = |label: &LabelBox| gap(label.axis).max(gap(label.axis.normal()));
        across(self).max(across(other))
    }
}

/// The point at this share of a route's length, and the direction there.
pub(super) fn point_along(route: &[PlanePoint], share: f64) -> (PlanePoint, PlanePoint) {
    let mut left = share * route_length(route);
    let mut found = (route[0], PlanePoint(1.0, 0.0));
    for segment in PlaneSegment::along(route) {
        let ahead = (segment.1 - segment.0).unit();
        if left >= 0.0 {
            found = (segment.0 + ahead * left, ahead);
        }
        left -= segment.length();
    }
    found
}

fn route_length(route: &[PlanePoint]) -> f64 {
    PlaneSegment::along(route).map(PlaneSegment::length).sum()
}

/// Scales the layout to pixels, and gives a box of the given width for each edge.
pub(super) fn place(
    layout: &mut Layout,
    widths: &[f64],
    allowance: &Allowance,
) -> Result<Vec<LabelBox>> {
    let lengths = (0..widths.len()).map(|edge| route_length(&layout.route(edge)));
    let scales = lengths.zip(widths).map(|(length, width)| {
        (MIN_EDGE / length).max((width + EDGE_BEYOND_LABEL) / length.max(1.0))
    });
    let mut factor = scales.fold(EDGE, f64::max);
    let mut tightest = 0;
    for _ in 0..MAX_GROWTHS {
        layout.points.iter_mut().for_each(|point| *point = *point * factor);
        if let Some(labels) = Labelling::new(layout, widths).attempt(&mut tightest, allowance)? {
            return Ok(labels);
        }
        factor = GROWTH;
    }
    Err(ExportError::TooLarge("the diagram is too crowded to label".into()))
}

/// How far a label of this width can get from its point of the edge.
fn reach(width: f64) -> f64 {
    OWN_GAP + FONT_SIZE + width.min(MAX_UPRIGHT).max(width / 2.0)
}

struct Spot {
    label: LabelBox,
    cost: f64,
}

/// The search at one scale.
struct Labelling<'a> {
    widths: &'a [f64],
    base: PlanePoint,
    routes: Vec<Vec<PlanePoint>>,
    /// For each edge, those that its label or their label could come near.
    neighbours: Vec<Vec<usize>>,
    /// For each edge, whether the outside is to its left, and to its right.
    is_outside: Vec<[bool; 2]>,
}

impl<'a> Labelling<'a> {
    fn new(layout: &Layout, widths: &'a [f64]) -> Labelling<'a> {
        let routes = (0..widths.len()).map(|edge| layout.route(edge)).collect_vec();
        let surroundings = |(route, width): (&Vec<PlanePoint>, &f64)| {
            let Extent { low, high } = Extent::of(route.iter().copied());
            let far = reach(*width);
            Extent { low: low - PlanePoint(far, far), high: high + PlanePoint(far, far) }
        };
        let extents = routes.iter().zip(widths).map(surroundings).collect_vec();
        let mut neighbours = vec![Vec::new(); routes.len()];
        for (i, j) in Extent::near_pairs(&extents, LABEL_GAP).0 {
            neighbours[i].push(j);
            neighbours[j].push(i);
        }
        let mut is_outside = vec![[false; 2]; routes.len()];
        for dart in &layout.map.faces[0].darts {
            is_outside[dart.edge][usize::from(!dart.is_forward)] = true;
        }
        Labelling { widths, base: layout.points[0], routes, neighbours, is_outside }
    }

    /// It starts with the edge that last had no spot, which is the likeliest to have none again.
    fn attempt(
        &self,
        tightest: &mut usize,
        allowance: &Allowance,
    ) -> Result<Option<Vec<LabelBox>>> {
        let mut spots = Vec::new();
        for edge in (*tightest..self.routes.len()).chain(0..*tightest) {
            let others = self.lines_near(edge, allowance)?;
            let arrow = point_along(&self.routes[edge], 0.5).0;
            let fit = self.spots(edge, &others);
            if fit.is_empty() || others.iter().any(|other| other.distance(arrow) < ARROW_GAP) {
                *tightest = edge;
                return Ok(None);
            }
            spots.push(fit);
        }
        spots.rotate_right(*tightest);
        self.choose(&spots, allowance)
    }

    /// The segments of other edges that could bear on this one's spots.
    fn lines_near(&self, edge: usize, allowance: &Allowance) -> Result<Vec<PlaneSegment>> {
        let route = &self.routes[edge];
        let middle = Extent::of(SHARES.map(|share| point_along(route, share).0));
        let far = reach(self.widths[edge]) + EASY_GAP;
        let routes = || self.neighbours[edge].iter().map(|&other| &self.routes[other]);
        let near = routes().flat_map(|route| PlaneSegment::along(route));
        let near =
            near.filter(|line| middle.is_within(far, Extent::of([line.0, line.1]))).collect_vec();
        let distances =
            routes().map(Vec::len).sum::<usize>() + 2 * SHARES.len() * (near.len() + route.len());
        allowance.spend(DISTANCE_TICKS * distances).map(|()| near)
    }

    /// Those that are fit, whatever the other labels do.
    fn spots(&self, edge: usize, others: &[PlaneSegment]) -> Vec<Spot> {
        let route = &self.routes[edge];
        let spot = |(share, (side, sign)): (f64, (usize, f64))| {
            let (point, ahead) = point_along(route, share);
            let out = ahead.normal() * sign;
            let label = LabelBox::beside(point, out, self.widths[edge]);
            let own = (label.centre - point).length();
            let crowded = label.half.length() + EASY_GAP;
            let mut gap = EASY_GAP;
            for &other in others {
                match other.distance(label.centre) {
                    distance if distance < PLAINLY * own => return None,
                    distance if distance < crowded => gap = gap.min(label.gap_to_segment(other)),
                    _ => {}
                }
            }
            // A curve may come back towards its own label.
            let is_clear =
                PlaneSegment::along(route).all(|own| label.gap_to_segment(own) > OWN_GAP - 0.5);
            let cost = EASY_GAP - gap
                + OFF_CENTRE * (share - 0.5).abs()
                + if out.dot(PlanePoint(0.8, 1.0)) > 0.0 { BELOW_OR_RIGHT } else { 0.0 }
                + if self.is_outside[edge][side] { 0.0 } else { INSIDE };
            (is_clear && gap.min(label.gap_to_point(self.base)) >= OTHER_GAP)
                .then_some(Spot { label, cost })
        };
        iproduct!(SHARES, [(0, -1.0), (1, 1.0)]).filter_map(spot).collect()
    }

    /// A spot for each label, if it finds some of which no two meet.
    fn choose(&self, spots: &[Vec<Spot>], allowance: &Allowance) -> Result<Option<Vec<LabelBox>>> {
        let mut chosen: Vec<Option<usize>> = vec![None; spots.len()];
        let gaps = |chosen: &[Option<usize>], edge: usize, spot: &Spot| {
            let placed = self.neighbours[edge]
                .iter()
                .filter_map(|&other| Some(&spots[other][chosen[other]?]));
            placed.map(|other| spot.label.gap_to_box(&other.label)).collect_vec()
        };
        let crowding =
            |gap: f64| if gap < LABEL_GAP { CLASH } else { (EASY_GAP - gap).max(0.0) / 2.0 };
        // Those with the least choice go first.
        let order = (0..spots.len()).sorted_by_key(|&edge| spots[edge].len()).collect_vec();
        for _ in 0..MAX_SWEEPS {
            let before = chosen.clone();
            for &edge in &order {
                allowance
                    .spend(DISTANCE_TICKS * spots[edge].len() * self.neighbours[edge].len())?;
                let cost = |spot: &Spot| {
                    spot.cost + gaps(&chosen, edge, spot).into_iter().map(crowding).sum::<f64>()
                };
                chosen[edge] = spots[edge].iter().map(cost).position_min_by(f64::total_cmp);
            }
            if chosen == before {
                break;
            }
        }
        let label = |edge: usize| {
            let spot = &spots[edge][chosen[edge]?];
            gaps(&chosen, edge, spot).iter().all(|&gap| gap >= LABEL_GAP).then_some(spot.label)
        };
        Ok((0..spots.len()).map(label).collect())
    }
}
