//! A convergent system, which outlives the question that it was found for.

use super::answers::{StringQuestions, equalities_proof};
use super::completion::Completion;
use super::goals::EqualityGoal;
use super::order::{Order, Restraint};
use super::precedence::{Preference, try_orders, try_restrained};
use super::presentation::{StringPresentation, completed};
use super::run::Completer;
use crate::algebra::{Symbol, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Knowledge};
use crate::model::{Goal, Model, WordPresentation};
use crate::options::Method;
use dehn_format::v2::{Proof, System};
use std::sync::Arc;

/// How many rules an unfinished completion shows.
const SHOWN_RULES: usize = 100;

/// Reduced and convergent rules, with the history from which their proofs are written.
pub(crate) struct ConvergentSystem {
    presentation: Arc<WordPresentation>,
    completion: Completion,
}

/// A completion that did not end.
pub(crate) struct Unfinished {
    pub(crate) stop: Stop,
    /// The shortest rules of the longest attempt. They hold in the structure, but come without facts.
    pub(crate) system: Option<Box<System>>,
}

impl From<Stop> for Unfinished {
    fn from(stop: Stop) -> Self {
        Unfinished { stop, system: None }
    }
}

impl ConvergentSystem {
    pub(super) fn new(model: &Model, mut completion: Completion) -> ConvergentSystem {
        completion.drop_search();
        ConvergentSystem { presentation: completed(model).clone(), completion }
    }

    /// Completes under one order after another, until that ends for one.
    pub(crate) fn find(
        model: &Model,
        preference: &Preference,
        budget: &mut Budget,
    ) -> Result<ConvergentSystem, Unfinished> {
        let strings = StringPresentation::new(model, budget)?;
        let mut longest: Option<(u64, System)> = None;
        let outcome = try_orders(&strings, preference, false, budget, |order, budget| {
            let start = budget.used();
            let mut completion = Completion::new(order, strings.invertible());
            let mut run = Completer::start(&strings, &mut completion, budget)?;
            run.is_steering = preference.kind.is_some() && preference.symbols.is_some();
            let outcome = run.complete(budget, |_, _, _| Ok(false));
            let ticks = budget.used() - start;
            if outcome.is_err() && longest.as_ref().is_none_or(|(most, _)| ticks > 2 * most) {
                longest = Some((ticks, run.shortest_rules(SHOWN_RULES)));
            }
            outcome.map(|_| ConvergentSystem::new(model, completion))
        });
        outcome
            .map_err(|stop| Unfinished { stop, system: longest.map(|(_, rules)| Box::new(rules)) })
    }

    /// Hands over each system that it finds under the restraint, with its rules, until one is enough.
    pub(crate) fn find_each(
        model: &Model,
        preference: &Preference,
        restraint: &Restraint,
        budget: &mut Budget,
        mut is_enough: impl FnMut(ConvergentSystem, &System, &Budget) -> bool,
    ) -> Result<(), Stop> {
        let strings = StringPresentation::new(model, budget)?;
        try_restrained(&strings, preference, restraint, false, budget, |order, budget| {
            let mut completion = Completion::new(order, strings.invertible());
            let mut run = Completer::start(&strings, &mut completion, budget)?;
            run.complete(budget, |_, _, _| Ok(false))?;
            let rules = run.system(false, budget)?;
            Ok(is_enough(ConvergentSystem::new(model, completion), &rules, budget).then_some(()))
        })
    }

    /// Whether its order is one that `find` might have taken.
    pub(crate) fn suits(&self, preference: &Preference) -> bool {
        let order = &self.completion.order;
        let is_ranked =
            |symbols: &Vec<u32>| *order == Order::ascending(order.kind, &Symbol::load(symbols));
        preference.kind.is_none_or(|kind| kind == order.kind)
            && preference.symbols.as_ref().is_none_or(is_ranked)
    }

    /// The rules, with a fact for each.
    pub(crate) fn proved(&mut self, model: &Model, budget: &mut Budget) -> Result<System, Stop> {
        let strings = StringPresentation::new(model, budget)?;
        self.with_run(&strings, |run| run.system(true, budget))
    }

    /// For the model's goals w = 1, the normal form of each w, and a proof that each equals its form.
    pub(crate) fn normal_forms(
        &mut self,
        model: &Model,
        budget: &mut Budget,
    ) -> Result<(Vec<Word>, Proof), Stop> {
        let strings = StringPresentation::new(model, budget)?;
        self.with_run(&strings, |run| {
            let mut forms = Vec::new();
            let mut met = Vec::new();
            for (question, goal) in &model.goals {
                let Goal::Equal(word, _) = goal else { continue };
                let form = strings.word(&run.evaluate(word, budget)?.string);
                let reason = EqualityGoal::new(word, &form).compare(run, budget)?;
                met.extend(reason.map(|reason| (*question, reason)));
                forms.push(form);
            }
            Ok((forms, equalities_proof(run, met, budget)?))
        })
    }

    /// Adds proofs of the open questions.
    pub(super) fn decide(
        &mut self,
        questions: &StringQuestions,
        proofs: &mut Vec<Proof>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.with_run(&questions.strings, |run| questions.decide(run, proofs, budget))
    }

    /// The lemmas that `work` adds may mention its questions' roots, so they are forgotten after it.
    fn with_run<T>(
        &mut self,
        strings: &StringPresentation,
        work: impl FnOnce(&mut Completer) -> T,
    ) -> T {
        let lemmas = self.completion.history.len();
        let result = work(&mut Completer::resume(strings, &mut self.completion));
        self.completion.history.truncate(lemmas);
        result
    }
}

impl Knowledge for ConvergentSystem {
    fn method(&self) -> Method {
        Method::Rewriting
    }

    fn name(&self) -> &'static str {
        "the known rewriting system"
    }

    fn bytes(&self) -> usize {
        self.completion.bytes()
    }

    fn is_about(&self, model: &Model) -> bool {
        self.presentation == *completed(model)
    }

    fn answer(
        &mut self,
        model: &Model,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<(), Stop> {
        let mut proofs = Vec::new();
        let outcome =
            self.decide(&StringQuestions::new(model, board, budget)?, &mut proofs, budget);
        board.offer_all(proofs);
        outcome
    }
}
