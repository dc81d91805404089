//! The public face of the library: a file for each thing that a caller can ask for.

mod reading;
mod shrink;
mod solver;
mod writing;

pub use reading::{Source, read, read_thesis};
pub use shrink::shrink;
pub use solver::{Solver, solve};
pub use writing::{vet_output, write_whole, write_whole_with};
