//! The search engine.

use crate::engine::Strategy;
use crate::problem::Problem;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(_problem: &Problem) -> Vec<Strategy> {
    Vec::new()
}

pub(crate) fn shorten(
    _: &Problem,
    _: usize,
    _: &num_bigint::BigUint,
    _: u64,
) -> Option<dehn_format::Proof> {
    None
}
