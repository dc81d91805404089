//! Infinite orders. An integer matrix other than 1 whose trace is at least its dimension has one.

mod class_two;
mod coxeter;
mod traces;

use crate::algebra::expressions;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::{self, Goal, Model};
use crate::options::Method;
use class_two::ClassTwo;
use coxeter::CoxeterDiagram;
use dehn_format::v2::{Argument, Expression, Presentation, Question};

/// These strategies are short, and then over.
const WEIGHT: u64 = 10;

pub(super) fn nilpotent<'a>(model: &'a Model, group: &'a Presentation) -> Option<Strategy<'a>> {
    model.asks(suits).then(|| {
        Strategy::new(Method::Lattices, "nilpotent quotient", WEIGHT, move |budget, board| {
            let Some(quotient) = ClassTwo::of(group, budget)? else { return Ok(()) };
            each_subgroup(model, suits, budget, board, |subgroup, budget| {
                quotient.show(subgroup, budget)
            })
        })
    })
}

pub(super) fn reflections<'a>(model: &'a Model, _: &'a Presentation) -> Option<Strategy<'a>> {
    let diagram = model.asks(suits).then(|| CoxeterDiagram::of(&model.base))??;
    Some(by_reflections(model, diagram, "reflections", suits))
}

/// For the order of the whole group. It is late, since a cover gives a proof of version 1.
pub(super) fn coxeter_group<'a>(model: &'a Model, _: &'a Presentation) -> Option<Strategy<'a>> {
    let suits = |goal: &Goal| matches!(goal, Goal::Order);
    let diagram = model.asks(suits).then(|| CoxeterDiagram::of(&model.base))??;
    (!diagram.is_finite())
        .then(|| by_reflections(model, diagram, "a Coxeter element", suits).late_if(true))
}

fn by_reflections<'a>(
    model: &'a Model,
    diagram: CoxeterDiagram,
    name: &str,
    suits: fn(&Goal) -> bool,
) -> Strategy<'a> {
    Strategy::new(Method::Lattices, name, WEIGHT, move |budget, board| {
        let (ring, letters) = diagram.reflections(budget)?;
        each_subgroup(model, suits, budget, board, |subgroup, budget| {
            traces::search(&model.presentation, ring, &letters, subgroup, budget)
        })
    })
}

fn suits(goal: &Goal) -> bool {
    matches!(goal, Goal::SubgroupOrder(_))
}

/// Hands in each argument that `show` finds for the group, subgroup or element of a question.
fn each_subgroup(
    model: &Model,
    suits: fn(&Goal) -> bool,
    budget: &mut Budget,
    board: &dyn Board,
    show: impl Fn(&[Expression], &mut Budget) -> Result<Option<Argument>, Stop>,
) -> Result<(), Stop> {
    let goals = model.goals.iter().filter(|(_, goal)| suits(goal));
    each_question(goals.map(|(question, _)| *question), budget, board, |question, budget| {
        let subgroup: Vec<Expression> = match &model.problem.questions[question] {
            Question::Order | Question::OrderAtLeast(_) => {
                expressions::generators(model.presentation.generators as usize)
            }
            question => model::expressions(question).cloned().collect(),
        };
        if let Some(argument) = show(&subgroup, budget)? {
            board.answer(question, argument);
        }
        Ok(())
    })
}
