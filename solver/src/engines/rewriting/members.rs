//! Membership of a subgroup, by rewriting cosets.
//!
//! A marker symbol H stands for the subgroup, with an equation Hh = H for each of its generators h.
//! Then w is a member just when Hw = H. The index may be infinite, and the rules need not converge.

use super::completion::Completion;
use super::history::{Axiom, LemmaFactor, LemmaNumber};
use super::order::Order;
use super::precedence::{Preference, try_orders};
use super::presentation::StringPresentation;
use super::run::Completer;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, QUESTION_ROUNDS};
use crate::model::{Goal, Model, SubgroupGoals};
use dehn_format::v2::Argument;

/// Questions about one subgroup share their rules.
pub(super) fn answer(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let strings = &StringPresentation::new(model, budget)?;
    let mut families = model.by_subgroup();
    families.iter_mut().for_each(|family| family.goals.retain(|(_, goal)| goal.has_words()));
    let is_open = |family: &SubgroupGoals| family.goals.iter().any(|(q, _)| board.is_open(*q));
    QUESTION_ROUNDS.each(&families, budget, is_open, |family, budget| {
        let element =
            |(question, goal): &&'_ (usize, Goal)| Some((*question, goal.words().next()?.clone()));
        let elements = family.goals.iter().filter_map(element).collect();
        let mut subgroup =
            CosetRewriting { strings, board, generators: family.generators, elements };
        try_orders(strings, &Preference::default(), false, budget, |order, budget| {
            subgroup.search(order, budget)
        })
    })
}

struct CosetRewriting<'a> {
    strings: &'a StringPresentation<'a>,
    board: &'a dyn Board,
    generators: &'a [Word],
    /// The open questions, and their words.
    elements: Vec<(usize, Word)>,
}

impl CosetRewriting<'_> {
    fn search(&mut self, mut order: Order, budget: &mut Budget) -> Result<(), Stop> {
        let marker = self.strings.marker();
        order.ranks.push(marker.number());
        let mut completion = Completion::new(order, self.strings.invertible());
        let mut run = Completer::start(self.strings, &mut completion, budget)?;
        for (number, generator) in Generator::after(0).zip(self.generators) {
            let value = run.evaluate(generator, budget)?;
            let basis =
                run.completion.history.product(vec![LemmaFactor::new(vec![], value.lemma, true)]);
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
    fn look(&mut self, run: &mut Completer, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        for (question, word) in self.elements.iter().filter(|(q, _)| self.board.is_open(*q)) {
            if let Some(lemmas) =
                run.attempt(ticks, budget, |run, budget| absorb(run, word, budget))?
            {
                let mut prover = run.prover(&lemmas, self.generators.len(), budget)?;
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
fn absorb(
    run: &mut Completer,
    word: &Word,
    budget: &mut Budget,
) -> Result<Option<[LemmaNumber; 2]>, Stop> {
    let value = run.evaluate(word, budget)?;
    let mut coset = [&[run.strings.marker()], &value.string[..]].concat();
    let lemma = run.completion.reduce(&mut coset, budget)?;
    Ok((coset.len() == 1).then_some([value.lemma, lemma]))
}
