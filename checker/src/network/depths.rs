//! Depths: a lower bound on [A : B] from the leading exponents of elements of ⟨A⟩.

use super::bound::Bound;
use super::bounds::Bounds;
use super::{Cited, Representation};
use crate::error::{Result, each, reject};
use crate::evaluate::Monoid;
use crate::list::List;
use crate::table::Table;
use crate::word::{Syllable, Word};
use dehn_format as stored;

pub fn depths(
    bounds: &mut Bounds,
    representation: &Representation,
    a: Cited,
    b: Cited,
    products: &[stored::Word],
) -> Result {
    let Representation::Polycyclic(group) = representation else {
        return reject("Z8", "the representation is not polycyclic");
    };
    let mut members = List::collect(a.expressions.iter().map(|member| group.evaluate(member)))?;
    each("product", products, |product| {
        members.push(group.substitute(&Word::read(product, members.len())?, &members)?)
    })?;
    let mut d = usize::MAX;
    for expression in b.expressions {
        d = group.evaluate(expression)?.first().map_or(d, |first| d.min(first.letter));
    }
    let mut greatest = Table::new();
    for Syllable { letter: depth, exponent } in members.iter().filter_map(|member| member.first()) {
        if *depth < d {
            let m = group.order(*depth)?;
            let weight = match m.is_zero() {
                true => Bound::Infinite,
                false => Bound::Finite(m.divide(&exponent.gcd(&m)?)?),
            };
            let so_far = greatest.or_insert(*depth, Bound::ONE)?;
            if so_far.is_less_than(&weight)? {
                *so_far = weight;
            }
        }
    }
    let low = greatest.values().try_fold(Bound::ONE, |product, weight| product.times(weight))?;
    bounds.give_low(a.name, b.name, low)
}
