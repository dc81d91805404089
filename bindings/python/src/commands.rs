//! The commands `dehn` and `dehn-check`, for a process that ends when they return.

use crate::allocator;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;

/// The arguments are without the program's name.
#[pyfunction]
pub(crate) fn run_solver(arguments: Vec<OsString>) -> u8 {
    run(|| dehn::run_command_line_with(std::iter::once("dehn".into()).chain(arguments)))
}

#[pyfunction]
pub(crate) fn run_checker(arguments: Vec<OsString>) -> u8 {
    run(|| dehn_check::run_command_line(arguments.into_iter()))
}

fn run(command: impl FnOnce() -> u8) -> u8 {
    allocator::never_wait();
    let status = command();
    // A binary does this as it ends. The command has already reported any failure to write.
    std::io::stdout().flush().ok();
    status
}
