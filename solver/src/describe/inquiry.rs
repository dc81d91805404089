//! Puts questions to the portfolio, each with the ticks of the present round, and keeps what it
//! learns of finite groups for the next.

use super::draft::{Draft, Group};
use crate::algebra::{Word, expressions};
use crate::budget::{Budget, Grant, Stop};
use crate::composite::{Composite, SummaryKind};
use crate::error::{Cause, Unknown};
use crate::options::Options;
use crate::portfolio::{self, FaithfulAction, Known};
use crate::problem::Problem;
use crate::proof::Isomorphism;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Presentation, Proof, Question, Structure};
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Inquiry<'a> {
    options: Options,
    grant: &'a Grant,
    known: &'a mut Known,
    /// For each race, and each search between them.
    pub(super) ticks: u64,
    /// By the number of generators and the relators.
    files: FxHashMap<(usize, Vec<Word>), File>,
    pub(super) faults: Vec<String>,
}

/// What is known of one presentation.
#[derive(Default)]
struct File {
    order: Option<(Answer, Proof)>,
    /// The most ticks that have failed to find that, and why.
    failure: Option<(u64, Unknown)>,
    action: Option<Rc<FaithfulAction>>,
    /// Those of the last search for that.
    action_ticks: u64,
}

/// What the checker has accepted for some questions.
pub(super) struct Replies {
    pub(super) answers: Vec<Result<Answer, Unknown>>,
    pub(super) proofs: Vec<Proof>,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(options: &Options, grant: &'a Grant, known: &'a mut Known) -> Self {
        let options =
            Options { polish: false, for_kernel: false, for_verify: false, ..options.clone() };
        Inquiry { options, grant, known, ticks: 0, files: FxHashMap::default(), faults: Vec::new() }
    }

    pub(super) fn ask(
        &mut self,
        structure: Structure,
        questions: &[Question],
    ) -> Result<Replies, Stop> {
        self.race(Problem::new(structure, questions.to_vec()))
    }

    /// The same, but the first no ends the race.
    pub(super) fn ask_until_no(
        &mut self,
        structure: Structure,
        questions: &[Question],
    ) -> Result<Replies, Stop> {
        let mut problem = Problem::new(structure, questions.to_vec());
        let whole = Composite {
            kind: SummaryKind::Homomorphism,
            text: String::new(),
            parts: 0..questions.len(),
        };
        problem.composites.extend((!questions.is_empty()).then_some(whole));
        self.race(problem)
    }

    fn race(&mut self, problem: Problem) -> Result<Replies, Stop> {
        self.grant.poll()?;
        if problem.questions.is_empty() {
            return Ok(Replies { answers: Vec::new(), proofs: Vec::new() });
        }
        let grant = self.grant.portion(self.ticks);
        let outcome = portfolio::run_with(&problem, &self.options, &grant, self.known);
        self.faults.extend(outcome.faults);
        let answer = |reply: portfolio::Reply| {
            let cause = reply.cause().unwrap_or(Cause::GaveUp);
            reply.result.map(|theorem| theorem.answer).map_err(|reason| Unknown::new(cause, reason))
        };
        let answers = outcome.replies.into_iter().map(answer).collect_vec();
        let answered = answers.iter().positions(Result::is_ok).collect_vec();
        let decoded = outcome.certificate.map(|bytes| dehn_format::v2::decode(&bytes));
        let decoded = decoded.transpose().map_err(|error| Stop::gave_up(error.1))?;
        let mut proofs = decoded.map_or(Vec::new(), |certificate| certificate.proofs);
        for number in proofs.iter_mut().flat_map(|proof| &mut proof.questions) {
            *number = answered[*number as usize] as u32;
        }
        Ok(Replies { answers, proofs })
    }

    fn file(&mut self, group: &Group) -> &mut File {
        self.files.entry((group.rank(), group.relators.clone())).or_default()
    }

    /// The group's order, which the draft then has.
    pub(super) fn order(
        &mut self,
        group: &Group,
        draft: &mut Draft,
    ) -> Result<Result<Answer, Unknown>, Stop> {
        let ticks = self.ticks;
        let (answer, proof) = match self.file(group) {
            File { order: Some(order), .. } => order.clone(),
            File { failure: Some((spent, why)), .. } if *spent >= ticks => {
                return Ok(Err(why.clone()));
            }
            _ => {
                let mut replies = self.ask(structure(&group.presentation), &[Question::Order])?;
                match replies.answers.remove(0) {
                    Ok(answer) => {
                        self.file(group).order.insert((answer, replies.proofs.remove(0))).clone()
                    }
                    Err(why) => {
                        self.file(group).failure = Some((ticks, why.clone()));
                        return Ok(Err(why));
                    }
                }
            }
        };
        if draft.counted.insert(group.id) {
            draft.adopt(group.id, &[Question::Order], vec![proof])?;
        }
        Ok(Ok(answer))
    }

