//! Puts a strategy's smaller questions to the portfolio, in that strategy's own turns.

use super::vectors::on_vectors;
use crate::algebra::{Word, expressions};
use crate::budget::{Budget, Grant, Stop};
use crate::engines::Board;
use crate::options::{Method, Options};
use crate::portfolio::knowledge::Known;
use crate::portfolio::ledger::restrict;
use crate::portfolio::plan;
use crate::portfolio::race::Race;
use crate::problem::Problem;
use crate::proof::{Builder, GroupId, NetworkBuilder};
use dehn_check::Answer;
use dehn_format::v2::{Action, Argument, Expression, Presentation, Proof, Question, Structure};
use itertools::Itertools;

/// About what a race costs beyond what its strategies charge, and what each byte of a problem adds.
const RACE_TICKS: u64 = 30_000;
const TICKS_PER_BYTE: u64 = 4;

/// What a race is run for. The default is a caller's own.
#[derive(Clone, Copy, Default)]
pub(in crate::portfolio) struct Errand {
    /// How many oracles it is within.
    pub(in crate::portfolio) depth: u32,
    /// A no counts only if it is by an action, and the first ends the race.
    pub(in crate::portfolio) wants_action: bool,
    /// A proof counts only if `dehn-verify` covers it.
    pub(in crate::portfolio) wants_covered: bool,
    /// It is one of many with a limit on its ticks. Threads for each would leave their heaps behind.
    pub(in crate::portfolio) is_threadless: bool,
}

impl Errand {
    /// Whether the proof is of use, once matrices have been made an action where one is wanted.
    pub(in crate::portfolio) fn accepts(&self, proof: &mut Proof, grant: &Grant) -> bool {
        if !self.wants_action {
            return true;
        }
        if let Argument::Matrices(matrices) = &proof.argument
            && let Ok(Some(action)) = on_vectors(matrices, &mut Budget::new(grant))
        {
            proof.argument = Argument::Action(action);
        }
        matches!(proof.argument, Argument::Facts(..) | Argument::Action(_))
    }
}

pub(super) struct Oracle<'a> {
    race: &'a Race<'a>,
    outer: &'a [&'a Known],
    /// What its own races have found out.
    known: Known,
    /// The method of the latest answer, which gets the credit.
    pub(super) method: Method,
}

/// What the checker has accepted for some questions.
pub(super) struct Replies {
    problem: Problem,
    pub(super) answers: Vec<Option<Answer>>,
    proofs: Vec<Proof>,
    /// Whether more ticks might answer more.
    pub(super) is_unfinished: bool,
}

/// What became of the claim that some elements are 1.
pub(super) enum Trial {
    Holds(Box<Replies>),
    /// One of them acts.
    Fails(Action),
    Unsettled,
}

pub(super) fn problem(group: &Presentation, questions: Vec<Question>) -> Problem {
    Problem::new(Structure::Group(group.clone()), questions)
}

pub(super) fn is_one(element: Expression) -> Question {
    Question::Equal(element, expressions::one())
}

