//! Quotients, which show that words differ or are not conjugate, that an element is outside a subgroup,
//! and that an order or index is infinite: actions on finitely many points with shifts, and matrices.

mod backtrack;
mod betti;
mod covers;
mod diagrams;
mod divisors;
mod erasures;
mod field;
mod known;
mod low_index;
mod matrices;
mod orbits;
mod plan;
mod projective;
mod refuter;
mod shifts;
mod simplest;
mod strands;
#[cfg(test)]
mod tests;
mod traces;
mod trees;
mod unimodular;

pub(crate) use backtrack::{Backtrack, Branching, Constraints};
pub(crate) use covers::{cyclic_actions, cyclic_lifts};
pub(crate) use low_index::small_actions;
pub(crate) use projective::projective_action;
pub(crate) use simplest::{Intricacy, simplest_refutation};

use crate::algebra::Permutation;
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{QUESTION_ROUNDS, Strategy};
use crate::model::{Goal, Maps, Model, SubgroupGoals};
use crate::options::Method;
use covers::Covers;
use refuter::Refuter;

type QuotientSearch = fn(&Refuter, &mut Budget) -> Result<(), Stop>;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let any = model.asks(refuter::suits);
    let is_group = model.presentation.is_group;
    let glance = diagrams::weight_of_glance(model);
    let betti = betti::weight(model);
    let all: [(bool, &str, u64, QuotientSearch, Option<Gauge>); 7] = [
        (glance.is_some(), "reflections", glance.unwrap_or(0), diagrams::glance, None),
        (any, "low index", 6, actions, Some(Gauge::Points)),
        (
            model.asks(|goal| matches!(goal, Goal::Member(..) | Goal::Index(_))),
            "overgroups",
            5,
            overgroups,
            None,
        ),
        (!is_group && model.asks(Goal::has_words), "divisors", 8, divisors::search, None),
        (erasures::suits(model), "erased letters", 12, erasures::search, None),
        (any, "matrices", if is_group { 5 } else { 2 }, representations, Some(Gauge::Primes)),
        (betti.is_some(), "Betti numbers", betti.unwrap_or(0), betti::search, None),
    ];
    let strategy =
        |(_, name, weight, body, gauge): (bool, &str, u64, QuotientSearch, Option<Gauge>)| {
            Strategy::new(Method::Quotients, name, weight, move |budget, board| {
                body(&Refuter::new(model, board), budget)
            })
            .gauged(gauge)
        };
    all.into_iter().filter(|(suits, ..)| *suits).map(strategy).collect()
}

/// The abelianisation, and then the actions of each degree.
fn actions(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let mut covers = Covers::new(refuter);
    let on_one_point = vec![Permutation::identity(1); refuter.presentation.generators as usize];
    covers.examine(&[Maps::new(refuter.presentation, 1, on_one_point, budget)?], budget)?;
    low_index::search(refuter, &[], || !refuter.is_over(), &mut covers, budget)?;
    covers.drain(budget)
}

/// For each subgroup in a question, the subgroups of low index that contain it.
fn overgroups(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let is_open =
        |family: &SubgroupGoals| family.goals.iter().any(|(q, _)| refuter.board.is_open(*q));
    QUESTION_ROUNDS.each(&refuter.model.by_subgroup(), budget, is_open, |family, budget| {
        // An action is tried on this subgroup's questions alone, or the time would be quadratic.
        let own = refuter.only(family.goals.clone());
        low_index::search(
            &own,
            family.generators,
            || !own.is_over(),
            &mut Covers::new(&own),
            budget,
        )
    })
}

fn representations(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    if refuter.open().any(|(_, goal)| matches!(goal, Goal::Equal(..))) {
        diagrams::search(refuter, budget)?;
    }
    if refuter.is_over() { Ok(()) } else { projective::search(refuter, budget) }
}
