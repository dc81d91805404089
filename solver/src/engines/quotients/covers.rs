//! What is done with each finite action that a search finds.
//!
//! It is tried on the open questions, first as it is and then with shifts. Its cyclic lifts, and
//! its actions on sets and tuples of points, have smaller stabilisers and so see more. They wait in
//! a queue, cheapest first, and get about as much work as the search itself.

use super::refuter::Refuter;
use super::shifts::Shifts;
use crate::algebra::Permutation;
use crate::algebra::smith::Diagonal;
use crate::budget::{Budget, Stop};
use crate::model::{Maps, WordPresentation};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::hash::BuildHasher;

/// The largest action that is queued, as points times generators.
const MAX_EDGES: usize = 1 << 13;
const MAX_WAITING: usize = 256;
/// How many cyclic factors of a stabiliser's abelianisation are lifted to.
const FACTORS: usize = 3;
/// The greatest degree of a lift that does not use up a whole finite factor.
const DEGREE: u32 = 32;
const TICKS_PER_PAIR: u64 = 100;
/// Actions are shared among the cores if they are guessed to take this many ticks together.
const SHARED_FROM: u64 = 400_000;
const TICKS_PER_EDGE: u64 = 60;

/// A map for each generator.
pub(super) type Images = Vec<Permutation>;

pub(super) struct Covers<'a, 'b> {
    refuter: &'a Refuter<'b>,
    /// By priority and then fingerprint.
    waiting: BTreeMap<(u64, u64), Images>,
    seen: FxHashSet<u64>,
    /// How many actions of each degree have been queued. Each makes the next less urgent, so that
    /// a flood of small ones does not hold up the large.
    queued: FxHashMap<usize, u64>,
    /// The ticks that have gone into the queue.
    spent: u64,
}

impl<'a, 'b> Covers<'a, 'b> {
    pub(super) fn new(refuter: &'a Refuter<'b>) -> Self {
        let (waiting, seen, queued) = Default::default();
        Covers { refuter, waiting, seen, queued, spent: 0 }
    }

    /// Tries actions that satisfy the relations, and in which point 0 reaches every point.
    pub(super) fn examine(&mut self, actions: &[Maps], budget: &mut Budget) -> Result<(), Stop> {
        actions.iter().try_for_each(|maps| self.refuter.try_points(maps, budget))?;
        if actions.is_empty() || self.refuter.is_over() {
            return Ok(());
        }
        actions.iter().for_each(|maps| self.refuter.board.meet(maps));
        let presentation = self.refuter.presentation;
        let are_large = actions.iter().map(|maps| guess(maps.points)).sum::<u64>() >= SHARED_FROM;
        let abelianise = |maps, budget: &mut Budget| {
            let shifts = Shifts::new(presentation, maps, budget)?;
            Ok((shifts.diagonal(budget)?, shifts))
        };
        for (diagonal, shifts) in budget.map_if(are_large, actions.iter().collect(), abelianise)? {
            self.lift(&shifts, &diagonal, budget)?;
        }
        Ok(())
    }

