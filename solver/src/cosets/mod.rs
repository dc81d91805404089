//! Coset enumeration, with proofs: orders, equalities and membership in a group.
//!
//! Orders and equalities share one enumeration, over a cyclic subgroup of known order where a
//! relator is a power, since that divides the index. Each subgroup in a question has its own.

mod blocks;
mod enumerator;
mod job;
mod lemmas;
mod loops;
mod replay;
mod table;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, Stop};
use crate::engine::{Board, Method, Strategy, each_question};
use crate::problem::Problem;
use crate::word::setting::{Goal, Setting};
use dehn_format::Question;
use enumerator::Style;
use job::{Job, Subgroup};
use loops::{Loops, MOST_LETTERS};

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    let mut strategies = Vec::new();
    if problem.group().is_none() {
        return strategies;
    }
    let asks = |kind: fn(&Question) -> bool| problem.questions.iter().any(kind);
    let only = std::env::var("STYLE").unwrap_or_default();
    for (name, style) in [("Felsch", Style::Felsch), ("HLT", Style::Hlt)] {
        if !name.starts_with(&only) { continue; }
        if asks(|question| matches!(question, Question::Order | Question::Equal(..))) {
            let run = move |p: &Problem, b: &mut Budget, board: &dyn Board| whole_group(p, style, b, board);
            strategies.push(Strategy::new(Method::Cosets, name, 5, run));
        }
        if asks(|question| matches!(question, Question::Member(..))) {
            let run = move |p: &Problem, b: &mut Budget, board: &dyn Board| subgroups(p, style, b, board);
            strategies.push(Strategy::new(Method::Cosets, name, 5, run));
        }
    }
    strategies
}

fn whole_group(
    problem: &Problem,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let setting = &Setting::read(problem, budget)?;
    let loops = &Loops::new(setting, budget)?;
    // A cyclic subgroup leaves a question open if its order is less than its relator says.
    for cyclic in loops.cyclic_subgroups() {
        let wanted = |(q, goal): &&(usize, Goal)| board.is_open(*q) && !matches!(goal, Goal::Member(..));
        let goals = setting.goals.iter().filter(wanted).collect();
        Job { setting, loops, board, subgroup: Subgroup::Cyclic(cyclic), goals }.run(style, budget)?;
    }
    Ok(())
}

fn subgroups(
    problem: &Problem,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let setting = &Setting::read(problem, budget)?;
    let loops = &Loops::new(setting, budget)?;
    let subgroup_of = |question: usize| match setting.goal(question) {
        Some(Goal::Member(_, subgroup)) => Some(subgroup),
        _ => None,
    };
    let questions = (0..problem.questions.len()).filter(|q| subgroup_of(*q).is_some());
    each_question(questions, budget, board, |question, budget| {
        let words = subgroup_of(question);
        let spelt = words.into_iter().flatten().map(|h| setting.spell(h, MOST_LETTERS));
        let too_long = || Stop::gave_up("the subgroup's generators are too long to scan");
        let subgroup = Subgroup::Generated(spelt.collect::<Option<_>>().ok_or_else(too_long)?);
        let alike = |(q, _): &&(usize, Goal)| board.is_open(*q) && subgroup_of(*q) == words;
        let goals = setting.goals.iter().filter(alike).collect();
        Job { setting, loops, board, subgroup, goals }.run(style, budget)
    })
}
