//! The engines. None imports another: they cooperate through reductions and through knowledge.

pub(crate) mod cosets;
pub(crate) mod equations;
pub(crate) mod magnus;
pub(crate) mod quotients;
pub(crate) mod rewriting;
mod sat;
pub(crate) mod search;
mod strategy;
pub(crate) mod terms;

pub(crate) use strategy::{Board, Strategy, each_question};