    /// Tries an action with shifts, and queues its cyclic lifts.
    fn lift(
        &mut self,
        shifts: &Shifts,
        diagonal: &Diagonal,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let maps = shifts.maps;
        if shifts.refute(self.refuter, diagonal, budget)? {
            self.refuter.keep_shifted(maps);
        }
        for factor in 0..diagonal.factors.len().min(FACTORS) {
            let character = diagonal.character(factor, budget)?;
            let modulus = &character.modulus;
            let most = if modulus.is_zero() && maps.points > 1 { 3 } else { DEGREE };
            let divisors = (2..=most).filter(|m| modulus.is_multiple_of(&(*m).into()));
            for degree in divisors.chain(modulus.to_u32().filter(|m| *m > DEGREE)) {
                let points = maps.points.saturating_mul(degree as usize);
                if !self.refuter.is_over() && self.has_room(points) {
                    self.queue(&shifts.lift(&character, degree), &[0], false, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Queues the action on the orbit of a tuple of points, or of a set if `unordered`.
    pub(super) fn queue(
        &mut self,
        images: &Images,
        seed: &[u32],
        unordered: bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let start = budget.used();
        let orbit = orbit(images, seed, unordered, budget)?;
        self.spent += budget.used() - start;
        let Some(orbit) = orbit else { return Ok(()) };
        let points = orbit[0].len();
        let fingerprint = FxBuildHasher.hash_one(&orbit);
        if self.has_room(points) && self.seen.insert(fingerprint) {
            self.waiting.insert((self.priority(points), fingerprint), orbit);
            *self.queued.entry(points).or_default() += 1;
            if self.waiting.len() > MAX_WAITING {
                self.waiting.pop_last();
            }
        }
        Ok(())
    }

    /// Examines waiting actions until they have had half of all the work.
    pub(super) fn catch_up(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.work(false, budget)
    }

    /// Examines every waiting action, for when the search has ended.
    pub(super) fn drain(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.work(true, budget)
    }

    fn work(&mut self, all: bool, budget: &mut Budget) -> Result<(), Stop> {
        loop {
            let start = budget.used();
            let (mut actions, mut guessed, mut cores) = (Vec::new(), 0, 1);
            while actions.len() < cores
                && let Some(next) = self.waiting.first_entry()
            {
                let points = next.get()[0].len();
                // The first must be due. Others may go with it, and are paid for later.
                if actions.is_empty() {
                    if self.refuter.is_over() || (!all && 2 * self.spent + guess(points) > start) {
                        break;
                    }
                    cores = if guess(points) < SHARED_FROM / 2 { 1 } else { budget.cores() };
                }
                guessed += guess(points);
                actions.push(Maps::new(self.refuter.presentation, points, next.remove(), budget)?);
            }
            if actions.is_empty() {
                return Ok(());
            }
            let spent = self.spent;
            // The integers in a large matrix can grow beyond any guess.
            budget.within(start + 16 * guessed, |budget| self.examine(&actions, budget))?;
            self.spent = spent + budget.used() - start;
        }
    }

    fn priority(&self, points: usize) -> u64 {
        (points * points) as u64 * (1 + self.queued.get(&points).unwrap_or(&0))
    }

    fn has_room(&self, points: usize) -> bool {
        let last = self.waiting.last_key_value().filter(|_| self.waiting.len() == MAX_WAITING);
        points.saturating_mul(self.refuter.presentation.generators as usize) <= MAX_EDGES
            && last.is_none_or(|((worst, _), _)| self.priority(points) < *worst)
    }
}

/// A guess at the work on an action.
fn guess(points: usize) -> u64 {
    TICKS_PER_PAIR * (points * points) as u64
}

/// The regular actions of the finite cyclic factors of the abelianisation, up to that order.
pub(crate) fn cyclic_actions(
    presentation: &WordPresentation,
    limit: u32,
    budget: &mut Budget,
) -> Result<Vec<Maps>, Stop> {
    let on_one_point = vec![Permutation::identity(1); presentation.generators as usize];
    let lifts = cyclic_lifts(presentation, on_one_point, FACTORS, limit, budget)?.actions;
    let maps = |lift: Images| Maps::new(presentation, lift[0].len(), lift, budget);
    lifts.into_iter().map(maps).collect()
}

/// What the abelianisation of a stabiliser gives.
pub(crate) struct Lifts {
    /// An action for each of its first finite cyclic factors.
    pub(crate) actions: Vec<Images>,
    pub(crate) is_infinite: bool,
}

/// The lifts of a group's transitive action, by up to that many factors of at most that order.
pub(crate) fn cyclic_lifts(
    presentation: &WordPresentation,
    action: Images,
    factors: usize,
    limit: u32,
    budget: &mut Budget,
) -> Result<Lifts, Stop> {
    let points = action.first().map_or(1, |map| map.len());
    let maps = Maps::new(presentation, points, action, budget)?;
    let shifts = Shifts::new(presentation, &maps, budget)?;
    let diagonal = shifts.diagonal(budget)?;
    let mut actions = Vec::new();
    for factor in 0..diagonal.factors.len().min(factors) {
        let character = diagonal.character(factor, budget)?;
        if let Some(order) = character.modulus.to_u32().filter(|m| (2..=limit).contains(m)) {
            let edges = points as u64 * u64::from(order) * u64::from(presentation.generators);
            budget.spend(TICKS_PER_EDGE * edges)?;
            actions.push(shifts.lift(&character, order));
        }
    }
    Ok(Lifts { actions, is_infinite: diagonal.rank() > 0 })
}

/// The action on an orbit, numbered breadth first, unless it is too large or has no generator.
fn orbit(
    images: &Images,
    seed: &[u32],
    unordered: bool,
    budget: &mut Budget,
) -> Result<Option<Images>, Stop> {
    let mut tuples = seed.to_vec();
    let mut numbers = FxHashMap::from_iter([(seed.to_vec(), 0)]);
    let mut action = vec![Vec::new(); images.len()];
    let mut image = Vec::new();
    let mut done = 0;
    while done < tuples.len() {
        if images.is_empty() || numbers.len() * images.len() > MAX_EDGES {
            return Ok(None);
        }
        budget.spend(TICKS_PER_EDGE * images.len() as u64)?;
        for (map, on_tuples) in images.iter().zip(&mut action) {
            image.clear();
            image.extend(tuples[done..done + seed.len()].iter().map(|point| map.image(*point)));
            if unordered {
                image.sort_unstable();
            }
            if !numbers.contains_key(&image) {
                tuples.extend(&image);
                numbers.insert(image.clone(), numbers.len() as u32);
            }
            on_tuples.push(numbers[&image]);
        }
        done += seed.len();
    }
    Ok(Some(action.into_iter().map(Permutation::from).collect()))
}
