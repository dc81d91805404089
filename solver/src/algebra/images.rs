//! The monoids in which a certificate's quotients lie. Their numbers may be of any size.

use super::{Monoid, Permutation, Symmetric};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Int, Matrices, Op};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

const TICKS_PER_ENTRY: u64 = 30;

/// The least residue, or the number itself if the modulus is 0.
pub(crate) fn residue(n: BigInt, Int(modulus): &Int) -> BigInt {
    if modulus.is_zero() { n } else { n.mod_floor(modulus) }
}

/// The action by these maps of the points, one for each generator, with no shifts.
pub(crate) fn plain_action(
    points: u32,
    maps: impl IntoIterator<Item = impl IntoIterator<Item = u32>>,
) -> Action {
    let unshifted = |image| (image, Int::default());
    let images = maps.into_iter().map(|map| map.into_iter().map(unshifted).collect()).collect();
    Action { points, modulus: Int(1.into()), images, witness: Vec::new() }
}

/// The machine words of the longest of these numbers, or of a residue.
fn limbs<'a>(numbers: impl Iterator<Item = &'a BigInt>, Int(modulus): &Int) -> u64 {
    1 + numbers.map(BigInt::bits).fold(modulus.bits(), u64::max) / 64
}

/// The bytes of that many numbers of that many machine words.
fn number_bytes(count: usize, limbs: u64) -> usize {
    count.saturating_mul(size_of::<BigInt>() + 8 * limbs as usize)
}

/// The maps of pairs (p, k) that move p, and add to k a shift that depends on p.
pub(crate) struct ShiftedMaps<'a> {
    stored: &'a Action,
    pub(crate) has_shifts: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct ShiftedMap {
    images: Permutation,
    /// Empty in an action without shifts, which is far quicker.
    shifts: Vec<BigInt>,
}

impl ShiftedMap {
    /// Where the point goes, and its shift.
    pub(crate) fn at(&self, point: usize) -> (usize, &BigInt) {
        static NO_SHIFT: BigInt = BigInt::ZERO;
        (self.images[point] as usize, self.shifts.get(point).unwrap_or(&NO_SHIFT))
    }

    /// Each point that it fixes, with its shift.
    pub(crate) fn fixed(&self) -> impl Iterator<Item = (u32, &BigInt)> {
        let fixed = (0..).zip(self.images.iter()).filter(|(point, image)| point == *image);
        fixed.map(|(point, _)| (point, self.at(point as usize).1))
    }

    pub(crate) fn store(&self) -> Vec<(u32, Int)> {
        let entries = self.images.iter().enumerate();
        entries.map(|(point, image)| (*image, Int(self.at(point).1.clone()))).collect()
    }
}

impl<'a> ShiftedMaps<'a> {
    pub(crate) fn of(stored: &'a Action) -> Self {
        let mut shifts = stored.images.iter().flatten().map(|(_, Int(shift))| shift);
        let has_shifts = shifts.any(|shift| !residue(shift.clone(), &stored.modulus).is_zero());
        ShiftedMaps { stored, has_shifts }
    }

    /// What `generators` takes. The residue of a small negative shift is as long as the modulus.
    pub(crate) fn generator_bytes(&self) -> usize {
        let count = self.stored.images.len() * self.stored.points as usize;
        let limbs = if self.has_shifts { limbs([].iter(), &self.stored.modulus) } else { 0 };
        number_bytes(count, limbs)
    }

    pub(crate) fn generators(&self) -> Vec<ShiftedMap> {
        let map = |stored: &Vec<(u32, Int)>| ShiftedMap {
            images: stored.iter().map(|(image, _)| *image).collect(),
            shifts: self.shifts(stored.iter().map(|(_, Int(shift))| shift.clone())),
        };
        self.stored.images.iter().map(map).collect()
    }

    pub(crate) fn of_expression(
        &self,
        expression: &[Op],
        budget: &mut Budget,
    ) -> Result<ShiftedMap, Stop> {
        let generators = self.generators();
        self.evaluate(expression, |generator| generators[generator].clone(), budget)
    }

    /// A point p of each cycle of the map, and the size of the orbit of (p, 0) if that is finite.
    pub(crate) fn orbits(&self, map: &ShiftedMap) -> Vec<(u32, Option<BigInt>)> {
        let Int(modulus) = &self.stored.modulus;
        let fixed = map.fixed().map(|(point, _)| vec![point]);
        let orbit = |cycle: Vec<u32>| {
            let shift: BigInt = cycle.iter().map(|point| map.at(*point as usize).1).sum();
            let laps = if shift.is_zero() { 1.into() } else { modulus / modulus.gcd(&shift) };
            (cycle[0], Some(laps * cycle.len()).filter(|size| !size.is_zero()))
        };
        map.images.cycles().chain(fixed).map(orbit).collect()
    }

