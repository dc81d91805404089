//! End-to-end tests of the two binaries.

mod assistants;
mod audit;
mod audit_library;
mod batch;
mod complete;
mod docs;
mod equations;
mod explain;
mod files;
mod input;
mod languages;
mod reading_library;
mod readings;
mod released;
mod solve;
mod support;
mod theories;
mod tptp;
