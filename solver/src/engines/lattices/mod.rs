//! Integer linear algebra: abelian invariants, every question about a visibly abelian group, and
//! integer matrices in which an element has infinite order.

mod abelian;
mod infinite;
mod invariants;
#[cfg(test)]
mod tests;

pub(crate) use abelian::abelianisation_bound;

use crate::algebra::smith::{Row, exponent_sums, relation_matrix};
use crate::budget::{Budget, Stop};
use crate::engines::Strategy;
use crate::model::Model;
use dehn_format::v2::Expression;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let Some(group) = model.problem.group() else { return Vec::new() };
    let all = [
        invariants::strategy,
        abelian::strategy,
        abelian::late_strategy,
        infinite::nilpotent,
        infinite::reflections,
        infinite::coxeter_group,
    ];
    all.into_iter().filter_map(|strategy| strategy(model, group)).collect()
}

/// The exponent sums of each expression.
fn rows(elements: &[Expression], budget: &mut Budget) -> Result<Vec<Row>, Stop> {
    elements.iter().map(|element| exponent_sums(element, budget)).collect()
}
