//! The rewriting engine.

use crate::engine::Strategy;
use crate::problem::Problem;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(_problem: &Problem) -> Vec<Strategy> {
    Vec::new()
}
