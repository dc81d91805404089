//! Other proofs of what a certificate has shown, which are easier to read than its own.
//!
//! The searches have fixed allowances, so a certificate is explained alike on every run. Nothing is
//! handed out until the checker has accepted it.

mod isomorphism;
pub(crate) mod order;

use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::engines::quotients::{Intricacy, simplest_refutation};
use crate::engines::search;
use crate::footprint::HeapBytes;
use crate::model::Model;
use crate::problem::Problem;
use crate::proof::lift_actions;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Certificate, Presentation, Proof, Question, Structure};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use order::OrderArgument;
use std::cell::Cell;

/// The work for all the equalities of a certificate together, for its orders, and for the rest.
const EQUALITY_TICKS: u64 = 1_000_000_000;
const ORDER_TICKS: u64 = 2_000_000_000;
const REFUTATION_TICKS: u64 = 1_000_000_000;
/// The most for one no.
const TICKS_PER_REFUTATION: u64 = 150_000_000;
/// What copying a statement and checking a small proof of it take, and what each byte adds.
const ATTEMPT_TICKS: u64 = 100_000;
const TICKS_PER_BYTE: u64 = 50;

pub(crate) struct Alternatives {
    grant: Grant,
    /// What is left of each allowance.
    equalities: Cell<u64>,
    orders: Cell<u64>,
    refutations: Cell<u64>,
    is_wanted: bool,
}

impl Alternatives {
    /// Unless they are wanted, there are none.
    pub(crate) fn new(grant: Grant, is_wanted: bool) -> Alternatives {
        let [equalities, orders, refutations] = [EQUALITY_TICKS, ORDER_TICKS, REFUTATION_TICKS]
            .map(|ticks| Cell::new(if is_wanted { ticks } else { 0 }));
        Alternatives { grant, equalities, orders, refutations, is_wanted }
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    /// Derivations of just these equalities.
    pub(crate) fn equalities(
        &self,
        group: &Presentation,
        questions: &[&Question],
    ) -> Vec<Argument> {
        let mut accepted = Vec::new();
        self.attempt(&self.equalities, EQUALITY_TICKS, |budget| {
            for argument in search::brief_proofs(group, questions, budget) {
                let part = (questions.iter().copied().cloned().collect(), argument);
                let answers = self.check(&Structure::Group(group.clone()), vec![part.clone()]);
                accepted.extend(answers.map(|_| part.1));
            }
            Ok(Some(()))
        });
        accepted
    }

    /// For a structure of this order, with proofs of at most about that many lines.
    pub(crate) fn order(
        &self,
        structure: &Structure,
        order: &BigUint,
        max_lines: usize,
    ) -> Option<OrderArgument> {
        let order = order.to_usize().filter(|order| (1..=order::MAX_ORDER).contains(order))?;
        self.attempt(&self.orders, ORDER_TICKS, |budget| {
            budget.spend(ATTEMPT_TICKS + TICKS_PER_BYTE * structure.heap_bytes() as u64)?;
            let Some(argument) = OrderArgument::find(structure, order, max_lines, budget)? else {
                return Ok(None);
            };
            Ok(self.check(structure, argument.for_checker(structure)?).map(|_| argument))
        })
    }

    /// A simpler proof of a no or of an infinite number, which the argument has at this place of its
    /// questions. Two classes may be told apart by a bare action, in which their cycles differ.
    pub(crate) fn refutation(
        &self,
        structure: &Structure,
        question: &Question,
        answer: &Answer,
        (own, place): (&Argument, usize),
    ) -> Option<Argument> {
        let intricacy = Intricacy::of(own, place);
        if intricacy == Intricacy::Cyclic {
            return None;
        }
        self.attempt(&self.refutations, TICKS_PER_REFUTATION, |budget| {
            let bytes = structure.heap_bytes() + question.heap_bytes();
            budget.spend(ATTEMPT_TICKS + TICKS_PER_BYTE * bytes as u64)?;
            let holds = |parts| self.check(structure, parts).is_some_and(|all| all[0] == *answer);
            if let (Structure::Group(group), Question::Isomorphic(other)) = (structure, question) {
                let holds =
                    |argument: &Argument| holds(vec![(vec![question.clone()], argument.clone())]);
                return isomorphism::simpler([group, other], (own, place), holds, budget);
            }
            let problem = Problem::new(structure.clone(), vec![question.clone()]);
            let model = Model::of(problem, budget)?;
            let ticks = TICKS_PER_REFUTATION * 4 / 5;
            let Some(found) = simplest_refutation(&model, intricacy, ticks, budget)? else {
                return Ok(None);
            };
            let proof = Proof::new(vec![0], found.argument);
            let argument = lift_actions(&model.problem, vec![proof], budget)?.remove(0).argument;
            let mut parts = vec![(vec![question.clone()], argument.clone())];
            let cycles = found.cycles.map(Argument::Action);
            if let (Some(action), Question::Conjugate(u, v)) = (&cycles, question) {
                parts.push((vec![Question::Equal(u.clone(), v.clone())], action.clone()));
            }
            Ok(holds(parts).then(|| cycles.unwrap_or(argument)))
        })
    }

    /// Runs a search on at most that many ticks of the allowance. However it fails, there is nothing.
    fn attempt<T>(
        &self,
        allowance: &Cell<u64>,
        ticks: u64,
        search: impl FnOnce(&mut Budget) -> Result<Option<T>, Stop>,
    ) -> Option<T> {
        let ticks = Some(ticks.min(allowance.get())).filter(|ticks| *ticks > 0)?;
        let mut budget = Budget::new(&self.grant);
        let found = budget.within(ticks, search);
        allowance.set(allowance.get().saturating_sub(budget.used()));
        found.ok()??
    }

    /// The answers, if the checker accepts each argument for its questions.
    fn check(
        &self,
        structure: &Structure,
        parts: Vec<(Vec<Question>, Argument)>,
    ) -> Option<Vec<Answer>> {
        let mut certificate = Certificate::new(structure.clone(), Vec::new(), Vec::new());
        for (questions, argument) in parts {
            let first = certificate.questions.len() as u32;
            certificate
                .proofs
                .push(Proof::new((first..).take(questions.len()).collect(), argument));
            certificate.questions.extend(questions);
        }
        let (_, theorems) = Certified::new(certificate, &self.grant).ok()?.into_parts();
        Some(theorems.into_iter().map(|theorem| theorem.answer).collect())
    }
}
