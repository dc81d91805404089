//! What an engine and the portfolio know of each other.

use crate::budget::{Budget, Rounds, Stop};
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::{Argument, Proof};

/// The ticks for each question in the first round of `each_question`.
const FIRST_ROUND: u64 = 1 << 20;

/// Where engines see which questions are open, and hand in proofs.
pub(crate) trait Board {
    fn is_open(&self, question: usize) -> bool;
    /// Hands in a proof of open questions. It counts only if the checker accepts it.
    fn offer(&self, proof: Proof);

    fn answer(&self, question: usize, argument: Argument) {
        self.offer(Proof { questions: vec![question as u32], argument });
    }
}

type Run = dyn Fn(&Problem, &mut Budget, &dyn Board) -> Result<(), Stop> + Send + Sync;

/// One way to run an engine. It goes on until it has nothing left to try, or its budget stops it.
///
/// The portfolio may run it briefly and later start it afresh, so its cheap attempts come first.
pub(crate) struct Strategy {
    pub(crate) method: Method,
    pub(crate) name: &'static str,
    /// Its share of the time, where 10 is ordinary.
    pub(crate) weight: u64,
    pub(crate) run: Box<Run>,
}

impl Strategy {
    pub(crate) fn new(
        method: Method,
        name: &'static str,
        weight: u64,
        run: impl Fn(&Problem, &mut Budget, &dyn Board) -> Result<(), Stop> + Send + Sync + 'static,
    ) -> Self {
        Strategy { method, name, weight, run: Box::new(run) }
    }
}

/// Attempts the questions one by one, in rounds of growing work, so that a hard one does not hold
/// up the rest. An attempt that returns, or gives up, is not repeated.
pub(crate) fn each_question(
    questions: impl IntoIterator<Item = usize>,
    budget: &mut Budget,
    board: &dyn Board,
    attempt: impl FnMut(usize, &mut Budget) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let is_open = |question| board.is_open(question);
    Rounds::new(FIRST_ROUND, 4).each(questions, budget, is_open, attempt)
}
