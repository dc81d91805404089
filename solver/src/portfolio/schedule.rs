//! How strategies share the time: brief attempts one after another, and then a thread for each.

use super::monitor::Share;
use super::polish;
use super::priors::Outlook;
use super::race::Race;
use super::runner::{Entrant, Role};
use super::turns::Turns;
use crate::budget::{Grant, Rounds};
use crate::engines::Strategy;
use crate::locks::lock;
use crate::machine::Room;
use crate::workers::{STACK_BYTES, thread};
use dehn_format::v2::Question;
use itertools::Itertools;
use std::sync::Arc;
use std::thread;

/// The ticks for each unit of weight in the first brief attempt, and their growth.
const BRIEF: Rounds = Rounds::new(10_000, 10);
/// The same after the brief attempts, where there is no room for threads.
const THREADLESS: Rounds = Rounds::new(400_000, 3);
/// The ticks for each unit of weight in which to beat a proof that came in a brief attempt.
const RIVAL_TICKS: u64 = 20_000;
/// The ticks for each unit of weight that the others get before a late strategy starts.
const HEAD_START: u64 = 300_000;
/// The same in a monoid, where a convergent system is a far smaller proof than an enumeration.
const MONOID_HEAD_START: u64 = 2_000_000;
/// The ticks of a leading strategy's first attempt.
const LEADING_TICKS: u64 = 500_000_000;
/// The address space that a thread takes: its stack, and the heap that glibc reserves for it.
const THREAD_BYTES: u64 = STACK_BYTES as u64 + (64 << 20);

/// The ticks of an ordinary first attempt.
pub(super) fn brief_ticks(weight: u64) -> u64 {
    BRIEF.ticks() * weight
}

/// The strategies that could use more time.
pub(super) struct Schedule<'a> {
    race: &'a Race<'a>,
    /// What is left for the strategies.
    grant: Grant,
    unfinished: Vec<Entrant<'a>>,
    /// Those that have yet to make their first attempt.
    fresh: Vec<Entrant<'a>>,
    /// Those that get no brief attempt.
    late: Vec<Strategy<'a>>,
}

impl<'a> Schedule<'a> {
    /// `held` is the memory that the strategies' problems take.
    pub(super) fn new(race: &'a Race, held: usize) -> Self {
        let grant = race.grant.sparing_memory(held);
        Schedule { race, grant, unfinished: Vec::new(), fresh: Vec::new(), late: Vec::new() }
    }

    pub(super) fn grant(&self) -> &Grant {
        &self.grant
    }

    pub(super) fn spare_memory(&mut self, bytes: usize) {
        self.grant = self.grant.sparing_memory(bytes);
    }

    pub(super) fn add(&mut self, strategies: Vec<Strategy<'a>>) {
        for strategy in strategies {
            match strategy.is_late || strategy.is_deferred {
                true => self.late.push(strategy),
                false => self.fresh.push(self.enter(strategy)),
            }
        }
    }

