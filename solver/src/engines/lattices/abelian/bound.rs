//! The order of any group's abelianisation, as a lower bound on its own.

use super::indices::bound_below;
use super::relation_matrix;
use crate::algebra::expressions;
use crate::algebra::smith::{Diagonal, exponent_sums};
use crate::budget::{Budget, Stop};
use crate::proof::{NetworkBuilder, STATED};
use dehn_format::v2::Presentation;
use num_bigint::BigUint;

/// That order, unless it is infinite, and a network that has it as low[G : 1]. Each generator in turn
/// has its full order in a character that vanishes on those before it.
pub(crate) fn abelianisation_bound(
    group: &Presentation,
    budget: &mut Budget,
) -> Result<Option<(BigUint, NetworkBuilder)>, Stop> {
    let generators = group.generators.len();
    let mut rows = relation_matrix(group, budget)?;
    let mut quotient = Diagonal::new(generators, rows.clone(), budget)?;
    if quotient.rank() > 0 {
        return Ok(None);
    }
    let mut network = NetworkBuilder::new(generators);
    let [whole, one] = [network.whole(STATED), network.one(STATED)];
    let (mut reached, mut order) = (one, BigUint::from(1u8));
    for generator in expressions::generators(generators) {
        let row = exponent_sums(&generator, budget)?;
        let Some(character) = quotient.faithful_on(&row, budget)? else { continue };
        order *= character.order_of(&row, budget)?.magnitude();
        let next = network.list(STATED, [network.elements(reached), &[generator]].concat());
        bound_below(&mut network, [next, reached], character);
        network.triangle(next, reached, one);
        reached = next;
        rows.push(row);
        quotient = Diagonal::new(generators, rows.clone(), budget)?;
    }
    network.triangle(whole, reached, one);
    Ok(Some((order, network)))
}
