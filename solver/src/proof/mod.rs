//! Building, trimming and shortening derivations.

mod builder;
mod chain;
mod draft;
mod expand;
mod fact;
mod facts;
mod golf;
mod lemmas;
mod path;
mod polish;
mod restate;
mod shrink;
#[cfg(test)]
mod shrink_tests;
mod tidy;
mod trim;
mod trim_trace;

pub(crate) use builder::Builder;
pub(crate) use chain::Chain;
pub(crate) use fact::{Consequence, Fact, Triple};
pub(crate) use facts::Facts;
pub(crate) use lemmas::Replacement;
pub(crate) use path::Cursor;
pub(crate) use shrink::shrink;
pub(crate) use trim_trace::trim_trace;
