//! MatrixTrace and OneRelator: two ways to show that an element has infinite order.

use super::bound::Bound;
use super::bounds::Bounds;
use super::inequalities::power_of;
use super::{Cited, Representation};
use crate::error::{Result, ensure, reject};
use crate::evaluate::{Equality, Monoid};
use crate::free::Free;
use crate::integer::{Integer, ONE};
use crate::presented::sides;
use crate::word::Word;

/// An integer matrix of finite order is the identity, or has a trace less than its dimension.
pub fn matrix_trace(bounds: &mut Bounds, representation: &Representation, a: Cited) -> Result {
    let u = a.only_expression()?;
    let Representation::Matrices(ring) = representation else {
        return reject("Y1", "the representation is not by matrices");
    };
    ensure(ring.modulus.is_zero(), "Y1", "the modulus is not 0")?;
    let matrix = ring.evaluate(u)?;
    ensure(!ring.equal(&matrix, &ring.one()?)?, "Y2", "the matrix is the identity")?;
    let small = ring.trace(&matrix)?.is_less_than(&Integer::from_count(ring.dimension)?)?;
    ensure(!small, "Y3", "the trace is less than the dimension")?;
    give_infinite_order(bounds, a)
}

/// If the relator is an nth power and no higher one, each u of finite order has uⁿ = 1.
pub fn one_relator(bounds: &mut Bounds, a: Cited) -> Result {
    ensure(a.group.relations.len() <= 1, "Y4", "the group has more than one relation")?;
    let core = match a.group.relations.first().map(sides) {
        Some((left, right)) => Free::PLAIN.difference(left, right)?.core()?,
        None => Word::EMPTY,
    };
    let n = if core.is_empty() { ONE } else { core.repetitions()? };
    let power = power_of(bounds, a, &n)?;
    ensure(bounds.order(power)?.excludes_one(), "Y5", "the power is not known to differ from 1")?;
    give_infinite_order(bounds, a)
}

fn give_infinite_order(bounds: &mut Bounds, a: Cited) -> Result {
    bounds.give_low(a.name, bounds.trivial(a.name.group())?, Bound::Infinite)
}
