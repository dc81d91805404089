//! What an engine and the portfolio know of each other.

use crate::budget::{Budget, Gauge, Rounds, Stop};
use crate::model::{Goal, Maps, Model};
use crate::options::Method;
use dehn_format::v2::{Argument, Proof};
use std::any::Any;

/// The ticks for each question in the first round of `each_question`, and their growth.
pub(crate) const QUESTION_ROUNDS: Rounds = Rounds::new(1 << 20, 4);
/// How many of the latest arguments a new one is compared with.
const RECENT: usize = 8;

/// Where engines see which questions are open, and hand in what they find.
pub(crate) trait Board {
    /// A question that is closed stays so.
    fn is_open(&self, question: usize) -> bool;

    /// Hands in proofs of different open questions. They are checked as one certificate, and count
    /// only if the checker accepts it.
    fn submit(&self, submission: Submission);

    /// Closes a question that no method can take.
    fn abandon(&self, question: usize, why: Stop);

    /// Whether knowledge of this size would be kept.
    fn has_room(&self, bytes: usize) -> bool;

    /// Keeps something for later questions, if there is room.
    fn learn(&self, knowledge: Box<dyn Knowledge>);

    /// Shows an action of the board's own structure, in case the answer stays unknown.
    fn meet(&self, _action: &Maps) {}

    /// Hands in proofs that ought to be right. Those without a question are dropped.
    fn offer_all(&self, mut proofs: Vec<Proof>) {
        proofs.retain(|proof| !proof.questions.is_empty());
        if !proofs.is_empty() {
            self.submit(Submission { proofs, is_tentative: false, method: None });
        }
    }

    fn offer(&self, proof: Proof) {
        self.offer_all(vec![proof]);
    }

    fn answer(&self, question: usize, argument: Argument) {
        self.offer(proof_of([question], argument));
    }
}

/// Proofs on their way to the checker.
pub(crate) struct Submission {
    pub(crate) proofs: Vec<Proof>,
    /// The checker is the cheapest way to tell whether they hold, so a rejection is no bug.
    pub(crate) is_tentative: bool,
    /// Whose they are, where a strategy runs others.
    pub(crate) method: Option<Method>,
}

/// One argument for all these questions.
pub(crate) fn proof_of(questions: impl IntoIterator<Item = usize>, argument: Argument) -> Proof {
    Proof::new(questions.into_iter().map(|question| question as u32).collect(), argument)
}

/// Something that a search found out about a presentation, which answers questions without one.
pub(crate) trait Knowledge: Any + Send {
    fn method(&self) -> Method;
    fn name(&self) -> &'static str;
    fn bytes(&self) -> usize;
    fn is_about(&self, model: &Model) -> bool;
    /// Answers what it can of a model that it is about.
    fn answer(&mut self, model: &Model, budget: &mut Budget, board: &dyn Board)
    -> Result<(), Stop>;
}

/// How much of its weight a strategy has after the brief attempts, in percent. What it asks for with
/// `Budget::favour` multiplies that.
#[derive(Clone, Copy)]
pub(crate) struct Prior {
    pub(crate) first: u64,
    pub(crate) last: u64,
    /// From that many ticks on, it falls in inverse proportion to them.
    pub(crate) patience: u64,
}

impl Prior {
    pub(crate) const fn steady(percent: u64) -> Prior {
        Prior { first: percent, last: percent, patience: 0 }
    }

    pub(crate) fn after(self, ticks: u64) -> u64 {
        (self.first.saturating_mul(self.patience) / ticks.max(1)).clamp(self.last, self.first)
    }
}

type Body<'a> = dyn Fn(&mut Budget, &dyn Board) -> Result<(), Stop> + Send + Sync + 'a;

/// One way to run an engine. It goes on until it has nothing left to try, or its budget stops it.
///
/// The portfolio may run it briefly and later start it afresh, so its cheap attempts come first.
pub(crate) struct Strategy<'a> {
    pub(crate) method: Method,
    pub(crate) name: String,
    /// Its share of the time, where 10 is ordinary.
    pub(crate) weight: u64,
    pub(crate) prior: Prior,
    /// It answers with a network where version 1 of the format may do, so others get a head start.
    pub(crate) is_late: bool,
    /// The same where it is quick, so that it waits only for the others' brief attempts.
    pub(crate) is_deferred: bool,
    /// It has recognised the structure, and soon ends if it was wrong. So its first attempt is long
    /// and comes before the others', and nothing tries to improve its proofs.
    pub(crate) is_leading: bool,
    /// What tells how far it has got with the questions. Searches within it may measure other things.
    pub(crate) gauge: Option<Gauge>,
    pub(crate) run: Box<Body<'a>>,
}

impl<'a> Strategy<'a> {
    pub(crate) fn new(
        method: Method,
        name: &str,
        weight: u64,
        run: impl Fn(&mut Budget, &dyn Board) -> Result<(), Stop> + Send + Sync + 'a,
    ) -> Self {
        let name = name.to_string();
        Strategy {
            method,
            name,
            weight,
            prior: Prior::steady(100),
            is_late: false,
            is_deferred: false,
            is_leading: false,
            gauge: None,
            run: Box::new(run),
        }
    }

    pub(crate) fn gauged(self, gauge: impl Into<Option<Gauge>>) -> Self {
        Strategy { gauge: gauge.into(), ..self }
    }

    pub(crate) fn with_prior(self, prior: Prior) -> Self {
        Strategy { prior, ..self }
    }

    pub(crate) fn leading_if(self, is_leading: bool) -> Self {
        Strategy { is_leading, ..self }
    }

    pub(crate) fn deferred_if(self, is_deferred: bool) -> Self {
        Strategy { is_deferred, ..self }
    }

    pub(crate) fn late_if(self, is_late: bool) -> Self {
        Strategy { is_late, ..self }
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
    QUESTION_ROUNDS.each(questions, budget, |question| board.is_open(question), attempt)
}

/// Hands in together the arguments that `refute` finds for the open goals, and tells whether it
/// found any. Goals with the same argument share one proof.
pub(crate) fn refute_each<'a>(
    goals: impl IntoIterator<Item = &'a (usize, Goal)>,
    budget: &mut Budget,
    board: &dyn Board,
    mut refute: impl FnMut(&Goal, &mut Budget) -> Result<Option<Argument>, Stop>,
) -> Result<bool, Stop> {
    let mut proofs: Vec<Proof> = Vec::new();
    let mut open = goals.into_iter().filter(|(question, _)| board.is_open(*question));
    let ending = open.try_for_each(|(question, goal)| {
        let Some(argument) = refute(goal, budget)? else { return Ok(()) };
        match proofs.iter_mut().rev().take(RECENT).find(|proof| proof.argument == argument) {
            Some(proof) => proof.questions.push(*question as u32),
            None => proofs.push(proof_of([*question], argument)),
        }
        Ok(())
    });
    let has_found = !proofs.is_empty();
    // What was found before the budget ended still counts.
    board.offer_all(proofs);
    ending.map(|()| has_found)
}

/// The strategies of this method, where `Auto` stands for all.
pub(crate) fn of_method(method: Method, mut strategies: Vec<Strategy>) -> Vec<Strategy> {
    strategies.retain(|strategy| method == Method::Auto || strategy.method == method);
    strategies
}
