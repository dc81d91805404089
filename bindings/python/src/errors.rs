//! The library's errors as the exceptions of `dehn.errors`.

use dehn::{Error, SyntaxError};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

/// Why a call has no result.
#[derive(Debug)]
pub(crate) enum Failure {
    Library(Error),
    /// A certificate is valid, but not the one that was wanted.
    Mismatch(String),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Library(error.into())
    }
}

pub(crate) fn unsuitable(reason: impl Into<String>) -> Failure {
    Error::Unsuitable(reason.into()).into()
}

impl Failure {
    pub(crate) fn into_exception(self, py: Python<'_>) -> PyErr {
        let error = match self {
            Failure::Library(error) => error,
            Failure::Mismatch(message) => return exception(py, "RejectedError", (message,)),
        };
        match error {
            Error::Syntax(error) => parse_error(py, &error),
            Error::Rejected(error) if error.is_later_version() => {
                exception(py, "UnsuitableError", (error.to_string(),))
            }
            Error::Rejected(error) => exception(py, "RejectedError", (error.to_string(),)),
            Error::Unknown(unknown) => {
                let cause = serde_json::json!(unknown.cause);
                exception(py, "UnknownError", (unknown.reason, cause.as_str()))
            }
            Error::File { ref path, ref source, .. } => match source.raw_os_error() {
                // Python then picks the subclass, such as `FileNotFoundError`.
                Some(number) => {
                    let text =
                        py.import("os").and_then(|os| os.call_method1("strerror", (number,)));
                    let text = text.map_or_else(|_| source.to_string(), |text| text.to_string());
                    PyOSError::new_err((number, text, path.clone().into_os_string()))
                }
                None => PyOSError::new_err(error.to_string()),
            },
            error => exception(py, "UnsuitableError", (error.to_string(),)),
        }
    }
}

fn parse_error(py: Python<'_>, error: &SyntaxError) -> PyErr {
    let shown = error.to_string();
    let message = shown.strip_prefix("error: ").unwrap_or(&shown);
    exception(py, "ParseError", (message, error.cause(), error.line(), error.column()))
}

pub(crate) fn panicked() -> PyErr {
    PyRuntimeError::new_err("dehn has met a bug of its own; standard error says where")
}

fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    let made = py.import("dehn.errors").and_then(|errors| errors.getattr(class)?.call1(arguments));
    made.map_or_else(|error| error, PyErr::from_value)
}
