//! Points and segments in the plane. As in SVG, y grows downwards.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

#[derive(Clone, Copy, Default)]
pub(super) struct PlanePoint(pub(super) f64, pub(super) f64);

impl Add for PlanePoint {
    type Output = PlanePoint;
    fn add(self, other: PlanePoint) -> PlanePoint {
        PlanePoint(self.0 + other.0, self.1 + other.1)
    }
}

impl AddAssign for PlanePoint {
    fn add_assign(&mut self, other: PlanePoint) {
        *self = *self + other;
    }
}

impl Sum for PlanePoint {
    fn sum<I: Iterator<Item = PlanePoint>>(points: I) -> PlanePoint {
        points.fold(PlanePoint::default(), Add::add)
    }
}

impl Sub for PlanePoint {
    type Output = PlanePoint;
    fn sub(self, other: PlanePoint) -> PlanePoint {
        PlanePoint(self.0 - other.0, self.1 - other.1)
    }
}

impl Neg for PlanePoint {
    type Output = PlanePoint;
    fn neg(self) -> PlanePoint {
        PlanePoint(-self.0, -self.1)
    }
}

impl Mul<f64> for PlanePoint {
    type Output = PlanePoint;
    fn mul(self, factor: f64) -> PlanePoint {
        PlanePoint(self.0 * factor, self.1 * factor)
    }
}

impl PlanePoint {
    /// The unit vector at this angle, clockwise from the right.
    pub(super) fn towards(angle: f64) -> PlanePoint {
        let (sin, cos) = angle.sin_cos();
        PlanePoint(cos, sin)
    }

    pub(super) fn angle(self) -> f64 {
        self.1.atan2(self.0)
    }

    pub(super) fn dot(self, other: PlanePoint) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    /// Positive if the other points to the right of this one.
    pub(super) fn cross(self, other: PlanePoint) -> f64 {
        self.normal().dot(other)
    }

    /// The angle from this direction to the other, clockwise.
    pub(super) fn turn(self, other: PlanePoint) -> f64 {
        self.cross(other).atan2(self.dot(other))
    }

    pub(super) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(super) fn unit(self) -> PlanePoint {
        self * (1.0 / self.length())
    }

    /// Turned clockwise by a right angle.
    pub(super) fn normal(self) -> PlanePoint {
        PlanePoint(-self.1, self.0)
    }

    /// Its coordinates along this unit vector, and across it.
    pub(super) fn seen_along(self, axis: PlanePoint) -> PlanePoint {
        PlanePoint(axis.dot(self), axis.cross(self))
    }
}

/// The sum of the products of like points.
pub(super) fn inner_product(u: &[PlanePoint], v: &[PlanePoint]) -> f64 {
    u.iter().zip(v).map(|(u, v)| u.dot(*v)).sum()
}

#[derive(Clone, Copy)]
pub(super) struct PlaneSegment(pub(super) PlanePoint, pub(super) PlanePoint);

impl PlaneSegment {
    /// Those between each point and the next.
    pub(super) fn along(route: &[PlanePoint]) -> impl Iterator<Item = PlaneSegment> {
        route.windows(2).map(|ends| PlaneSegment(ends[0], ends[1]))
    }

    pub(super) fn length(self) -> f64 {
        (self.1 - self.0).length()
    }

    /// How far along it the nearest point to this one is, and the way from there to this one.
    pub(super) fn nearest(self, point: PlanePoint) -> (f64, PlanePoint) {
        let along = self.1 - self.0;
        let share = ((point - self.0).dot(along) / along.dot(along)).clamp(0.0, 1.0);
        (share, point - (self.0 + along * share))
    }

    pub(super) fn distance(self, point: PlanePoint) -> f64 {
        self.nearest(point).1.length()
    }

    /// Whether each has the ends of the other strictly on its two sides.
    pub(super) fn crosses(self, other: PlaneSegment) -> bool {
        let separates = |line: PlaneSegment, ends: PlaneSegment| {
            let side = |point: PlanePoint| (line.1 - line.0).cross(point - line.0);
            side(ends.0) * side(ends.1) < 0.0
        };
        // Rounding can put the ends of segments in one line on any side.
        Extent::of([self.0, self.1]).is_within(0.0, Extent::of([other.0, other.1]))
            && separates(self, other)
            && separates(other, self)
    }
}

/// The least upright rectangle round some points.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) low: PlanePoint,
    pub(super) high: PlanePoint,
}

impl Extent {
    pub(super) fn of(points: impl IntoIterator<Item = PlanePoint>) -> Extent {
        let far = PlanePoint(f64::INFINITY, f64::INFINITY);
        points.into_iter().fold(Extent { low: far, high: -far }, |Extent { low, high }, p| Extent {
            low: PlanePoint(low.0.min(p.0), low.1.min(p.1)),
            high: PlanePoint(high.0.max(p.0), high.1.max(p.1)),
        })
    }

    pub(super) fn size(self) -> PlanePoint {
        self.high - self.low
    }

    /// Whether the two are no further apart than this along either axis.
    pub(super) fn is_within(self, gap: f64, other: Extent) -> bool {
        let reaches =
            |high: PlanePoint, low: PlanePoint| low.0 - high.0 <= gap && low.1 - high.1 <= gap;
        reaches(self.high, other.low) && reaches(other.high, self.low)
    }

    /// The places of each two that are within the gap, by a sweep from left to right. It also gives
    /// the number of pairs that it has compared.
    pub(super) fn near_pairs(extents: &[Extent], gap: f64) -> (Vec<(usize, usize)>, usize) {
        let mut order: Vec<usize> = (0..extents.len()).collect();
        order.sort_by(|&i, &j| extents[i].low.0.total_cmp(&extents[j].low.0));
        let mut pairs = Vec::new();
        let mut compared = 0;
        for (place, &i) in order.iter().enumerate() {
            for &j in &order[place + 1..] {
                if extents[j].low.0 > extents[i].high.0 + gap {
                    break;
                }
                compared += 1;
                if extents[i].is_within(gap, extents[j]) {
                    pairs.push((i, j));
                }
            }
        }
        (pairs, compared)
    }
}
