//! Turns plans into one certificate. Each premise is proved afresh from just the relations that
//! come before its law, and the whole is confirmed as anyone else's certificate would be.

use super::pool::Plan;
use crate::budget::Grant;
use crate::certified::Certified;
use crate::error::{Cause, Unknown};
use crate::options::Options;
use crate::portfolio::{Known, Outcome, race};
use crate::problem::{Atomised, Problem};
use crate::syntax::symbolic::{MAX_LAWS, Original, Premise, ProvedLaw};
use crate::syntax::{ReadingMeter, SyntaxError};
use dehn_check::Answer;

/// Why there is no certificate.
pub(super) struct Failure {
    pub(super) why: Unknown,
    pub(super) faults: Vec<String>,
}

impl From<Unknown> for Failure {
    fn from(why: Unknown) -> Failure {
        Failure { why, faults: Vec::new() }
    }
}

impl Failure {
    fn bug(fault: String) -> Failure {
        Failure { why: Unknown::new(Cause::GaveUp, &fault), faults: vec![fault] }
    }
}

/// Whether the problem with these laws is within the limits on laws and atoms.
pub(super) fn fits(original: &Original, plans: &[Plan], grant: &Grant) -> bool {
    let mut whole = original.clone();
    plans.iter().for_each(|plan| whole.assume(&plan.law));
    let meter = ReadingMeter::new(grant);
    plans.iter().map(Plan::size).sum::<usize>() <= MAX_LAWS
        && (whole.lower(&meter).is_ok() || meter.stop().is_some())
}

pub(super) struct Certifier<'a> {
    pub(super) options: &'a Options,
    pub(super) grant: &'a Grant,
}

impl Certifier<'_> {
    /// The outcome for the wanted questions of the problem, whose original is given.
    pub(super) fn solve(
        &self,
        problem: &Problem,
        original: &Original,
        plans: &[Plan],
        wanted: &[usize],
        known: &mut Known,
    ) -> Result<Outcome, Failure> {
        let mut stated = problem.clone();
        if !plans.is_empty() {
            let mut original = self.with_laws(original.clone(), plans)?;
            let Problem { structure, questions, atomised, .. } =
                self.lowered(|meter| original.annotated(meter))?;
            stated = Problem { structure, questions, atomised, ..stated };
        }
        let questions = wanted.iter().map(|&question| stated.questions[question].clone()).collect();
        let all = std::mem::replace(&mut stated.questions, questions);
        let mut outcome = race(&stated, self.options, self.grant, known);
        if let Some(bytes) = outcome.certificate.as_ref().filter(|_| !plans.is_empty()) {
            let contents =
                dehn_format::v2::decode(bytes).map_err(|e| Failure::bug(e.1.to_string()))?;
            Certified::original(bytes.len(), &contents, &self.grant.to_the_end())?
                .map_err(|flaw| Failure::bug(format!("the laws are not confirmed: {flaw}")))?;
            outcome.restated = Some(Box::new(Problem { questions: all, ..stated }));
        }
        Ok(outcome)
    }

    fn with_laws(&self, mut original: Original, plans: &[Plan]) -> Result<Original, Failure> {
        for Plan { law, lemmas } in plans {
            let mut premises = Vec::new();
            for (number, posed) in original.premises_of(law).into_iter().enumerate() {
                let lemmas = lemmas.get(number).map_or(&[][..], Vec::as_slice);
                premises.push(self.premise(self.with_laws(posed, lemmas)?)?);
            }
            original.add(ProvedLaw { law: law.clone(), premises });
        }
        Ok(original)
    }

    fn premise(&self, mut original: Original) -> Result<Premise, Failure> {
        let problem = self.lowered(|meter| original.lower(meter))?;
        let Outcome { replies, certificate, faults, .. } =
            race(&problem, self.options, self.grant, &mut Known::none());
        if let (Err(reason), Some(cause)) = (&replies[0].result, replies[0].cause()) {
            let reason = format_args!("a premise of its laws is not certified: {reason}");
            return Err(Failure { why: Unknown::new(cause, reason), faults });
        }
        let is_yes = replies[0].result.as_ref().is_ok_and(|theorem| theorem.answer == Answer::Yes);
        let decoded = certificate.filter(|_| is_yes).and_then(|b| dehn_format::v2::decode(&b).ok());
        let mut certificate = decoded
            .ok_or_else(|| Failure::bug("a premise that was proved does not hold".into()))?;
        let laws = original.law_annotations().into_iter();
        certificate.annotations = laws.map(|law| (Atomised::LAW_KEY.to_string(), law)).collect();
        Ok(Premise { original, certificate })
    }

    fn lowered(
        &self,
        lower: impl FnOnce(&ReadingMeter) -> Result<Problem, SyntaxError>,
    ) -> Result<Problem, Unknown> {
        let meter = ReadingMeter::new(self.grant);
        lower(&meter).map_err(|error| match meter.stop() {
            Some(stop) => stop.into(),
            None => Unknown::new(Cause::Symbolic, error.headline()),
        })
    }
}
