//! How the time is shared when the size of a monoid is asked, and it may well be finite.
//!
//! Under a recursive order the normal forms of a finite monoid follow a chain of submonoids, so it
//! often has a tenth of the rules that it has under shortlex.

use super::race::Race;
use super::schedule::Schedule;
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::rewriting::{ConvergentSystem, Preference};
use crate::engines::{Board, Knowledge, Strategy, congruences, of_method};
use crate::model::{Goal, Model};
use crate::options::Method;
use dehn_format::v2::StringOrder;

const WEIGHT: u64 = 20;
/// The strategies that look for an infinite quotient, or try every order, keep this many times less.
const DEMOTION: u64 = 4;
/// Generators are mostly listed along such a chain, so their own order gets these ticks first.
const LISTED_TICKS: u64 = 300_000_000;
/// The most that it may take to see whether the monoid is infinite.
const LOOKING_TICKS: u64 = 20_000_000;

/// Gives completion in recursive orders a large share, if that suits the model.
pub(super) fn favour_finite<'a>(race: &Race, schedule: &mut Schedule<'a>, model: &'a Model) {
    let is_order = |goal: &Goal| matches!(goal, Goal::Order);
    let asks_order = model.goals.iter().any(|(q, goal)| is_order(goal) && race.is_open(*q));
    if model.presentation.is_group || !asks_order {
        return;
    }
    let look = |budget: &mut Budget| congruences::may_be_finite(model, budget);
    if Budget::new(schedule.grant()).within(LOOKING_TICKS, look) != Ok(Some(true)) {
        return;
    }
    let is_asked = |question| model.goal(question).is_some_and(is_order);
    if (0..race.problem.questions.len()).all(|q| !race.is_open(q) || is_asked(q)) {
        schedule.demote_all_but_heaviest(DEMOTION);
    }
    let run = |budget: &mut Budget, board: &dyn Board| complete(model, budget, board);
    let strategy = Strategy::new(Method::Rewriting, "completion in recursive orders", WEIGHT, run);
    schedule.add(of_method(race.options.method, vec![strategy]));
    schedule.first_attempts();
}

fn complete(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let find = |symbols, budget: &mut Budget| {
        let preference = Preference { kind: Some(StringOrder::Recursive), symbols };
        ConvergentSystem::find(model, &preference, budget).map_err(|unfinished| unfinished.stop)
    };
    let listed = Some((0..model.presentation.generators).collect());
    let mut system = match Attempt::within(LISTED_TICKS, budget, |budget| find(listed, budget))? {
        Attempt::Finished(system) => system,
        Attempt::Unfinished | Attempt::Failed(_) => {
            // The prospects were those of the listed order.
            budget.favour(100);
            find(None, budget)?
        }
    };
    let outcome = system.answer(model, budget, board);
    board.learn(Box::new(system));
    outcome
}
