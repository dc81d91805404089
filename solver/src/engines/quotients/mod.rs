//! Quotients, which show that words differ, that an element is outside a subgroup, and that a group
//! or monoid is infinite: actions on finitely many points with shifts, and matrices.

mod covers;
mod diagrams;
mod divisors;
mod low_index;
mod matrices;
mod plan;
mod projective;
mod shifts;
#[cfg(test)]
mod tests;

use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::Maps;
use crate::model::{Goal, Setting};
use crate::options::Method;
use crate::problem::Problem;
use covers::Covers;
use dehn_format::Question;

type Search = fn(&Quest, &mut Budget) -> Result<(), Stop>;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    let asks = |kind: fn(&Question) -> bool| {
        problem.presentation().is_some() && problem.questions.iter().any(kind)
    };
    let equal = asks(|question| matches!(question, Question::Equal(..)));
    let member = asks(|question| matches!(question, Question::Member(..)));
    let any = equal || member || asks(|question| matches!(question, Question::Order));
    let is_group = problem.group().is_some();
    let all: [(bool, &str, u64, Search); 4] = [
        (any, "low index", 6, actions),
        (member, "overgroups", 5, overgroups),
        (equal && !is_group, "divisors", 8, divisors::search),
        (any, "matrices", if is_group { 5 } else { 2 }, representations),
    ];
    let strategy = |(_, name, weight, search): (bool, &'static str, u64, Search)| {
        Strategy::new(Method::Quotients, name, weight, move |problem, budget, board| {
            search(&Quest { setting: &Setting::read(problem, budget)?, board }, budget)
        })
    };
    all.into_iter().filter(|(suits, ..)| *suits).map(strategy).collect()
}

/// The questions, and where their answers go.
struct Quest<'a> {
    setting: &'a Setting,
    board: &'a dyn Board,
}

impl Quest<'_> {
    fn open(&self) -> impl Iterator<Item = &(usize, Goal)> {
        self.setting.goals.iter().filter(|(question, _)| self.board.is_open(*question))
    }

    fn is_over(&self) -> bool {
        self.open().next().is_none()
    }

    /// Answers the questions that an action refutes without shifts.
    fn try_points(&self, maps: &Maps, budget: &mut Budget) -> Result<(), Stop> {
        for (question, goal) in self.open() {
            if let Some(argument) = maps.refute(goal, budget)? {
                self.board.answer(*question, argument);
            }
        }
        Ok(())
    }
}

/// The abelianisation, and then the actions of each degree.
fn actions(quest: &Quest, budget: &mut Budget) -> Result<(), Stop> {
    let mut covers = Covers::new(quest);
    let on_one_point = vec![Permutation::identity(1); quest.setting.generators as usize];
    covers.examine(&Maps::new(quest.setting, 1, on_one_point, budget)?, budget)?;
    low_index::search(quest, &[], || !quest.is_over(), &mut covers, budget)?;
    covers.drain(budget)
}

/// For each question of membership, the subgroups of low index that contain its subgroup.
fn overgroups(quest: &Quest, budget: &mut Budget) -> Result<(), Stop> {
    each_question(quest.open().map(|(q, _)| *q), budget, quest.board, |question, budget| {
        let Some(Goal::Member(_, subgroup)) = quest.setting.goal(question) else { return Ok(()) };
        let wanted = || quest.board.is_open(question);
        low_index::search(quest, subgroup, wanted, &mut Covers::new(quest), budget)
    })
}

fn representations(quest: &Quest, budget: &mut Budget) -> Result<(), Stop> {
    if quest.open().any(|(_, goal)| matches!(goal, Goal::Equal(..))) {
        diagrams::search(quest, budget)?;
    }
    if quest.is_over() { Ok(()) } else { projective::search(quest, budget) }
}
