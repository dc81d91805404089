//! Polycyclic groups. It finds a polycyclic presentation among the relators, proves its rules, and
//! collects with exponents of any size.
//!
//! A yes is the collection itself. A no or an order needs the rules to be consistent, which the
//! checker tests anyway. So they are refined only once it has refused them.

mod affine;
mod conjugates;
mod consistency;
mod definitions;
mod induced;
mod members;
mod orders;
mod outline;
mod presentation;

use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, Submission, each_question, proof_of};
use crate::model::{Goal, Model};
use crate::options::Method;
use dehn_format::v2::{Argument, Finding, Question};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use orders::Subgroup;
use outline::Outline;
use presentation::ProvedPresentation;
use std::sync::Arc;

const WEIGHT: u64 = 10;
/// A word of this many letters is collected before any other method starts.
const LONG: u32 = 128;
/// Below this many letters, or in a group of less than this order, other methods are likely to find
/// a plainer proof.
const SMALL: u32 = 4096;
const SMALL_ORDER: u32 = 1 << 16;
/// The ticks for the rules before the other methods start, and what each syllable adds.
const RULE_TICKS: u64 = 500_000;
const RULE_TICKS_PER_SYLLABLE: u64 = 10_000;

/// The ticks there for a normal form without its proof. Exponents may grow exponentially.
const VALUE_TICKS: u64 = 10_000_000;

/// When a strategy runs, and so what it answers.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    /// Only arguments of version 1, for long words.
    First,
    /// Any of version 1, and a network for a large problem.
    Ordinary,
    Late,
}

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let outline = model.asks(|goal| Turn::Late.takes(goal, model)).then(|| Outline::of(model));
    let Some(outline) = outline.flatten().map(Arc::new) else { return Vec::new() };
    let turns = [
        (Turn::First, "collection of long words"),
        (Turn::Ordinary, "collection"),
        (Turn::Late, "small polycyclic problems"),
    ];
    let strategy = |(turn, name): (Turn, &str)| {
        let outline = outline.clone();
        let run = move |budget: &mut Budget, board: &dyn Board| {
            Run { model, outline: &outline, turn, board }.run(budget)
        };
        let strategy = Strategy::new(Method::Collection, name, WEIGHT, run);
        strategy.leading_if(turn == Turn::First).late_if(turn == Turn::Late)
    };
    let suited = turns.into_iter().filter(|(turn, _)| model.asks(|goal| turn.takes(goal, model)));
    suited.map(strategy).collect()
}

impl Turn {
    fn takes(self, goal: &Goal, model: &Model) -> bool {
        match self {
            Turn::First => goal.has_words() && has_letters(goal, model, LONG),
            _ => goal.has_words() || matches!(goal, Goal::Order | Goal::SubgroupOrder(_)),
        }
    }
}

/// Whether the goal's words have at least that many letters, or a root.
fn has_letters(goal: &Goal, model: &Model, letters: u32) -> bool {
    goal.words().any(|word| !word.is_within(model.presentation.generators))
        || goal.words().map(Word::length).sum::<BigUint>() >= letters.into()
}

struct Run<'a> {
    model: &'a Model<'a>,
    outline: &'a Outline<'a>,
    turn: Turn,
    board: &'a dyn Board,
}

/// What the rules say of a question.
enum Verdict {
    Proved(Argument),
    /// It holds if they are consistent.
    Claimed(Argument),
    /// Consistent rules may say more.
    Doubtful,
    /// It is for a later turn.
    Deferred,
}

