//! Why a certificate, or a part of one, is not written out.

use crate::budget::Stop;

pub(super) type Result<T = ()> = std::result::Result<T, ExportError>;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error(
        "the {format} format is for {what}, and there is none here: text, latex and json take any proof"
    )]
    Inapplicable { format: &'static str, what: &'static str },
    #[error("the {format} format does not cover {what}: text, latex and json take any proof")]
    Uncovered { format: &'static str, what: &'static str },
    /// It passes a limit that is the same on every run.
    #[error("{0}")]
    TooLarge(String),
    /// What the checker has accepted rules this out.
    #[error("this is a bug: {0}")]
    Inconsistent(&'static str),
    /// The call has run out, or was cancelled.
    #[error(transparent)]
    Ended(Stop),
}

impl ExportError {
    pub(super) fn too_large() -> ExportError {
        ExportError::TooLarge("the proof is too large to write out".into())
    }

    pub(super) fn unsuited() -> ExportError {
        ExportError::Inconsistent("the conclusion does not suit the question")
    }
}

impl From<Stop> for ExportError {
    fn from(stop: Stop) -> ExportError {
        match stop {
            Stop::TooLong | Stop::GaveUp(_) => ExportError::TooLarge(stop.to_string()),
            _ => ExportError::Ended(stop),
        }
    }
}

/// The value, or `None` for a part that can be left out. The end of the call stays an error.
pub(super) fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(ExportError::Ended(stop)) if !stop.is_local() => Err(ExportError::Ended(stop)),
        Err(_) => Ok(None),
    }
}
