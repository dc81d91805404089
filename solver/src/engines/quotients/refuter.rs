//! The questions that quotients are tried on, and where their answers go.

use crate::budget::{Budget, Stop};
use crate::engines::{Board, refute_each};
use crate::model::{Goal, Model, WordPresentation};
use dehn_format::v2::Argument;
use std::cell::RefCell;

type Numbered = (usize, Goal);

/// Whether a quotient could answer the question.
pub(super) fn suits(goal: &Goal) -> bool {
    matches!(goal, Goal::Equal(..) | Goal::Member(..) | Goal::Order)
}

pub(super) struct Refuter<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) presentation: &'a WordPresentation,
    pub(super) board: &'a dyn Board,
    /// Searches ask at every step whether any is open, so closed ones are dropped as they are met.
    /// The first question comes last.
    goals: RefCell<Vec<&'a Numbered>>,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(model: &'a Model, board: &'a dyn Board) -> Self {
        let goals = model.goals.iter().rev().filter(|(_, goal)| suits(goal)).collect();
        Refuter { model, presentation: &model.presentation, board, goals: RefCell::new(goals) }
    }

    /// The same, for some of the questions.
    pub(super) fn only(&self, mut goals: Vec<&'a Numbered>) -> Self {
        goals.reverse();
        Refuter { goals: RefCell::new(goals), ..*self }
    }

    pub(super) fn open(&self) -> impl Iterator<Item = &'a Numbered> + use<'a> {
        self.goals.borrow_mut().retain(|(question, _)| self.board.is_open(*question));
        self.goals.borrow().clone().into_iter().rev()
    }

    pub(super) fn is_over(&self) -> bool {
        let mut goals = self.goals.borrow_mut();
        while goals.pop_if(|(question, _)| !self.board.is_open(*question)).is_some() {}
        goals.is_empty()
    }

    /// Answers the open questions for which `refute` has an argument, and tells whether there was one.
    pub(super) fn refute_each(
        &self,
        budget: &mut Budget,
        refute: impl FnMut(&Goal, &mut Budget) -> Result<Option<Argument>, Stop>,
    ) -> Result<bool, Stop> {
        refute_each(self.open(), budget, self.board, refute)
    }
}
