//! Which covers are tested, and in what order.
//!
//! The low-index search and the homomorphisms to PSL₂(q) give the first actions. Each leads on to
//! its actions on sets of points, and to towers of cyclic covers. Those wait in two queues, smallest
//! first. Each of the four finds covers that the others miss, so they have equal shares of the work.

use super::covers::{Covers, Fingerprints, Yield};
use super::lines::Lines;
use super::monomial::Monomial;
use crate::algebra::{Letter, Permutation};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::quotients::low_index;
use crate::engines::quotients::plan::Plan;
use crate::model::WordPresentation;
use dehn_format::v2::Action;
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::collections::BTreeMap;

/// The ticks after which the search ends, with a further round for each field over which the group
/// has a large image. A hyperbolic 3-manifold group has one over about every second field, and a
/// finite group over few or none.
const PATIENCE: Rounds = Rounds::new(40_000_000, 4);
const MAX_WAITING: usize = 256;
/// An image and a shift.
const BYTES_PER_EDGE: usize = 2 * size_of::<u32>();
/// A guess at the work on an action is this times the square of its number of points.
const TICKS_PER_PAIR: u64 = 30;
/// Once a queue has had this many ticks, each core gets actions for about a step of so many.
const SHARED_FROM: u64 = 5_000_000;
const STEP: u64 = 1_000_000;

#[derive(Default)]
struct Queue {
    /// By degree and then fingerprint.
    waiting: BTreeMap<(usize, u64), Monomial>,
    seen: Fingerprints,
    spent: u64,
}

impl Queue {
    fn add(&mut self, action: Monomial, budget: &mut Budget) -> Result<(), Stop> {
        self.insert((action.fingerprint(budget)?, action));
        Ok(())
    }

    fn insert(&mut self, (fingerprint, action): (u64, Monomial)) {
        if self.seen.insert(fingerprint) {
            self.waiting.insert((action.points(), fingerprint), action);
        }
        if self.waiting.len() > MAX_WAITING {
            self.waiting.pop_last();
        }
    }

    /// About what it will have had after its next action.
    fn due(&self) -> Option<u64> {
        let ((points, _), _) = self.waiting.first_key_value()?;
        Some(self.spent + TICKS_PER_PAIR * (points * points) as u64)
    }

    fn bytes(&self) -> usize {
        let edges = |action: &Monomial| action.points() * action.maps.len();
        let most = self.waiting.last_key_value().map_or(0, |(_, action)| edges(action));
        BYTES_PER_EDGE * most * self.waiting.len() + 2 * size_of::<u64>() * self.seen.len()
    }

    /// The next action, and as many more as keep the other cores busy for a step.
    fn take(&mut self, budget: &Budget) -> Vec<Monomial> {
        let cores = if self.spent < SHARED_FROM { 1 } else { budget.cores() };
        let (mut actions, mut guessed) = (Vec::new(), 0);
        while (actions.len() < cores || (cores > 1 && guessed < STEP * cores as u64))
            && let Some(((points, _), action)) = self.waiting.pop_first()
        {
            guessed += TICKS_PER_PAIR * (points * points) as u64;
            actions.push(action);
        }
        actions
    }
}

struct Search<'a> {
    covers: Covers<'a>,
    is_wanted: &'a dyn Fn() -> bool,
    lines: Lines<'a>,
    on_lines: u64,
    /// The degrees of the projective lines on which the image is large.
    large_images: FxHashSet<usize>,
    /// The actions that have yet to be tested, with the characters of their shifts.
    untested: Queue,
    /// Those whose cyclic covers have yet to be.
    towers: Queue,
}

/// An action on points × Z that shows the order to be infinite, unless the search ends first.
pub(super) fn search(
    presentation: &WordPresentation,
    relators: &[Vec<Letter>],
    is_wanted: &dyn Fn() -> bool,
    budget: &mut Budget,
) -> Result<Option<Action>, Stop> {
    let plan = Plan::new(presentation, budget)?;
    let mut search = Search {
        covers: Covers::new(presentation, relators),
        is_wanted,
        lines: Lines::new(&plan, presentation.generators),
        on_lines: 0,
        large_images: FxHashSet::default(),
        untested: Queue::default(),
        towers: Queue::default(),
    };
    let on_one_point = vec![Permutation::identity(1); presentation.generators as usize];
    search.untested.add(Monomial::plain(on_one_point), budget)?;
    let start = budget.used();
    let mut result = None;
    let is_running = Cell::new(true);
    let goes_on = || is_running.get() && is_wanted();
    low_index::enumerate(presentation, &[], goes_on, budget, |found, budget| {
        for maps in found {
            let action = Monomial::plain(maps.of_generators().cloned().collect());
            search.untested.add(action, budget)?;
        }
        result = search.catch_up(budget.used() - start - search.spent(), budget)?;
        is_running.set(result.is_none() && budget.used() - start < search.patience());
        Ok(())
    })?;
    if is_running.get() { search.catch_up(u64::MAX, budget) } else { Ok(result) }
}

impl<'a> Search<'a> {
    /// The ticks that have not gone into the low-index search.
    fn spent(&self) -> u64 {
        self.on_lines + self.untested.spent + self.towers.spent
    }

    fn patience(&self) -> u64 {
        PATIENCE.after(self.large_images.len() as u32).ticks()
    }

    /// Works on PSL₂(q) and on the queues, until each has had that many ticks.
    fn catch_up(&mut self, ticks: u64, budget: &mut Budget) -> Result<Option<Action>, Stop> {
        loop {
            let lines = self.lines.is_running().then_some(self.on_lines);
            let (untested, towers) = (self.untested.due(), self.towers.due());
            let first = [lines, untested, towers].into_iter().flatten().min();
            let is_over = self.spent() >= self.patience() || !(self.is_wanted)();
            if is_over || first.is_none_or(|due| due > ticks) {
                return Ok(None);
            }
            let start = budget.used();
            let held = self.untested.bytes() + self.towers.bytes();
            let (found, spent) = if first == untested {
                let actions = self.untested.take(budget);
                let covers = &self.covers;
                let test = |action, budget: &mut Budget| covers.test(action, budget);
                let yields = budget.holding(held, |budget| budget.map(actions, test))?;
                (self.take_up(yields), &mut self.untested.spent)
            } else if first == towers {
                let actions = self.towers.take(budget);
                let (covers, climbed) = (&self.covers, &self.towers.seen);
                let climb = |action, budget: &mut Budget| covers.climb(action, climbed, budget);
                let yields = budget.holding(held, |budget| budget.map(actions, climb))?;
                (self.take_up(yields), &mut self.towers.spent)
            } else {
                for action in self.lines.advance(budget)? {
                    self.untested.add(action, budget)?;
                }
                (None, &mut self.on_lines)
            };
            if found.is_some() {
                return Ok(found);
            }
            *spent += budget.used() - start;
        }
    }

    /// Takes up what each action leads to, and gives the first proof.
    fn take_up(&mut self, yields: Vec<Yield>) -> Option<Action> {
        for each in yields {
            if each.proof.is_some() {
                return each.proof;
            }
            self.large_images.extend(each.large_image);
            each.untested.into_iter().for_each(|it| self.untested.insert(it));
            each.towers.into_iter().for_each(|it| self.towers.insert(it));
        }
        None
    }
}
