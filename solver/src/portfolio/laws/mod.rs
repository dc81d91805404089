//! Identities for all n: what is tried when the atoms alone do not give a yes.
//!
//! The atoms come first, briefly. Each question that is left is tried at small values, and then
//! searched for laws that prove it, in rounds of growing work. The laws of all questions are
//! certified, and the problem is solved once more with them among its relations.

mod asker;
mod certify;
mod guesses;
mod instances;
mod pool;
mod search;
mod vocabulary;

use super::{Known, Outcome, Reply, race};
use crate::budget::{Grant, Rounds};
use crate::error::{Cause, Unknown};
use crate::options::Options;
use crate::problem::Problem;
use crate::syntax::ReadingMeter;
use crate::syntax::symbolic::Original;
use asker::{Asker, Verdict};
use pool::Plan;

/// The ticks for the atoms alone, before any law is looked for.
const ATOM_TICKS: u64 = 300_000_000;
/// The ticks for each small problem of a search, in its first round, and their growth.
const EFFORT: Rounds = Rounds::new(4_000_000, 8);
const ROUNDS: u32 = 3;
/// The search leaves one part in this many of the time, to certify what it has found.
const SPARE_PARTS: u32 = 8;

/// How far one question has got.
#[derive(Clone, PartialEq)]
enum State {
    /// More work may settle it.
    Open,
    /// It follows from the atoms and the plans.
    Proved,
    /// No more laws are looked for. Any reason here replaces that of the atoms.
    Closed(Option<Unknown>),
}

/// Answers the questions of a problem in atoms, which was written as `text`.
pub(super) fn solve(
    problem: &Problem,
    text: &str,
    options: &Options,
    grant: &Grant,
    known: &mut Known,
) -> Outcome {
    let brief = grant.portion(ATOM_TICKS);
    let outcome = race(problem, options, &brief, known);
    let is_cut_short = brief.poll().is_err();
    let is_answered = outcome.replies.iter().all(|reply| reply.result.is_ok());
    if grant.poll().is_err() || (is_answered && !is_cut_short) {
        return outcome;
    }
    let original = (!is_answered).then(|| Original::read(text, &ReadingMeter::new(grant)).ok());
    let Some(original) = original.flatten() else {
        // The certificate must not depend on where the brief attempt was cut.
        return if is_cut_short { race(problem, options, grant, known) } else { outcome };
    };
    let state = |reply: &Reply| if reply.result.is_ok() { State::Proved } else { State::Open };
    let states = outcome.replies.iter().map(state).collect();
    let attempt = Attempt { problem, original, options, grant, states, plans: Vec::new(), outcome };
    attempt.run(is_cut_short, known)
}

struct Attempt<'a> {
    problem: &'a Problem,
    original: Original,
    options: &'a Options,
    grant: &'a Grant,
    states: Vec<State>,
    /// The laws for all the questions that are proved.
    plans: Vec<Plan>,
    /// The best so far.
    outcome: Outcome,
}