impl Run<'_> {
    fn run(&self, budget: &mut Budget) -> Result<(), Stop> {
        let given = &self.model.presentation;
        let ticks = match self.turn {
            Turn::First => RULE_TICKS + RULE_TICKS_PER_SYLLABLE * given.syllables() as u64,
            _ => u64::MAX,
        };
        let derive = |budget: &mut Budget| ProvedPresentation::derive(given, self.outline, budget);
        let Some(presentation) = budget.within(ticks, derive)? else { return Ok(()) };
        let goals = self.model.goals.iter().filter(|(_, goal)| self.turn.takes(goal, self.model));
        let questions = goals.map(|(question, _)| *question).collect();
        let doubtful = self.answer(&presentation, questions, budget)?;
        if self.turn != Turn::First && doubtful.iter().any(|q| self.board.is_open(*q)) {
            self.answer(&presentation.refined(budget)?, doubtful, budget)?;
        }
        Ok(())
    }

    /// Gives the questions that might have gone better with consistent rules.
    fn answer(
        &self,
        presentation: &ProvedPresentation,
        questions: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Stop> {
        let mut doubtful = Vec::new();
        each_question(questions, budget, self.board, |question, budget| {
            match self.decide(presentation, question, budget) {
                Ok(Verdict::Proved(argument)) => self.board.answer(question, argument),
                Ok(Verdict::Claimed(argument)) => {
                    let proofs = vec![proof_of([question], argument)];
                    let is_tentative = !presentation.is_consistent;
                    self.board.submit(Submission { proofs, is_tentative, method: None });
                    doubtful.push(question);
                }
                Ok(Verdict::Doubtful) | Err(Stop::GaveUp(_)) => doubtful.push(question),
                Ok(Verdict::Deferred) => {}
                Err(stop) => return Err(stop),
            }
            Ok(())
        })?;
        Ok(doubtful)
    }

    fn decide(
        &self,
        presentation: &ProvedPresentation,
        question: usize,
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        let Run { model, turn, .. } = *self;
        let Some(goal) = model.goal(question) else { return Ok(Verdict::Deferred) };
        let question = &model.problem.questions[question];
        let Some([elements, subgroup]) = goal.index(model.presentation.generators) else {
            return Ok(Verdict::Deferred);
        };
        if !goal.has_words() {
            let factors = presentation.group.factors().iter();
            let order: BigInt = factors.map(|factor| &factor.order).product();
            let is_small = if order.is_zero() {
                matches!(goal, Goal::Order)
            } else {
                order < SMALL_ORDER.into()
            };
            if is_small && turn != Turn::Late {
                return Ok(Verdict::Deferred);
            }
            let subgroup =
                presentation.collecting(budget, |it| Subgroup::new(it, self.outline, &elements))?;
            return subgroup.argument(model, question, presentation, budget).map(Verdict::Claimed);
        }
        let word = &elements[0];
        let ticks = if turn == Turn::First { VALUE_TICKS } else { u64::MAX };
        let evaluate = |budget: &mut Budget| {
            let mut value =
                |word: &Word| presentation.value(word, &model.presentation.roots, budget);
            if let Goal::Equal(..) = goal {
                return value(&word.core().1);
            }
            goal.words().try_for_each(|word| value(word).map(drop)).map(|()| Word::one())
        };
        let Some(value) = budget.within(ticks, evaluate)? else { return Ok(Verdict::Deferred) };
        if !value.is_one() {
            return self.refute(presentation, goal, question, &value, budget);
        }
        presentation.collecting(budget, |mut collector| {
            let conclusion = if let Goal::Equal(..) = goal {
                members::equality(&mut collector, word)?
            } else {
                let mut sequence = members::sequence(&mut collector, &subgroup)?;
                members::membership(&mut collector, &mut sequence, word)?
            };
            let Some(conclusion) = conclusion else { return Ok(Verdict::Doubtful) };
            collector.argument(vec![conclusion]).map(Verdict::Proved)
        })
    }

    /// For an equality whose word is conjugate to this normal form.
    fn refute(
        &self,
        presentation: &ProvedPresentation,
        goal: &Goal,
        question: &Question,
        value: &Word,
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        if let Some(argument) = affine::refute(&presentation.group, value, budget)? {
            return Ok(Verdict::Claimed(argument));
        }
        let is_small = !has_letters(goal, self.model, SMALL);
        if self.turn == Turn::First || (self.turn == Turn::Ordinary && is_small) {
            return Ok(Verdict::Deferred);
        }
        let (network, _) = orders::lower_bound(self.model, question, presentation, &[])?;
        Ok(Verdict::Claimed(network.finish(vec![Finding::Bounds])))
    }
}
