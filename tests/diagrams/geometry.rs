//! Plane geometry of the tests' own.

use itertools::Itertools;

pub type Point = (f64, f64);
pub type Segment = (Point, Point);

/// Twice the signed area of a triangle.
fn side(a: Point, b: Point, c: Point) -> f64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

pub fn distance(p: Point, q: Point) -> f64 {
    ((p.0 - q.0).powi(2) + (p.1 - q.1).powi(2)).sqrt()
}

pub fn to_segment(p: Point, (a, b): Segment) -> f64 {
    let (dx, dy) = (b.0 - a.0, b.1 - a.1);
    let t =
        (((p.0 - a.0) * dx + (p.1 - a.1) * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
    distance(p, (a.0 + t * dx, a.1 + t * dy))
}

pub fn cross((a, b): Segment, (c, d): Segment) -> bool {
    side(a, b, c) * side(a, b, d) < -1e-9 && side(c, d, a) * side(c, d, b) < -1e-9
}

pub fn sides(polygon: &[Point]) -> impl Iterator<Item = Segment> {
    polygon.iter().copied().circular_tuple_windows()
}

/// It is positive if the polygon goes clockwise on the screen.
pub fn area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|(a, b)| side(polygon[0], a, b)).sum::<f64>() / 2.0
}

/// How far the path turns clockwise at its middle point, in degrees.
pub fn turn(a: Point, b: Point, c: Point) -> f64 {
    side(a, b, c).atan2((b.0 - a.0) * (c.0 - b.0) + (b.1 - a.1) * (c.1 - b.1)).to_degrees()
}

/// A convex polygon, a segment or a point, with a circle round it.
pub struct Shape {
    pub corners: Vec<Point>,
    pub centre: Point,
    radius: f64,
}

impl Shape {
    pub fn new(corners: Vec<Point>) -> Shape {
        let n = corners.len() as f64;
        let centre = corners.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.0 / n, sum.1 + p.1 / n));
        let radius = corners.iter().map(|&p| distance(p, centre)).fold(0.0, f64::max);
        Shape { corners, centre, radius }
    }

    fn contains(&self, p: Point) -> bool {
        self.corners.len() > 2 && sides(&self.corners).map(|(a, b)| side(a, b, p) > 0.0).all_equal()
    }

    /// Whether the two have points that are less than this far apart.
    pub fn is_within(&self, gap: f64, other: &Shape) -> bool {
        let reaches = |one: &Shape, other: &Shape| {
            let is_near =
                |p| other.contains(p) || sides(&other.corners).any(|s| to_segment(p, s) < gap);
            one.corners.iter().copied().any(is_near)
        };
        distance(self.centre, other.centre) < self.radius + other.radius + gap
            && (reaches(self, other)
                || reaches(other, self)
                || sides(&self.corners).any(|s| sides(&other.corners).any(|t| cross(s, t))))
    }
}
