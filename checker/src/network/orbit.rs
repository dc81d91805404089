//! Orbit: if ⟨B⟩ fixes a place, [A : B] is at least the size of its orbit under ⟨A⟩.

use super::bound::Bound;
use super::bounds::Bounds;
use super::{Cited, Representation};
use crate::action::fixes;
use crate::budget::spend;
use crate::error::{At, Result, each, ensure, in_range, reject};
use crate::evaluate::Monoid;
use crate::integer::{Integer, ZERO};
use crate::list::List;
use crate::maps::{Map, Maps};

pub fn orbit(
    bounds: &mut Bounds,
    representation: &Representation,
    point: u32,
    a: Cited,
    b: Cited,
) -> Result {
    let Representation::Action(action) = representation else {
        return reject("O3", "the representation is not an action");
    };
    let z = in_range(point, action.points, "point")?;
    each("expression", b.expressions, |expression| {
        ensure(fixes(action, expression, z)?, "O4", "it moves or shifts the point")
    })?;
    let maps = List::collect(a.expressions.iter().map(|expression| action.evaluate(expression)))?;
    bounds.give_low(a.name, b.name, orbit_size(action, &maps, z)?)
}

/// The size of the orbit of (z, 0) under the maps.
fn orbit_size(action: &Maps, maps: &[Map], z: usize) -> Result<Bound> {
    let m = &action.modulus;
    // The shift with which each point was first reached.
    let mut noted = List::filled(None, action.points)?;
    let mut pending = List::new();
    let mut points = 0;
    let mut g = m.clone();
    *noted.at_mut(z)? = Some(ZERO);
    pending.push((z, ZERO))?;
    while let Some((p, shift)) = pending.pop() {
        points += 1;
        for map in maps {
            spend(1)?;
            let (q, more) = map.apply(p)?;
            let s = shift.add(&more)?.modulo(m)?;
            match noted.at_mut(q)? {
                Some(first) => g = s.subtract(first)?.abs()?.gcd(&g)?,
                unreached => {
                    *unreached = Some(s.clone());
                    pending.push((q, s))?;
                }
            }
        }
    }
    let k = Integer::from_count(points)?;
    Ok(match (m.is_zero(), g.is_zero()) {
        (false, _) => Bound::Finite(k.multiply(&m.divide(&g)?)?),
        (true, true) => Bound::Finite(k),
        (true, false) => Bound::Infinite,
    })
}
