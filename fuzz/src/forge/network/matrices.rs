//! Small matrices, for an element of infinite order.

use super::draft::{Draft, List};
use super::groups::{int, quotient};
use crate::plain::spell;
use dehn_format::v2::{Inference, Matrices, Representation};

type Matrix = [i64; 4];

const IDENTITY: Matrix = [1, 0, 0, 1];
const TRIALS: usize = 24;

/// Of the orders 1, 2, 2, 3, 4 and 6, and then two of infinite order.
const UNITS: [Matrix; 8] = [
    IDENTITY,
    [-1, 0, 0, -1],
    [0, 1, 1, 0],
    [0, -1, 1, -1],
    [0, -1, 1, 0],
    [0, -1, 1, 1],
    [1, 1, 0, 1],
    [2, 1, 1, 1],
];

fn inverse([a, b, c, d]: Matrix) -> Matrix {
    [d, -b, -c, a].map(|entry| entry * (a * d - b * c))
}

fn value(images: &[Matrix], word: &[usize], modulus: i64) -> Matrix {
    word.iter().fold(IDENTITY, |x, &letter| {
        let y = images[letter];
        std::array::from_fn(|place| {
            let term = |k: usize| x[(place & 2) + k].wrapping_mul(y[2 * k + place % 2]);
            let entry = term(0).wrapping_add(term(1));
            entry.checked_rem_euclid(modulus).unwrap_or(entry)
        })
    })
}

impl Draft<'_> {
    pub fn matrix_trace(&mut self) -> (List, List) {
        let u = match (self.rng.u8(..6), self.element(0)) {
            (0, _) => self.groups[0].member(self.rng, &[]),
            (1 | 2, u) => quotient(&u, &u),
            (_, u) => u,
        };
        let (list, other) = (self.single(&u), self.stray(0));
        let (representation, a) = (self.matrices(other, &spell(&u).unwrap()), self.cite(&list));
        let representation = match self.rng.u8(..32) {
            0 => self.suspect(0, |_| true).0,
            _ => representation,
        };
        self.infer(Inference::MatrixTrace { representation, a });
        (list, List::new(0, []))
    }

    /// Matrices that may slip on L2, L3 and Y1 to Y3, for an element with that word.
    pub fn matrices(&mut self, group: usize, word: &[usize]) -> u32 {
        let slip = self.rng.u8(..6);
        let [any_inverse, any_relation, modular, any_trace] = [0, 1, 2, 3].map(|n| n == slip);
        let modulus = if modular { self.rng.i64(2..=4) } else { 0 };
        let (rng, relators) = (&mut *self.rng, &self.groups[group].relators);
        let mut images = Vec::new();
        for _ in 0..TRIALS {
            let mut unit = || UNITS[rng.usize(..UNITS.len())];
            let pair = |_| {
                let matrix = unit();
                [matrix, if any_inverse { unit() } else { inverse(matrix) }]
            };
            images = (0..self.groups[group].generators()).flat_map(pair).collect();
            let holds = relators.iter().all(|r| value(&images, r, modulus) == IDENTITY);
            let u = value(&images, word, modulus);
            if (holds || any_relation) && u != IDENTITY && (any_trace || u[0] >= 2 - u[3]) {
                break;
            }
        }
        let images = images.into_iter().map(|matrix| matrix.map(int).to_vec()).collect();
        let matrices = Matrices { dimension: 2, modulus: int(modulus), images };
        self.represent(group, Representation::Matrices(matrices))
    }
}
