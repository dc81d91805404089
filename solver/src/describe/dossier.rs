//! What has been proved of a structure so far, as one certificate, and what has not.

use super::naming::GroupName;
use crate::budget::Grant;
use crate::certified::Certified;
use crate::error::{Cause, Error, Unknown};
use crate::problem::Problem;
use dehn_format::v2::{Proof, Question};
use std::collections::BTreeMap;

/// Something that a description tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Invariants,
    Simpler,
    Order,
    LeastOrder,
    Name,
    Commutative,
    /// The order of the generator at this place, or in a monoid its first repeated power.
    Generator(usize),
}

/// A topic that has been settled, and the theorem that says most of it.
pub(crate) struct Entry<'a> {
    pub(crate) topic: Topic,
    pub(crate) name: Option<&'a GroupName>,
    pub(crate) question: &'a Question,
    pub(crate) place: usize,
    pub(crate) certified: &'a Certified,
}

pub(crate) struct Dossier<'a> {
    /// Its questions are those of the certificate.
    pub(crate) problem: Problem,
    pub(crate) certified: Option<Certified>,
    /// The topics that are wanted and not proved. Those that more work would not help have a reason.
    pub(crate) unproved: BTreeMap<Topic, Option<Unknown>>,
    pub(crate) faults: Vec<String>,
    pub(super) name: Option<GroupName>,
    tell: &'a mut dyn FnMut(Entry),
}

impl<'a> Dossier<'a> {
    /// `tell` hears of each topic as soon as the checker has accepted it.
    pub(crate) fn new(problem: &Problem, tell: &'a mut dyn FnMut(Entry)) -> Self {
        let topics = [Topic::Order, Topic::Commutative].into_iter();
        let mut unproved = BTreeMap::from_iter(topics.map(|topic| (topic, None)));
        if problem.group().is_some() {
            let generators = (0..problem.generators().len()).map(Topic::Generator);
            let more = [Topic::Invariants, Topic::Name].into_iter().chain(generators);
            unproved.extend(more.map(|topic| (topic, None)));
        }
        let problem = Problem::new(problem.structure.clone(), Vec::new());
        Dossier { problem, certified: None, unproved, faults: Vec::new(), name: None, tell }
    }

    pub(super) fn is_open(&self, topic: Topic) -> bool {
        self.unproved.get(&topic) == Some(&None)
    }

    pub(super) fn has_open(&self) -> bool {
        self.unproved.values().any(Option::is_none)
    }

    /// Gives the topic up, unless it only ran out of a round's ticks, or the call is over.
    pub(super) fn fail(&mut self, topic: Topic, why: &Unknown) {
        if !matches!(why.cause, Cause::Work | Cause::Timeout | Cause::Cancelled) {
            self.unproved.entry(topic).and_modify(|reason| *reason = Some(why.clone()));
        }
    }

    /// Gives up those of these topics that are open.
    pub(super) fn abandon(&mut self, is_meant: fn(&Topic) -> bool, why: &Unknown) {
        for (_, reason) in self.unproved.iter_mut().filter(|(topic, _)| is_meant(topic)) {
            reason.get_or_insert_with(|| why.clone());
        }
    }

    /// Adds questions, and tells whether the checker accepts these proofs of all so far. Each topic
    /// has the place of its theorem among all.
    pub(super) fn extend(
        &mut self,
        questions: Vec<Question>,
        proofs: Vec<Proof>,
        topics: &[(Topic, usize)],
        grant: &Grant,
    ) -> bool {
        let before = self.problem.questions.len();
        self.problem.questions.extend(questions);
        let held = self.certified.as_ref().map_or(0, Certified::held_bytes);
        match Certified::from_bytes(self.problem.certificate(proofs), &grant.sparing_memory(held)) {
            Ok(certified) => {
                self.certified = Some(certified);
                topics.iter().for_each(|(topic, place)| self.cite(*topic, *place));
                true
            }
            Err(error) => {
                self.problem.questions.truncate(before);
                if let Error::Rejected(error) = &error {
                    self.faults.push(format!("the checker rejected a description: {error}"));
                }
                let why = Unknown::new(error.cause().unwrap_or(Cause::GaveUp), error);
                topics.iter().for_each(|(topic, _)| self.fail(*topic, &why));
                false
            }
        }
    }

    /// Settles a topic by a theorem of the certificate.
    pub(super) fn cite(&mut self, topic: Topic, place: usize) {
        if let Some(certified) = &self.certified {
            self.unproved.remove(&topic);
            let question = &self.problem.questions[place];
            (self.tell)(Entry { topic, name: self.name.as_ref(), question, place, certified });
        }
    }

    /// Gives up the generators that come after so many.
    pub(super) fn limit_generators(&mut self, count: usize) {
        let reason = format!("only the first {count} generators are described");
        let why = Unknown::new(Cause::Needless, reason);
        (count..self.problem.generators().len()).for_each(|x| self.fail(Topic::Generator(x), &why));
    }
}
