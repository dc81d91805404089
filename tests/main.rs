//! End-to-end tests of the two binaries.

mod support;