    fn shifts(&self, shifts: impl Iterator<Item = BigInt>) -> Vec<BigInt> {
        let shifts = shifts.take_while(|_| self.has_shifts);
        shifts.map(|shift| residue(shift, &self.stored.modulus)).collect()
    }

    fn symmetric(&self) -> Symmetric {
        Symmetric(self.stored.points as usize)
    }
}

impl Monoid for ShiftedMaps<'_> {
    type Element = ShiftedMap;

    fn one(&self) -> ShiftedMap {
        let shifts = self.shifts((0..self.stored.points).map(|_| BigInt::ZERO));
        ShiftedMap { images: self.symmetric().one(), shifts }
    }

    fn multiply(&self, x: &ShiftedMap, y: &ShiftedMap) -> ShiftedMap {
        let sums = x.shifts.iter().zip(&*x.images).map(|(shift, p)| shift + &y.shifts[*p as usize]);
        ShiftedMap { images: x.images.then(&y.images), shifts: self.shifts(sums) }
    }

    fn inverse(&self, x: &ShiftedMap) -> Option<ShiftedMap> {
        let images = x.images.inverse()?;
        let shifts = self.shifts(images.iter().map(|point| -x.at(*point as usize).1));
        Some(ShiftedMap { images, shifts })
    }

    fn ticks(&self, x: &ShiftedMap) -> u64 {
        let limbs = limbs(x.shifts.iter(), &self.stored.modulus);
        self.symmetric().ticks(&x.images) + x.shifts.len() as u64 * (TICKS_PER_ENTRY + 8 * limbs)
    }

    fn bytes(&self, x: &ShiftedMap) -> usize {
        let limbs = limbs(x.shifts.iter(), &self.stored.modulus);
        self.symmetric().bytes(&x.images) + number_bytes(x.shifts.len(), limbs)
    }
}

/// The square matrices over the integers or their residues.
pub(crate) struct IntegerMatrices<'a> {
    pub(crate) stored: &'a Matrices,
    pub(crate) is_group: bool,
}

/// A matrix, row by row. In a group it carries its inverse, so that none has to be solved for.
#[derive(Clone)]
pub(crate) struct IntegerMatrix {
    pub(crate) entries: Vec<BigInt>,
    inverse: Option<Vec<BigInt>>,
}

impl IntegerMatrices<'_> {
    /// What `generators` takes.
    pub(crate) fn generator_bytes(&self) -> usize {
        let count = self.stored.images.iter().map(Vec::len).sum();
        number_bytes(count, limbs([].iter(), &self.stored.modulus))
    }

    pub(crate) fn generators(&self) -> Vec<IntegerMatrix> {
        let load = |entries: &Vec<Int>| self.residues(entries.iter().map(|entry| entry.0.clone()));
        let images = self.stored.images.chunks(if self.is_group { 2 } else { 1 });
        images
            .map(|both| IntegerMatrix { entries: load(&both[0]), inverse: both.get(1).map(load) })
            .collect()
    }

    fn residues(&self, entries: impl Iterator<Item = BigInt>) -> Vec<BigInt> {
        entries.map(|entry| residue(entry, &self.stored.modulus)).collect()
    }

    fn product(&self, x: &[BigInt], y: &[BigInt]) -> Vec<BigInt> {
        let n = self.stored.dimension as usize;
        let entry = |i: usize| (0..n).map(|k| &x[i - i % n + k] * &y[k * n + i % n]).sum();
        self.residues((0..n * n).map(entry))
    }

    fn limbs(&self, x: &IntegerMatrix) -> u64 {
        limbs(x.entries.iter().chain(x.inverse.iter().flatten()), &self.stored.modulus)
    }
}

impl Monoid for IntegerMatrices<'_> {
    type Element = IntegerMatrix;

    fn one(&self) -> IntegerMatrix {
        let n = self.stored.dimension;
        let entries = self.residues((0..n * n).map(|i| u8::from(i / n == i % n).into()));
        IntegerMatrix { inverse: self.is_group.then(|| entries.clone()), entries }
    }

    fn multiply(&self, x: &IntegerMatrix, y: &IntegerMatrix) -> IntegerMatrix {
        let inverses = x.inverse.as_ref().zip(y.inverse.as_ref());
        IntegerMatrix {
            entries: self.product(&x.entries, &y.entries),
            inverse: inverses.map(|(x, y)| self.product(y, x)),
        }
    }

    fn inverse(&self, x: &IntegerMatrix) -> Option<IntegerMatrix> {
        Some(IntegerMatrix { entries: x.inverse.clone()?, inverse: Some(x.entries.clone()) })
    }

    fn ticks(&self, x: &IntegerMatrix) -> u64 {
        let product = TICKS_PER_ENTRY + 2 * self.limbs(x).saturating_pow(2);
        product.saturating_mul(2 * u64::from(self.stored.dimension).pow(3))
    }

    fn bytes(&self, x: &IntegerMatrix) -> usize {
        number_bytes(2 * x.entries.len(), self.limbs(x))
    }
}
