//! Puts the small problems of a search to the portfolio, each with a few ticks.

use crate::budget::{Budget, Grant};
use crate::options::Options;
use crate::portfolio::{Known, race};
use crate::proof::cited_relations;
use crate::syntax::ReadingMeter;
use crate::syntax::symbolic::Original;
use dehn_check::Answer;
use dehn_format::v2::Argument;
use std::collections::BTreeSet;

/// A whole search gets the ticks of this many small problems.
const PROBLEMS: u64 = 80;
/// A problem gets its ticks once more for every so many questions.
const QUESTIONS: u64 = 50;
/// About what a race costs beyond what its strategies charge, and what each question adds.
const RACE_TICKS: u64 = 300_000;
const QUESTION_TICKS: u64 = 10_000;

/// What became of one question, in atoms.
#[derive(Clone, PartialEq)]
pub(super) enum Verdict {
    /// Its proof cites the relations with these numbers.
    Yes(BTreeSet<usize>),
    No,
    Unsettled,
}

/// The means of one round of one search.
pub(super) struct Asker {
    pub(super) options: Options,
    grant: Grant,
    ticks: u64,
    has_unsettled: bool,
    pub(super) faults: Vec<String>,
}

impl Asker {
    /// Each problem gets these ticks.
    pub(super) fn new(options: &Options, grant: &Grant, ticks: u64) -> Asker {
        // These proofs are thrown away, and on one thread the same laws are found every time.
        let options = Options { threads: 1, polish: false, for_verify: false, ..options.clone() };
        let grant = grant.portion(PROBLEMS * ticks);
        Asker { options, grant, ticks, has_unsettled: false, faults: Vec::new() }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.grant.poll().is_err()
    }

    /// Whether more ticks might have changed a verdict.
    pub(super) fn wants_more(&self) -> bool {
        self.has_unsettled || self.is_spent()
    }

    pub(super) fn meter(&self) -> ReadingMeter {
        ReadingMeter::new(&self.grant)
    }

    /// A verdict for each question. They share one race, so a rewriting system or a quotient that
    /// is found for one of them serves all.
    pub(super) fn ask(&mut self, mut original: Original) -> Vec<Verdict> {
        let count = original.questions.len() as u64;
        let mut verdicts = vec![Verdict::Unsettled; original.questions.len()];
        let overhead = RACE_TICKS + QUESTION_TICKS * count;
        if count == 0 || Budget::new(&self.grant).spend(overhead).is_err() {
            return verdicts;
        }
        let Ok(problem) = original.lower(&self.meter()) else { return verdicts };
        let grant = self.grant.portion(self.ticks + self.ticks * count / QUESTIONS);
        let mut outcome = race(&problem, &self.options, &grant, &mut Known::none());
        self.faults.append(&mut outcome.faults);
        let open = outcome.replies.iter().filter(|reply| reply.result.is_err()).count();
        let (relations, atoms) = (original.relations.len(), original.atoms.len());
        tracing::info!(count, open, relations, atoms, "asked on the way to laws of powers");
        let mut answered = Vec::new();
        for (question, reply) in outcome.replies.iter().enumerate() {
            match &reply.result {
                Ok(theorem) => answered.push((question, theorem.answer == Answer::No)),
                Err(_) => self.has_unsettled = true,
            }
        }
        answered.iter().filter(|(_, is_no)| *is_no).for_each(|(q, _)| verdicts[*q] = Verdict::No);
        let certificate =
            outcome.certificate.and_then(|bytes| dehn_format::v2::decode(&bytes).ok());
        let lowered = relations + original.commuting.len();
        for proof in certificate.into_iter().flat_map(|certificate| certificate.proofs) {
            let Argument::Facts(derivation, conclusions) = &proof.argument else { continue };
            for (&place, conclusion) in proof.questions.iter().zip(conclusions) {
                let mut cited = cited_relations(derivation, conclusion, lowered);
                // The commuting relations come with the atoms.
                cited.retain(|&relation| relation < relations);
                verdicts[answered[place as usize].0] = Verdict::Yes(cited);
            }
        }
        verdicts
    }
}
