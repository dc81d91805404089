//! Indices and orders, along a chain of subgroups that each have one more generator.
//!
//! Each step is cyclic. A power of the new generator bounds it from above, and a character in which
//! that generator has its full order bounds it from below.

use super::{Abelian, representation, rows};
use crate::algebra::expressions;
use crate::algebra::smith::Character;
use crate::budget::{Budget, Stop};
use crate::proof::{GroupId, ListId, NetworkBuilder};
use dehn_format::v2::{Argument, Expression, Finding, Op, Question};
use num_bigint::BigInt;

impl Abelian<'_> {
    /// Answers a question for [A : B], where B lies in A.
    pub(super) fn index(&self, question: &Question, budget: &mut Budget) -> Result<Argument, Stop> {
        let mut network = NetworkBuilder::new(self.generators());
        let lists = network.lists_of(GroupId::STATED, question);
        let lists = lists.ok_or_else(|| Stop::gave_up("the question is not an index"))?;
        if !self.show_infinite(&mut network, lists, budget)? {
            self.climb(&mut network, lists, budget)?;
        }
        Ok(network.finish(vec![Finding::Bounds]))
    }

    /// Says whether the index is infinite.
    fn show_infinite(
        &self,
        network: &mut NetworkBuilder,
        [top, bottom]: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let quotient = self.quotient(network.elements(bottom), budget)?;
        for row in rows(network.elements(top), budget)? {
            let factor = quotient.first_factor_of(&row, budget)?;
            if let Some(factor) = factor.filter(|factor| *factor < quotient.rank()) {
                bound_below(network, [top, bottom], quotient.character(factor, budget)?);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Shows a finite index.
    fn climb(
        &self,
        network: &mut NetworkBuilder,
        [top, bottom]: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let elements = network.elements(top).to_vec();
        let mut reached = bottom;
        for (row, element) in rows(&elements, budget)?.iter().zip(elements) {
            let subgroup = network.elements(reached).to_vec();
            if subgroup.contains(&element) {
                continue;
            }
            // Even a member is added, since that keeps the exponents for the later ones small.
            let longer = [&subgroup[..], std::slice::from_ref(&element)].concat();
            let next = network.list(GroupId::STATED, longer);
            match self.quotient(&subgroup, budget)?.faithful_on(row, budget)? {
                None => self.include(network, vec![element], &subgroup, budget)?,
                Some(character) => {
                    let order = character.order_of(row, budget)?;
                    self.bound_above(network, [next, reached], &element, order, budget)?;
                    bound_below(network, [next, reached], character);
                }
            }
            if reached != bottom {
                network.triangle(next, reached, bottom);
            }
            reached = next;
        }
        // Each of the two lies in the other.
        if reached != top {
            network.triangle(top, reached, bottom);
            network.triangle(reached, top, bottom);
        }
        Ok(())
    }

    /// Bounds a step that adds an element of this order modulo the lower subgroup.
    fn bound_above(
        &self,
        network: &mut NetworkBuilder,
        [upper, lower]: [ListId; 2],
        element: &[Op],
        order: BigInt,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let subgroup = network.elements(lower).to_vec();
        let conjugate = |old: &Expression| expressions::conjugate(old, element);
        let mut members: Vec<Expression> = subgroup.iter().map(conjugate).collect();
        members.push(expressions::power(element, order.clone()));
        self.include(network, members, &subgroup, budget)?;
        network.extend_cyclically([upper, lower], element, order);
        Ok(())
    }
}

pub(super) fn bound_below(network: &mut NetworkBuilder, lists: [ListId; 2], character: Character) {
    let action = network.representation(GroupId::STATED, representation(character));
    network.orbit(action, 0, lists);
}
