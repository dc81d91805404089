//! The proofs that the checker has accepted, and the best one for each question.

use crate::options::Method;
use crate::problem::Problem;
use dehn_check::{Error, Limits, Theorem};
use dehn_format::{Argument, Proof};
use num_bigint::BigUint;
use std::time::{Duration, Instant};

/// Below this many bytes, area matters more than size.
const SMALL_FILE: usize = 1024;
/// A proof without an area, and of at most this size, is not worth beating.
const SMALL_REFUTATION: usize = 256;
const LARGEST_TO_SHRINK: usize = 32 << 10;

/// A proof that the checker has accepted. Only `Checked::new` makes one.
pub(super) struct Checked {
    /// In the problem's order, as are the theorems.
    questions: Vec<u32>,
    theorems: Vec<Theorem>,
    /// The proof is kept only in these, which are far smaller.
    bytes: Vec<u8>,
    checking: Duration,
}

impl Checked {
    pub(super) fn new(problem: &Problem, proof: Proof) -> Result<Checked, Error> {
        let start = Instant::now();
        let mut questions = proof.questions.clone();
        questions.sort_unstable();
        let bytes = dehn_format::encode(&problem.certificate(vec![proof]));
        let theorems = dehn_check::check(&bytes, Limits::default())?;
        Ok(Checked { questions, theorems, bytes, checking: start.elapsed() })
    }

    /// The proof, with the problem's numbers for its questions.
    fn proof(&self) -> Option<Proof> {
        let mut proof = dehn_format::decode(&self.bytes).ok()?.proofs.pop()?;
        proof.questions.iter_mut().for_each(|number| *number = self.questions[*number as usize]);
        Some(proof)
    }

    /// The proof, unless it is so large that shrinking and checking again would hold up the answer.
    pub(super) fn worth_shrinking(&self) -> Option<Proof> {
        (self.bytes.len() <= LARGEST_TO_SHRINK).then(|| self.proof())?
    }

    fn theorem(&self, question: usize) -> &Theorem {
        &self.theorems[self.questions.partition_point(|&other| (other as usize) < question)]
    }

    fn cost(&self, question: usize) -> (usize, &Option<BigUint>, usize) {
        let size = self.bytes.len() / self.questions.len();
        (size.max(SMALL_FILE), &self.theorem(question).area, size)
    }
}

/// Who answered a question, and when.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    proof: usize,
    pub(super) method: Method,
    pub(super) time: Duration,
}

pub(super) struct Ledger {
    proofs: Vec<Checked>,
    best: Vec<Option<Entry>>,
}

impl Ledger {
    pub(super) fn new(questions: usize) -> Self {
        Ledger { proofs: Vec::new(), best: vec![None; questions] }
    }

    pub(super) fn record(&mut self, checked: Checked, method: Method, time: Duration) {
        let entry = Entry { proof: self.proofs.len(), method, time };
        for question in checked.questions.iter().map(|&question| question as usize) {
            let best = &mut self.best[question];
            if best.is_none_or(|old| checked.cost(question) < self.proofs[old.proof].cost(question))
            {
                *best = Some(entry);
            }
        }
        self.proofs.push(checked);
    }

    pub(super) fn entry(&self, question: usize) -> Option<(Entry, &Theorem)> {
        self.best[question].map(|entry| (entry, self.proofs[entry.proof].theorem(question)))
    }

    /// Forgets the question's answer.
    pub(super) fn withdraw(&mut self, question: usize) {
        self.best[question] = None;
    }

    pub(super) fn answered(&self) -> usize {
        self.best.iter().flatten().count()
    }

    /// Whether the question has a proof that another method might beat. In a small file only the
    /// area matters, and that is left to the search.
    pub(super) fn is_beatable(&self, question: usize) -> bool {
        self.best[question].is_some_and(|entry| match self.proofs[entry.proof].cost(question) {
            (_, Some(_), size) => size > SMALL_FILE,
            (_, None, size) => size > SMALL_REFUTATION,
        })
    }

    /// About how long `certificate` will take: it decodes each proof, and checks it again.
    pub(super) fn merging_time(&self) -> Duration {
        if self.best.len() == 1 {
            Duration::ZERO
        } else {
            self.proofs.iter().map(|p| p.checking).sum::<Duration>() * 3 / 2
        }
    }

    /// The best proofs as one certificate, which the checker has accepted as a whole.
    pub(super) fn certificate(mut self, problem: &Problem) -> Result<Option<Vec<u8>>, Error> {
        let answered = self.answered();
        let wins = |number, question: &u32| {
            self.best[*question as usize].is_some_and(|entry| entry.proof == number)
        };
        let won = |number: usize| {
            self.proofs[number].questions.iter().filter(|q| wins(number, q)).count()
        };
        if answered == 0 {
            return Ok(None);
        }
        if let Some(only) = (0..self.proofs.len()).find(|&number| {
            won(number) == answered && self.proofs[number].questions.len() == answered
        }) {
            return Ok(Some(self.proofs.swap_remove(only).bytes));
        }
        let proofs =
            (0..self.proofs.len()).filter(|&number| won(number) > 0).filter_map(|number| {
                Some(restrict(self.proofs[number].proof()?, |question| wins(number, question)))
            });
        let bytes = dehn_format::encode(&problem.certificate(proofs.collect()));
        dehn_check::check(&bytes, Limits::default()).map(|_| Some(bytes))
    }
}

/// The proof of only those of its questions that `keep` takes.
fn restrict(mut proof: Proof, keep: impl Fn(&u32) -> bool) -> Proof {
    let mut kept = proof.questions.iter().map(&keep);
    match &mut proof.argument {
        Argument::Facts(_, conclusions) => conclusions.retain(|_| kept.next() == Some(true)),
        Argument::Lemmas(_, instances) => instances.retain(|_| kept.next() == Some(true)),
        _ => {}
    }
    proof.questions.retain(keep);
    proof
}
