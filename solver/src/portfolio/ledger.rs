//! The proofs that the checker has accepted, and the best one for each question.

use crate::budget::{Grant, Stop};
use crate::certified::Certified;
use crate::engines::quotients::Intricacy;
use crate::error::Error;
use crate::options::Method;
use crate::problem::Problem;
use dehn_check::Theorem;
use dehn_format::v2::{Argument, Proof};
use num_bigint::BigUint;
use std::time::{Duration, Instant};

/// Below this many bytes a question, area matters more than size.
const SMALL_FILE: usize = 1024;
/// A proof without an area, and of at most this size, is not worth beating.
const SMALL_REFUTATION: usize = 256;
/// Nor is one in which Lean's kernel handles at most this many syllables.
const LITTLE_KERNEL_WORK: usize = 500;

/// Proofs of some of a problem's questions, which the checker has accepted as one certificate.
pub(super) struct Accepted {
    /// The problem's numbers for the certificate's questions, in order.
    pub(super) questions: Vec<u32>,
    /// The proofs are kept only as bytes, which are far smaller.
    pub(super) certified: Certified,
    checking: Duration,
    /// Whether `dehn-verify` does not cover a proof, if that matters.
    pub(super) is_uncovered: bool,
    /// Whether a proof is a Cayley graph, which no proof assistant replays.
    has_graph: bool,
    /// That of the least simple proof. Only a no or an infinite number has a simple one.
    pub(super) intricacy: Intricacy,
    /// The syllables that Lean's kernel would handle, if that is what matters.
    pub(super) kernel_work: usize,
    /// Whether it is not worth trying to improve on them.
    pub(super) is_final: bool,
}

/// What makes one proof of a question better than another, in this order. Less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost<'a> {
    is_uncovered: bool,
    has_graph: bool,
    kernel_work: usize,
    large_size: usize,
    area: Option<&'a BigUint>,
    intricacy: Intricacy,
    size: usize,
}

impl Accepted {
    pub(super) fn new(problem: &Problem, proofs: Vec<Proof>, grant: &Grant) -> Result<Self, Error> {
        let start = Instant::now();
        let mut questions: Vec<u32> = proofs.iter().flat_map(|p| &p.questions).copied().collect();
        questions.sort_unstable();
        let has_graph = proofs.iter().any(|p| matches!(p.argument, Argument::CayleyGraph(_)));
        let intricacy = proofs.iter().map(|proof| Intricacy::of(&proof.argument, 0)).max();
        let certified = Certified::from_bytes(problem.certificate(proofs), grant)?;
        Ok(Accepted {
            questions,
            certified,
            checking: start.elapsed(),
            is_uncovered: false,
            has_graph,
            intricacy: intricacy.unwrap_or(Intricacy::Other),
            kernel_work: 0,
            is_final: false,
        })
    }

    /// The proofs, with the problem's numbers for their questions.
    pub(super) fn proofs(&self) -> Result<Vec<Proof>, Stop> {
        let mut proofs = self.certified.decode()?.proofs;
        for number in proofs.iter_mut().flat_map(|proof| &mut proof.questions) {
            *number = self.questions[*number as usize];
        }
        Ok(proofs)
    }

    fn cost(&self, place: usize) -> Cost<'_> {
        let size = self.certified.bytes().len() / self.questions.len();
        let area = self.certified.theorems()[place].area.as_ref();
        let kernel_work = if area.is_some() { self.kernel_work / self.questions.len() } else { 0 };
        Cost {
            is_uncovered: self.is_uncovered,
            has_graph: self.has_graph,
            kernel_work,
            large_size: size.max(SMALL_FILE),
            area,
            intricacy: self.intricacy,
            size,
        }
    }
}

/// Who answered a question, and when.
#[derive(Clone, Copy)]
pub(super) struct Credit {
    pub(super) method: Method,
    pub(super) time: Duration,
}

/// Where the best proof of a question is.
#[derive(Clone, Copy)]
struct Best {
    certificate: usize,
    place: usize,
    credit: Credit,
}

#[derive(Default)]
pub(super) struct Ledger {
    accepted: Vec<Accepted>,
    best: Vec<Option<Best>>,
    answered: usize,
    bytes: usize,
    checking: Duration,
}

impl Ledger {
    pub(super) fn new(questions: usize) -> Self {
        Ledger { best: vec![None; questions], ..Ledger::default() }
    }

    pub(super) fn record(&mut self, new: Accepted, credit: Credit) {
        let certificate = self.accepted.len();
        let mut is_used = false;
        for (place, &question) in new.questions.iter().enumerate() {
            let old = self.best[question as usize];
            if old.is_none_or(|old| new.cost(place) < self.cost(old)) {
                self.best[question as usize] = Some(Best { certificate, place, credit });
                self.answered += usize::from(old.is_none());
                is_used = true;
            }
        }
        if is_used {
            self.bytes += new.certified.held_bytes();
            self.checking += new.checking;
            self.accepted.push(new);
        }
    }

