//! Questions with the answers that the automata give, and what has been certified of each.

use super::super::Auditor;
use crate::budget::{Budget, Rounds, Stop};
use crate::certified::Certified;
use crate::{Answer, Cause, Error, Problem, Unknown};
use dehn_format::v2::{Proof, Question};

/// A false prediction should not wait for the others, which may never be settled.
const ROUNDS: Rounds = Rounds::new(500_000_000, 8);

pub(super) struct Entry {
    pub(super) predicted: Answer,
    /// The certified answer, or why there is none so far.
    pub(super) certified: Result<Answer, Unknown>,
}

impl Entry {
    pub(super) fn is_refuted(&self) -> bool {
        self.certified.as_ref().is_ok_and(|answer| *answer != self.predicted)
    }
}

pub(super) struct Ledger {
    /// The structure, with a question for each entry.
    pub(super) asked: Problem,
    pub(super) entries: Vec<Entry>,
    proofs: Vec<Proof>,
    /// Of all that the entries call certified.
    pub(super) certificate: Option<Vec<u8>>,
    pub(super) faults: Vec<String>,
}

impl Ledger {
    pub(super) fn new(problem: &Problem) -> Ledger {
        let asked = Problem::new(problem.structure.clone(), Vec::new());
        let (entries, proofs, faults) = Default::default();
        Ledger { asked, entries, proofs, certificate: None, faults }
    }

    /// Gives the number of the new entry.
    pub(super) fn add(&mut self, question: Question, predicted: Answer) -> usize {
        self.asked.questions.push(question);
        self.entries.push(Entry { predicted, certified: Err(Stop::Work.into()) });
        self.entries.len() - 1
    }

    /// Has the checker judge these proofs together with the earlier ones, and enters its answers.
    pub(super) fn certify(&mut self, more: Vec<Proof>, budget: &Budget) -> Result<(), Error> {
        let proofs = [std::mem::take(&mut self.proofs), more].into_iter().flatten();
        let proofs: Vec<Proof> = proofs.collect();
        let mut answered: Vec<u32> = proofs.iter().flat_map(|p| p.questions.clone()).collect();
        answered.sort_unstable();
        let certified =
            Certified::from_bytes(self.asked.certificate(proofs.clone()), budget.grant());
        let (bytes, theorems) = certified?.into_parts();
        for (number, theorem) in answered.into_iter().zip(theorems) {
            self.entries[number as usize].certified = Ok(theorem.answer);
        }
        (self.proofs, self.certificate) = (proofs, Some(bytes));
        Ok(())
    }

    /// Asks the solver the questions that are left, until one prediction is false.
    pub(super) fn settle(&mut self, auditor: &mut Auditor, budget: &mut Budget) {
        let is_open = |number: &usize| self.entries[*number].certified.is_err();
        let mut open: Vec<usize> = (0..self.entries.len()).filter(is_open).collect();
        let (mut found, mut rounds) = (Vec::new(), ROUNDS);
        while !open.is_empty() {
            let questions = open.iter().map(|&number| self.asked.questions[number].clone());
            let asked = Problem::new(self.asked.structure.clone(), questions.collect());
            let outcome = auditor.solve(&asked, Some(rounds.ticks()));
            self.faults.extend(outcome.faults);
            let (mut answered, mut is_refuted) = (Vec::new(), false);
            for (number, reply) in std::mem::take(&mut open).into_iter().zip(&outcome.replies) {
                let entry = &mut self.entries[number];
                match (&reply.result, reply.cause().unwrap_or(Cause::GaveUp)) {
                    (Ok(theorem), _) => {
                        is_refuted |= theorem.answer != entry.predicted;
                        answered.push(number as u32);
                    }
                    (Err(reason), cause) => {
                        entry.certified = Err(Unknown::new(cause, reason));
                        open.extend((cause == Cause::Work).then_some(number));
                    }
                }
            }
            let decoded =
                outcome.certificate.and_then(|bytes| dehn_format::v2::decode(&bytes).ok());
            for mut proof in decoded.into_iter().flat_map(|certificate| certificate.proofs) {
                proof.questions.iter_mut().for_each(|number| *number = answered[*number as usize]);
                found.push(proof);
            }
            if is_refuted || open.is_empty() {
                break;
            }
            // The round had a grant of its own, so the call is charged for it here.
            if let Err(stop) = budget.spend(rounds.ticks()).and_then(|()| budget.poll()) {
                self.blame(open.drain(..), stop.into());
            }
            rounds.advance();
        }
        self.adopt(found, budget);
    }

    /// The solver's answers count only once they are in the one certificate.
    fn adopt(&mut self, found: Vec<Proof>, budget: &Budget) {
        let numbers = found.iter().flat_map(|proof| &proof.questions).map(|&n| n as usize);
        let numbers: Vec<usize> = numbers.collect();
        if !numbers.is_empty()
            && let Err(error) = self.certify(found, budget)
        {
            let why = self.reason(error);
            self.blame(numbers, why);
        }
    }

    /// Why the checker gave no answer. A rejection is noted as a bug.
    pub(super) fn reason(&mut self, error: Error) -> Unknown {
        match error {
            Error::Unknown(unknown) => unknown,
            error => {
                self.faults.push(format!("the checker rejected a proof: {error}"));
                Unknown::new(Cause::GaveUp, error)
            }
        }
    }

    fn blame(&mut self, numbers: impl IntoIterator<Item = usize>, why: Unknown) {
        numbers.into_iter().for_each(|number| self.entries[number].certified = Err(why.clone()));
    }
}
