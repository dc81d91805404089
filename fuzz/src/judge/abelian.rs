//! The abelianisation of a group, by the textbook's Smith normal form. `None` is an overflow.

use super::indices::INFINITE;
use super::monoid::Monoid;
use crate::plain::{Letters, exponent_sums};

/// The invariants of the abelianisation once these words are killed too, as a theorem has them.
pub fn invariants(group: &Monoid, killed: &[Letters]) -> Option<Vec<u128>> {
    let words = group.relators.iter().chain(killed);
    let mut rows: Vec<_> = words.map(|word| exponent_sums(word, group.generators)).collect();
    let mut found = Vec::new();
    while let Some((i, j)) = least_entry(&rows) {
        let (line, pivot) = (rows[i].clone(), rows[i][j]);
        for (_, row) in rows.iter_mut().enumerate().filter(|(k, _)| *k != i) {
            let quotient = row[j] / pivot;
            for (entry, x) in row.iter_mut().zip(&line) {
                *entry = entry.checked_sub(x.checked_mul(quotient)?)?;
            }
        }
        if rows.iter().filter(|row| row[j] != 0).count() > 1 {
            continue;
        }
        // The pivot is alone in its column, so a column operation changes its row alone.
        let indivisible = |row: &&Vec<i128>| row.iter().any(|entry| entry % pivot != 0);
        let row = [&line].into_iter().chain(&rows).find(indivisible);
        if let Some(row) = row {
            rows[i] = row.iter().map(|entry| entry % pivot).collect();
            rows[i][j] = pivot;
        } else {
            found.push(pivot.unsigned_abs());
            rows.remove(i);
        }
    }
    found.resize(group.generators, 0);
    found.retain(|invariant| *invariant != 1);
    Some(found)
}

fn least_entry(rows: &[Vec<i128>]) -> Option<(usize, usize)> {
    let places = rows.iter().enumerate().flat_map(|(i, row)| (0..row.len()).map(move |j| (i, j)));
    places.filter(|&(i, j)| rows[i][j] != 0).min_by_key(|&(i, j)| rows[i][j].unsigned_abs())
}

/// [A : B] in the abelianisation, which is the order of the kernel of G/B → G/AB.
pub fn index(group: &Monoid, a: &[Letters], b: &[Letters]) -> Option<u128> {
    let rank_and_torsion = |killed: &[Letters]| {
        let (free, torsion): (Vec<u128>, _) =
            invariants(group, killed)?.into_iter().partition(|n| *n == 0);
        let order = torsion.into_iter().try_fold(1, u128::checked_mul)?;
        Some((free.len(), Some(order).filter(|order| *order < INFINITE / 2)?))
    };
    let (above, below) = (rank_and_torsion(b)?, rank_and_torsion(&[a, b].concat())?);
    Some(if above.0 == below.0 { above.1 / below.1 } else { INFINITE })
}
