//! For each rule of `docs/format.md`, a directly built certificate that is accepted, and for each
//! numbered condition, near misses that are rejected by just that condition.
// A test fails by panicking.
#![allow(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![allow(clippy::cast_possible_truncation)]

mod binary;
mod cayley;
mod checked_system;
mod cosets;
mod costs;
mod covered;
mod documents;
mod equations;
mod extended_completion;
mod facts;
mod limits;
mod networks;
mod quotients;
mod rewriting;
mod statements;
mod stopping;
mod support;
mod terms;
mod threads;
mod trace;
