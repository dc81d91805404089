//! A sum of penalties on measures of a drawing, and the Gauss–Newton step that lessens it.

use super::plane::{PlanePoint, inner_product};
use std::ops::Add;

/// The step is exact enough once the squared residual has fallen to this share.
const TOLERANCE: f64 = 1e-3;
const MAX_ITERATIONS: usize = 60;
const SLOPE_TICKS: usize = 4;

/// What the value of one measure costs, and half the first and second derivatives of that.
#[derive(Clone, Copy, Default)]
pub(super) struct Penalty {
    cost: f64,
    slope: f64,
    stiffness: f64,
}

impl Penalty {
    /// For a measure that is so far from where it should be.
    pub(super) fn square(weight: f64, error: f64) -> Penalty {
        Penalty { cost: weight * error * error, slope: weight * error, stiffness: weight }
    }

    /// For a positive measure, by its ratio to the aim. It grows without bound towards 0.
    pub(super) fn ratio(weight: f64, value: f64, aim: f64) -> Penalty {
        let Penalty { cost, slope, .. } = Penalty::square(weight, (value / aim).ln());
        // From far above, the tangent of the logarithm would lead past 0. The secant does not.
        let stiffness = if value > 1.01 * aim { slope / (value - aim) } else { weight / value };
        Penalty { cost, slope: slope / value, stiffness: stiffness / value }
    }

    /// A segment of this length under this penalty is taut, and so resists being turned.
    pub(super) fn sideways(self, length: f64) -> Penalty {
        Penalty { stiffness: self.slope.max(0.0) / length, ..Penalty::default() }
    }

    /// The same below the floor, and nothing above it.
    pub(super) fn floor(weight: f64, value: f64, floor: f64) -> Penalty {
        if value < floor { Penalty::ratio(weight, value, floor) } else { Penalty::default() }
    }

    /// Square for a small excess and linear beyond `slack`, so that one which cannot be helped does
    /// not distort all the rest.
    pub(super) fn excess(weight: f64, excess: f64, slack: f64) -> Penalty {
        if excess <= 0.0 {
            return Penalty::default();
        }
        let root = (excess * excess + slack * slack).sqrt();
        let stiffness = weight / root;
        Penalty { cost: 2.0 * weight * (root - slack), slope: stiffness * excess, stiffness }
    }
}

impl Add for Penalty {
    type Output = Penalty;
    fn add(self, other: Penalty) -> Penalty {
        Penalty {
            cost: self.cost + other.cost,
            slope: self.slope + other.slope,
            stiffness: self.stiffness + other.stiffness,
        }
    }
}

/// The penalties of one drawing, each with the gradient of its measure.
pub(super) struct Strain {
    pub(super) cost: f64,
    /// Downhill, for each node.
    forces: Vec<PlanePoint>,
    /// The stiffness of each penalty, and where its gradient ends in `slopes`.
    rows: Vec<(f64, usize)>,
    slopes: Vec<(usize, PlanePoint)>,
}

impl Strain {
    pub(super) fn new(nodes: usize) -> Strain {
        let forces = vec![PlanePoint::default(); nodes];
        Strain { cost: 0.0, forces, rows: Vec::new(), slopes: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        penalty: Penalty,
        gradient: impl IntoIterator<Item = (usize, PlanePoint)>,
    ) {
        if penalty.stiffness == 0.0 {
            return;
        }
        self.cost += penalty.cost;
        for (node, slope) in gradient {
            self.forces[node] += slope * -penalty.slope;
            self.slopes.push((node, slope));
        }
        self.rows.push((penalty.stiffness, self.slopes.len()));
    }

    fn for_each_row(&self, mut visit: impl FnMut(f64, &[(usize, PlanePoint)])) {
        let mut start = 0;
        for &(stiffness, end) in &self.rows {
            visit(stiffness, &self.slopes[start..end]);
            start = end;
        }
    }

    /// The move of each node that would balance the forces if the measures were linear, by
    /// conjugate gradients with Jacobi's preconditioner. It also gives the ticks that this took.
    pub(super) fn step(&self, damping: f64) -> (Vec<PlanePoint>, usize) {
        let mut diagonal = vec![0.0; self.forces.len()];
        self.for_each_row(|stiffness, row| {
            row.iter().for_each(|&(node, slope)| diagonal[node] += stiffness * slope.dot(slope));
        });
        let ease = |forces: &[PlanePoint]| -> Vec<PlanePoint> {
            forces
                .iter()
                .zip(&diagonal)
                .map(|(force, stiffness)| *force * (1.0 / stiffness))
                .collect()
        };
        let mut moves = vec![PlanePoint::default(); diagonal.len()];
        let mut residual = self.forces.clone();
        let mut direction = ease(&residual);
        let mut error = inner_product(&residual, &direction);
        let goal = TOLERANCE * error;
        let mut iterations = 0;
        while error > goal && iterations < MAX_ITERATIONS {
            let mut image: Vec<_> =
                direction.iter().zip(&diagonal).map(|(d, k)| *d * (damping * k)).collect();
            self.for_each_row(|stiffness, row| {
                let change: f64 = row.iter().map(|&(node, slope)| slope.dot(direction[node])).sum();
                row.iter().for_each(|&(node, slope)| image[node] += slope * (stiffness * change));
            });
            let length = error / inner_product(&direction, &image);
            moves.iter_mut().zip(&direction).for_each(|(m, d)| *m += *d * length);
            residual.iter_mut().zip(&image).for_each(|(r, i)| *r += *i * -length);
            let eased = ease(&residual);
            let last = std::mem::replace(&mut error, inner_product(&residual, &eased));
            direction.iter_mut().zip(eased).for_each(|(d, e)| *d = e + *d * (error / last));
            iterations += 1;
        }
        (moves, SLOPE_TICKS * (iterations + 1) * self.slopes.len())
    }
}
