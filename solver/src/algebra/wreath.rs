//! The maps of points × Z/m that commute with shifts, as an `Action` of a certificate has them.

use super::{Monoid, Permutation};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Int, Op};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

const TICKS_PER_POINT: u64 = 40;

/// For each point, its image and its shift.
pub(crate) type ShiftedMap = Vec<(u32, Int)>;

pub(crate) struct Wreath<'a> {
    points: u32,
    modulus: &'a BigInt,
}

impl<'a> Wreath<'a> {
    pub(crate) fn of(action: &'a Action) -> Self {
        Wreath { points: action.points, modulus: &action.modulus.0 }
    }

    /// The map of an expression, with its shifts reduced.
    pub(crate) fn image(
        action: &Action,
        expression: &[Op],
        budget: &mut Budget,
    ) -> Result<ShiftedMap, Stop> {
        let wreath = Wreath::of(action);
        let map = wreath.evaluate(expression, |x| action.images[x].clone(), budget)?;
        Ok(wreath.reduced(&map))
    }

    pub(crate) fn reduced(&self, map: &ShiftedMap) -> ShiftedMap {
        self.multiply(&self.one(), map)
    }

    /// A point p of each cycle of the map, and the size of the orbit of (p, 0) if that is finite.
    pub(crate) fn orbits(&self, map: &ShiftedMap) -> Vec<(u32, Option<BigInt>)> {
        let mut seen = vec![false; map.len()];
        let mut orbits = Vec::new();
        for start in 0..self.points {
            let mut point = start;
            let mut length = 0u32;
            let mut shift = BigInt::ZERO;
            while !std::mem::replace(&mut seen[point as usize], true) {
                let (image, step) = &map[point as usize];
                point = *image;
                length += 1;
                shift += &step.0;
            }
            if length > 0 {
                let laps = if shift.is_zero() {
                    1.into()
                } else {
                    self.modulus / self.modulus.gcd(&shift)
                };
                orbits.push((start, Some(laps * length).filter(|size| !size.is_zero())));
            }
        }
        orbits
    }

    fn shift(&self, n: BigInt) -> Int {
        Int(if self.modulus.is_zero() { n } else { n.mod_floor(self.modulus) })
    }
}

impl Monoid for Wreath<'_> {
    type Element = ShiftedMap;

    fn one(&self) -> ShiftedMap {
        (0..self.points).map(|point| (point, Int::default())).collect()
    }

    fn multiply(&self, x: &ShiftedMap, y: &ShiftedMap) -> ShiftedMap {
        let onwards = |(middle, first): &(u32, Int)| {
            let (end, second) = &y[*middle as usize];
            (*end, self.shift(&first.0 + &second.0))
        };
        x.iter().map(onwards).collect()
    }

    fn inverse(&self, x: &ShiftedMap) -> Option<ShiftedMap> {
        let back = x.iter().map(|(image, _)| *image).collect::<Permutation>().inverse()?;
        Some(back.iter().map(|&from| (from, self.shift(-&x[from as usize].1.0))).collect())
    }

    fn ticks(&self, _: &ShiftedMap) -> u64 {
        TICKS_PER_POINT * u64::from(self.points)
    }
}