impl<'a> Oracle<'a> {
    pub(super) fn new(race: &'a Race, outer: &'a [&'a Known], budget: &Budget) -> Self {
        let mut known = Known::default();
        known.fit(budget.grant().memory() / 2);
        let method = Some(race.options.method).filter(|method| *method != Method::Auto);
        Oracle { race, outer, known, method: method.unwrap_or(Method::Search) }
    }

    /// Asks for at most that many ticks.
    pub(super) fn ask(
        &mut self,
        group: &Presentation,
        questions: Vec<Question>,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Replies, Stop> {
        self.run(problem(group, questions), false, ticks, budget)
    }

    /// The answer to one question and its proof, unless the ticks were too few or all gave up.
    pub(super) fn ask_one(
        &mut self,
        group: &Presentation,
        question: &Question,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<(Answer, Argument)>, Stop> {
        let mut replies = self.ask(group, vec![question.clone()], ticks, budget)?;
        let argument = replies.proofs.pop().map(|proof| proof.argument);
        Ok(replies.answers.pop().flatten().zip(argument))
    }

    /// Proves that all these elements are 1, or finds an action in which one is not.
    pub(super) fn try_relators(
        &mut self,
        group: &Presentation,
        elements: Vec<Expression>,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Trial, Stop> {
        let questions = elements.into_iter().unique().map(is_one).collect();
        let mut replies = self.run(problem(group, questions), true, ticks, budget)?;
        if replies.answers.iter().all(|answer| *answer == Some(Answer::Yes)) {
            return Ok(Trial::Holds(Box::new(replies)));
        }
        let action = replies.proofs.drain(..).find_map(|proof| match proof.argument {
            Argument::Action(action) => Some(action),
            _ => None,
        });
        Ok(action.map_or(Trial::Unsettled, Trial::Fails))
    }

    /// The same for words, as a map of a network spells its labels.
    pub(super) fn try_words(
        &mut self,
        group: &Presentation,
        words: &[Word],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Trial, Stop> {
        let elements = words.iter().filter(|word| !word.is_one()).map(Word::expression);
        self.try_relators(group, elements.collect(), ticks, budget)
    }

    fn run(
        &mut self,
        problem: Problem,
        wants_action: bool,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Replies, Stop> {
        budget.spend(RACE_TICKS + TICKS_PER_BYTE * problem.bytes() as u64)?;
        // The proofs are shrunk once they are joined.
        let options =
            Options { threads: 1, polish: false, for_kernel: false, ..self.race.options.clone() };
        let errand = Errand {
            depth: self.race.errand.depth + 1,
            wants_action,
            wants_covered: self.race.errand.wants_covered,
            is_threadless: ticks < u64::MAX,
        };
        let work = |grant: &_| {
            let mut race = Race::new(&problem, &options, grant, self.known.room());
            race.errand = errand;
            let known: Vec<&Known> = self.outer.iter().copied().chain([&self.known]).collect();
            plan::work(&race, &known);
            (race.take_learnt(), race.into_parts(), grant.poll().is_err())
        };
        let held = self.known.bytes();
        let (learnt, (ledger, faults), is_unfinished) =
            budget.holding(held, |budget| budget.lend(ticks, work))?;
        self.known.extend(learnt);
        faults.into_iter().for_each(|fault| self.race.fault(fault));
        let questions = 0..problem.questions.len();
        let credit = questions.clone().find_map(|question| ledger.credit(question));
        self.method = credit.map_or(self.method, |credit| credit.method);
        let answers = questions.map(|q| ledger.theorem(q).map(|t| t.answer.clone())).collect();
        Ok(Replies { problem, answers, proofs: ledger.best_proofs(), is_unfinished })
    }

    /// Leaves what it has found out about the race's own group for later questions.
    pub(super) fn bequeath(self, board: &dyn Board) {
        let budget = &mut Budget::new(&self.race.grant.to_the_end());
        let Some(group) = self.race.problem.group().filter(|_| board.has_room(1)) else { return };
        if let Ok(model) = super::model(group, budget) {
            self.known
                .into_pieces()
                .filter(|piece| piece.is_about(&model))
                .for_each(|piece| board.learn(piece));
        }
    }
}

impl Replies {
    /// The proof of one question alone.
    pub(super) fn argument(&self, question: usize) -> Result<Argument, Stop> {
        let number = question as u32;
        let proof = self.proofs.iter().find(|proof| proof.questions.contains(&number));
        let proof = proof.ok_or_else(|| Stop::gave_up("a smaller question has no proof"))?;
        Ok(match restrict(proof.clone(), |other| *other == number).argument {
            Argument::Facts(derivation, conclusions) => {
                let relations = self.problem.group().map_or(0, |group| group.relations.len());
                let generators = self.problem.generators().len() as u32;
                Builder::resume(generators, relations, derivation).argument(conclusions)
            }
            argument => argument,
        })
    }

    /// Makes each element that was shown to be 1 known as such in this group of the network.
    pub(super) fn add_relators(
        self,
        network: &mut NetworkBuilder,
        group: GroupId,
    ) -> Result<(), Stop> {
        for Proof { questions, argument, .. } in self.proofs {
            let element = |question: &u32| match &self.problem.questions[*question as usize] {
                Question::Equal(element, _) => Some(element.clone()),
                _ => None,
            };
            let elements = network.list(group, questions.iter().filter_map(element).collect());
            let one = network.one(group);
            network.leaf([elements, one], argument)?;
        }
        Ok(())
    }
}
