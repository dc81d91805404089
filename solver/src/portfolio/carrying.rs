//! Runs a strategy on a smaller problem, and carries its proofs back.

use crate::budget::{Budget, Grant, Stop};
use crate::engines::{Board, Knowledge, Strategy, Submission};
use crate::options::Method;
use crate::reductions::Reduction;
use rustc_hash::FxHashSet;
use std::cell::RefCell;

/// The same strategy, for the problem that the reduction starts from.
pub(super) fn through<'a>(reduction: &'a Reduction, strategy: Strategy<'a>) -> Strategy<'a> {
    let name = format!("{} {}", strategy.name, reduction.name());
    let Strategy { is_late, is_deferred, prior, .. } = strategy;
    let carried = Strategy::new(strategy.method, &name, strategy.weight, move |budget, board| {
        let grant = budget.grant().clone();
        let carrier = Carrier { reduction, board, grant, is_late, offered: RefCell::default() };
        (strategy.run)(budget, &carrier)
    });
    Strategy { is_late, is_deferred, prior, ..carried }
}

/// The board of a reduction's target.
struct Carrier<'a> {
    reduction: &'a Reduction<'a>,
    board: &'a dyn Board,
    grant: Grant,
    is_late: bool,
    /// This run has done what it can for these, although its proofs may not have carried.
    offered: RefCell<FxHashSet<u32>>,
}

impl Board for Carrier<'_> {
    fn is_open(&self, question: usize) -> bool {
        self.board.is_open(self.reduction.source_question(question))
            && self.reduction.can_answer(question)
            && !self.offered.borrow().contains(&(question as u32))
    }

    fn submit(&self, submission: Submission) {
        let method = submission.method;
        let mut sure = Vec::new();
        for proof in submission.proofs {
            self.offered.borrow_mut().extend(&proof.questions);
            // Like checking, this is worth finishing whatever ticks the strategy has left.
            match self.reduction.pull_back(proof, self.is_late, &mut Budget::new(&self.grant)) {
                Ok(Some(carried)) if carried.is_tentative || submission.is_tentative => {
                    let proofs = vec![carried.proof];
                    self.board.submit(Submission { proofs, is_tentative: true, method });
                }
                Ok(Some(carried)) => sure.push(carried.proof),
                Ok(None) | Err(_) => {}
            }
        }
        if !sure.is_empty() {
            self.board.submit(Submission { proofs: sure, is_tentative: false, method });
        }
    }

    fn abandon(&self, question: usize, _: Stop) {
        self.offered.borrow_mut().insert(question as u32);
    }

    fn has_room(&self, bytes: usize) -> bool {
        self.reduction.is_exact() && self.board.has_room(bytes)
    }

    /// Later questions are likely to meet an exact reduction again, and no other.
    fn learn(&self, knowledge: Box<dyn Knowledge>) {
        if self.reduction.is_exact() {
            self.board.learn(knowledge);
        }
    }
}

/// A board on which a strategy that another one runs gets the credit for its proofs.
pub(super) struct Credited<'a> {
    pub(super) method: Method,
    pub(super) board: &'a dyn Board,
}

impl Board for Credited<'_> {
    fn is_open(&self, question: usize) -> bool {
        self.board.is_open(question)
    }

    fn submit(&self, submission: Submission) {
        self.board.submit(Submission { method: Some(self.method), ..submission });
    }

    fn abandon(&self, question: usize, why: Stop) {
        self.board.abandon(question, why);
    }

    fn has_room(&self, bytes: usize) -> bool {
        self.board.has_room(bytes)
    }

    fn learn(&self, knowledge: Box<dyn Knowledge>) {
        self.board.learn(knowledge);
    }
}