    /// Looks no further for the order of this presentation.
    pub(super) fn leave_uncounted(&mut self, group: &Group) {
        self.file(group).failure = Some((u64::MAX, Stop::Work.into()));
    }

    pub(super) fn knows_order(&mut self, group: &Group) -> bool {
        self.file(group).order.is_some()
    }

    /// The order of the largest quotient that a search for the order meets, as a question whose answer is yes.
    pub(super) fn least_order(
        &mut self,
        group: &Group,
    ) -> Result<Option<(Question, Argument)>, Stop> {
        let problem = Problem::new(structure(&group.presentation), vec![Question::Order]);
        portfolio::inquire(&problem, &self.options, &self.grant.portion(self.ticks), self.known)
            .order_bound()
    }

    /// A faithful action of a group of that order, unless this round's ticks find none.
    pub(super) fn action(
        &mut self,
        group: &Group,
        order: &BigUint,
        budget: &mut Budget,
    ) -> Result<Option<Rc<FaithfulAction>>, Stop> {
        let ticks = self.ticks;
        let file = self.file(group);
        if file.action.is_none() && std::mem::replace(&mut file.action_ticks, ticks) < ticks {
            let search =
                |budget: &mut Budget| FaithfulAction::find(&group.presentation, order, budget);
            self.file(group).action = self.search(budget, search)?.map(Rc::new);
        }
        Ok(self.file(group).action.clone())
    }

    /// The same, if the group is finite and the draft has the order that an action's proofs rest on.
    pub(super) fn action_if_counted(
        &mut self,
        group: &Group,
        draft: &Draft,
        budget: &mut Budget,
    ) -> Result<Option<Rc<FaithfulAction>>, Stop> {
        match &self.file(group).order {
            Some((Answer::Order(order), _)) if draft.counted.contains(&group.id) => {
                let order = order.clone();
                self.action(group, &order, budget)
            }
            _ => Ok(None),
        }
    }

    /// Runs a search with this round's ticks. Too few of those, or too little room, give nothing.
    pub(super) fn search<T>(
        &self,
        budget: &mut Budget,
        search: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match budget.within(self.ticks, search) {
            Err(stop) if stop.is_local() => Ok(None),
            found => found,
        }
    }

    /// Whether all these words could be shown to be 1. The draft then knows them as such.
    pub(super) fn show_trivial(
        &mut self,
        group: &Group,
        words: Vec<Word>,
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let words = draft.show_relators(group, words, budget)?;
        let questions = words.iter().map(is_one).collect_vec();
        let replies = self.ask_until_no(structure(&group.presentation), &questions)?;
        let holds = replies.answers.iter().all(|answer| *answer == Ok(Answer::Yes));
        if holds {
            draft.adopt(group.id, &questions, replies.proofs)?;
        }
        Ok(holds)
    }

    /// Whether the maps could be shown to be inverse isomorphisms. The draft then has them.
    pub(super) fn join(
        &mut self,
        ends: [&Group; 2],
        maps: &Isomorphism,
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        // A wrong guess fails in the second, which is the easier to work in.
        for side in [1, 0] {
            let words = maps.obligations(side, &ends[1 - side].relators, budget)?;
            if !self.show_trivial(ends[side], words, draft, budget)? {
                return Ok(false);
            }
        }
        draft.network.isomorphism(ends.map(|end| end.id), maps);
        Ok(true)
    }

    /// The same for maps that hold in a faithful action of the first group. It needs no search but
    /// for the order of the second.
    pub(super) fn join_finite(
        &mut self,
        ends: [&Group; 2],
        maps: &Isomorphism,
        action: &FaithfulAction,
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if self.order(ends[1], draft)? != self.order(ends[0], draft)? {
            return Ok(false);
        }
        let copy = action.along(&ends[1].presentation, &maps.0[1], budget)?;
        for (side, action) in [action, &copy].into_iter().enumerate() {
            let words = maps.obligations(side, &ends[1 - side].relators, budget)?;
            let words = draft.show_relators(ends[side], words, budget)?;
            if !words.is_empty()
                && let Argument::Network(network) = action.show_trivial(&words, budget)?
            {
                draft.network.embed(ends[side].id, network);
            }
        }
        draft.network.isomorphism(ends.map(|end| end.id), maps);
        self.file(ends[1]).action = Some(Rc::new(copy));
        Ok(true)
    }
}

pub(super) fn structure(group: &Presentation) -> Structure {
    Structure::Group(group.clone())
}

pub(super) fn is_one(word: &Word) -> Question {
    Question::Equal(word.expression(), expressions::one())
}
