//! What can be proved of a group in the moment after a search has failed.
//!
//! The bounds on its order come from the clues that the search left. The rest are brief questions
//! to an oracle. Each attempt has a part of what is left, so a costly one does not starve the others.

use super::bounds::{Action, Kind, Quotient, constituents, each_image, from_above};
use super::image::FiniteImage;
use super::oracle::{Oracle, is_one};
use crate::budget::{Budget, Stop};
use crate::certified::Certified;
use crate::engines::nilpotent::FiniteQuotient;
use crate::footprint::HeapBytes;
use crate::model::is_about_order;
use crate::portfolio::knowledge::Known;
use crate::portfolio::race::Race;
use crate::portfolio::unknown::{Learning, Learnt, Remains, at_least};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Presentation, Proof, Question};
use num_bigint::BigUint;

/// The most ticks for one question. What is not easy is for the user to ask.
const QUESTION_TICKS: u64 = 30_000_000;
/// A larger question would not fit a line.
const MAX_QUESTION_BYTES: usize = 4000;
const MAX_ATTEMPTS: usize = 6;

/// Learns what it can in these ticks and the host's time. `unknown` are the host's open questions.
pub(in crate::portfolio) fn learn(
    host: &Race,
    known: &[&Known],
    unknown: &[&Question],
    remains: Remains,
    ticks: u64,
) -> Learning {
    let Some(group) = host.problem.group() else { return Learning::default() };
    let mut learner = Learner { host, known, group, ticks, learning: Learning::default() };
    let asked = &host.problem.questions;
    let is_infinite =
        |answer| matches!(answer, Answer::Invariants(all) if all.contains(&BigUint::ZERO));
    let has_order = learner.ask(Question::AbelianInvariants, 3).is_some_and(is_infinite)
        || (asked.contains(&Question::Order) && !unknown.contains(&&Question::Order))
        || (!unknown.iter().any(|it| is_about_order(it))
            && learner.ask(Question::Order, 3).is_some());
    if !has_order {
        learner.bound_order(remains);
    }
    let small = unknown.iter().filter(|question| question.heap_bytes() <= MAX_QUESTION_BYTES);
    let related = small.map(|question| related(question)).find(|all| !all.is_empty());
    for question in related.into_iter().flatten() {
        learner.ask(question, 2);
    }
    learner.learning
}

/// The questions that bear on this one, and are often easier.
fn related(question: &Question) -> Vec<Question> {
    match question {
        Question::Member(_, subgroup)
        | Question::SubgroupOrder(subgroup)
        | Question::SubgroupIsomorphic(subgroup, _) => {
            vec![Question::Index(subgroup.clone())]
        }
        Question::Index(subgroup) => vec![Question::SubgroupOrder(subgroup.clone())],
        Question::ElementOrder(element) => vec![is_one(element.clone())],
        Question::Conjugate(u, v) => vec![
            Question::Equal(u.clone(), v.clone()),
            Question::ElementOrder(u.clone()),
            Question::ElementOrder(v.clone()),
        ],
        _ => Vec::new(),
    }
}

struct Learner<'a> {
    host: &'a Race<'a>,
    known: &'a [&'a Known],
    group: &'a Presentation,
    /// Those that are left.
    ticks: u64,
    learning: Learning,
}

