//! Which engines run, on which threads, and within what budget.
//!
//! First every strategy gets a brief attempt, one after another, so that an easy question takes
//! about a millisecond. Then they share the cores in growing slices. The caller's thread only waits,
//! so the timeout holds whatever an engine does.

mod ledger;
mod outcome;
mod race;
mod schedule;
mod turns;

#[cfg(test)]
mod tests;

use crate::budget::Grant;
use crate::engines::Strategy;
use crate::engines::{cosets, equations, magnus, quotients, rewriting, search, terms};
use crate::error::Unknown;
use crate::options::Method;
use crate::options::Options;
use crate::problem::Problem;
pub use outcome::{Outcome, Reply};
use race::Race;
use std::sync::Arc;
use std::time::Duration;

/// How often the waiting thread shows progress and looks for an interruption.
const POLL: Duration = Duration::from_millis(40);

/// Answers the problem's questions.
pub(crate) fn run(problem: &Problem, options: &Options, grant: &Grant) -> Outcome {
    let strategies = match options.bound {
        Some(bound) => vec![equations::bounded_strategy(bound)],
        None => strategies(problem, options.method),
    };
    run_strategies(problem, options, grant, strategies)
}

pub(crate) fn run_strategies(
    problem: &Problem,
    options: &Options,
    grant: &Grant,
    strategies: Vec<Strategy>,
) -> Outcome {
    let race = Arc::new(Race::new(problem, options, strategies, options.polish));
    schedule::start(&race);
    let ending = loop {
        let searching = grant.sparing_time(race.reserve());
        if race.wait(searching.time_left().min(POLL)) {
            break crate::budget::Stop::gave_up("every method gave up");
        } else if let Err(stop) = searching.poll() {
            break stop;
        }
        let (answered, reports) = race.progress();
        grant.note_progress(answered, reports);
        grant.show_progress();
    };
    race.close(&Unknown::from(ending))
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
