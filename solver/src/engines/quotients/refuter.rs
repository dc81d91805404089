//! The questions that quotients are tried on, and where their answers go.

use crate::budget::{Budget, Stop};
use crate::engines::{Board, refute_each};
use crate::model::{Goal, Maps, Model, WordPresentation};
use dehn_format::v2::Argument;
use std::cell::{Cell, RefCell};

/// The most points in the cycles of tuples by which two classes are told apart.
const MAX_CYCLE_POINTS: usize = 1 << 18;
/// The ticks that this may take on one action, and in all before it is held to half of the work.
const CLASS_TICKS: u64 = 20_000_000;
/// Any action is worth this many.
const MIN_CLASS_TICKS: u64 = 20_000;

type Numbered = (usize, Goal);

/// Whether a quotient could answer the question.
pub(super) fn suits(goal: &Goal) -> bool {
    !matches!(goal, Goal::Convergent | Goal::AbelianInvariants)
}

pub(super) struct Refuter<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) presentation: &'a WordPresentation,
    pub(super) board: &'a dyn Board,
    /// Searches ask at every step whether any is open, so closed ones are dropped as they are met.
    /// The first question comes last.
    goals: RefCell<Vec<&'a Numbered>>,
    /// The ticks that have gone into comparing conjugacy classes.
    on_classes: Cell<u64>,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(model: &'a Model, board: &'a dyn Board) -> Self {
        let goals = model.goals.iter().rev().filter(|(_, goal)| suits(goal)).collect();
        Refuter {
            model,
            presentation: &model.presentation,
            board,
            goals: RefCell::new(goals),
            on_classes: Cell::new(0),
        }
    }

    /// The same, for some of the questions.
    pub(super) fn only(&self, mut goals: Vec<&'a Numbered>) -> Self {
        goals.reverse();
        Refuter { goals: RefCell::new(goals), on_classes: Cell::new(0), ..*self }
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

    /// The proof that the answer is no, if the action shows it without shifts of its own.
    pub(super) fn refute_by(
        &self,
        maps: &Maps,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let Goal::Conjugate(u, v) = goal else { return maps.refute(goal, budget) };
        let start = budget.used();
        let ticks = (CLASS_TICKS + start / 2).saturating_sub(self.on_classes.get());
        let ticks = ticks.clamp(MIN_CLASS_TICKS, CLASS_TICKS);
        let action =
            budget.within(ticks, |budget| maps.tell_classes([u, v], MAX_CYCLE_POINTS, budget))?;
        self.on_classes.set(self.on_classes.get() + budget.used() - start);
        Ok(action.flatten().map(Argument::Action))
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
