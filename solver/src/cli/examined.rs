//! What came of checking one certificate file, and of comparing it with a problem.

use super::output::{Failure, Status, add_warnings, read_certificate};
use crate::audit::{self, Agreement};
use crate::{CheckError, Limits, Problem, Theorem};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

pub(super) struct Examined<'a> {
    pub(super) path: &'a Path,
    pub(super) sha256: Option<String>,
    /// What it proves, even if that is another problem.
    pub(super) theorems: Vec<Theorem>,
    pub(super) failure: Option<Failure>,
    agreement: Option<Agreement>,
    /// Those of the problem.
    pub(super) warnings: Vec<String>,
    /// Those of the problem, once the certificate agrees with it.
    pub(super) atoms: Vec<String>,
}

/// How much of a problem file a certificate was found to agree with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compared {
    Problem,
    Structure,
    Nothing,
}

impl Compared {
    fn name(self) -> &'static str {
        match self {
            Compared::Problem => "problem",
            Compared::Structure => "structure",
            Compared::Nothing => "nothing",
        }
    }
}

impl<'a> Examined<'a> {
    pub(super) fn new(path: &'a Path, against: Option<&Problem>, limits: Limits) -> Self {
        let mut examined = Examined::unread(path, None);
        examined.warnings = against.map_or(Vec::new(), |problem| problem.warnings.clone());
        examined.failure = examined.check(against, limits).err();
        examined
    }

    pub(super) fn unread(path: &'a Path, failure: Option<Failure>) -> Self {
        let (sha256, theorems, agreement, warnings, atoms) = Default::default();
        Examined { path, sha256, theorems, failure, agreement, warnings, atoms }
    }

    fn check(&mut self, against: Option<&Problem>, limits: Limits) -> Result<(), Failure> {
        let bytes = read_certificate(self.path)?;
        self.sha256 = Some(dehn_format::sha256(&bytes));
        self.theorems = dehn_check::check(&bytes, limits).map_err(|error| match error {
            CheckError::Limit(limit) => {
                let flag = format!("`dehn-check --max-{}`", limit.replace(' ', "-"));
                Failure::new(Status::Unknown, format_args!("{error}; {flag} raises it"))
            }
            _ if error.is_later_version() => error.into(),
            _ => Failure::new(Status::Rejected, format_args!("rejected: {error}")),
        })?;
        let Some(problem) = against else { return Ok(()) };
        let rejected = |message: String| Failure::new(Status::Rejected, message);
        let certificate = dehn_format::decode(&bytes).map_err(|e| rejected(format!("{e:?}")))?;
        let agreement =
            audit::agreement(&certificate, &self.theorems, problem).map_err(|lines| {
                let lines = lines.iter().map(|line| format!("\n  {}", super::audit::brief(line)));
                rejected(format!("valid, but of another problem:{}", lines.collect::<String>()))
            })?;
        self.agreement = Some(agreement);
        self.atoms = problem.atoms().to_vec();
        Ok(())
    }

    pub(super) fn status(&self) -> Status {
        self.failure.as_ref().map_or(Status::Success, |failure| failure.status)
    }

    pub(super) fn compared(&self) -> Compared {
        match &self.agreement {
            Some(agreement) if agreement.has_questions() => Compared::Problem,
            Some(_) => Compared::Structure,
            None => Compared::Nothing,
        }
    }

    /// Whether this theorem answers a question of the problem.
    pub(super) fn is_asked(&self, number: usize) -> bool {
        self.agreement.as_ref().is_some_and(|agreement| agreement.asked[number])
    }

    /// The checker's warnings, each once.
    pub(super) fn theorem_warnings(&self) -> BTreeSet<String> {
        let warnings = self.theorems.iter().flat_map(Theorem::warnings);
        warnings.map(|warning| format!("{}: {warning}", self.path.display())).collect()
    }

    /// An object for each theorem.
    pub(super) fn json(&self) -> impl Iterator<Item = Value> {
        self.theorems.iter().enumerate().map(|(number, theorem)| {
            let mut line = json!({
                "file": self.path.to_string_lossy(),
                "statement": theorem.statement,
                "answer": theorem.answer.to_string(),
                "sha256": self.sha256,
            });
            if let Some(area) = &theorem.area {
                line["area"] = json!(area.to_string());
            }
            if let Some(meaning) = theorem.meaning {
                line["meaning"] = json!(meaning);
            }
            if self.agreement.is_some() {
                line["compared"] = json!(self.compared().name());
                line["asked"] = json!(self.is_asked(number));
            }
            if !self.atoms.is_empty() {
                line["atoms"] = json!(self.atoms);
            }
            add_warnings(&mut line, &[self.warnings.clone(), theorem.warnings()].concat());
            line
        })
    }
}
