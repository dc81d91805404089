//! A solver for word problems that writes a certificate for every answer.
#![forbid(unsafe_code)]

mod audit;
mod batch;
mod budget;
mod cli;
mod cosets;
mod engine;
mod equations;
mod export;
mod files;
mod magnus;
mod portfolio;
mod problem;
mod proof;
mod quotients;
mod rewriting;
mod sat;
mod search;
mod syntax;
mod terms;
mod word;

pub use problem::Problem;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::run_command_line;
pub use dehn_check::{Answer, Error as CheckError, Limits, Theorem, check};
pub use engine::Method;
pub use portfolio::{Options, Outcome, Reply, solve};
pub use syntax::{SyntaxError, parse};
