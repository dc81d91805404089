//! What a call gives back.

use crate::errors::{Failure, unsuitable};
use dehn::Certified;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use serde::Serialize;

/// In Python, a pair of the JSON and a list of the certificates.
pub(crate) struct Payload {
    json: Vec<u8>,
    certificates: Vec<Vec<u8>>,
}

impl Payload {
    pub(crate) fn of(value: &impl Serialize) -> Result<Payload, Failure> {
        let json = serde_json::to_vec(value).map_err(|error| unsuitable(error.to_string()))?;
        Ok(Payload { json, certificates: Vec::new() })
    }

    pub(crate) fn certificate(bytes: Vec<u8>) -> Payload {
        Payload { json: b"null".into(), certificates: vec![bytes] }
    }

    pub(crate) fn with_bytes(mut self, certificates: impl IntoIterator<Item = Vec<u8>>) -> Payload {
        self.certificates.extend(certificates);
        self
    }

    pub(crate) fn with(self, certificates: impl IntoIterator<Item = Certified>) -> Payload {
        self.with_bytes(certificates.into_iter().map(|certified| certified.into_parts().0))
    }
}

impl<'py> IntoPyObject<'py> for Payload {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let certificates = PyList::empty(py);
        for certificate in self.certificates {
            certificates.append(bytes(py, &certificate)?)?;
        }
        (bytes(py, &self.json)?, certificates).into_pyobject(py)
    }
}

/// `PyBytes::new` would panic where this raises `MemoryError`.
pub(crate) fn bytes<'py>(py: Python<'py>, contents: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, contents.len(), |copy| {
        copy.copy_from_slice(contents);
        Ok(())
    })
}
