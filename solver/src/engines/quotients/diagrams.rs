//! Representations that are read off the Coxeter diagram of a presentation.
//!
//! Relators of the form abab… or aba… = bab… label the diagram. It gives the reflection
//! representation of Tits, deformed as Burau's is where the generators are not involutions. If it is
//! a path, it gives the faithful representation of the braid group by Lawrence, Krammer and Bigelow.
//! These are guesses, which are tested against all the relations like any other.

use super::refuter::Refuter;
use super::strands;
use crate::algebra::{Generator, Matrix, MatrixRing, Monoid, Permutation, PrimeField};
use crate::budget::{Budget, Stop};
use crate::model::{Diagram, Goal, Maps, Model, WordPresentation};
use num_integer::Integer;
use rustc_hash::FxHashMap;

const MAX_GENERATORS: u32 = 100;
const MAX_STRANDS: usize = 16;
/// The greatest order of a root of unity that the field is made to have.
const MAX_ORDER: u64 = 1 << 16;
/// The least size of each field that is tried. A small one gives a shorter certificate, and a large
/// one is less likely to lose a word by accident.
const FIELDS: [u64; 3] = [60, 1 << 14, 1 << 28];
/// Values for the free parameters.
const Q: u64 = 3;
const T: u64 = 7;
/// From this many syllables on, a word is too long for the brief attempts of the other searches.
const LONG_WORD: u64 = 200;
/// An orbit may have this many points for each entry of a matrix, and is still the quicker to check.
const POINTS_PER_ENTRY: usize = 4;
const MAX_POINTS: usize = 1 << 10;
const TICKS_PER_SYLLABLE: u64 = 50;
const TICKS_PER_FIELD: u64 = 100_000;
const TICKS_PER_POINT: u64 = 60;
/// The weight of `glance`, which has to be enough for it to end in its first attempt.
const LEAST_WEIGHT: u64 = 100;
const SYLLABLES_PER_WEIGHT: u64 = 10;
const MAX_WEIGHT: u64 = 2000;

pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    budget.spend(TICKS_PER_SYLLABLE * refuter.presentation.syllables() as u64)?;
    let Some(reflections) = Reflections::of(refuter.presentation) else { return Ok(()) };
    let diagram = &reflections.diagram;
    let may_be_braids = reflections.order == 0 && diagram.orders.len() < MAX_STRANDS;
    let path = may_be_braids.then(|| diagram.path()).flatten();
    for least in FIELDS {
        let field = PrimeField::with_roots(reflections.period, least);
        refuter.try_matrices(field, reflections.matrices(field, reflections.q(field)), budget)?;
        if let Some(path) = path.as_ref().filter(|_| !refuter.is_over()) {
            let places = diagram.nodes().filter_map(|a| path.iter().position(|b| a == *b));
            let generators = places.map(|i| krammer(field, path.len() + 1, i));
            refuter.try_matrices(field, generators.collect(), budget)?;
        }
        if refuter.is_over() {
            break;
        }
        budget.spend(TICKS_PER_FIELD)?;
    }
    Ok(())
}

/// The weight that `glance` deserves, if there is a diagram and a long word to refute.
pub(super) fn weight_of_glance(model: &Model) -> Option<u64> {
    let length = |(_, goal): &(usize, Goal)| match goal {
        Goal::Equal(u, v) => (u.syllables().len() + v.syllables().len()) as u64,
        _ => 0,
    };
    let syllables: u64 = model.goals.iter().map(length).filter(|n| *n >= LONG_WORD).sum();
    (syllables > 0 && Reflections::of(&model.presentation).is_some())
        .then(|| (LEAST_WEIGHT + syllables / SYLLABLES_PER_WEIGHT).min(MAX_WEIGHT))
}

/// Tries only what takes linear time, and first what the checker is quickest with.
pub(super) fn glance(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let presentation = refuter.presentation;
    let Some(reflections) = Reflections::of(presentation) else { return Ok(()) };
    let field = PrimeField::with_roots(reflections.period, FIELDS[0]);
    if let Some((points, images)) = reflections.least_orbit(field, budget)? {
        let maps = Maps::new(presentation, points, images, budget)?;
        let mut is_action = true;
        for (left, right) in &presentation.relations {
            is_action = is_action && maps.agree(left, right, budget)?;
        }
        if is_action {
            refuter.try_points(&maps, budget)?;
        }
    }
    strands::search(refuter, &reflections.diagram, budget)?;
    if refuter.is_over() {
        return Ok(());
    }
    refuter.try_matrices(field, reflections.matrices(field, reflections.q(field)), budget)
}

struct Reflections {
    diagram: Diagram,
    /// A number that divides the order given for any generator, or 0.
    order: u64,
    /// A multiple of the order and of every label.
    period: u64,
}

impl Reflections {
    fn of(presentation: &WordPresentation) -> Option<Reflections> {
        if presentation.generators > MAX_GENERATORS {
            return None;
        }
        let diagram = Diagram::of(presentation);
        let order = diagram.orders.iter().fold(0, |order, n| n.gcd(&order));
        let multiple = |period: u64, n: u64| (n <= MAX_ORDER).then(|| period.lcm(&n));
        let period = (diagram.labels.values().chain([&order.max(1)]))
            .try_fold(1, |period, n| multiple(period, *n).filter(|p| *p <= MAX_ORDER))?;
        (!diagram.labels.is_empty()).then_some(Reflections { diagram, order, period })
    }

