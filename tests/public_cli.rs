//! Compiles the command line as a crate of its own, which can reach only the library's public items.
//!
//! The compiler is the test: there is nothing to run.

#[path = "../solver/src/cli/mod.rs"]
mod cli;

const _: fn() -> std::process::ExitCode = cli::run_command_line;
