//! Representations over a prime field: their test, and their certificate.

use super::refuter::Refuter;
use crate::algebra::{Matrix, MatrixRing, Monoid, PrimeField, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, WordPresentation};
use dehn_format::v2::Argument;
use num_traits::{Signed, ToPrimitive};

/// Below this dimension, whole matrices are multiplied as quickly as vectors.
const MIN_DIMENSION: usize = 4;
/// A higher power is taken by squaring matrices.
const MAX_REPEATS: u64 = 64;
const TICKS_PER_ROW: u64 = 10;
const TICKS_PER_ENTRY: u64 = 2;

/// Invertible matrices that satisfy the relations.
pub(super) struct LinearRepresentation {
    ring: MatrixRing,
    /// For each generator its matrix, and then the inverse.
    letters: Vec<Matrix>,
}

impl LinearRepresentation {
    /// From a matrix for each generator, if they make one.
    pub(super) fn new(
        presentation: &WordPresentation,
        field: PrimeField,
        generators: Vec<Matrix>,
        budget: &mut Budget,
    ) -> Result<Option<LinearRepresentation>, Stop> {
        let ring = MatrixRing { field, dimension: generators.first().map_or(0, Vec::len) };
        let mut letters = Vec::new();
        for matrix in generators {
            budget.spend(4 * ring.ticks(&matrix))?;
            let Some(inverse) = ring.inverse(&matrix) else { return Ok(None) };
            letters.extend([matrix, inverse]);
        }
        let count = letters.len();
        presentation.add_roots(&ring, &mut letters, budget)?;
        let values = Values::new(ring, &letters);
        let basis = ring.one();
        for (left, right) in &presentation.relations {
            if !values.agree([left, right], &basis, budget)? {
                return Ok(None);
            }
        }
        letters.truncate(count);
        Ok(Some(LinearRepresentation { ring, letters }))
    }

    pub(super) fn bytes(&self) -> usize {
        self.letters.iter().map(|matrix| self.ring.bytes(matrix)).sum()
    }

    /// Answers the equalities that it refutes, and tells whether there was one.
    pub(super) fn refute(&self, refuter: &Refuter, budget: &mut Budget) -> Result<bool, Stop> {
        let LinearRepresentation { ring, letters } = self;
        let mut values = letters.clone();
        refuter.presentation.add_roots(ring, &mut values, budget)?;
        let values = Values::new(*ring, &values);
        // Different matrices agree on a random vector with a chance of at most 1 in p.
        let mut random = fastrand::Rng::with_seed(1);
        let probes: [Vec<u64>; 2] = std::array::from_fn(|_| {
            (0..ring.dimension).map(|_| random.u64(..ring.field.0)).collect()
        });
        refuter.refute_each(budget, |goal, budget| {
            let Goal::Equal(left, right) = goal else { return Ok(None) };
            let argument =
                || Argument::Matrices(ring.store(letters, refuter.presentation.is_group));
            Ok((!values.agree([left, right], &probes, budget)?).then(argument))
        })
    }
}

/// The rows in which a matrix differs from the identity, each with its entries that are not 0.
type SparseMatrix = Vec<(usize, Vec<(usize, u64)>)>;

/// The matrix of each letter. A reflection changes one entry of a vector, so a long word is cheaper
/// to apply than to evaluate.
struct Values<'a> {
    ring: MatrixRing,
    dense: &'a [Matrix],
    /// Each with the ticks for applying it.
    sparse: Vec<(SparseMatrix, u64)>,
}

impl<'a> Values<'a> {
    fn new(ring: MatrixRing, dense: &'a [Matrix]) -> Self {
        let sparse = |matrix: &Matrix| {
            let entries = |row: &Vec<u64>| -> Vec<_> {
                row.iter().copied().enumerate().filter(|(_, entry)| *entry != 0).collect()
            };
            let rows = matrix.iter().map(entries).enumerate();
            let rows: SparseMatrix = rows.filter(|(i, row)| row[..] != [(*i, 1)]).collect();
            let entries: usize = rows.iter().map(|(_, row)| row.len()).sum();
            let ticks = TICKS_PER_ROW * (1 + rows.len() as u64) + TICKS_PER_ENTRY * entries as u64;
            (rows, ticks)
        };
        let worthwhile = dense.iter().filter(|_| ring.dimension >= MIN_DIMENSION);
        Values { ring, dense, sparse: worthwhile.map(sparse).collect() }
    }

    /// False only if the words differ, and true only if they agree on these column vectors.
    fn agree(
        &self,
        [u, v]: [&Word; 2],
        vectors: &[Vec<u64>],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut exponents = u.syllables().iter().chain(v.syllables()).map(|(_, n)| n.magnitude());
        if self.sparse.is_empty() || exponents.any(|n| n.to_u64().is_none_or(|n| n > MAX_REPEATS)) {
            let mut value = |word| self.ring.evaluate_word(word, self.dense, budget);
            return Ok(value(u)? == value(v)?);
        }
        for vector in vectors {
            if self.apply(u, vector, budget)? != self.apply(v, vector, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn apply(&self, word: &Word, vector: &[u64], budget: &mut Budget) -> Result<Vec<u64>, Stop> {
        let p = self.ring.field.0;
        // A product is below 2⁶², so a sum that is kept below 2⁶³ has room for another.
        let add = |sum: u64, product: u64| if sum >> 63 == 0 { sum } else { sum % p } + product;
        let mut vector = vector.to_vec();
        let mut changed = Vec::new();
        for (generator, exponent) in word.syllables().iter().rev() {
            let (rows, ticks) = &self.sparse[generator.letter().inverse_if(exponent.is_negative())];
            for _ in 0..exponent.magnitude().to_u64().unwrap_or(0) {
                budget.spend(*ticks)?;
                changed.extend(rows.iter().map(|(i, row)| {
                    (*i, row.iter().map(|(j, entry)| entry * vector[*j]).fold(0, add) % p)
                }));
                changed.drain(..).for_each(|(i, entry)| vector[i] = entry);
            }
        }
        Ok(vector)
    }
}