    fn cost(&self, best: Best) -> Cost<'_> {
        self.accepted[best.certificate].cost(best.place)
    }

    pub(super) fn credit(&self, question: usize) -> Option<Credit> {
        self.best[question].map(|best| best.credit)
    }

    pub(super) fn theorem(&self, question: usize) -> Option<&Theorem> {
        let best = self.best[question]?;
        Some(&self.accepted[best.certificate].certified.theorems()[best.place])
    }

    /// How many questions share the certificate of this one's best proof.
    pub(super) fn company(&self, question: usize) -> usize {
        self.best[question].map_or(0, |best| self.accepted[best.certificate].questions.len())
    }

    pub(super) fn is_final(&self, question: usize) -> bool {
        self.best[question].is_some_and(|best| self.accepted[best.certificate].is_final)
    }

    pub(super) fn is_uncovered(&self, question: usize) -> bool {
        self.best[question].is_some_and(|best| self.accepted[best.certificate].is_uncovered)
    }

    /// Forgets the question's answer.
    pub(super) fn withdraw(&mut self, question: usize) {
        self.answered -= usize::from(self.best[question].take().is_some());
    }

    pub(super) fn answered(&self) -> usize {
        self.answered
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// What Lean's kernel would handle in the question's proof, if that matters and is worth beating.
    pub(super) fn kernel_work(&self, question: usize) -> Option<usize> {
        let work = self.cost(self.best[question]?).kernel_work;
        (work > LITTLE_KERNEL_WORK).then_some(work)
    }

    /// Whether the question has a proof that another method might beat. In a small file only the
    /// area matters, and that is left to the search.
    pub(super) fn is_beatable(&self, question: usize) -> bool {
        self.best[question]
            .filter(|_| !self.is_final(question))
            .map(|best| self.cost(best))
            .is_some_and(|cost| match cost.area {
                Some(_) => cost.size > SMALL_FILE,
                None => cost.size > SMALL_REFUTATION,
            })
    }

    /// About how long `merge` will take: it decodes each proof, and checks it again.
    pub(super) fn merging_time(&self) -> Duration {
        if self.best.len() == 1 { Duration::ZERO } else { self.checking * 3 / 2 }
    }

    /// The best proof of each question that has one.
    pub(super) fn best_proofs(&self) -> Vec<Proof> {
        let mut is_used = vec![false; self.accepted.len()];
        self.best.iter().flatten().for_each(|best| is_used[best.certificate] = true);
        let mut proofs = Vec::new();
        for (number, part) in
            self.accepted.iter().enumerate().filter(|(number, _)| is_used[*number])
        {
            let is_best =
                |q: &u32| self.best[*q as usize].is_some_and(|best| best.certificate == number);
            let own = part.proofs().into_iter().flatten().map(|proof| restrict(proof, is_best));
            proofs.extend(own.filter(|proof| !proof.questions.is_empty()));
        }
        proofs
    }

    /// The best proofs as one certificate, which the checker has accepted as a whole. If that is
    /// beyond its limits, the largest part stands alone, and the error tells why the rest is lost.
    pub(super) fn merge(
        self,
        problem: &Problem,
        grant: &Grant,
    ) -> (Option<Accepted>, Option<Error>) {
        let mut wins = vec![0; self.accepted.len()];
        self.best.iter().flatten().for_each(|best| wins[best.certificate] += 1);
        let is_whole = |(part, wins): (&Accepted, &usize)| {
            *wins == self.answered && *wins == part.questions.len()
        };
        if let Some(only) = self.accepted.iter().zip(&wins).position(is_whole) {
            return (self.accepted.into_iter().nth(only), None);
        }
        let proofs = self.best_proofs();
        let mut largest: Option<Accepted> = None;
        for (part, _) in self.accepted.into_iter().zip(wins).filter(|(_, wins)| *wins > 0) {
            let can_stand = part.questions.iter().all(|q| self.best[*q as usize].is_some());
            let most = largest.as_ref().map_or(0, |largest| largest.questions.len());
            if can_stand && part.questions.len() > most {
                largest = Some(part);
            }
        }
        if proofs.is_empty() {
            return (None, None);
        }
        match Accepted::new(problem, proofs, grant) {
            Ok(whole) => (Some(whole), None),
            Err(error) => (largest, Some(error)),
        }
    }
}

/// The proof of only those of its questions that `keep` takes.
pub(crate) fn restrict(mut proof: Proof, keep: impl Fn(&u32) -> bool) -> Proof {
    let mut kept = proof.questions.iter().map(&keep);
    match &mut proof.argument {
        Argument::Facts(_, conclusions) => conclusions.retain(|_| kept.next() == Some(true)),
        Argument::Lemmas(_, instances) => instances.retain(|_| kept.next() == Some(true)),
        Argument::Network(network) => network.findings.retain(|_| kept.next() == Some(true)),
        _ => {}
    }
    proof.questions.retain(keep);
    proof
}
