//! `dehn._native`: the library's calls, made safe for an interpreter. `python/dehn` is the interface.
//!
//! Texts go in, and JSON and certificates come out, so that no Python object is made or read away
//! from the interpreter's threads. `python/dehn/_native.pyi` has the signatures.
#![deny(unsafe_code)]

#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
mod allocator;
mod call;
mod certificates;
mod commands;
mod errors;
mod payload;
mod questions;
mod quick;
mod settings;
mod structure;
mod verbs;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::certificates::{check, explain, load, save, witness};
    #[pymodule_export]
    use crate::commands::{run_checker, run_solver};
    #[pymodule_export]
    use crate::questions::ask;
    #[pymodule_export]
    use crate::quick::{Decider, Decision};
    #[pymodule_export]
    use crate::settings::Settings;
    #[pymodule_export]
    use crate::structure::Structure;
    #[pymodule_export]
    use crate::verbs::{complete, describe, reduce, simplify, solutions, subgroups};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
