//! A problem that has been read, and its solver.

use crate::call;
use crate::errors::{Failure, unsuitable};
use crate::payload::Payload;
use crate::settings::Settings;
use dehn::{Control, Options, Problem, Solver, Source, StructureKind};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use serde_json::json;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

const KINDS: [(&str, StructureKind); 4] = [
    ("group", StructureKind::Group),
    ("monoid", StructureKind::Monoid),
    ("semigroup", StructureKind::Semigroup),
    ("theory", StructureKind::Theory),
];

#[pyclass(frozen, module = "dehn._native")]
pub(crate) struct Structure(pub(crate) Arc<Subject>);

pub(crate) struct Subject {
    pub(crate) problem: Problem,
    solver: Mutex<Option<Solver>>,
}

impl Subject {
    /// A call takes the solver away, and one that finds it gone makes another. So no call waits for
    /// a second, which may be on another thread, or interrupted and not yet over.
    pub(crate) fn with_solver<T>(
        &self,
        options: &Options,
        work: impl FnOnce(&mut Solver) -> T,
    ) -> T {
        let slot = || self.solver.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = slot().take();
        let is_kept = kept.is_some();
        let mut solver = kept.unwrap_or_else(|| Solver::new(self.problem.clone(), options.clone()));
        solver.options_mut().clone_from(options);
        let result = work(&mut solver);
        let mut slot = slot();
        if is_kept || slot.is_none() {
            *slot = Some(solver);
        }
        result
    }

    /// The problem with these questions in place of its own.
    pub(crate) fn asking(
        &self,
        questions: &[PyBackedStr],
        options: &Options,
        control: &Control,
    ) -> Result<Problem, Failure> {
        let sources = (1..).zip(questions).map(|(number, text)| match questions.len() {
            1 => Source::text("question", &**text),
            _ => Source::text(format!("question {number}"), &**text),
        });
        Ok(self.problem.asking(sources, options, control)?)
    }
}

#[pymethods]
impl Structure {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        contents: PyBackedBytes,
        name: String,
        beside: Option<PathBuf>,
        presumed: &str,
        settings: &Settings,
    ) -> PyResult<(Structure, Payload)> {
        let presumed = KINDS.iter().find(|(name, _)| *name == presumed);
        let presumed = presumed.map_or(StructureKind::Group, |(_, kind)| *kind);
        // What a text includes may be of any size.
        let bytes = if beside.is_some() { usize::MAX } else { contents.len() };
        call::read(py, settings, bytes, move |options, control| {
            let source = Source::reader(&name, std::io::Cursor::new(contents.to_vec()));
            let source = beside.iter().fold(source.presuming(presumed), Source::including_beside);
            let problem = dehn::read(source, Vec::new(), options, control)?;
            let outline = outline(&problem)?;
            Ok((Structure(Arc::new(Subject { problem, solver: Mutex::default() })), outline))
        })
    }

    /// The structure as it was understood, and the sides of its relations.
    fn show(&self, py: Python<'_>, settings: &Settings) -> PyResult<Payload> {
        let subject = self.0.clone();
        call::run(py, settings, move |_, _| {
            let problem = &subject.problem;
            Payload::of(&(problem.structure_text(), Vec::from_iter(problem.relation_texts())))
        })
    }

    /// A word as it was understood, or else written out; and its warnings.
    fn word(
        &self,
        py: Python<'_>,
        text: PyBackedStr,
        is_written_out: bool,
        settings: &Settings,
    ) -> PyResult<Payload> {
        let subject = self.0.clone();
        call::read(py, settings, text.len(), move |options, control| {
            let word = subject.problem.word(&text, options, control)?;
            let text = match is_written_out {
                true => word.reduced(options, control)?.to_string(),
                false => word.to_string(),
            };
            Payload::of(&(text, word.warnings()))
        })
    }
}

fn outline(problem: &Problem) -> Result<Payload, Failure> {
    if problem.is_about_target() {
        return Err(unsuitable(
            "the text has two groups, as its question is a map to another; give one alone, and then ask",
        ));
    }
    let kind = KINDS.iter().find(|(_, kind)| *kind == problem.kind()).map(|(name, _)| name);
    let generators = problem.generators();
    Payload::of(&json!({
        "kind": kind,
        "generators": generators[..generators.len() - problem.atoms().len()],
        "atoms": problem.atoms(),
        "includes": problem.included().next().is_some(),
        "warnings": problem.warnings(),
    }))
}