    fn enter(&self, strategy: Strategy<'a>) -> Entrant<'a> {
        Entrant { note: self.race.new_note(&strategy), strategy }
    }

    /// Leaves the strategies so far this many times less of the time.
    pub(super) fn demote(&mut self, factor: u64) {
        for Entrant { strategy, .. } in &mut self.unfinished {
            strategy.weight = strategy.weight.div_ceil(factor);
        }
    }

    /// The same, for all but those of the greatest weight.
    pub(super) fn demote_all_but_heaviest(&mut self, factor: u64) {
        let most = self.unfinished.iter().map(|entrant| entrant.strategy.weight).max();
        for Entrant { strategy, .. } in &mut self.unfinished {
            if Some(strategy.weight) != most {
                strategy.weight = strategy.weight.div_ceil(factor);
            }
        }
    }

    /// Sets the shares that the strategies so far start with.
    pub(super) fn expect(&mut self, outlook: Outlook) {
        let entered = self.unfinished.iter_mut().map(|entrant| &mut entrant.strategy);
        entered.chain(&mut self.late).for_each(|strategy| strategy.prior = outlook.prior(strategy));
    }

    /// Gives each new strategy a brief attempt. Most easy questions end here.
    pub(super) fn first_attempts(&mut self) {
        self.first_attempts_of(brief_ticks);
    }

    /// The same, with the ticks that `ticks` gives for a strategy's weight.
    pub(super) fn first_attempts_of(&mut self, ticks: impl Fn(u64) -> u64) {
        let mut fresh = std::mem::take(&mut self.fresh);
        let mut leading = fresh.extract_if(.., |entrant| entrant.strategy.is_leading).collect();
        self.attempt_each(&mut leading, |_| LEADING_TICKS);
        self.unfinished.append(&mut leading);
        self.attempt_each(&mut fresh, ticks);
        self.unfinished.append(&mut fresh);
    }

    /// Runs the strategies until none has anything left to do, or the race is over.
    pub(super) fn finish(mut self) {
        let mut entrants = std::mem::take(&mut self.unfinished);
        // With one strategy there is nobody to hold up.
        if entrants.len() > 1 {
            self.attempt_each(&mut entrants, |weight| BRIEF.after(1).ticks() * weight);
        }
        self.let_rivals_try(&entrants);
        let questions = 0..self.race.problem.questions.len();
        polish::search_for_less_area(self.race, questions, polish::ticks_after(0));
        if !self.race.has_open() || self.race.is_over() {
            return;
        }
        entrants.extend(std::mem::take(&mut self.late).into_iter().map(|late| self.enter(late)));
        // A third of the address space is for the tables, and a third for their spare room.
        let threads = Room::now().address_space / 3 / THREAD_BYTES;
        if threads + 1 >= entrants.len() as u64 && !self.race.errand.is_threadless {
            entrants = self.share_cores(entrants);
        }
        self.restart_in_rounds(entrants);
    }

    /// Runs each entrant while a question is open, and drops those that come to their end.
    fn attempt_each(&self, entrants: &mut Vec<Entrant>, ticks: impl Fn(u64) -> u64) {
        entrants.retain(|entrant| {
            let ticks = ticks(entrant.strategy.weight);
            !(self.race.has_open() && entrant.run(self.race, &self.grant, Role::Brief, ticks))
        });
    }

    fn let_rivals_try(&self, entrants: &[Entrant]) {
        let race = self.race;
        for entrant in entrants.iter().filter(|_| race.options.polish) {
            let ledger = lock(&race.ledger);
            // A large proof of an index is an enumeration, which nothing quick can beat.
            let mut questions =
                race.problem.questions.iter().positions(|q| !matches!(q, Question::Index(_)));
            if !questions.any(|question| ledger.is_beatable(question)) {
                return;
            }
            drop(ledger);
            entrant.run(race, &self.grant, Role::Rival, RIVAL_TICKS * entrant.strategy.weight);
        }
    }

    /// Gives each entrant a thread, of which only as many run at once as the options allow.
    /// Gives back those whose thread could not start.
    fn share_cores(&self, entrants: Vec<Entrant<'a>>) -> Vec<Entrant<'a>> {
        let Schedule { race, grant, .. } = self;
        let cores = race.options.threads.max(1);
        let head_start = match race.problem.group() {
            // An oracle's proofs go into a network anyway.
            _ if race.errand.depth > 0 => 0,
            Some(_) => HEAD_START,
            None => MONOID_HEAD_START,
        };
        let share = |Entrant { strategy, .. }: &Entrant| {
            (strategy.weight, head_start * u64::from(strategy.is_late))
        };
        let turns = Arc::new(Turns::new(entrants.iter().map(share), cores, grant.memory()));
        let run = |number: usize| {
            turns.take(number, 0);
            let share = Share { turns: turns.clone(), number };
            entrants[number].run(race, grant, Role::Concurrent(share), u64::MAX);
            turns.leave(number);
        };
        let mut is_left = vec![false; entrants.len()];
        thread::scope(|scope| {
            let mut threads = Vec::new();
            // This thread takes the last, so that the first can start while the others are made.
            let Some(last) = entrants.len().checked_sub(1) else { return };
            for (number, is_left) in is_left[..last].iter_mut().enumerate() {
                match thread().spawn_scoped(scope, move || run(number)) {
                    Ok(thread) => threads.push(thread),
                    Err(_) => {
                        turns.leave(number);
                        *is_left = true;
                    }
                }
            }
            run(last);
            threads.into_iter().for_each(|thread| drop(thread.join()));
        });
        entrants.into_iter().zip(is_left).filter_map(|(e, is_left)| is_left.then_some(e)).collect()
    }

    /// Without a thread a strategy cannot be paused, so it starts afresh with more ticks.
    fn restart_in_rounds(&self, mut entrants: Vec<Entrant>) {
        let mut rounds = THREADLESS;
        while !entrants.is_empty() && self.race.has_open() && !self.race.is_over() {
            let ticks = if entrants.len() == 1 { u64::MAX } else { rounds.ticks() };
            self.attempt_each(&mut entrants, |weight| ticks.saturating_mul(weight));
            rounds.advance();
        }
    }
}