    /// A value of the parameter that gives the generators their order.
    fn q(&self, field: PrimeField) -> u64 {
        let root = || field.power(field.root_of_unity(self.period), self.period / self.order);
        if self.order == 0 { Q } else { field.0 - root() }
    }

    /// Generator i differs from the identity in row i, and has the eigenvalue −q. Two satisfy the
    /// braid relation of length m if their entries multiply to 4q·cos²(π/m).
    fn matrices(&self, field: PrimeField, q: u64) -> Vec<Matrix> {
        let Reflections { diagram, period, .. } = self;
        let p = field.0;
        let root = field.root_of_unity(*period);
        let of_order = |n: u64| field.power(root, period / n);
        let entry = |i: Generator, j: Generator| match diagram.label(i, j) {
            _ if i == j => p - q,
            None => 2,
            Some(2) => 0,
            Some(_) if i > j => 1,
            Some(m) => q * (2 + of_order(m) + field.inverse(of_order(m))) % p,
        };
        let reflection = |i: Generator| {
            let mut matrix = MatrixRing { field, dimension: diagram.orders.len() }.one();
            matrix[i] = diagram.nodes().map(|j| entry(i, j)).collect();
            matrix
        };
        diagram.nodes().map(reflection).collect()
    }

    /// The Coxeter group's action on the least orbit of a fundamental weight, if that is small.
    /// For a braid group it permutes the strands.
    fn least_orbit(
        &self,
        field: PrimeField,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Vec<Permutation>)>, Stop> {
        let diagram = &self.diagram;
        let dimension = diagram.orders.len();
        budget.spend(dimension.pow(3) as u64)?;
        let matrices = self.matrices(field, 1).into_iter().enumerate();
        let rows: Vec<Vec<u64>> = matrices.map(|(i, mut matrix)| matrix.swap_remove(i)).collect();
        let mut limit = (POINTS_PER_ENTRY * dimension.pow(2)).min(MAX_POINTS);
        // The least orbits belong to the ends, of which a finite group's diagram has at most three.
        let is_end = |i: &usize| rows[*i].iter().filter(|entry| **entry != 0).count() == 2;
        let ends: Vec<usize> = (0..dimension).filter(is_end).take(3).collect();
        let mut least = None;
        for end in ends {
            if let Some((points, images)) = orbit(field, &rows, end, limit, budget)? {
                limit = points - 1;
                least = Some((points, images));
            }
        }
        Ok(least)
    }
}

/// The action on the images of a unit row vector under the reflections that have these rows, unless
/// it has more points than the limit.
fn orbit(
    field: PrimeField,
    rows: &[Vec<u64>],
    unit: usize,
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<(usize, Vec<Permutation>)>, Stop> {
    let start: Vec<u64> = (0..rows.len()).map(|i| u64::from(i == unit)).collect();
    let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
    let mut vectors = vec![start];
    let mut images = vec![Vec::new(); rows.len()];
    let mut done = 0;
    while let Some(vector) = vectors.get(done).cloned() {
        for (i, (row, images)) in rows.iter().zip(&mut images).enumerate() {
            if vector[i] == 0 {
                images.push(done as u32);
                continue;
            }
            budget.spend(TICKS_PER_POINT + 5 * rows.len() as u64)?;
            let mut image = vector.clone();
            let times = std::mem::take(&mut image[i]);
            image.iter_mut().zip(row).for_each(|(x, y)| *x = (*x + times * y) % field.0);
            images.push(*numbers.entry(image).or_insert_with_key(|image| {
                vectors.push(image.clone());
                vectors.len() as u32 - 1
            }));
        }
        if vectors.len() > limit {
            return Ok(None);
        }
        done += 1;
    }
    Ok(Some((done, images.into_iter().map(Permutation::from).collect())))
}

/// The generator that crosses strands i and i + 1, on a basis with a vector for each pair j < k.
fn krammer(field: PrimeField, strands: usize, i: usize) -> Matrix {
    let q = Q as i64;
    let t = T as i64;
    let pairs = (0..strands).flat_map(|k| (0..k).map(move |j| (j, k)));
    let row = |(j, k): (usize, usize)| {
        let terms = match () {
            () if (j, k) == (i, i + 1) => vec![(j, k, -t * q * q)],
            () if j == i + 1 => vec![(i, k, q), (i, j, q * q - q), (j, k, 1 - q)],
            () if k == i + 1 => vec![(j, i, q), (j, k, 1 - q), (i, k, (q - q * q) * t)],
            () if j == i => vec![(j + 1, k, 1)],
            () if k == i => vec![(j, k + 1, 1)],
            () => vec![(j, k, 1)],
        };
        let mut row = vec![0; strands * (strands - 1) / 2];
        for (j, k, entry) in terms {
            row[k * (k - 1) / 2 + j] = entry.rem_euclid(field.0 as i64) as u64;
        }
        row
    };
    pairs.map(row).collect()
}
