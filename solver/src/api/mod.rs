//! The public face of the library: a file for each thing that a caller can ask for.

mod ask;
mod assignment;
mod commutators;
mod complete;
mod reading;
mod report;
mod shrink;
mod solutions;
mod solver;
mod words;
mod writing;

pub use crate::engines::terms::RuleOrigin;
pub use assignment::Assignment;
pub use commutators::{CommutatorCount, CommutatorLength, commutator_length};
pub use complete::*;
pub use reading::{Source, read, read_thesis};
pub use report::{ReplyReport, SzsStatus};
pub use shrink::shrink;
pub use solutions::*;
pub use solver::{Solver, solve};
pub use writing::{vet_output, write_whole, write_whole_with};
