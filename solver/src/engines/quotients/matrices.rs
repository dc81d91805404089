//! Representations over a prime field: their test, and their certificate.

use super::Quest;
use crate::algebra::{Matrix, MatrixRing, Monoid, PrimeField, Word};
use crate::budget::{Budget, Stop};
use crate::model::Goal;
use dehn_format::{Argument, Int, Matrices};

/// Answers the equalities that these matrices refute, if they are invertible and satisfy the
/// relations. There is one for each generator.
pub(super) fn try_representation(
    quest: &Quest,
    field: PrimeField,
    generators: Vec<Matrix>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let setting = quest.setting;
    let dimension = generators.first().map_or(0, Vec::len);
    let ring = MatrixRing { field, dimension };
    let mut values = Vec::new();
    for matrix in generators {
        budget.spend(4 * ring.ticks(&matrix))?;
        let Some(inverse) = ring.inverse(&matrix) else { return Ok(()) };
        values.extend([matrix, inverse]);
    }
    let symbols = values.len();
    setting.add_roots(&ring, &mut values, budget)?;
    let mut agree = |left: &Word, right: &Word| -> Result<bool, Stop> {
        Ok(ring.evaluate_word(left, &values, budget)?
            == ring.evaluate_word(right, &values, budget)?)
    };
    for (left, right) in &setting.relations {
        if !agree(left, right)? {
            return Ok(());
        }
    }
    for (question, goal) in quest.open() {
        if let Goal::Equal(left, right) = goal
            && !agree(left, right)?
        {
            let store =
                |matrix: &Matrix| matrix.iter().flatten().map(|x| Int((*x).into())).collect();
            let images = values[..symbols].iter().step_by(if setting.is_group { 1 } else { 2 });
            let matrices = Matrices {
                dimension: dimension as u32,
                modulus: Int(field.0.into()),
                images: images.map(store).collect(),
            };
            quest.board.answer(*question, Argument::Matrices(matrices));
        }
    }
    Ok(())
}
