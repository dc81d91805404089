//! Magnus' method, for groups with one relator: equality, and membership in a subgroup on letters.
//!
//! It follows section 3 of Hughes (2021). A yes is a derivation of lemmas and a no is an HNN trace.
//! `docs/methods/magnus.md` gives the outline.
//!
//! `restarts` gives turns to the `variation`s of an `attempt`. The recursion is all in `decide`, which
//! works on the groups that `hierarchy` keeps.

mod attempt;
mod basis;
mod britton;
mod decide;
mod folding;
mod halves;
mod hierarchy;
mod inference;
mod leaves;
mod lift;
mod membership;
mod plan;
mod restarts;
mod runs;
mod shear;
mod splitting;
#[cfg(test)]
mod tests;
mod torsion;
mod trace;
mod variation;
mod writer;

use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::{Goal, Model};
use crate::options::Method;
use restarts::solve;

/// The least ticks of a first attempt, and what each operation of the statement adds.
const FIRST_TICKS: u64 = 1 << 21;
const TICKS_PER_OPERATION: u64 = 1 << 13;
/// From this many operations on, Dehn's algorithm should have most of the time.
const LONG_QUESTION: usize = 1 << 16;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    if !model.presentation.is_group || !model.asks(Goal::has_words) {
        return Vec::new();
    }
    let weight = match model.presentation.relations.len() {
        _ if model.long_question() > Some(LONG_QUESTION) => 2,
        0 | 1 => 20,
        _ => 5,
    };
    vec![Strategy::new(Method::Magnus, "hierarchy", weight, |budget, board| {
        run(model, budget, board)
    })]
}

fn run(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let shared = model.relation_operations();
    let suited = model.goals.iter().filter(|(_, goal)| goal.has_words());
    let several_relators = || Stop::gave_up("more than one relator is needed");
    let mut needs_several = false;
    each_question(suited.map(|(question, _)| *question), budget, board, |question, budget| {
        if needs_several {
            return Err(several_relators());
        }
        let ticks =
            FIRST_TICKS + (shared + model.operations(question)) as u64 * TICKS_PER_OPERATION;
        let answer = solve(model, question, ticks, budget)?;
        needs_several = answer.is_none();
        board.answer(question, answer.ok_or_else(several_relators)?);
        Ok(())
    })
}
