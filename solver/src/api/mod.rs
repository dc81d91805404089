//! The public face of the library: a file for each thing that a caller can ask for.

mod shrink;
mod solver;

pub use shrink::shrink;
pub use solver::{Solver, solve};
