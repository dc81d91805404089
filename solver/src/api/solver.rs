//! A structure, and what has been learnt of it.

use crate::budget::{Control, Grant};
use crate::error::Error;
use crate::options::Options;
use crate::portfolio::{self, Known, Outcome};
use crate::problem::Problem;

/// Answers the problem's questions. The checker has accepted every answer that is not unknown.
pub fn solve(problem: &Problem, options: &Options) -> Outcome {
    portfolio::inquire(problem, options, &Grant::new(options, &Control::new()), &mut Known::none())
}

/// Answers question after question about one group, monoid or theory.
///
/// It keeps the convergent rewriting systems, coset tables and quotients that it finds, in up to a
/// third of its memory, and tries those first.
pub struct Solver {
    pub(super) problem: Problem,
    pub(super) options: Options,
    pub(super) known: Known,
}

impl Solver {
    /// A solver for the problem's structure.
    pub fn new(problem: Problem, options: Options) -> Solver {
        Solver { problem, options, known: Known::default() }
    }

    /// A solver that keeps nothing between calls. For a single call it needs less memory, since
    /// its tables are gone before the checker builds its own.
    pub fn forgetful(problem: Problem, options: Options) -> Solver {
        Solver { problem, options, known: Known::none() }
    }

    /// The problem that it was made from.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The options of later calls.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Answers the questions of its own problem.
    pub fn solve(&mut self, control: &Control) -> Outcome {
        let grant = self.grant(control);
        portfolio::solve_alone(&mut self.problem, &self.options, &grant).unwrap_or_else(|| {
            portfolio::inquire(&self.problem, &self.options, &grant, &mut self.known)
        })
    }

    /// Answers the questions of another problem about the same structure.
    pub fn answer(&mut self, problem: &Problem, control: &Control) -> Result<Outcome, Error> {
        if problem.structure != self.problem.structure {
            return Err(Error::Unsuitable("the questions are about another structure".into()));
        }
        Ok(self.inquire(problem, &self.grant(control)))
    }

    /// Starts the clock of a call.
    pub(super) fn grant(&self, control: &Control) -> Grant {
        Grant::new(&self.options, control)
    }

    /// As `run`, for questions that a caller has asked: each unknown gets its diagnosis.
    pub(super) fn inquire(&mut self, problem: &Problem, grant: &Grant) -> Outcome {
        let grant = grant.sparing_memory(self.problem.bytes());
        portfolio::inquire(problem, &self.options, &grant, &mut self.known)
    }

    pub(super) fn run(&mut self, problem: &Problem, grant: &Grant) -> Outcome {
        portfolio::run_with(
            problem,
            &self.options,
            &grant.sparing_memory(self.problem.bytes()),
            &mut self.known,
        )
    }
}
