//! Confirms or refutes a result that was obtained elsewhere.
//!
//! Each call fails if the claim cannot be read or does not suit the problem. Once it has been read,
//! running out of time or memory is a finding with the verdict unknown.

use super::reading::{Source, verdict};
use super::solver::Solver;
use crate::added_law::AddedLaw;
use crate::audit::{self, AuditReport, AuditVerdict, Audited, Auditor};
use crate::budget::Control;
use crate::error::Error;
use crate::problem::Problem;
use crate::statements::Statements;
use crate::syntax::{ReadingMeter, SourceText};
use serde::Serialize;

/// One finding with all that is needed to read it alone. It serialises as a line of
/// `dehn audit --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AuditLine<'a> {
    /// What the atoms of the statement stand for.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub atoms: &'a [String],
    /// What was claimed.
    pub claim: &'a str,
    /// The relations of the statement that laws of powers have added.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub laws: &'a [AddedLaw],
    /// Why it has this verdict. It may be empty.
    pub reason: String,
    /// The structure, and any question that the claim is about, as the checker prints them.
    pub statement: String,
    /// What became of the claim.
    pub verdict: AuditVerdict,
    /// Other readings of the problem's text, and then of the claim's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<&'a str>,
}

impl Solver {
    /// Audits a chain of equalities, whose links are the problem's questions.
    pub fn audit_chain(&mut self, control: &Control) -> Result<AuditReport, Error> {
        let grant = self.grant(control);
        let mut auditor = Auditor::new(&self.options, control, grant, &mut self.known);
        Ok(audit::chain(&self.problem, &mut auditor)?)
    }

    /// Audits an answer to each of the problem's questions, such as `yes,12,infinite`.
    pub fn audit_answers(
        &mut self,
        claim: Source,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        self.audit(audit::answers, claim, control)
    }

    /// Audits a product of conjugates of the relators `r1`, `r2`, …, which is to prove the
    /// problem's one equality.
    pub fn audit_conjugates(
        &mut self,
        claim: Source,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        self.audit(audit::conjugates, claim, control)
    }

    /// Audits a permutation for each generator, which is to refute the problem's questions.
    pub fn audit_permutations(
        &mut self,
        claim: Source,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        self.audit(audit::permutations, claim, control)
    }

    /// Audits a KBMAG record, whose rules are to follow from the relations and be convergent.
    pub fn audit_system(&mut self, claim: Source, control: &Control) -> Result<AuditReport, Error> {
        self.audit(audit::system, claim, control)
    }

    /// Audits what KBMAG wrote, as `dehn audit kbmag` does. That is a record for `audit_system`,
    /// or the general multiplier of `autgroup`, with or without its word acceptor, in either order.
    ///
    /// The automata are to be a shortlex automatic structure for the group. Their answers to its
    /// equalities and orders of elements are audited too.
    pub fn audit_kbmag(
        &mut self,
        claims: Vec<Source>,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        self.audit_all(audit::kbmag, claims, control)
    }

    fn audit(
        &mut self,
        kind: fn(&Problem, &SourceText, &mut Auditor) -> Audited,
        claim: Source,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        self.audit_all(
            |problem, texts, auditor| kind(problem, &texts[0], auditor),
            vec![claim],
            control,
        )
    }

    fn audit_all(
        &mut self,
        kind: impl FnOnce(&Problem, &[SourceText], &mut Auditor) -> Audited,
        claims: Vec<Source>,
        control: &Control,
    ) -> Result<AuditReport, Error> {
        let grant = self.grant(control);
        let meter = ReadingMeter::new(&grant.sparing_memory(self.problem.bytes()));
        let texts: Vec<_> =
            claims.into_iter().map(|claim| claim.load(&meter)).collect::<Result<_, _>>()?;
        let mut auditor = Auditor::new(&self.options, control, grant, &mut self.known);
        let mut report = verdict(&meter, kind(&self.problem, &texts, &mut auditor))?;
        report.warnings.splice(..0, texts.iter().flat_map(SourceText::take_warnings));
        Ok(report)
    }
}

impl AuditReport {
    /// A line for each finding. The problem must be the one that was audited.
    pub fn lines<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = AuditLine<'a>> {
        let problem = self.stated(problem);
        let questions: Vec<_> = self.findings.iter().filter_map(|f| f.question.clone()).collect();
        let statements = Statements::new(&problem.structure, &questions, Default::default());
        let mut numbers = 0..;
        self.findings.iter().map(move |finding| AuditLine {
            atoms: problem.atoms(),
            claim: &finding.claim,
            laws: problem.laws(),
            reason: finding.reason.clone(),
            statement: statements.with(finding.question.as_ref().and_then(|_| numbers.next())),
            verdict: finding.verdict,
            warnings: problem.warnings.iter().chain(&self.warnings).map(String::as_str).collect(),
        })
    }
}
