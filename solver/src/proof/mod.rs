//! Building, trimming and shortening derivations.

mod chain;
mod draft;
mod expand;
mod facts;
mod golf;
mod path;
mod restate;
mod shrink;
#[cfg(test)]
mod shrink_tests;
mod tidy;
mod trim;
mod trim_trace;

pub(crate) use chain::{Chain, Consequence};
pub(crate) use expand::Conjugate;
pub(crate) use facts::{Fact, Facts, Triple};
pub(crate) use path::Cursor;
pub(crate) use shrink::shrink;
pub(crate) use trim::trim;
pub(crate) use trim_trace::trim_trace;
