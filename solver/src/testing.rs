//! Aids for the unit tests.

use crate::{Method, Options, Outcome, Problem, Reply};
use proptest::test_runner::{Config, RngSeed};

/// Solves on one thread, and fails if the checker rejected a proof on the way.
pub(crate) fn outcome(problem: &Problem, method: Method) -> Outcome {
    let outcome = crate::solve(problem, &Options { method, threads: 1, ..Options::default() });
    assert_eq!(outcome.faults, Vec::<String>::new());
    outcome
}

/// The checked answer to each question, or `unknown`.
pub(crate) fn answers(text: &str, method: Method) -> Vec<String> {
    let problem = crate::syntax::parse(text).unwrap_or_else(|error| panic!("{error}"));
    outcome(&problem, method).replies.iter().map(Reply::answer).collect()
}

/// The configuration of a property test that tries the same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1911), failure_persistence: None, ..Config::default() }
}
