//! Which engines run, on which threads, and within what budget.
//!
//! First every strategy gets a brief attempt, one after another, so that an easy question takes
//! about a millisecond. Then they share the cores in growing slices. The caller's thread only waits,
//! so the timeout holds whatever an engine does.

mod ledger;
mod options;
mod race;
mod schedule;
mod turns;

#[cfg(test)]
mod tests;

use crate::engine::{Method, Strategy};
use crate::problem::Problem;
use crate::{cosets, equations, magnus, quotients, rewriting, search, terms};
pub(crate) use options::Progress;
pub use options::{Options, Outcome, Reply};
use race::Race;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How often the waiting thread shows progress and looks for an interruption.
const POLL: Duration = Duration::from_millis(40);

/// How the reason for an unknown starts when the timeout ended the run.
pub(crate) const OUT_OF_TIME: &str = "out of time";

/// Answers the problem's questions. The checker has accepted every answer that is not unknown.
pub fn solve(problem: &Problem, options: &Options) -> Outcome {
    Run::new(problem, options).finish()
}

/// A call of `solve`, with the settings that only the command line uses.
pub(crate) struct Run<'a> {
    problem: &'a Problem,
    options: &'a Options,
    pub(crate) strategies: Vec<Strategy>,
    /// Whether to look for a shorter proof once there is one.
    pub(crate) polish: bool,
    pub(crate) interrupted: Option<&'a AtomicBool>,
    pub(crate) watch: Option<&'a mut dyn FnMut(Progress)>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(problem: &'a Problem, options: &'a Options) -> Self {
        let strategies = strategies(problem, options.method);
        Run { problem, options, strategies, polish: true, interrupted: None, watch: None }
    }

    pub(crate) fn finish(mut self) -> Outcome {
        let start = Instant::now();
        let race = Arc::new(Race::new(self.problem, self.options, self.strategies, self.polish));
        schedule::start(&race);
        let ending = loop {
            let left = self.options.timeout.saturating_sub(start.elapsed() + race.reserve());
            if race.wait(left.min(POLL)) {
                break "every method gave up";
            } else if left <= POLL {
                break OUT_OF_TIME;
            } else if self.interrupted.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                break "interrupted";
            } else if let Some(watch) = &mut self.watch {
                watch(race.progress());
            }
        };
        race.close(ending)
    }
}

/// The strategies of this method that suit the problem, the likeliest to be quick first.
fn strategies(problem: &Problem, method: Method) -> Vec<Strategy> {
    let mut engines = [
        magnus::strategies,
        search::strategies,
        quotients::strategies,
        rewriting::strategies,
        cosets::strategies,
        terms::strategies,
        equations::strategies,
    ];
    if schedule::is_long(problem) {
        // The search starts with Dehn's algorithm, which takes linear time.
        engines.swap(0, 1);
    }
    let all = engines.iter().flat_map(|engine| engine(problem));
    all.filter(|strategy| method == Method::Auto || strategy.method == method).collect()
}
