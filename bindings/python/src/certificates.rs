//! What can be done with the bytes of a certificate. Nothing is told of them unchecked.

use crate::call;
use crate::errors::{Failure, unsuitable};
use crate::payload::Payload;
use crate::settings::{Settings, choice};
use crate::structure::Structure;
use dehn::{Certified, Objection, Solver, Theorem};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::{Value, json};
use std::path::PathBuf;

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    certificate: PyBackedBytes,
    against: Option<PyRef<'_, Structure>>,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = against.map(|structure| structure.0.clone());
    call::run(py, settings, move |options, control| {
        let theorems = match subject {
            None => Certified::check(certificate.to_vec(), options, control)?.into_parts().1,
            Some(subject) => {
                let solver = Solver::forgetful(subject.problem.clone(), options.clone());
                let examination = solver.examine(certificate.to_vec(), control);
                match examination.objection {
                    None => examination.theorems,
                    Some(Objection::Failed(error)) => return Err(error.into()),
                    Some(other) => return Err(Failure::Mismatch(other.to_string())),
                }
            }
        };
        Payload::of(&Vec::from_iter(theorems.iter().map(fields)))
    })
}

fn fields(theorem: &Theorem) -> Value {
    json!({
        "statement": theorem.statement,
        "answer": theorem.answer.to_string(),
        "area": theorem.area.as_ref().map(ToString::to_string),
        "meaning": theorem.meaning,
        "warnings": theorem.warnings(),
    })
}

/// A text and its warnings for each of these questions, counted from 1. `None` is all together.
#[pyfunction]
pub(crate) fn explain(
    py: Python<'_>,
    certificate: PyBackedBytes,
    format: &str,
    questions: Vec<Option<usize>>,
    settings: &Settings,
) -> PyResult<Payload> {
    let format = choice("format", format)?;
    call::run(py, settings, move |options, control| {
        let certified = Certified::check(certificate.to_vec(), options, control)?;
        let explain = |question| {
            let explanation = certified.explain(format, question, options, control)?;
            Ok((explanation.text, explanation.warnings))
        };
        Payload::of(&questions.into_iter().map(explain).collect::<Result<Vec<_>, Failure>>()?)
    })
}

#[pyfunction]
pub(crate) fn witness(
    py: Python<'_>,
    certificate: PyBackedBytes,
    place: usize,
    settings: &Settings,
) -> PyResult<Payload> {
    call::run(py, settings, move |options, control| {
        let certified = Certified::check(certificate.to_vec(), options, control)?;
        let witness = certified.witnesses().nth(place);
        Payload::of(&witness.ok_or_else(|| unsuitable("the certificate has no such theorem"))?)
    })
}

/// Reads no more of a file than the checker would take.
#[pyfunction]
pub(crate) fn load(py: Python<'_>, path: PathBuf, settings: &Settings) -> PyResult<Payload> {
    call::run(py, settings, move |options, control| {
        Ok(Payload::certificate(dehn::read_certificate(&path, options, control)?))
    })
}

/// Writes the file whole or not at all, and never over a problem.
#[pyfunction]
pub(crate) fn save(
    py: Python<'_>,
    certificate: PyBackedBytes,
    path: PathBuf,
    settings: &Settings,
) -> PyResult<()> {
    call::run(py, settings, move |options, control| {
        if path.exists() {
            dehn::vet_output(&path, [], options, control)?;
        }
        Ok(dehn::write_whole(&path, &certificate)?)
    })
}
