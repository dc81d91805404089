//! What an engine and the portfolio know of each other.

use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use clap::ValueEnum;
use dehn_format::{Argument, Proof};
use std::fmt;

/// A family of algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Every method that suits the problem
    Auto,
    /// Magnus' method, for one relator
    Magnus,
    /// Best-first search for a proof, or for a solution of an equation
    Search,
    /// Knuth–Bendix completion, on strings or on terms
    Rewriting,
    /// Coset enumeration
    Cosets,
    /// Abelian, permutation and matrix quotients
    Quotients,
    /// Linear and quadratic equations
    Gluing,
    /// Bounded solutions of equations, and finite models of theories
    Sat,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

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
    mut attempt: impl FnMut(usize, &mut Budget) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut waiting: Vec<usize> = questions.into_iter().collect();
    let mut ticks: u64 = 1 << 20;
    let mut outcome = Ok(());
    while !waiting.is_empty() {
        waiting.retain(|&question| board.is_open(question));
        let share = if waiting.len() == 1 { u64::MAX } else { ticks };
        for question in std::mem::take(&mut waiting) {
            if !board.is_open(question) {
                continue;
            }
            match budget.within(share, |budget| attempt(question, budget)) {
                Ok(Some(())) => {}
                Ok(None) => waiting.push(question),
                Err(stop @ (Stop::GaveUp(_) | Stop::Memory)) => outcome = Err(stop),
                Err(stop) => return Err(stop),
            }
        }
        ticks = ticks.saturating_mul(4);
    }
    outcome
}
