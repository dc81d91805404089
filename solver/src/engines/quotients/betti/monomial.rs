//! Actions with shifts in Z/m. Each character of Z/m makes one a monomial representation.

use super::fox::{Character, Stabiliser};
use crate::algebra::{Generator, Permutation};
use crate::budget::{Budget, Stop};
use crate::engines::quotients::covers::Images;
use crate::engines::quotients::unimodular::{SpecialLinear, Unimodular};
use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// The length of the word whose prefixes tell actions apart.
const PREFIXES: u64 = 40;
const TICKS_PER_PREFIX: u64 = 50;
const TICKS_PER_POINT: u64 = 4;

pub(super) struct Monomial {
    pub(super) maps: Images,
    pub(super) modulus: u32,
    /// For each generator and point, unless the modulus is 1.
    shifts: Vec<Vec<u32>>,
}

impl Monomial {
    pub(super) fn plain(maps: Images) -> Monomial {
        Monomial { maps, modulus: 1, shifts: Vec::new() }
    }

    /// The action on an orbit, unless that has more than `limit` points. `step` gives the image and
    /// the shift for a generator and a point.
    fn orbit<P: Copy + Eq + Hash>(
        generators: usize,
        first: P,
        modulus: u32,
        limit: usize,
        step: impl Fn(usize, P) -> (P, u32),
    ) -> Option<Monomial> {
        let mut numbers = FxHashMap::from_iter([(first, 0)]);
        let mut reached = vec![first];
        let (mut maps, mut shifts) = (vec![Vec::new(); generators], vec![Vec::new(); generators]);
        let mut done = 0;
        while let Some(&point) = reached.get(done) {
            done += 1;
            for generator in 0..generators {
                let (image, shift) = step(generator, point);
                maps[generator].push(*numbers.entry(image).or_insert_with(|| {
                    reached.push(image);
                    reached.len() as u32 - 1
                }));
                shifts[generator].push(shift);
            }
            if reached.len() > limit {
                return None;
            }
        }
        let maps = maps.into_iter().map(Permutation::from).collect();
        Some(Monomial { maps, modulus, shifts })
    }

    /// The action on rows up to sign, over the projective line. It holds the principal series.
    pub(super) fn on_rows(group: &SpecialLinear, generators: &[Unimodular]) -> Option<Monomial> {
        let rows: Vec<Vec<_>> = generators.iter().map(|x| group.on_rows(x).collect()).collect();
        let modulus = group.half.len() as u32 - 1;
        Monomial::orbit(rows.len(), 0, modulus, usize::MAX, |generator, point| {
            let (image, factor) = rows[generator][point];
            (image as usize, group.field.logarithm(factor) % modulus)
        })
    }

    /// The orbit of a set of points in increasing order, with the sign of its reordering as shift.
    pub(super) fn on_sets<const SIZE: usize>(
        &self,
        first: [u32; SIZE],
        limit: usize,
    ) -> Option<Monomial> {
        Monomial::orbit(self.maps.len(), first, 2, limit, |generator, set| {
            let mut image = set.map(|point| self.maps[generator].image(point));
            let inversions = |i: usize| image[..i].iter().filter(|x| **x > image[i]).count();
            let parity = (0..SIZE).map(inversions).sum::<usize>() % 2;
            image.sort_unstable();
            (image, parity as u32)
        })
    }

    pub(super) fn points(&self) -> usize {
        self.maps.first().map_or(1, |map| map.len())
    }

    /// Up to conjugacy, the characters that the shifts give to the stabiliser.
    pub(super) fn characters(&self, stabiliser: &Stabiliser) -> Vec<Character> {
        if self.modulus == 1 {
            return vec![stabiliser.trivial_character()];
        }
        let modulus = i64::from(self.modulus);
        let sums = stabiliser.graph.sums(|x, point| self.shifts[x][point as usize].into());
        let step = sums.iter().fold(modulus, |step, sum| step.gcd(sum));
        let character = |order: i64| Character {
            order: order as u32,
            values: sums.iter().map(|sum| (sum / step).rem_euclid(order) as u32).collect(),
        };
        (1..=modulus).filter(|order| modulus / step % order == 0).map(character).collect()
    }

    /// A hash of the cycle types along one long word. Conjugate actions have the same.
    pub(super) fn fingerprint(&self, budget: &mut Budget) -> Result<u64, Stop> {
        let passes = PREFIXES + 4 * self.maps.len() as u64;
        budget.spend(passes * (TICKS_PER_PREFIX + TICKS_PER_POINT * self.points() as u64))?;
        let mut random = fastrand::Rng::with_seed(0);
        let mut hasher = FxHasher::default();
        hasher.write_u32(self.modulus);
        let mut prefix = Permutation::identity(self.points());
        for _ in 0..PREFIXES {
            prefix = prefix.then(&self.maps[random.usize(..self.maps.len())]);
            let mut is_seen = vec![false; prefix.len()];
            let mut cubes = 0;
            for mut point in 0..prefix.len() {
                let mut length = 0;
                while !std::mem::replace(&mut is_seen[point], true) {
                    (point, length) = (prefix[point] as usize, length + 1);
                }
                cubes += length * length * length;
            }
            hasher.write_u64(cubes);
        }
        Ok(hasher.finish())
    }
}

/// The action on the cosets of the character's kernel. Sheet k over point p has the number pm + k.
pub(super) fn cyclic_cover(stabiliser: &Stabiliser, character: &Character) -> Images {
    let order = character.order;
    let sheets = |(image, label): (u32, Option<Generator>)| {
        let shift = label.map_or(0, |label| character.values[label]);
        (0..order).map(move |sheet| image * order + (sheet + shift) % order)
    };
    stabiliser.graph.labelled().map(|edges| edges.flat_map(sheets).collect()).collect()
}
