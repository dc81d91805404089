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
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::Question;
use restarts::solve;

/// The ticks for reading one operation of the statement.
const TICKS_PER_READING: u64 = 150;
/// The least ticks of a first attempt, and what each operation of the statement adds.
const FIRST_TICKS: u64 = 1 << 21;
const TICKS_PER_OPERATION: u64 = 1 << 13;
/// From this many operations on, Dehn's algorithm should have most of the time.
const LONG_QUESTION: u64 = 1 << 16;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    let longest = problem.questions.iter().filter_map(operations).max();
    let Some((group, longest)) = problem.group().zip(longest) else { return Vec::new() };
    let weight = match group.relations.len() {
        _ if longest > LONG_QUESTION => 2,
        0 | 1 => 20,
        _ => 5,
    };
    vec![Strategy::new(Method::Magnus, "hierarchy", weight, run)]
}

/// The size of a question of the kinds that this engine answers.
fn operations(question: &Question) -> Option<u64> {
    match question {
        Question::Equal(left, right) => Some((left.len() + right.len()) as u64),
        Question::Member(word, all) => Some(all.iter().chain([word]).map(|e| e.len() as u64).sum()),
        _ => None,
    }
}

fn run(problem: &Problem, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let Some(group) = problem.group() else { return Ok(()) };
    let relations = group.relations.iter();
    let shared: usize = relations.map(|(l, r)| l.len() + r.as_ref().map_or(0, Vec::len)).sum();
    let suited = |number: &usize| operations(&problem.questions[*number]).is_some();
    let several_relators = || Stop::gave_up("more than one relator is needed");
    let mut needs_several = false;
    each_question((0..problem.questions.len()).filter(suited), budget, board, |number, budget| {
        if needs_several {
            return Err(several_relators());
        }
        let question = &problem.questions[number];
        let size = shared as u64 + operations(question).unwrap_or(0);
        budget.spend(size * TICKS_PER_READING)?;
        let answer = solve(group, question, FIRST_TICKS + size * TICKS_PER_OPERATION, budget)?;
        needs_several = answer.is_none();
        board.answer(number, answer.ok_or_else(several_relators)?);
        Ok(())
    })
}
