//! `dehn-check`: verifies certificates, and prints what they prove.
#![forbid(unsafe_code)]

use std::process::ExitCode;

fn main() -> ExitCode {
    dehn_check::run_command_line(std::env::args_os().skip(1)).into()
}
