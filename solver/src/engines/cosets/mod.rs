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
use crate::engines::{Board, Strategy, each_question};
use crate::model::{Goal, Setting};
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::Question;
use enumerator::Style;
use job::{Job, Subgroup};
use loops::{Loops, MOST_LETTERS};

/// Felsch's strategy defines fewer cosets, but each costs a scan of every rotation of every relator.
/// It gets nearly all the time where the relations, as written, have at most this many operations.
const SHORT_RELATIONS: usize = 200;

type Search = fn(&Setting, &Loops, Style, &mut Budget, &dyn Board) -> Result<(), Stop>;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    let Some(group) = problem.group() else { return Vec::new() };
    let sides = group.relations.iter().flat_map(|(left, right)| [left].into_iter().chain(right));
    let (felsch, hlt) =
        if sides.map(Vec::len).sum::<usize>() <= SHORT_RELATIONS { (9, 1) } else { (5, 5) };
    let asks = |kind: fn(&Question) -> bool| problem.questions.iter().any(kind);
    let whole = asks(|question| matches!(question, Question::Order | Question::Equal(..)));
    let member = asks(|question| matches!(question, Question::Member(..)));
    let all: [(bool, &str, u64, Style, Search); 4] = [
        (whole, "Felsch", felsch, Style::Felsch, whole_group),
        (whole, "HLT", hlt, Style::Hlt, whole_group),
        (member, "Felsch on subgroups", felsch, Style::Felsch, subgroups),
        (member, "HLT on subgroups", hlt, Style::Hlt, subgroups),
    ];
    let suited = all.into_iter().filter(|(suits, ..)| *suits);
    suited.map(|(_, name, weight, style, search)| strategy(name, weight, style, search)).collect()
}

fn strategy(name: &'static str, weight: u64, style: Style, search: Search) -> Strategy {
    Strategy::new(Method::Cosets, name, weight, move |problem, budget, board| {
        let setting = Setting::read(problem, budget)?;
        search(&setting, &Loops::new(&setting, budget)?, style, budget, board)
    })
}

fn whole_group(
    setting: &Setting,
    loops: &Loops,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    // A cyclic subgroup leaves a question open if its order is less than its relator says.
    for cyclic in loops.cyclic_subgroups() {
        let wanted =
            |(q, goal): &&(usize, Goal)| board.is_open(*q) && !matches!(goal, Goal::Member(..));
        let goals = setting.goals.iter().filter(wanted).collect();
        Job { setting, loops, board, subgroup: Subgroup::Cyclic(cyclic), goals }
            .run(style, budget)?;
    }
    Ok(())
}

fn subgroups(
    setting: &Setting,
    loops: &Loops,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let subgroup_of = |question: usize| match setting.goal(question) {
        Some(Goal::Member(_, subgroup)) => Some(subgroup),
        _ => None,
    };
    let questions = setting.goals.iter().map(|(q, _)| *q).filter(|q| subgroup_of(*q).is_some());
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
