//! An argument for the order of a small group or monoid that can be followed by hand.
//!
//! It starts from the Cayley graph, and so from knowing every element. `systems` reads rewriting
//! systems off that, `groups` or `monoids` proves the rules of one, and `lower` finds an action
//! that tells the elements apart. `checking` puts all this to the checker.

mod chains;
mod checking;
mod elements;
mod groups;
mod lower;
mod monoids;
mod powers;
mod selection;
mod systems;
mod triangles;
mod upper;

pub(crate) use elements::WordOrder;
pub(crate) use lower::{Count, LowerBound, Orbit};
pub(crate) use upper::{Lemma, Rule, Substitution, UpperBound};

use crate::algebra::cycles::Cycles;
use crate::algebra::{Meter, Permutation, letters};
use crate::budget::{Budget, Stop};
use crate::engines::{congruences, cosets};
use crate::model::reading::Reader;
use crate::model::{Model, WordPresentation};
use crate::problem::Problem;
use dehn_format::v2::Structure;
use elements::Elements;
use systems::Sides;

/// The greatest order for which the relations are derived.
pub(crate) const MAX_DERIVED_ORDER: usize = 200;
/// A larger group only gets permutations, up to this order and on at most this many points.
pub(super) const MAX_ORDER: usize = 10_000;
const MAX_POINTS: usize = 32;
const MAX_GENERATORS: usize = 12;
const MAX_RELATIONS: usize = 100;
/// In one side of a relation.
const MAX_LETTERS: usize = 1000;
const ENUMERATION_TICKS: u64 = 200_000_000;
const ACTION_TICKS: u64 = 300_000_000;

/// At least one half is there.
pub(crate) struct OrderArgument {
    pub(crate) order: usize,
    pub(crate) upper: Option<UpperBound>,
    /// Where there is just one element, there is nothing to show.
    pub(crate) lower: Option<LowerBound>,
}

impl OrderArgument {
    /// For a structure that is known to have this order. It has yet to be checked.
    pub(super) fn find(
        structure: &Structure,
        order: usize,
        max_lines: usize,
        budget: &mut Budget,
    ) -> Result<Option<OrderArgument>, Stop> {
        let is_group = matches!(structure, Structure::Group(_));
        let is_semigroup = matches!(structure, Structure::Semigroup(_));
        let is_derived = order <= MAX_DERIVED_ORDER;
        let relations = spelt_relations(structure, budget)?.filter(|_| is_group || is_derived);
        let Some(relations) = relations else { return Ok(None) };
        let model = Model::of(Problem::new(structure.clone(), Vec::new()), budget)?;
        let count = order + usize::from(is_semigroup);
        let listing = |budget: &mut _| list_elements(&model.base, &relations, count, budget);
        let Some(elements) = budget.within(ENUMERATION_TICKS, listing)?.flatten() else {
            return Ok(None);
        };
        let upper = match is_derived {
            true => UpperBound::find(&elements, &relations, max_lines, budget)?,
            false => None,
        };
        let lower = match &upper {
            _ if order == 1 => None,
            _ if is_group => {
                let points = if upper.is_some() { order } else { MAX_POINTS };
                let search =
                    |budget: &mut _| lower::of_group(&elements, &model.base, points, budget);
                budget.within(ACTION_TICKS, search)?.flatten()
            }
            Some(upper) => Some(lower::of_monoid(&elements, &upper.forms, is_semigroup, budget)?),
            None => None,
        };
        let is_of_use = lower.is_some() || (order == 1 && upper.is_some());
        Ok(is_of_use.then_some(OrderArgument { order, upper, lower }))
    }

    pub(super) fn for_checker(&self, structure: &Structure) -> Result<Vec<checking::Part>, Stop> {
        let generators = structure.generators().len() as u32;
        let is_group = matches!(structure, Structure::Group(_));
        let mut parts = Vec::new();
        if let Some(upper) = &self.upper {
            parts.push(match is_group {
                true => checking::equations_in_group(upper, generators)?,
                false => checking::equations_in_monoid(upper, generators)?,
            });
        }
        match (&self.lower, &self.upper) {
            (Some(lower), _) if is_group => parts.push(checking::orbits(lower, self.order)),
            (Some(lower), Some(UpperBound { forms, .. })) => {
                parts.push(checking::action(lower, &forms[forms.len() - self.order..]));
            }
            _ => {}
        }
        Ok(parts)
    }
}

/// Unless the presentation is too large.
fn spelt_relations(structure: &Structure, budget: &mut Budget) -> Result<Option<Vec<Sides>>, Stop> {
    let Some(presentation) = structure.presentation().filter(|presentation| {
        (1..=MAX_GENERATORS).contains(&presentation.generators.len())
            && presentation.relations.len() <= MAX_RELATIONS
    }) else {
        return Ok(None);
    };
    let read =
        |budget: &mut _| Reader::plain().relations_metered(presentation, &mut Meter::new(budget));
    let Some(relations) = budget.within(ENUMERATION_TICKS / 10, read)? else { return Ok(None) };
    let spelt = relations.iter().map(|(left, right)| {
        Some([left.spell_within(MAX_LETTERS)?, right.spell_within(MAX_LETTERS)?])
    });
    Ok(spelt.collect())
}

fn list_elements(
    presentation: &WordPresentation,
    relations: &[Sides],
    count: usize,
    budget: &mut Budget,
) -> Result<Option<Elements>, Stop> {
    let WordPresentation { generators, is_group, .. } = *presentation;
    let products = if count == 1 {
        vec![Permutation::identity(1); generators as usize]
    } else if is_group {
        let relator =
            |[u, v]: &Sides| letters::core(&letters::product(u, &letters::inverse(v))).to_vec();
        let relators: Vec<_> = relations.iter().map(relator).collect();
        cosets::enumerate(&Cycles::new(generators, &relators), &[], budget)?.permutations
    } else {
        congruences::cayley_graph(presentation, budget)?
    };
    Ok((products[0].len() == count).then(|| Elements::new(&products, is_group)))
}
