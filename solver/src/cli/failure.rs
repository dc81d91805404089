//! Exit statuses, and the messages of a verb that stops early.

pub(crate) use super::remedy::with_remedy;

use super::resources::CheckLimits;
use dehn::{CheckError, Remedy, SyntaxError};
use std::fmt::Display;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Success = 0,
    Rejected = 1,
    BadInput = 2,
    Unknown = 3,
}

/// Why a verb stopped early.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) message: String,
    /// What goes before the message. A syntax error brings its own.
    pub(crate) label: &'static str,
}

impl Failure {
    pub(crate) fn new(status: Status, message: impl Display) -> Self {
        Failure { status, message: message.to_string(), label: "error: " }
    }

    pub(crate) fn bad_input(message: impl Display) -> Self {
        Failure::new(Status::BadInput, message)
    }
}

impl From<dehn::Error> for Failure {
    fn from(error: dehn::Error) -> Self {
        match error {
            dehn::Error::Syntax(error) => error.into(),
            dehn::Error::Rejected(error) => error.into(),
            dehn::Error::Unknown(unknown) => unknown.into(),
            _ => Failure::bad_input(error),
        }
    }
}

impl From<SyntaxError> for Failure {
    fn from(error: SyntaxError) -> Self {
        Failure { label: "", ..Failure::bad_input(with_flags(error)) }
    }
}

impl From<dehn::Unknown> for Failure {
    fn from(unknown: dehn::Unknown) -> Self {
        Failure::new(Status::Unknown, super::remedy::Remedy::of(&unknown).after(&unknown.reason))
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Limit(limit) => {
                let flag = CheckLimits::flag(limit);
                Failure::new(Status::Unknown, format_args!("{error}; {flag} raises it"))
            }
            CheckError::Stopped => Failure::new(Status::Unknown, error),
            _ if error.is_later_version() => {
                Failure::bad_input(format_args!("the certificate cannot be read: {error}"))
            }
            _ => Failure::new(Status::Rejected, error),
        }
    }
}

/// The error, with its remedy in terms of the command line.
pub(super) fn with_flags(error: SyntaxError) -> SyntaxError {
    let advice = match error.remedy() {
        Some(Remedy::RaiseBytes) => "raise it with --max-input",
        Some(Remedy::RaiseNesting) => "raise it with --max-nesting",
        Some(Remedy::RaiseDigits) => "raise it with --max-exponent-digits",
        Some(Remedy::Check) => "`dehn check` reads certificates",
        Some(Remedy::Ask) => "give one with --ask",
        Some(Remedy::AskEquality) => "name it with --ask 'u = v'",
        Some(Remedy::AskRefutable) => "name the question with --ask",
        _ => return error,
    };
    error.with_help(advice)
}
