//! A solver for word problems that writes a certificate for every answer.
#![forbid(unsafe_code)]

mod budget;
mod cli;
mod cosets;
mod engine;
mod equations;
mod export;
mod magnus;
mod portfolio;
mod problem;
mod proof;
mod quotients;
mod rewriting;
mod search;
mod syntax;
mod terms;
mod word;

pub use problem::Problem;
