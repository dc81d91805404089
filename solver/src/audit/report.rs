//! What an audit finds.

use crate::budget::Grant;
use crate::certified::Certified;
use crate::error::{Cause, Error, Unknown};
use crate::problem::Problem;
use dehn_format::v2::{Proof, Question};
use serde::Serialize;

/// What became of a claim, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AuditVerdict {
    /// The checker has accepted a certificate of it.
    Confirmed,
    /// It is neither confirmed nor refuted.
    Unknown,
    /// It is certified false, or as a proof it fails at a named place.
    Refuted,
}

impl AuditVerdict {
    /// As it is in JSON.
    pub fn name(self) -> &'static str {
        match self {
            AuditVerdict::Confirmed => "confirmed",
            AuditVerdict::Unknown => "unknown",
            AuditVerdict::Refuted => "refuted",
        }
    }
}

/// What became of one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditFinding {
    /// The claim, in words.
    pub claim: String,
    /// Whether it stands.
    pub verdict: AuditVerdict,
    /// Why. It may be empty.
    pub reason: String,
    /// For an unknown that a limit or the search is to blame for, its kind.
    pub cause: Option<Cause>,
    /// The question that the claim is about, unless it is about the structure alone.
    pub(crate) question: Option<Question>,
}

/// The result of an audit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AuditReport {
    /// One for each part of the claim.
    pub findings: Vec<AuditFinding>,
    /// Of whatever was proved, for or against the claims. The checker has accepted it.
    pub certificate: Option<Vec<u8>>,
    /// Where the claim's text has another reading.
    pub warnings: Vec<String>,
    /// Bugs met on the way, as in `Outcome::faults`.
    pub faults: Vec<String>,
    /// The problem with the laws that the certificate adds, if it adds any.
    pub(crate) restated: Option<Box<Problem>>,
}

impl AuditFinding {
    pub(super) fn new(
        claim: &str,
        about: Option<&Question>,
        verdict: AuditVerdict,
        reason: impl ToString,
    ) -> Self {
        let claim = claim.to_string();
        AuditFinding {
            claim,
            verdict,
            reason: reason.to_string(),
            cause: None,
            question: about.cloned(),
        }
    }

    pub(super) fn unknown(claim: &str, about: Option<&Question>, why: impl Into<Unknown>) -> Self {
        let Unknown { cause, reason, .. } = why.into();
        let finding = AuditFinding::new(claim, about, AuditVerdict::Unknown, reason);
        AuditFinding { cause: Some(cause), ..finding }
    }
}

impl AuditReport {
    pub(super) fn uncertified(finding: AuditFinding) -> Self {
        AuditReport { findings: vec![finding], ..AuditReport::default() }
    }

    /// Has the checker judge the proofs behind these findings.
    pub(super) fn certified(
        problem: &Problem,
        proofs: Vec<Proof>,
        findings: Vec<AuditFinding>,
        grant: &Grant,
    ) -> Self {
        let mut report = AuditReport { findings, ..AuditReport::default() };
        if proofs.is_empty() {
            return report;
        }
        match Certified::from_bytes(problem.certificate(proofs), grant) {
            Ok(certified) => report.certificate = Some(certified.into_parts().0),
            Err(Error::Unknown(Unknown { cause, reason, .. })) => report.withdraw(&reason, cause),
            Err(error) => {
                report.withdraw(&error.to_string(), Cause::GaveUp);
                report.faults.push(format!("the checker rejected a proof: {error}"));
            }
        }
        report
    }

    /// Nothing is confirmed without a certificate.
    fn withdraw(&mut self, reason: &str, cause: Cause) {
        for finding in self.findings.iter_mut().filter(|f| f.verdict == AuditVerdict::Confirmed) {
            finding.verdict = AuditVerdict::Unknown;
            finding.reason = reason.to_string();
            finding.cause = Some(cause);
        }
    }

    /// The problem that was audited, as the certificate states it. See `Outcome::stated`.
    pub fn stated<'a>(&'a self, problem: &'a Problem) -> &'a Problem {
        self.restated.as_deref().unwrap_or(problem)
    }

    /// The worst of its findings.
    pub fn verdict(&self) -> AuditVerdict {
        self.findings.iter().map(|finding| finding.verdict).max().unwrap_or(AuditVerdict::Confirmed)
    }
}
