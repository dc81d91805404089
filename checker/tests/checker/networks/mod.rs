//! Version 2: its statements, and networks.

mod bounds;
mod enumerator;
pub mod support;
