//! Magnus' method, for groups with one relator: equality, and membership in a subgroup on letters.
//!
//! It follows section 3 of Hughes (2021). A yes is a derivation of lemmas and a no is an HNN trace.
//! `docs/methods/magnus.md` gives the outline.

mod attempt;
mod basis;
mod britton;
mod decide;
mod folding;
mod halves;
mod hierarchy;
mod leaves;
mod lift;
mod runs;
mod shear;
mod splitting;
mod tally;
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
use attempt::several_relators;
use dehn_format::Question;
use variation::solve;

/// The ticks for reading one operation of the statement.
const READING_TICKS: u64 = 150;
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
    let mut hopeless = false;
    each_question((0..problem.questions.len()).filter(suited), budget, board, |number, budget| {
        if hopeless {
            return Err(several_relators());
        }
        let question = &problem.questions[number];
        let size = shared as u64 + operations(question).unwrap_or(0);
        budget.spend(size * READING_TICKS)?;
        let answer = solve(group, question, FIRST_TICKS + size * TICKS_PER_OPERATION, budget);
        hopeless = answer.as_ref().is_err_and(|stop| *stop == several_relators());
        board.answer(number, answer?);
        Ok(())
    })
}