impl Attempt<'_> {
    fn run(mut self, is_cut_short: bool, known: &mut Known) -> Outcome {
        let searching = self.grant.sparing_time(self.grant.time_left() / SPARE_PARTS);
        for round in 0..ROUNDS {
            let mut is_news = false;
            for question in 0..self.states.len() {
                if self.states[question] == State::Open && searching.poll().is_ok() {
                    self.states[question] = self.search(question, round, &searching);
                    is_news |= self.states[question] == State::Proved;
                }
            }
            // What the atoms had no time to settle now gets the rest of the call.
            let resumes = is_cut_short && round == 0;
            if is_news || resumes {
                self.conclude(resumes, known);
            }
        }
        let ending = searching.poll().err();
        for (reply, state) in self.outcome.replies.iter_mut().zip(self.states) {
            let why = match (state, &ending, reply.cause()) {
                (State::Closed(Some(why)), _, Some(_)) => why,
                (State::Open | State::Proved, Some(stop), Some(Cause::Symbolic)) => {
                    let Unknown { cause, reason, .. } = stop.clone().into();
                    Unknown::new(cause, format_args!("{reason} while looking for laws of powers"))
                }
                _ => continue,
            };
            *reply = Reply::unknown(&why, reply.method, self.grant.elapsed());
        }
        self.outcome
    }

    fn search(&mut self, question: usize, round: u32, grant: &Grant) -> State {
        let claim = self.original.questions[question].clone();
        let goal = self.original.posing(self.original.relations.clone(), vec![claim]);
        let asker = &mut Asker::new(self.options, grant, EFFORT.after(round).ticks());
        let state = self.settle(&goal, round, asker);
        self.outcome.faults.append(&mut asker.faults);
        state
    }

    fn settle(&mut self, goal: &Original, round: u32, asker: &mut Asker) -> State {
        let failing = |values| {
            State::Closed(Some(Unknown::new(Cause::Symbolic, format!("it fails for {values}"))))
        };
        if !self.plans.is_empty() {
            let mut helped = goal.clone();
            self.plans.iter().for_each(|plan| helped.assume(&plan.law));
            if let [Verdict::Yes(_)] = asker.ask(helped)[..] {
                return State::Proved;
            }
        }
        let sums = if round == 0 { instances::FIRST } else { instances::LATER };
        if let Some(values) = instances::counterexample(goal, sums, asker) {
            failing(values)
        } else if let Some(plans) = search::prove(goal, asker) {
            self.adopt(plans)
        } else if asker.wants_more() {
            State::Open
        } else {
            instances::counterexample(goal, instances::LATER, asker)
                .map_or(State::Closed(None), failing)
        }
    }

    /// Adds a question's laws to those of the others, if one certificate has room for them all.
    fn adopt(&mut self, plans: Vec<Plan>) -> State {
        let mut all = self.plans.clone();
        let is_new = |plan: &Plan| self.plans.iter().all(|old| old.law != plan.law);
        all.extend(plans.into_iter().filter(is_new));
        if !certify::fits(&self.original, &all, self.grant) {
            let reason = "its laws do not fit in one certificate with those of the other questions";
            return State::Closed(Some(Unknown::new(Cause::Symbolic, reason)));
        }
        self.plans = all;
        State::Proved
    }

    /// Solves what is proved, and what `resumes`, with the laws among the relations.
    fn conclude(&mut self, resumes: bool, known: &mut Known) {
        let is_wanted = |&question: &usize| match &self.states[question] {
            _ if self.outcome.replies[question].result.is_ok() => true,
            State::Proved => true,
            State::Closed(Some(_)) => false,
            _ => resumes && self.outcome.replies[question].cause() != Some(Cause::Symbolic),
        };
        let wanted: Vec<usize> = (0..self.states.len()).filter(is_wanted).collect();
        if wanted.is_empty() {
            return;
        }
        let certifier = certify::Certifier { options: self.options, grant: self.grant };
        match certifier.solve(self.problem, &self.original, &self.plans, &wanted, known) {
            Ok(outcome) => self.take(outcome, &wanted),
            Err(failure) => {
                self.outcome.faults.extend(failure.faults);
                for question in wanted {
                    self.states[question] = State::Closed(Some(failure.why.clone()));
                }
            }
        }
    }

    /// Takes the outcome for the wanted questions, unless it loses an answer.
    fn take(&mut self, mut new: Outcome, wanted: &[usize]) {
        self.outcome.faults.append(&mut new.faults);
        let mut pairs = wanted.iter().zip(&new.replies);
        let is_worse = pairs
            .any(|(q, reply)| self.outcome.replies[*q].result.is_ok() && reply.result.is_err());
        for (&question, reply) in wanted.iter().zip(new.replies) {
            let old = &mut self.outcome.replies[question];
            if !is_worse && reply.result.is_ok() {
                self.states[question] = State::Proved;
            }
            if !is_worse || (old.result.is_err() && reply.result.is_err()) {
                *old = reply;
            }
        }
        if !is_worse {
            self.outcome.certificate = new.certificate;
            self.outcome.restated = new.restated;
        }
    }
}
