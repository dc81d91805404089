//! End-to-end tests of the two binaries.

mod audit;
mod input;
mod support;
