//! Which covers are tested, and in what order.
//!
//! The low-index search and the homomorphisms to PSL₂(q) give the first actions. Each leads on to
//! its actions on sets of points, and to towers of cyclic covers. Those wait in two queues, smallest
//! first. Each of the four finds covers that the others miss, so they have equal shares of the work.

use super::echelon::LARGE;
use super::fox::{Character, Stabiliser, Twist};
use super::integral;
use super::lines::Lines;
use super::monomial::{Monomial, cyclic_cover};
use crate::algebra::{Letter, Permutation, PrimeField};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::quotients::low_index;
use crate::engines::quotients::plan::Plan;
use crate::model::WordPresentation;
use dehn_format::v2::Action;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::collections::BTreeMap;

/// The ticks after which the search ends, with a further round for each field over which the group
/// has a large image. A hyperbolic 3-manifold group has one over about every second field, and a
/// finite group over few or none.
const PATIENCE: Rounds = Rounds::new(40_000_000, 4);
/// The largest action on sets, as points times generators.
const MAX_EDGES: usize = 1 << 11;
/// The largest action whose own cyclic covers are looked for, likewise.
const MAX_TOWER_EDGES: usize = 1 << 10;
const MAX_WAITING: usize = 256;
/// An image and a shift.
const BYTES_PER_EDGE: usize = 2 * size_of::<u32>();
/// The degrees of the steps in a tower, each with the most points from which it is taken. A Betti
/// number is likeliest to come from a character with few conjugates.
const STEPS: [(u32, u32); 4] = [(2, u32::MAX), (3, u32::MAX), (5, 20), (7, 14)];
/// How many cyclic covers of each degree are tried over one action.
const COVERS: usize = 7;
/// Fewer points have a solvable group, which towers reach.
const MIN_POINTS_FOR_SETS: usize = 5;
/// A guess at the work on an action is this times the square of its number of points.
const TICKS_PER_PAIR: u64 = 30;
const TICKS_PER_EDGE: u64 = 25;

#[derive(Default)]
struct Queue {
    /// By degree and then fingerprint.
    waiting: BTreeMap<(usize, u64), Monomial>,
    seen: FxHashSet<u64>,
    spent: u64,
}

impl Queue {
    /// Tells whether the action is new.
    fn add(&mut self, action: Monomial, budget: &mut Budget) -> Result<bool, Stop> {
        let fingerprint = action.fingerprint(budget)?;
        let is_new = self.seen.insert(fingerprint);
        if is_new {
            self.waiting.insert((action.points(), fingerprint), action);
        }
        if self.waiting.len() > MAX_WAITING {
            self.waiting.pop_last();
        }
        Ok(is_new)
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

    fn pop(&mut self) -> Option<Monomial> {
        self.waiting.pop_first().map(|(_, action)| action)
    }
}

struct Search<'a> {
    presentation: &'a WordPresentation,
    relators: &'a [Vec<Letter>],
    is_wanted: &'a dyn Fn() -> bool,
    lines: Lines<'a>,
    on_lines: u64,
    /// The degrees of the projective lines on which the image is large.
    large_images: FxHashSet<usize>,
    /// The actions that have yet to be tested, with the characters of their shifts.
    untested: Queue,
    /// Those whose cyclic covers have yet to be.
    towers: Queue,
    /// For each order of a character, a large field and a root of unity.
    fields: FxHashMap<u32, (PrimeField, u64)>,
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
        presentation,
        relators,
        is_wanted,
        lines: Lines::new(&plan, presentation.generators),
        on_lines: 0,
        large_images: FxHashSet::default(),
        untested: Queue::default(),
        towers: Queue::default(),
        fields: FxHashMap::default(),
    };
    let on_one_point = vec![Permutation::identity(1); presentation.generators as usize];
    search.untested.add(Monomial::plain(on_one_point), budget)?;
    let start = budget.used();
    let mut result = None;
    let is_running = Cell::new(true);
    let goes_on = || is_running.get() && is_wanted();
    low_index::enumerate(presentation, &[], goes_on, budget, |found, budget| {
        if let Some(maps) = found {
            let action = Monomial::plain(maps.of_generators().cloned().collect());
            search.untested.add(action, budget)?;
        }
        result = search.catch_up(budget.used() - start - search.spent(), budget)?;
        is_running.set(result.is_none() && budget.used() - start < search.patience());
        Ok(())
    })?;
    if is_running.get() { search.catch_up(u64::MAX, budget) } else { Ok(result) }
}

impl Search<'_> {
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
                (budget.holding(held, |budget| self.test_next(budget))?, &mut self.untested.spent)
            } else if first == towers {
                (budget.holding(held, |budget| self.climb_next(budget))?, &mut self.towers.spent)
            } else {
                if let Some(action) = self.lines.advance(budget)? {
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

    fn test_next(&mut self, budget: &mut Budget) -> Result<Option<Action>, Stop> {
        let Some(action) = self.untested.pop() else { return Ok(None) };
        let stabiliser = Stabiliser::new(self.relators, &action.maps, budget)?;
        for character in action.characters(&stabiliser) {
            // The stabiliser maps onto the diagonal matrices. Other shifts are only signs.
            if character.order == action.modulus && character.order > 2 {
                self.large_images.insert(action.points());
            }
            if let Some(found) = self.test(&stabiliser, &character, budget)? {
                return Ok(Some(found));
            }
        }
        let (points, generators) = (action.points(), action.maps.len());
        if points >= MIN_POINTS_FOR_SETS {
            let limit = MAX_EDGES / generators;
            for sets in [action.on_sets([0, 1], limit), action.on_sets([0, 1, 2], limit)] {
                let edges = sets.as_ref().map_or(limit, Monomial::points) * generators;
                budget.spend(TICKS_PER_EDGE * edges as u64)?;
                if let Some(sets) = sets {
                    self.untested.add(sets, budget)?;
                }
            }
        }
        if points * generators <= MAX_TOWER_EDGES {
            self.towers.add(Monomial::plain(action.maps), budget)?;
        }
        Ok(None)
    }

    fn climb_next(&mut self, budget: &mut Budget) -> Result<Option<Action>, Stop> {
        let Some(action) = self.towers.pop() else { return Ok(None) };
        let stabiliser = Stabiliser::new(self.relators, &action.maps, budget)?;
        let edges = action.points() * action.maps.len();
        for (prime, _) in STEPS.into_iter().filter(|(_, most)| stabiliser.graph.points() <= *most) {
            for character in stabiliser.characters(prime, COVERS, budget)? {
                let cover = || Monomial::plain(cyclic_cover(&stabiliser, &character));
                if edges * prime as usize <= MAX_TOWER_EDGES && !self.towers.add(cover(), budget)? {
                    continue;
                }
                if let Some(found) = self.test(&stabiliser, &character, budget)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The proof, if the cohomology with this twist is not 0.
    fn test(
        &mut self,
        stabiliser: &Stabiliser,
        character: &Character,
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let order = character.order.into();
        let (field, root) = *self.fields.entry(character.order).or_insert_with(|| {
            let field = PrimeField::with_roots(order, LARGE);
            (field, field.root_of_unity(order))
        });
        if stabiliser.cohomology(&Twist::new(character, field, root), budget)?.is_none() {
            return Ok(None);
        }
        integral::action(self.presentation, stabiliser, character, budget)
    }
}
