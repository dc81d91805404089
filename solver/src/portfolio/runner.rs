//! One run of one strategy: its view of the race.

use super::ledger::Accepted;
use super::monitor::{Monitor, Share};
use super::polish;
use super::race::{Note, Race};
use super::unknown::Sampler;
use crate::budget::{Budget, Grant, Stop};
use crate::engines::{Board, Knowledge, Strategy, Submission};
use crate::error::{Cause, Error, Unknown};
use crate::locks::lock;
use crate::model::Maps;
use dehn_format::v2::{Argument, Proof, Question};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::sync::{Arc, Mutex};

/// A strategy that has been entered in a race.
pub(super) struct Entrant<'a> {
    pub(super) strategy: Strategy<'a>,
    pub(super) note: Arc<Mutex<Note>>,
}

/// Why a strategy is being run.
pub(super) enum Role {
    /// It has the core to itself, for a limited number of ticks.
    Brief,
    /// Likewise, to beat the proofs of other methods.
    Rival,
    /// It has a thread, which runs when it has a turn.
    Concurrent(Share),
}

impl Entrant<'_> {
    /// Whether the strategy came to its end within that many ticks.
    pub(super) fn run(&self, race: &Race, grant: &Grant, role: Role, ticks: u64) -> bool {
        if race.is_over() {
            return false;
        }
        let share = if let Role::Concurrent(share) = &role { Some(share.clone()) } else { None };
        let monitor = Arc::new(Monitor::new(self.note.clone(), share, self.strategy.prior));
        let board = Runner {
            race,
            entrant: self,
            role,
            monitor: &monitor,
            offered: RefCell::default(),
            sampler: RefCell::default(),
        };
        let mut budget = Budget::supervised(grant, monitor.clone());
        let work = || budget.within(ticks, |budget| (self.strategy.run)(budget, &board));
        let result = race.guard(&self.strategy.name, work);
        let is_exhausted = matches!(result, Some(Ok(Some(()))));
        let ending = match result {
            Some(Ok(Some(()))) => Some(Stop::gave_up("nothing left to try")),
            Some(Ok(None)) => None,
            Some(Err(stop)) => Some(stop).filter(Stop::is_local),
            None => Some(Stop::gave_up("an internal error")),
        };
        // Whoever has lent the ticks gets its memory back.
        budget.hold(0).ok();
        monitor.close();
        let mut note = lock(&self.note);
        note.ticks = note.ticks.saturating_add(budget.used().min(ticks));
        let has_ended = ending.is_some();
        note.is_exhausted = is_exhausted && note.ending.is_none();
        note.ending = note.ending.take().or(ending.map(Unknown::from));
        has_ended
    }
}

/// The race, as one run of one strategy sees it.
struct Runner<'a> {
    race: &'a Race<'a>,
    entrant: &'a Entrant<'a>,
    role: Role,
    monitor: &'a Monitor,
    /// The questions that are closed to this run although they may be open to others.
    offered: RefCell<FxHashSet<usize>>,
    sampler: RefCell<Sampler>,
}

impl Runner<'_> {
    /// Whether it is a rival's network for an equality, which could raise the version.
    fn raises_version(&self, proof: &Proof) -> bool {
        let questions = &self.race.problem.questions;
        matches!(self.role, Role::Rival)
            && matches!(proof.argument, Argument::Network(_))
            && proof.questions.iter().any(|q| matches!(questions[*q as usize], Question::Equal(..)))
    }

    /// Proofs that would end the race are checked on every core.
    fn check(&self, proofs: Vec<Proof>, questions: &[usize]) -> Result<Accepted, Error> {
        let race = self.race;
        match &self.role {
            Role::Concurrent(Share { turns, number }) if questions.len() >= race.open_count() => {
                turns.urgently(*number, self.monitor.time(), |cores| race.check_on(cores, proofs))
            }
            Role::Concurrent(_) => race.check(proofs),
            Role::Brief | Role::Rival => race.check_on(race.options.threads, proofs),
        }
    }

    fn is_wanted(&self, question: usize) -> bool {
        let Role::Rival = self.role else { return self.race.is_open(question) };
        let ledger = lock(&self.race.ledger);
        let is_others =
            ledger.credit(question).is_some_and(|c| c.method != self.entrant.strategy.method);
        (is_others && ledger.is_beatable(question)) || ledger.kernel_work(question).is_some()
    }
}

impl Board for Runner<'_> {
    fn is_open(&self, question: usize) -> bool {
        self.is_wanted(question) && !self.offered.borrow().contains(&question)
    }

    fn submit(&self, Submission { mut proofs, is_tentative, method }: Submission) {
        let Runner { race, entrant, .. } = self;
        let is_useless = |proof: &mut Proof| {
            self.raises_version(proof)
                || !race.errand.accepts(proof, &race.grant)
                || (race.errand.wants_covered && race.is_uncovered(proof))
        };
        for useless in proofs.extract_if(.., is_useless) {
            self.offered.borrow_mut().extend(useless.questions.iter().map(|&q| q as usize));
        }
        let numbers = proofs.iter().flat_map(|proof| &proof.questions);
        let questions: Vec<usize> = numbers.map(|&question| question as usize).collect();
        if race.is_over() || !questions.iter().any(|&question| self.is_open(question)) {
            return;
        }
        let ticks = polish::ticks_after(self.monitor.ticks());
        match self.check(proofs, &questions) {
            Ok(mut accepted) => {
                let method = method.unwrap_or(entrant.strategy.method);
                accepted.is_final = entrant.strategy.is_leading;
                polish::record_and_shrink(race, accepted, method, ticks);
            }
            Err(Error::Rejected(_)) if is_tentative => return,
            Err(_) if race.is_over() => return,
            Err(error) => {
                race.blame(&entrant.strategy.name, &error);
                lock(&entrant.note).ending = Some(match &error {
                    Error::Unknown(why) if why.cause == Cause::CheckerLimit => {
                        why.reworded(format_args!("a proof was found, but checking it is {why}"))
                    }
                    _ => {
                        let cause = error.cause().unwrap_or(Cause::GaveUp);
                        Unknown::new(cause, format_args!("its proof failed: {error}"))
                    }
                });
            }
        }
        let still_wanted = questions.iter().filter(|&&question| self.is_wanted(question));
        self.offered.borrow_mut().extend(still_wanted);
        if let Role::Concurrent(_) = self.role {
            polish::search_for_less_area(race, questions, ticks);
            if !race.has_open() {
                race.finish();
            }
        }
    }

    fn abandon(&self, question: usize, why: Stop) {
        self.race.abandon(question, why);
        if matches!(self.role, Role::Concurrent(_)) && !self.race.has_open() {
            self.race.finish();
        }
    }

    fn has_room(&self, bytes: usize) -> bool {
        bytes <= self.race.room
    }

    fn learn(&self, knowledge: Box<dyn Knowledge>) {
        self.race.learn(knowledge);
    }

    fn meet(&self, action: &Maps) {
        if self.race.errand.depth == 0 && self.sampler.borrow_mut().takes(action.points) {
            self.race.clues.keep_action(action);
        }
    }
}