impl Learner<'_> {
    /// Runs `work` with one in that many parts of the ticks and the time that are left.
    fn share<T>(
        &mut self,
        parts: u32,
        work: impl FnOnce(&Self, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Option<T> {
        let time = self.host.grant.time_left();
        let budget = &mut Budget::new(&self.host.grant.sparing_time(time - time / parts));
        let ticks = self.ticks / u64::from(parts);
        let result = budget.within(ticks, |budget| {
            budget.poll()?;
            work(self, budget)
        });
        self.ticks -= budget.used().min(ticks);
        result.ok().flatten().flatten()
    }

    /// Keeps the answer to a question, if the checker accepts the argument that `find` gives.
    fn prove(
        &mut self,
        question: Question,
        parts: u32,
        find: impl FnOnce(&Self, &Question, &mut Budget) -> Result<Option<Argument>, Stop>,
    ) -> Option<Answer> {
        let problem = self.host.problem;
        let certificate = self.share(parts, |learner, budget| {
            let Some(argument) = find(learner, &question, budget)? else { return Ok(None) };
            let proofs = vec![Proof::new(vec![0], argument)];
            let bytes = problem.certificate_for(std::slice::from_ref(&question), proofs);
            let checked = Certified::from_bytes(bytes, budget.grant());
            Ok(checked.inspect_err(|error| learner.host.blame("the learner", error)).ok())
        })?;
        let answer = certificate.theorems()[0].answer.clone();
        self.learning.facts.push(Learnt::new(&problem.structure, question, certificate));
        Some(answer)
    }

    /// Puts a question to the portfolio, unless the problem has it already.
    fn ask(&mut self, question: Question, parts: u32) -> Option<Answer> {
        if self.host.problem.questions.contains(&question) {
            return None;
        }
        self.prove(question, parts, |learner, question, budget| {
            let mut oracle = Oracle::new(learner.host, learner.known, budget);
            let reply = oracle.ask_one(learner.group, question, QUESTION_TICKS, budget)?;
            Ok(reply.map(|(_, argument)| argument))
        })
    }

    fn bound_order(&mut self, Remains { actions, image, upper }: Remains) {
        let mut quotients = self.quotients(actions, image);
        quotients.retain(|quotient| quotient.order > 1u8.into());
        // Of two with one order, that which was found first has the smaller proof.
        quotients.reverse();
        quotients.sort_by(|x, y| x.order.cmp(&y.order));
        self.learning.least = quotients.last().map(|quotient| quotient.order.clone());
        for _ in 0..MAX_ATTEMPTS {
            let Some(quotient) = quotients.pop() else { break };
            let find =
                |it: &Self, _: &_, budget: &mut _| quotient.argument(it.group, budget).map(Some);
            if self.prove(at_least(quotient.order.clone()), 2, find).is_some() {
                break;
            }
            quotients.retain(|other| !is_nearly_as_costly(other, &quotient));
        }
        if let Some((most, bound)) = upper {
            let find = |it: &Self, _: &_, _: &mut _| from_above(it.group, bound).map(Some);
            self.prove(at_least(&most + 1u8), 2, find);
            self.learning.most = Some(most);
        }
    }

    /// Those that are quickly had, and the image that the chains of subgroups came to.
    fn quotients(
        &mut self,
        mut actions: Vec<Action>,
        image: Option<(BigUint, Action)>,
    ) -> Vec<Quotient> {
        let group = self.group;
        let largest = image.map(|(order, generators)| {
            let mut image = FiniteImage::trivial(group.generators.len());
            image.add(&generators);
            actions.extend(constituents(&image));
            Quotient { order, kind: Kind::Image(image) }
        });
        let mut all = Vec::from_iter(self.share(6, |_, budget| Quotient::abelian(group, budget)));
        let mut keep = |quotient| {
            all.push(quotient);
            Ok(true)
        };
        self.share(6, |_, budget| {
            FiniteQuotient::each_class(group, budget, |it, _| keep(Quotient::nilpotent(it)))
                .map(Some)
        });
        self.share(4, |_, budget| each_image(group, actions, budget, |it, _| keep(it)).map(Some));
        all.extend(largest);
        all
    }
}

/// Whether half as much time is unlikely to be enough for one, where the other has failed.
fn is_nearly_as_costly(one: &Quotient, failed: &Quotient) -> bool {
    match (&one.kind, &failed.kind) {
        (Kind::Image(_), Kind::Image(_)) | (Kind::Nilpotent(_), Kind::Nilpotent(_)) => {
            2 * one.order.bits() > failed.order.bits()
        }
        _ => false,
    }
}
