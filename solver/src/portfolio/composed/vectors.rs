//! Matrices over a prime field as permutations of vectors, where the orbits are small.

use crate::algebra::images::plain_action;
use crate::algebra::{Matrix, MatrixRing, Monoid, PrimeField};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Matrices};
use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// The most entries that the vectors may have in all.
const MAX_ENTRIES: usize = 1 << 15;
const TICKS_PER_VECTOR: u64 = 100;

/// A group's action on the orbits of a basis, which tells apart all that the matrices do.
pub(super) fn on_vectors(matrices: &Matrices, budget: &mut Budget) -> Result<Option<Action>, Stop> {
    let Some(prime) = matrices.modulus.0.to_u32().filter(|prime| *prime > 0) else {
        return Ok(None);
    };
    let ring =
        MatrixRing { field: PrimeField(prime.into()), dimension: matrices.dimension as usize };
    let letters = matrices.images.iter().map(|entries| ring.load(entries)).collect_vec();
    let transposed = |matrix: &Matrix| {
        (0..ring.dimension).map(|j| matrix.iter().map(|row| row[j]).collect()).collect()
    };
    // Rows and columns may differ much: a reflection group has far fewer roots than weights.
    let on_rows = letters.iter().step_by(2).cloned().collect_vec();
    let on_columns = letters.iter().skip(1).step_by(2).map(transposed).collect_vec();
    let actions = [on_orbits(&ring, &on_rows, budget)?, on_orbits(&ring, &on_columns, budget)?];
    Ok(actions.into_iter().flatten().min_by_key(|action| action.points))
}

fn on_orbits(
    ring: &MatrixRing,
    generators: &[Matrix],
    budget: &mut Budget,
) -> Result<Option<Action>, Stop> {
    let mut vectors = ring.one();
    let mut numbers: FxHashMap<Vec<u64>, u32> = vectors.iter().cloned().zip(0..).collect();
    let mut images = vec![Vec::new(); generators.len()];
    let mut done = 0;
    while let Some(vector) = vectors.get(done) {
        if vectors.len() * ring.dimension > MAX_ENTRIES {
            return Ok(None);
        }
        let row = vec![vector.clone()];
        for (matrix, map) in generators.iter().zip(&mut images) {
            budget.spend(TICKS_PER_VECTOR + 2 * ring.dimension.pow(2) as u64)?;
            let number =
                numbers.entry(ring.multiply(&row, matrix).remove(0)).or_insert_with_key(|image| {
                    vectors.push(image.clone());
                    vectors.len() as u32 - 1
                });
            map.push(*number);
        }
        done += 1;
    }
    Ok(Some(plain_action(done as u32, images)))
}
