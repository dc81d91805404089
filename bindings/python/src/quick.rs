//! Equalities and normal forms from a convergent system, without a thread for each.

use crate::call;
use crate::errors::Failure;
use crate::payload::Payload;
use crate::settings::Settings;
use crate::structure::Structure;
use dehn::{Answer, Certified, Error};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::sync::{Arc, Mutex};
use std::time::Instant;

#[pyclass(frozen, module = "dehn._native")]
pub(crate) struct Decider(Mutex<dehn::Decider>);

/// An answer whose certificate is not yet written out.
#[pyclass(frozen, module = "dehn._native")]
pub(crate) struct Decision(Arc<dehn::Decision>);

/// Whether the words are equal, the statement, the area, the seconds and the warnings.
type Verdict = (bool, String, Option<String>, f64, Vec<String>);

#[pymethods]
impl Decider {
    /// Checks the certificate, and gives the decider with its order.
    #[staticmethod]
    fn adopt(
        py: Python<'_>,
        structure: &Structure,
        certificate: PyBackedBytes,
        settings: &Settings,
    ) -> PyResult<(Decider, Payload)> {
        let subject = structure.0.clone();
        call::run(py, settings, move |options, control| {
            let certified = Certified::check(certificate.to_vec(), options, control)?;
            let decider = dehn::Decider::new(&subject.problem, &certified, options, control)?;
            let order = Payload::of(decider.order())?;
            Ok((Decider(Mutex::new(decider)), order))
        })
    }

    fn ask(&self, py: Python<'_>, question: &str) -> PyResult<Option<(Verdict, Decision)>> {
        self.attempt(py, |decider| {
            let start = Instant::now();
            let mut decision = decider.ask(question)?;
            let theorem = &mut decision.theorem;
            let verdict = (
                theorem.answer == Answer::Yes,
                std::mem::take(&mut theorem.statement),
                theorem.area.as_ref().map(ToString::to_string),
                start.elapsed().as_secs_f64(),
                std::mem::take(&mut decision.warnings),
            );
            Ok((verdict, Decision(Arc::new(decision))))
        })
    }

    fn reduce(&self, py: Python<'_>, word: &str) -> PyResult<Option<String>> {
        self.attempt(py, |decider| Ok(decider.reduce(word)?.0.to_string()))
    }
}

impl Decider {
    /// Gives nothing where the solver has to take over, which also says what is wrong with a text.
    fn attempt<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut dehn::Decider) -> Result<T, Error> + Send,
    ) -> PyResult<Option<T>> {
        match call::briefly(py, || self.0.lock().ok().map(|mut decider| work(&mut decider)))? {
            Some(Err(bug @ Error::Rejected(_))) => Err(Failure::from(bug).into_exception(py)),
            result => Ok(result.and_then(Result::ok)),
        }
    }
}

#[pymethods]
impl Decision {
    fn certificate(&self, py: Python<'_>, settings: &Settings) -> PyResult<Payload> {
        let decision = self.0.clone();
        call::run(py, settings, move |_, _| Ok(Payload::certificate(decision.certificate())))
    }
}
