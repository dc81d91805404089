//! Membership of a subgroup, by rewriting cosets.
//!
//! A marker symbol H stands for the subgroup, with an equation Hh = H for each of its generators h.
//! Then w is a member just when Hw = H. The index may be infinite, and the rules need not converge.

use super::history::{Axiom, Factor, Lemma};
use super::order::Order;
use super::precedence::{Preference, try_orders};
use super::prover::Prover;
use super::run::Run;
use super::setting::Setting;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, each_question};
use crate::problem::Problem;
use dehn_format::{Argument, Expression, Question};

/// The generators of a subgroup, and the number and word of each question about it.
type Family<'a> = (&'a [Expression], Vec<(usize, &'a Expression)>);

/// Questions about one subgroup share their rules.
pub(super) fn answer(
    problem: &Problem,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let mut families: Vec<Family> = Vec::new();
    for (number, question) in problem.questions.iter().enumerate() {
        let Question::Member(word, subgroup) = question else { continue };
        budget.spend(20 * families.len() as u64)?;
        match families.iter_mut().find(|(other, _)| other == subgroup) {
            Some((_, elements)) => elements.push((number, word)),
            None => families.push((subgroup, vec![(number, word)])),
        }
    }
    each_question(0..families.len(), budget, &AllOpen, |family, budget| {
        let (subgroup, elements) = &families[family];
        let questions: Vec<_> = elements.iter().map(|(q, _)| &problem.questions[*q]).collect();
        let setting = Setting::new(problem, &questions, budget)?;
        let generators =
            subgroup.iter().map(|h| setting.read(h, budget)).collect::<Result<_, _>>()?;
        let elements = elements.iter().map(|(q, word)| Ok((*q, setting.read(word, budget)?)));
        let elements = elements.collect::<Result<_, Stop>>()?;
        let mut subgroup = Subgroup { setting: &setting, board, generators, elements };
        try_orders(&setting, &Preference::default(), false, budget, |order, budget| {
            subgroup.search(order, budget)
        })
    })
}

/// Lets `each_question` share the time between subgroups.
struct AllOpen;

impl Board for AllOpen {
    fn is_open(&self, _: usize) -> bool {
        true
    }

    fn offer(&self, _: dehn_format::Proof) {}
}

struct Subgroup<'a> {
    setting: &'a Setting,
    board: &'a dyn Board,
    generators: Vec<Word>,
    /// The open questions, and their words.
    elements: Vec<(usize, Word)>,
}

impl Subgroup<'_> {
    fn search(&mut self, mut order: Order, budget: &mut Budget) -> Result<(), Stop> {
        let marker = self.setting.marker();
        order.ranks.push(marker.number());
        let mut run = Run::new(self.setting, order, budget)?;
        for (number, generator) in Generator::after(0).zip(&self.generators) {
            let value = run.evaluate(generator, budget)?;
            let basis =
                run.completion.history.product(vec![Factor::new(vec![], value.lemma, true)]);
            let left = [&[marker], &value.string[..]].concat();
            run.completion.assume(Axiom {
                left,
                right: vec![marker],
                basis,
                generator: Some(number),
            });
        }
        if run.complete(budget, |run, ticks, budget| self.look(run, ticks, budget))? {
            self.look(&mut run, u64::MAX, budget)?;
        }
        Ok(())
    }

    /// Answers what it can, and tells whether that was everything.
    fn look(&mut self, run: &mut Run, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        for (question, word) in self.elements.iter().filter(|(q, _)| self.board.is_open(*q)) {
            if let Some(lemmas) =
                run.attempt(ticks, budget, |run, budget| absorb(run, word, budget))?
            {
                let history = &run.completion.history;
                let mut prover = Prover::new(self.setting, history, &lemmas, self.generators.len());
                let conclusion = prover.membership(lemmas[0], lemmas[1]);
                self.board
                    .answer(*question, Argument::Facts(prover.derivation(), vec![conclusion]));
            }
        }
        self.elements.retain(|(question, _)| self.board.is_open(*question));
        Ok(self.elements.is_empty())
    }
}

/// The lemmas w = u and Hu = H, if the rules show them.
fn absorb(run: &mut Run, word: &Word, budget: &mut Budget) -> Result<Option<[Lemma; 2]>, Stop> {
    let value = run.evaluate(word, budget)?;
    let mut coset = [&[run.setting.marker()], &value.string[..]].concat();
    let lemma = run.completion.reduce(&mut coset, budget)?;
    Ok((coset.len() == 1).then_some([value.lemma, lemma]))
}
