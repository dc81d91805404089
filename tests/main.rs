//! End-to-end tests of the two binaries.

mod complete;
mod assistants;
mod audit;
mod batch;
mod docs;
mod equations;
mod explain;
mod input;
mod released;
mod solve;
mod support;
mod theories;
