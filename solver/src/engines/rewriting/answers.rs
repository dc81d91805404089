//! Answers a model's equalities, its order and its convergence from one completion.

use super::completion::Completion;
use super::goals::{self, EqualityGoal, Reason};
use super::order::Order;
use super::presentation::StringPresentation;
use super::run::Completer;
use crate::algebra::{MAX_LENGTH, Symbol, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, each_question, proof_of};
use crate::model::{Goal, Model};
use crate::proof::Fact;
use dehn_format::v2::{Argument, Conclusion, Derivation, Proof, StringOrder, System};
use std::borrow::Cow;

const TICKS_PER_ENTRY: u64 = 20;

/// Whether a convergent system would answer the question.
pub(super) fn suits(goal: &Goal) -> bool {
    matches!(goal, Goal::Equal(..) | Goal::Order | Goal::Convergent)
}

/// The open questions that suit, for all the orders that are tried.
pub(super) struct StringQuestions<'a> {
    pub(super) strings: StringPresentation<'a>,
    board: &'a dyn Board,
    /// In the order of their numbers.
    equalities: Vec<(usize, [Cow<'a, Word>; 2])>,
    /// The questions about the whole structure.
    global: Vec<(usize, &'a Goal)>,
}

impl<'a> StringQuestions<'a> {
    pub(super) fn new(
        model: &'a Model,
        board: &'a dyn Board,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let strings = StringPresentation::new(model, budget)?;
        let mut equalities = Vec::new();
        let mut global = Vec::new();
        for (question, goal) in
            model.goals.iter().filter(|(q, goal)| suits(goal) && board.is_open(*q))
        {
            match model.sides(*question) {
                Some(sides) => equalities.push((*question, sides)),
                None => global.push((*question, goal)),
            }
        }
        Ok(StringQuestions { strings, board, equalities, global })
    }

    /// Completes under this order, and proves equalities on the way. Gives the rules if they
    /// converge while a question is still open. It `is_only_order` if its strategy tries no other.
    pub(super) fn complete(
        &self,
        order: Order,
        is_only_order: bool,
        budget: &mut Budget,
    ) -> Result<Option<Completion>, Stop> {
        let mut completion = Completion::new(order, self.strings.invertible());
        let mut run = Completer::start(&self.strings, &mut completion, budget)?;
        run.is_steering = is_only_order && self.equalities.is_empty();
        let mut waiting: Vec<_> =
            self.equalities.iter().map(|(q, [u, v])| (*q, EqualityGoal::new(u, v))).collect();
        let is_convergent = run.complete(budget, |run, ticks, budget| {
            waiting.retain(|(question, _)| self.board.is_open(*question));
            // Few of many goals are ready at one look, so each gets less, though not in proportion.
            let share = ticks / waiting.len().isqrt().max(1) as u64;
            let mut met = Vec::new();
            for (question, equality) in &mut waiting {
                met.extend(equality.look(run, share, budget)?.map(|reason| (*question, reason)));
            }
            waiting.retain(|(question, _)| met.binary_search_by_key(question, |m| m.0).is_err());
            if !met.is_empty() {
                self.board.offer(equalities_proof(run, met, budget)?);
            }
            Ok(waiting.is_empty() && self.open_global().next().is_none())
        })?;
        Ok(is_convergent.then_some(completion))
    }

    fn open_global(&self) -> impl Iterator<Item = &(usize, &Goal)> {
        self.global.iter().filter(|(question, _)| self.board.is_open(*question))
    }

    /// Answers everything from convergent rules. The proofs hold even if it is stopped.
    pub(super) fn decide(
        &self,
        run: &mut Completer,
        proofs: &mut Vec<Proof>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut by_system: Vec<usize> = self.open_global().map(|(question, _)| *question).collect();
        // Rules without facts present a quotient, which is enough for a no and for an infinite order.
        let with_facts = self.open_global().any(|(_, goal)| {
            matches!(goal, Goal::Convergent) || run.completion.rules.index.is_finite()
        });
        let mut met = Vec::new();
        let questions = self.equalities.iter().map(|(question, _)| *question);
        let outcome = each_question(questions, budget, self.board, |question, budget| {
            let place = self.equalities.partition_point(|(other, _)| *other < question);
            let [u, v] = &self.equalities[place].1;
            let lemmas = run.completion.history.len();
            match EqualityGoal::new(u, v).compare(run, budget)? {
                Some(reason) => met.push((question, reason)),
                None => {
                    run.completion.history.truncate(lemmas);
                    by_system.push(question);
                }
            }
            Ok(())
        });
        if !met.is_empty() {
            proofs.push(equalities_proof(run, met, budget)?);
        }
        if !by_system.is_empty() {
            proofs.push(proof_of(by_system, Argument::Rewriting(run.system(with_facts, budget)?)));
        }
        outcome
    }

    /// Answers everything about a free group or monoid, whose rules are known.
    pub(super) fn decide_freely(&self, budget: &mut Budget) -> Result<(), Stop> {
        let strings = &self.strings;
        let mut by_system: Vec<usize> = self.global.iter().map(|(question, _)| *question).collect();
        let mut builder = strings.builder.clone();
        let mut equal = Vec::new();
        let mut conclusions = Vec::new();
        for (question, [u, v]) in &self.equalities {
            if u == v {
                let fact = if strings.is_group { Fact::EMPTY } else { builder.path(u, Vec::new()) };
                equal.push(*question);
                conclusions.push(Conclusion::Equal(fact.number()));
            } else if strings.length(u).max(strings.length(v)) <= MAX_LENGTH as u64 {
                // The checker has to write both sides out.
                by_system.push(*question);
            }
        }
        self.board.offer(proof_of(equal, Argument::Facts(builder.into_derivation(), conclusions)));
        // The checker's automaton has a row and a column for each symbol, and cheaper proofs go first.
        budget.spend(u64::from(strings.invertible()).pow(2).saturating_mul(TICKS_PER_ENTRY))?;
        let cancelling = |x: Symbol| (Symbol::store(&[x, x.inverse()]), Vec::new());
        let rules: Vec<_> = Symbol::first(strings.invertible()).map(cancelling).collect();
        let facts = (!self.global.is_empty())
            .then(|| (Derivation::default(), vec![Fact::EMPTY.number(); rules.len()]));
        let ranks = (0..strings.symbols()).collect();
        let system = System { order: StringOrder::Shortlex, ranks, rules, facts };
        self.board.offer(proof_of(by_system, Argument::Rewriting(system)));
        Ok(())
    }
}

/// The proof of each question whose sides have met.
pub(super) fn equalities_proof(
    run: &Completer,
    met: Vec<(usize, Reason)>,
    budget: &mut Budget,
) -> Result<Proof, Stop> {
    let (questions, reasons): (Vec<usize>, Vec<Reason>) = met.into_iter().unzip();
    let (derivation, facts) = goals::prove(run, &reasons, budget)?;
    let conclusions = facts.into_iter().map(Conclusion::Equal).collect();
    Ok(proof_of(questions, Argument::Facts(derivation, conclusions)))
}
