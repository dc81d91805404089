//! The search for a finite model in which every goal fails.
//!
//! Each size is a SAT problem, in the manner of McCune's Mace. All sizes take turns, so that one
//! that is hard to rule out does not hide a larger model. A size keeps what its solver has learnt
//! from one turn to the next.

mod encoding;
mod one_size;

use super::theory::{FlatQuestion, FlatTheory};
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, each_question};
use dehn_format::v2::{Argument, Model};
use one_size::{Constraint, SizeSearch, SizeVerdict};

/// No size is tried whose tables, or whose instances of one equation, outnumber these.
const MAX_ENTRIES: usize = 1 << 16;
const MAX_INSTANCES: usize = 1 << 26;
const MAX_ELEMENTS: usize = 64;
const FIRST_TURN: u64 = 4_000_000;
/// A size is begun when the smaller ones have had about this many ticks, times its fifth power.
const ENTRY_TICKS: u64 = 1000;

pub(super) fn search(
    theory: &FlatTheory,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let has_goals =
        |&question: &usize| matches!(theory.questions[question], FlatQuestion::Follows(_));
    let questions = (0..theory.questions.len()).filter(has_goals);
    each_question(
        questions.map(|question| theory.number(question)),
        budget,
        board,
        |number, budget| {
            let axioms = theory.axioms.iter().map(|sides| Constraint::new(sides, true));
            let goals = theory.goals(number - theory.first_question).iter();
            let constraints =
                Vec::from_iter(axioms.chain(goals.map(|sides| Constraint::new(sides, false))));
            let arities = &theory.signature.arities[..theory.signature.own];
            if let Some(model) = any_size(arities, &constraints, budget, || board.is_open(number))?
            {
                board.answer(number, Argument::Model(model));
            }
            Ok(())
        },
    )
}

fn any_size(
    arities: &[u32],
    constraints: &[Constraint],
    budget: &mut Budget,
    is_open: impl Fn() -> bool,
) -> Result<Option<Model>, Stop> {
    let feasible = |&size: &usize| {
        arities.iter().all(|&arity| size.saturating_pow(arity) <= MAX_ENTRIES)
            && constraints.iter().all(|c| size.saturating_pow(c.variables as u32) <= MAX_INSTANCES)
    };
    let mut sizes = (1..=MAX_ELEMENTS).take_while(feasible).peekable();
    let mut attempts: Vec<SizeSearch> = Vec::new();
    while is_open() {
        // The least weighted work goes next, so each open size gets half the time of the one below.
        let weighted = |place: usize| attempts[place].spent << place;
        let next = (0..attempts.len()).min_by_key(|&place| weighted(place));
        // A further size is begun once its share would pay for encoding it.
        let share = next.map(|place| weighted(place) >> attempts.len());
        let is_due =
            |&size: &usize| share.is_none_or(|share| share > (size as u64).pow(5) * ENTRY_TICKS);
        let bytes: usize = attempts.iter().map(SizeSearch::bytes).sum();
        if let Some(size) = sizes.next_if(is_due) {
            let begin = |budget: &mut Budget| SizeSearch::new(arities, constraints, size, budget);
            attempts.push(budget.holding(bytes, begin)?);
            budget.report(format!("no model of size below {}", attempts[0].size));
            budget.measure(Gauge::ModelSize, attempts[0].size as u64 - 1);
            continue;
        }
        let Some(place) = next else {
            return Err(Stop::gave_up("there is no model of any size within reach"));
        };
        let attempt = &mut attempts[place];
        let ticks = FIRST_TURN + attempt.spent / 2;
        let others = bytes - attempt.bytes();
        match budget.holding(others, |budget| attempt.run(constraints, ticks, budget))? {
            SizeVerdict::Found(model) => return Ok(Some(model)),
            SizeVerdict::Impossible => drop(attempts.remove(place)),
            SizeVerdict::Unfinished => {}
        }
    }
    Ok(None)
}
