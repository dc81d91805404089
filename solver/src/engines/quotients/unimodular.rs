//! The group SL₂(q), and the equations in it that have few solutions up to sign.

use super::field::FiniteField;
use crate::algebra::{Monoid, Permutation};

pub(super) const TICKS_PER_PRODUCT: u64 = 7;

/// a, b, c, d, with ad − bc = 1.
pub(super) type Unimodular = [u32; 4];

pub(super) const IDENTITY: Unimodular = [1, 0, 0, 1];

pub(super) fn is_central([a, b, c, d]: Unimodular) -> bool {
    b == 0 && c == 0 && a == d
}

pub(super) struct SpecialLinear {
    pub(super) field: FiniteField,
    /// One element of each pair ±x, from 0.
    pub(super) half: Vec<u32>,
}

impl SpecialLinear {
    pub(super) fn new(size: u32) -> SpecialLinear {
        let field = FiniteField::new(size);
        SpecialLinear { half: field.up_to_sign(), field }
    }

    #[inline(always)]
    pub(super) fn times(&self, x: &Unimodular, y: &Unimodular) -> Unimodular {
        let (field, [a, b, c, d], [e, f, g, h]) = (&self.field, *x, *y);
        [field.dot(a, e, b, g), field.dot(a, f, b, h), field.dot(c, e, d, g), field.dot(c, f, d, h)]
    }

    #[inline(always)]
    pub(super) fn invert(&self, [a, b, c, d]: Unimodular) -> Unimodular {
        [d, self.field.negative(b), self.field.negative(c), a]
    }

    pub(super) fn trace(&self, x: &Unimodular) -> u32 {
        self.field.sum(x[0], x[3])
    }

    /// A matrix B of trace y, such that AB has trace z for A = (x, −1; 1, 0).
    pub(super) fn with_traces(&self, x: u32, y: u32, z: u32) -> Option<Unimodular> {
        let field = &self.field;
        // With c = xa + b − z and d = y − a, the determinant is a quadratic in b.
        (0..field.size).find_map(|a| {
            let d = field.sum(y, field.negative(a));
            let linear = field.dot(x, a, 1, field.negative(z));
            let b = field.solve(linear, field.dot(a, d, 1, field.negative(1)))?;
            Some([a, b, field.sum(linear, b), d])
        })
    }

    /// The order of PSL₂(q).
    pub(super) fn order(&self) -> u32 {
        (self.half.len() as u32 - 1) * self.field.size * (self.field.size + 1)
    }

    /// The elements of PSL₂(q) by number.
    pub(super) fn element(&self, number: u32) -> Unimodular {
        let (field, units) = (&self.field, self.half.len() as u32 - 1);
        let unit = self.half[(1 + number % units) as usize];
        let rest = number / units;
        match (rest % field.size, rest / field.size) {
            (c, 0) => [unit, 0, c, field.quotient(1, unit)],
            (a, d) => {
                [a, unit, field.quotient(field.dot(a, d - 1, 1, field.negative(1)), unit), d - 1]
            }
        }
    }

    /// x + times · y, for any two matrices.
    #[inline(always)]
    fn combine(&self, x: &[u32; 4], times: u32, y: &[u32; 4]) -> [u32; 4] {
        let entry = |i: usize| self.field.dot(x[i], 1, times, y[i]);
        [entry(0), entry(1), entry(2), entry(3)]
    }

    /// The multiple of a matrix that has determinant 1, if there is one.
    #[inline(always)]
    fn scaled(&self, [a, b, c, d]: [u32; 4]) -> Option<Unimodular> {
        let field = &self.field;
        let root = field.square_root(field.dot(a, d, field.negative(b), c)).filter(|x| *x != 0)?;
        Some(self.combine(&[0; 4], field.quotient(1, root), &[a, b, c, d]))
    }

    /// 1 and −1, where those differ.
    fn signs(&self) -> impl Iterator<Item = u32> {
        std::iter::once(1).chain(Some(self.field.negative(1)).filter(|sign| *sign != 1))
    }

    /// Adds each X with XUX = ±W, and tells whether those are few.
    pub(super) fn roots(&self, u: &Unimodular, w: &Unimodular, all: &mut Vec<Unimodular>) -> bool {
        let square = self.times(w, u);
        // By Cayley and Hamilton, a square root of S is a multiple of 1 + S.
        let roots = self.signs().filter_map(|s| self.scaled(self.combine(&IDENTITY, s, &square)));
        all.extend(roots.map(|root| self.times(&root, &self.invert(*u))));
        !is_central(square)
    }

    /// Adds each X with XU = ±WX, and tells whether those are few.
    pub(super) fn conjugators(
        &self,
        u: &Unimodular,
        w: &Unimodular,
        all: &mut Vec<Unimodular>,
    ) -> bool {
        if is_central(*u) || is_central(*w) {
            return is_central(*u) != is_central(*w);
        }
        let field = &self.field;
        for sign in self.signs().filter(|s| field.product(*s, self.trace(w)) == self.trace(u)) {
            // The solutions are the matrices MU⁻¹ ∓ WM, and they form a plane.
            let solution = |place: usize| {
                let m = std::array::from_fn(|i| u32::from(i == place));
                let left = self.times(&m, &self.invert(*u));
                self.combine(&left, field.negative(sign), &self.times(w, &m))
            };
            let mut solutions = (0..4).map(solution).filter(|x| *x != [0; 4]);
            let Some(x) = solutions.next() else { continue };
            let lead = x.iter().position(|entry| *entry != 0).unwrap_or(0);
            let cleared = |y: [u32; 4]| {
                self.combine(&y, field.negative(field.quotient(y[lead], x[lead])), &x)
            };
            let Some(y) = solutions.map(cleared).find(|y| *y != [0; 4]) else { continue };
            let line = (0..field.size).map(|times| self.combine(&x, times, &y)).chain([y]);
            all.extend(line.filter_map(|solution| self.scaled(solution)));
        }
        true
    }

    /// For the rows (x, 1), and (1, 0) as point q: the image, and the factor by which it is scaled.
    pub(super) fn on_rows(&self, &[a, b, c, d]: &Unimodular) -> impl Iterator<Item = (u32, u32)> {
        let field = &self.field;
        let rows = (0..field.size).map(move |x| (field.dot(x, a, 1, c), field.dot(x, b, 1, d)));
        rows.chain([(a, b)]).map(|(x, y)| match y {
            0 => (field.size, x),
            _ => (field.quotient(x, y), y),
        })
    }

    /// The action on the projective line.
    pub(super) fn on_line(&self, x: &Unimodular) -> Permutation {
        self.on_rows(x).map(|(point, _)| point).collect()
    }
}

impl Monoid for SpecialLinear {
    type Element = Unimodular;

    fn one(&self) -> Unimodular {
        IDENTITY
    }

    fn multiply(&self, x: &Unimodular, y: &Unimodular) -> Unimodular {
        self.times(x, y)
    }

    fn inverse(&self, x: &Unimodular) -> Option<Unimodular> {
        Some(self.invert(*x))
    }

    fn ticks(&self, _: &Unimodular) -> u64 {
        2 * TICKS_PER_PRODUCT
    }
}
