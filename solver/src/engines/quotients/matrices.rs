//! Representations over a prime field: their test, and their certificate.

use super::refuter::Refuter;
use crate::algebra::{Matrix, MatrixRing, Monoid, PrimeField, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, WordPresentation};
use dehn_format::v2::Argument;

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
        for (left, right) in &presentation.relations {
            if !agree(&ring, &letters, [left, right], budget)? {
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
        refuter.refute_each(budget, |goal, budget| {
            let Goal::Equal(left, right) = goal else { return Ok(None) };
            let argument =
                || Argument::Matrices(ring.store(letters, refuter.presentation.is_group));
            Ok((!agree(ring, &values, [left, right], budget)?).then(argument))
        })
    }
}

fn agree(
    ring: &MatrixRing,
    values: &[Matrix],
    [u, v]: [&Word; 2],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    Ok(ring.evaluate_word(u, values, budget)? == ring.evaluate_word(v, values, budget)?)
}
