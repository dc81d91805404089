//! Indices, which may be infinite, and the ways to find one that need no earlier bound.

use crate::algebra::images::{ShiftedMap, ShiftedMaps};
use crate::algebra::{Generator, Monoid};
use crate::budget::{Budget, Stop};
use crate::certified::Certified;
use dehn_check::Answer;
use dehn_format::v2::{
    Action, Argument, Certificate, Expression, Presentation, Proof, Question, Structure,
};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

/// About what the checker takes for a byte of a certificate.
const TICKS_PER_CHECKED_BYTE: u64 = 200;
const TICKS_PER_POINT: u64 = 100;

/// A positive integer, or ∞.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Finite(BigUint),
    Infinite,
}

impl From<u64> for Size {
    fn from(n: u64) -> Size {
        Size::Finite(n.into())
    }
}

impl Size {
    pub(crate) fn is(&self, n: u64) -> bool {
        matches!(self, Size::Finite(own) if u64::try_from(own) == Ok(n))
    }

    pub(super) fn bytes(&self) -> usize {
        if let Size::Finite(n) = self { n.bits() as usize / 8 } else { 0 }
    }

    pub(super) fn times(&self, other: &Size) -> Option<Size> {
        Some(match (self, other) {
            (Size::Finite(m), Size::Finite(n)) => Size::Finite(m * n),
            _ => Size::Infinite,
        })
    }

    pub(super) fn over_up(&self, other: &Size) -> Option<Size> {
        self.over(other, BigUint::div_ceil)
    }

    pub(super) fn over_down(&self, other: &Size) -> Option<Size> {
        self.over(other, BigUint::div_floor)
    }

    fn over(&self, other: &Size, divide: fn(&BigUint, &BigUint) -> BigUint) -> Option<Size> {
        match (self, other) {
            (Size::Finite(m), Size::Finite(n)) if !n.is_zero() => Some(Size::Finite(divide(m, n))),
            (Size::Infinite, Size::Finite(_)) => Some(Size::Infinite),
            _ => None,
        }
    }
}

/// The answer that the checker finds, for a part of a certificate that it has accepted.
pub(crate) fn checked_answer(
    group: &Presentation,
    question: Question,
    argument: Argument,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let proofs = vec![Proof::new(vec![0], argument)];
    let certificate = Certificate::new(Structure::Group(group.clone()), vec![question], proofs);
    let bytes = dehn_format::v2::encode(&certificate);
    drop(certificate);
    budget.spend(TICKS_PER_CHECKED_BYTE * bytes.len() as u64)?;
    let certified = Certified::from_bytes(bytes, budget.grant());
    budget.poll()?;
    let theorem = certified.ok().and_then(|certified| certified.into_parts().1.pop());
    Ok(theorem.ok_or_else(|| Stop::gave_up("a part is too large to check again"))?.answer)
}

/// The size of the orbit of (start, 0) under these elements.
pub(super) fn orbit_size(
    action: &Action,
    start: u32,
    elements: &[Expression],
    budget: &mut Budget,
) -> Result<Size, Stop> {
    let maps = ShiftedMaps::of(action);
    // With no generator, a few bytes can give an action any number of points.
    let mut held = maps.generator_bytes() + action.points as usize * size_of::<BigInt>();
    budget.hold(held)?;
    budget.spend(held as u64)?;
    let generators = maps.generators();
    let mut values: Vec<ShiftedMap> = Vec::new();
    for element in elements {
        let value = maps.evaluate(element, |x: Generator| generators[x].clone(), budget)?;
        held += maps.bytes(&value);
        budget.hold(held)?;
        budget.spend(maps.ticks(&value))?;
        values.push(value);
    }
    let modulus = &action.modulus.0;
    let mut noted: Vec<Option<BigInt>> = vec![None; action.points as usize];
    noted[start as usize] = Some(BigInt::ZERO);
    let mut unwalked = vec![(start as usize, BigInt::ZERO)];
    let mut points = 0u64;
    let mut gcd = modulus.clone();
    while let Some((point, shift)) = unwalked.pop() {
        points += 1;
        for value in &values {
            let (image, step) = value.at(point);
            let arrival = &shift + step;
            let limbs = 1 + arrival.bits().max(gcd.bits()) / 64;
            budget.spend(TICKS_PER_POINT * limbs * limbs)?;
            match &noted[image] {
                Some(first) => gcd = gcd.gcd(&(arrival - first)),
                None => {
                    noted[image] = Some(arrival.clone());
                    unwalked.push((image, arrival));
                }
            }
        }
    }
    Ok(match (modulus.is_zero(), gcd.is_zero()) {
        (true, true) => points.into(),
        (true, false) => Size::Infinite,
        (false, _) => Size::Finite((modulus / gcd).magnitude() * points),
    })
}
