//! Nilpotent quotients and p-quotients, class by class, until an element survives in one.
//!
//! `extension` takes a `quotient` to the next class, with the `collector` and an `echelon` form.
//! `search` puts the questions to each class, `cut` makes the quotient small, and `series` stores it.
//! `finite` serves the searches for an order. `docs/methods/nilpotent.md` describes the whole.

mod collector;
mod cut;
mod depth;
mod echelon;
mod extension;
mod finite;
mod quotient;
mod search;
mod series;
mod vector;

pub(crate) use finite::FiniteQuotient;

use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, Strategy};
use crate::model::{self, Goal, Model};
use crate::options::Method;
use dehn_format::v2::Presentation;
use search::{Target, search};
use std::borrow::Cow;

const WEIGHT: u64 = 4;
/// For deep commutators it has about half of the time, but only for so many ticks.
const DEEP_WEIGHT: u64 = 100;
const DEEP_TICKS: u64 = 400_000_000;
/// The most that telling whether a question is deep may take.
const LOOKING_TICKS: u64 = 1_000_000;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let group = model.problem.group().filter(|_| !model.problem.is_symbolic());
    let Some(group) = group else { return Vec::new() };
    let suited = model.goals.iter().filter(|(_, goal)| {
        !matches!(goal, Goal::Convergent | Goal::AbelianInvariants | Goal::Conjugate(..))
    });
    let suited: Vec<usize> = suited.map(|(question, _)| *question).collect();
    let strategy = |name, weight, ticks, questions: Vec<usize>| {
        let is_needed = !questions.is_empty();
        let run = move |budget: &mut Budget, board: &dyn Board| {
            let open = questions.iter().filter(|question| board.is_open(**question));
            let targets = Vec::from_iter(open.filter_map(|question| target(model, *question)));
            budget.within(ticks, |budget| search(group, &targets, budget, board)).map(drop)
        };
        is_needed.then(|| Strategy::new(Method::Nilpotent, name, weight, run).gauged(Gauge::Class))
    };
    let deep = deep_questions(model, group, &suited);
    let mut all = Vec::from_iter(strategy("deep commutators", DEEP_WEIGHT, DEEP_TICKS, deep));
    // A reduction's quotients are images of the whole group's, so the slow search is made only once.
    if matches!(model.problem, Cow::Borrowed(_)) {
        let (late, others) = suited.into_iter().partition(|question| {
            model::is_direct(&model.problem.questions[*question])
                || matches!(model.goal(*question), Some(Goal::Index(_)))
        });
        all.extend(strategy("nilpotent quotients", WEIGHT, u64::MAX, others));
        all.extend(
            strategy("nilpotent quotients", WEIGHT, u64::MAX, late).map(|s| s.late_if(true)),
        );
    }
    all
}

fn target<'a>(model: &'a Model, question: usize) -> Option<Target<'a>> {
    Target::new(question, &model.problem.questions[question], model.problem.generators().len())
}

/// The questions for which this is the likeliest engine: their elements are commutators of weight 4
/// or more, which small quotients seldom see, and the group maps onto Z².
fn deep_questions(model: &Model, group: &Presentation, questions: &[usize]) -> Vec<usize> {
    let mut deep = Vec::new();
    let look = |budget: &mut Budget| -> Result<(), Stop> {
        // Magnus' method decides one relator.
        if group.relations.len() < 2 || model.long_question().is_some() {
            return Ok(());
        }
        for target in questions.iter().filter_map(|question| target(model, *question)) {
            if let [element] = &target.elements[..]
                && depth::is_deep(element, budget)?
            {
                deep.push(target.number);
            }
        }
        if !deep.is_empty() && search::abelianisation(group, budget)?.rank() < 2 {
            deep.clear();
        }
        Ok(())
    };
    let has_looked = Budget::unlimited().within(LOOKING_TICKS, look) == Ok(Some(()));
    if has_looked { deep } else { Vec::new() }
}
