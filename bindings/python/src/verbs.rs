//! The calls that are no questions. Each gives what its verb prints with `--json`.

use crate::call;
use crate::payload::Payload;
use crate::settings::{Settings, choice};
use crate::structure::Structure;
use dehn::{CompletionOptions, CompletionOutcome, SolutionItem, SolutionScope, SolutionsEnding};
use dehn::{Solver, SubgroupOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyDict;
use serde_json::json;
use std::ops::ControlFlow;

/// The order in a dictionary, which has a key for each part that it fixes.
fn completion_options(ordering: &Bound<'_, PyDict>) -> PyResult<CompletionOptions> {
    let text = |key| -> PyResult<Option<String>> {
        ordering.get_item(key)?.map_or(Ok(None), |value| value.extract())
    };
    let mut options = CompletionOptions::default();
    options.order = text("order")?.map(|name| choice("order", &name)).transpose()?;
    options.precedence = text("precedence")?;
    options.weights = text("weights")?;
    options.automatic = ordering.contains("automatic")?;
    Ok(options)
}

#[pyfunction]
pub(crate) fn describe(
    py: Python<'_>,
    structure: &Structure,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = structure.0.clone();
    call::run(py, settings, move |options, control| {
        let description =
            subject.with_solver(options, |solver| solver.describe(control, |_| {}))?;
        Ok(Payload::of(&(&description, &description.faults))?.with(description.certificate))
    })
}

#[pyfunction]
pub(crate) fn complete(
    py: Python<'_>,
    structure: &Structure,
    ordering: &Bound<'_, PyDict>,
    settings: &Settings,
) -> PyResult<Payload> {
    let (subject, ordering) = (structure.0.clone(), completion_options(ordering)?);
    call::run(py, settings, move |options, control| {
        let system = subject.with_solver(options, |solver| solver.complete(&ordering, control))?;
        if let CompletionOutcome::Limit(unknown) = system.outcome {
            return Err(unknown.into());
        }
        let rules = Vec::from_iter(system.rules.iter().map(|rule| (&rule.left, &rule.right)));
        let outcome = system.outcome.to_string();
        Ok(Payload::of(&(outcome, rules, &system.order))?.with(system.certificate))
    })
}

#[pyfunction]
pub(crate) fn reduce(
    py: Python<'_>,
    structure: &Structure,
    words: Vec<PyBackedStr>,
    ordering: &Bound<'_, PyDict>,
    settings: &Settings,
) -> PyResult<Payload> {
    let (subject, ordering) = (structure.0.clone(), completion_options(ordering)?);
    call::run(py, settings, move |options, control| {
        let reduced = subject.with_solver(options, |it| it.reduce(&words, &ordering, control))?;
        let forms = Vec::from_iter(reduced.forms.iter().map(|form| &form.normal_form));
        let fields = (forms, &reduced.order, reduced.is_automatic, &reduced.warnings);
        Ok(Payload::of(&fields)?.with([reduced.certificate]))
    })
}

/// Of the whole group, or of the subgroup in this text.
#[pyfunction]
pub(crate) fn simplify(
    py: Python<'_>,
    structure: &Structure,
    subgroup: Option<PyBackedStr>,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = structure.0.clone();
    call::run(py, settings, move |options, control| {
        let simplified = match subgroup {
            None => dehn::simplify(&subject.problem, options, control)?,
            Some(text) => dehn::present_subgroup(&subject.problem, &[&text], options, control)?,
        };
        Ok(Payload::of(&simplified)?.with([simplified.certificate]))
    })
}

#[pyfunction]
pub(crate) fn subgroups(
    py: Python<'_>,
    structure: &Structure,
    index: usize,
    is_exact: bool,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = structure.0.clone();
    call::run(py, settings, move |options, control| {
        let mut wanted = SubgroupOptions::up_to(index);
        wanted.exact = is_exact;
        let list = dehn::subgroups(&subject.problem, &wanted, options, control)?;
        let classes = list.iter().map(|class| {
            let action = Vec::from_iter(class.action().map(|(_, it)| it.images().to_vec()));
            (Vec::from_iter(class.generators()), class.index(), class.conjugates(), action)
        });
        Ok(Payload::of(&(Vec::from_iter(classes), &list))?.with(list.certificate))
    })
}

/// The certificates are one for each solution and formula in turn, or that of a refutation.
#[pyfunction]
pub(crate) fn solutions(
    py: Python<'_>,
    structure: &Structure,
    question: PyBackedStr,
    bound: Option<usize>,
    limit: Option<usize>,
    settings: &Settings,
) -> PyResult<Payload> {
    let subject = structure.0.clone();
    call::run(py, settings, move |options, control| {
        let problem = subject.asking(&[question], options, control)?;
        let scope = bound.map_or(SolutionScope::All, SolutionScope::Within);
        let mut solver = Solver::forgetful(problem, options.clone());
        let mut listing = Listing { limit, room: options.memory / 4, ..Listing::default() };
        let summary = solver.solutions(0, scope, control, |entry| listing.take(entry.item))?;
        let (is_complete, mut reason) = (summary.is_complete(), summary.reason());
        if listing.is_full() {
            reason = "the list has filled its share of the memory".into();
        }
        let (cause, refutation) = match summary.ending {
            SolutionsEnding::Unknown(unknown) => (Some(unknown.cause), None),
            SolutionsEnding::Unsolvable(certificate) => (None, Some(certificate)),
            _ => (None, None),
        };
        let fields = json!({
            "items": listing.items,
            "complete": is_complete,
            "reason": reason,
            "cause": cause,
        });
        Ok(Payload::of(&fields)?.with_bytes(listing.certificates).with_bytes(refutation))
    })
}

/// A list may never end, and the library counts none of it as its own memory.
#[derive(Default)]
struct Listing {
    items: Vec<serde_json::Value>,
    certificates: Vec<Vec<u8>>,
    solutions: usize,
    limit: Option<usize>,
    bytes: u64,
    room: u64,
}

impl Listing {
    /// What an item takes here and in Python, for each byte of its certificate and beyond those.
    const BYTES_PER_BYTE: u64 = 50;
    const BYTES_PER_ITEM: u64 = 2000;

    fn take(&mut self, item: SolutionItem) -> ControlFlow<()> {
        self.items.push(json!(item));
        self.solutions += usize::from(matches!(item, SolutionItem::Solution { .. }));
        if let SolutionItem::Solution { certificate, .. }
        | SolutionItem::Formula { certificate, .. } = item
        {
            self.bytes +=
                Self::BYTES_PER_ITEM + Self::BYTES_PER_BYTE * certificate.bytes().len() as u64;
            self.certificates.push(certificate.into_parts().0);
        }
        match Some(self.solutions) == self.limit || self.is_full() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn is_full(&self) -> bool {
        self.bytes > self.room
    }
}
