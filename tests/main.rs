//! End-to-end tests of the two binaries.

mod complete;
mod audit;
mod batch;
mod docs;
mod equations;
mod input;
mod released;
mod solve;
mod support;
mod theories;
