//! The lower bound that normal forms in a polycyclic quotient give for an index.

use super::Size;
use crate::algebra::polycyclic::PolycyclicGroup;
use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{self as stored, Expression, Polycyclic};
use num_traits::Zero;
use std::collections::BTreeMap;

pub(crate) struct Depths {
    /// The least depth in the image of B.
    pub(crate) floor: usize,
    /// For each lesser depth that a member has, the first of the greatest weight.
    pub(crate) heaviest: Vec<WeightedMember>,
    /// The product of their weights.
    pub(crate) size: Size,
}

pub(crate) struct WeightedMember {
    /// The elements of A come first, and then the products.
    pub(crate) place: usize,
    pub(crate) normal_form: Word,
    pub(crate) weight: Size,
}

impl Depths {
    pub(crate) fn new(
        stored: &Polycyclic,
        [a, b]: [&[Expression]; 2],
        products: &[stored::Word],
        budget: &mut Budget,
    ) -> Result<Depths, Stop> {
        let group = PolycyclicGroup::load(stored, budget)?;
        let mut floor = stored.factors.len();
        for element in b {
            floor = floor.min(group.depth(&group.image(element, budget)?));
        }
        let meter = &mut Meter::new(budget);
        let mut members: Vec<Word> = Vec::new();
        for place in 0..a.len() + products.len() {
            let member = match place.checked_sub(a.len()) {
                None => group.image(&a[place], meter.budget())?,
                Some(n) => group.product(&Word::load(&products[n]), &members, meter.budget())?,
            };
            meter.keep(&member)?;
            members.push(member);
        }

        let mut heaviest: BTreeMap<usize, WeightedMember> = BTreeMap::new();
        for (place, normal_form) in members.into_iter().enumerate() {
            let depth = group.depth(&normal_form);
            let Some(factor) = stored.factors[..floor].get(depth) else { continue };
            budget.spend((1 + factor.order.0.bits() / 8).saturating_pow(2))?;
            let weight = match group.weight(&normal_form) {
                weight if weight.is_zero() => Size::Infinite,
                weight => Size::Finite(weight.into_parts().1),
            };
            if heaviest.get(&depth).is_none_or(|other| other.weight < weight) {
                heaviest.insert(depth, WeightedMember { place, normal_form, weight });
            }
        }
        let mut size = Size::from(1);
        for WeightedMember { weight, .. } in heaviest.values() {
            budget.spend((1 + size.bytes() as u64) * (1 + weight.bytes() as u64 / 16))?;
            size = size.times(weight).unwrap_or(Size::Infinite);
        }
        Ok(Depths { floor, heaviest: heaviest.into_values().collect(), size })
    }
}
