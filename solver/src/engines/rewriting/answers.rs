//! Answers a problem's equalities, its order and its convergence from one completion.

use super::goals::{self, Goal, Reason};
use super::order::Order;
use super::run::Run;
use super::setting::Setting;
use crate::algebra::{MAX_LENGTH, Symbol, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, each_question};
use crate::problem::Problem;
use crate::proof::Fact;
use dehn_format::{Argument, Conclusion, Derivation, Proof, Question, StringOrder, System};
use std::collections::BTreeMap;

const TICKS_PER_ENTRY: u64 = 20;

/// Whether a convergent system would answer the question.
pub(super) fn suits(question: &Question) -> bool {
    matches!(question, Question::Equal(..) | Question::Order | Question::Convergent)
}

/// The open questions that suit, read once for all the orders that are tried.
pub(super) struct Agenda<'a> {
    pub(super) setting: Setting,
    problem: &'a Problem,
    board: &'a dyn Board,
    equalities: BTreeMap<usize, [Word; 2]>,
    /// The questions about the whole structure.
    global: Vec<usize>,
}

impl<'a> Agenda<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        board: &'a dyn Board,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let numbered = problem.questions.iter().enumerate();
        let (numbers, questions): (Vec<usize>, Vec<&Question>) =
            numbered.filter(|(number, question)| suits(question) && board.is_open(*number)).unzip();
        let setting = Setting::new(problem, &questions, budget)?;
        let (mut equalities, mut global) = (BTreeMap::new(), Vec::new());
        for (number, question) in numbers.into_iter().zip(questions) {
            let Question::Equal(u, v) = question else {
                global.push(number);
                continue;
            };
            match setting.read(u, budget).and_then(|u| Ok([u, setting.read(v, budget)?])) {
                Ok(sides) => drop(equalities.insert(number, sides)),
                Err(Stop::TooLong) if problem.questions.len() > 1 => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(Agenda { setting, problem, board, equalities, global })
    }

    /// Completes under this order, until no question is open.
    pub(super) fn answer(&self, order: Order, budget: &mut Budget) -> Result<(), Stop> {
        let mut run = Run::new(&self.setting, order, budget)?;
        let mut goals: Vec<_> =
            self.equalities.iter().map(|(q, sides)| (*q, Goal::new(sides))).collect();
        let is_convergent = run.complete(budget, |run, ticks, budget| {
            goals.retain(|(question, _)| self.board.is_open(*question));
            let (share, mut met) = (ticks / goals.len().isqrt().max(1) as u64, Vec::new());
            for (question, goal) in &mut goals {
                met.extend(goal.look(run, share, budget)?.map(|reason| (*question, reason)));
            }
            goals.retain(|(question, _)| met.binary_search_by_key(question, |m| m.0).is_err());
            self.offer_equal(run, met);
            Ok(goals.is_empty()
                && !self.global.iter().any(|&question| self.board.is_open(question)))
        })?;
        if is_convergent { self.decide(run, budget) } else { Ok(()) }
    }

    /// Answers everything from convergent rules.
    fn decide(&self, mut run: Run, budget: &mut Budget) -> Result<(), Stop> {
        let mut refuted: Vec<usize> = self.global.clone();
        refuted.retain(|&question| self.board.is_open(question));
        let is_order = |question: &usize| self.problem.questions[*question] == Question::Order;
        let with_facts = !refuted.is_empty()
            && (!refuted.iter().all(is_order) || run.completion.rules.index.is_finite());
        let mut met = Vec::new();
        let outcome = each_question(
            self.equalities.keys().copied(),
            budget,
            self.board,
            |question, budget| {
                match Goal::new(&self.equalities[&question]).compare(&mut run, budget)? {
                    Some(reason) => met.push((question, reason)),
                    None => refuted.push(question),
                }
                Ok(())
            },
        );
        if matches!(outcome, Ok(()) | Err(Stop::GaveUp(_) | Stop::TooLong | Stop::Work)) {
            self.offer_equal(&run, met);
            self.offer(refuted, || Argument::Rewriting(run.into_system(with_facts)));
        }
        outcome
    }

    /// Answers everything about a free group or monoid, whose rules are known.
    pub(super) fn decide_freely(&self, budget: &mut Budget) -> Result<(), Stop> {
        let (mut equal, mut refuted) = (Vec::new(), self.global.clone());
        let mut builder = self.setting.builder.clone();
        let mut conclusions = Vec::new();
        for (&question, [u, v]) in &self.equalities {
            if u != v {
                refuted.extend(self.can_refute(question).then_some(question));
                continue;
            }
            let fact =
                if self.setting.is_group { Fact::EMPTY } else { builder.path(u, Vec::new()) };
            equal.push(question);
            conclusions.push(Conclusion::Equal(fact.number()));
        }
        self.offer(equal, || Argument::Facts(builder.into_derivation(), conclusions));
        // The checker's automaton has a row and a column for each symbol, and cheaper proofs go first.
        budget
            .spend(u64::from(self.setting.invertible()).pow(2).saturating_mul(TICKS_PER_ENTRY))?;
        let rules: Vec<_> = Symbol::first(self.setting.invertible())
            .map(|x| (Symbol::store(&[x, x.inverse()]), vec![]))
            .collect();
        let facts = (!self.global.is_empty())
            .then(|| (Derivation::default(), vec![Fact::EMPTY.number(); rules.len()]));
        let ranks = (0..self.setting.symbols()).collect();
        self.offer(refuted, || {
            Argument::Rewriting(System { order: StringOrder::Shortlex, ranks, rules, facts })
        });
        Ok(())
    }

    /// Whether words are equal in the free structure just when they read alike.
    pub(super) fn is_free(&self) -> bool {
        self.setting.relations.is_empty() && self.setting.roots().is_empty()
    }

    /// Whether the sides are short enough for the checker to reduce.
    fn can_refute(&self, question: usize) -> bool {
        self.equalities[&question].iter().all(|side| self.setting.length(side) <= MAX_LENGTH as u64)
    }

    fn offer_equal(&self, run: &Run, met: Vec<(usize, Reason)>) {
        let (questions, reasons): (Vec<usize>, Vec<Reason>) = met.into_iter().unzip();
        self.offer(questions, || {
            let (derivation, facts) = goals::prove(run, &reasons);
            Argument::Facts(derivation, facts.into_iter().map(Conclusion::Equal).collect())
        });
    }

    fn offer(&self, questions: Vec<usize>, argument: impl FnOnce() -> Argument) {
        if !questions.is_empty() {
            let questions = questions.into_iter().map(|question| question as u32).collect();
            self.board.offer(Proof { questions, argument: argument() });
        }
    }
}
