//! Iterated local search for a short presentation.
//!
//! A run descends from the given relators, eliminates generators for as long as that might pay, and
//! then kicks the best local minima that it knows. Later runs make other choices on the way down.

use super::archive::{Archive, Size, Standard};
use super::relators::{Move, Relators, Walk};
use super::substrings::Manner;
use crate::budget::{Budget, Stop};
use crate::plural::counted;
use fastrand::Rng;
use std::collections::BTreeMap;

/// The search ends after this many ticks without progress, for each letter squared.
const PATIENCE: u64 = 15_000;
/// A run ends after this many kicks without progress, and some more for each letter.
const IDLE_KICKS: usize = 60;
const IDLE_KICKS_PER_LETTER: usize = 6;
/// How many generators more than it may end with the search may have for a while.
const SPARE_GENERATORS: usize = 2;
/// A round of eliminations adds at most this fraction of the letters, or makes only one.
const GROWTH_DIVISOR: usize = 12;
const TICKS_PER_KEPT_LETTER: u64 = 14;
/// The route of the given relators.
const START: usize = 0;

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// One descent, with its eliminations.
    Descent,
    Whole,
}

/// The moves to the best presentation that is found in about that many ticks.
pub(super) fn search(
    start: &Relators,
    standard: Standard,
    reach: Reach,
    effort: u64,
    budget: &mut Budget,
) -> Result<Vec<Move>, Stop> {
    let given = Size::of(start);
    let mut search = Search {
        standard,
        random: Rng::with_seed(1),
        routes: vec![(START, Vec::new())],
        route_bytes: 0,
        archive: Archive::new(standard),
        records: BTreeMap::from([(given.generators, (given, START))]),
        best: (given, START),
        improved: budget.used(),
    };
    match budget.within(effort, |budget| search.runs(start, reach, effort, budget)) {
        Ok(_) | Err(Stop::Memory) => {}
        Err(stop) => return Err(stop),
    }
    let (size, route) = search.best;
    let is_better = (size.generators, size.length) != (given.generators, given.length);
    Ok(search.moves(if is_better { route } else { START }))
}

struct Search {
    standard: Standard,
    random: Rng,
    /// Each is an earlier route and some more moves.
    routes: Vec<(usize, Vec<Move>)>,
    route_bytes: usize,
    /// Of the present run.
    archive: Archive,
    /// Of all runs, the shortest that is admitted for each number of generators, with its route.
    records: BTreeMap<usize, (Size, usize)>,
    best: (Size, usize),
    /// The ticks used when that was found.
    improved: u64,
}

impl Search {
    fn moves(&self, route: usize) -> Vec<Move> {
        let earlier = |route: &usize| (*route != START).then(|| self.routes[*route].0);
        let legs: Vec<usize> = std::iter::successors(Some(route), earlier).collect();
        legs.iter().rev().flat_map(|leg| &self.routes[*leg].1).copied().collect()
    }

    fn runs(
        &mut self,
        start: &Relators,
        reach: Reach,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for run in 0.. {
            self.archive = Archive::new(self.standard);
            self.dive(start, run, budget)?;
            if reach == Reach::Descent {
                break;
            }
            let mut idle = 0;
            while idle < IDLE_KICKS + IDLE_KICKS_PER_LETTER * self.best.0.length {
                let length = self.best.0.length as u64;
                let patience = PATIENCE.saturating_mul(length * length).min(effort / 2);
                if budget.used() - self.improved >= patience {
                    return Ok(());
                }
                let cost = self.archive.cost();
                self.kick(budget)?;
                idle = if self.archive.cost() < cost { 0 } else { idle + 1 };
            }
        }
        Ok(())
    }

    /// Makes some moves from the end of a route. What they lead to counts even if they are cut short.
    fn walk(
        &mut self,
        (relators, from): (Relators, usize),
        budget: &mut Budget,
        work: impl FnOnce(&mut Walk) -> Result<(), Stop>,
    ) -> Result<(Relators, usize), Stop> {
        let mut walk = Walk { relators, moves: Vec::new(), random: &mut self.random, budget };
        let outcome = work(&mut walk).and_then(|()| walk.charge_pass(TICKS_PER_KEPT_LETTER));
        let Walk { relators, moves, .. } = walk;
        let (size, route) = (Size::of(&relators), self.routes.len());
        self.route_bytes += size_of_val(&moves[..]) + 64;
        self.routes.push((from, moves));
        self.note(size, route, budget);
        outcome?;
        budget.hold(self.route_bytes + Archive::bytes(&relators))?;
        Ok((relators, route))
    }

    fn note(&mut self, size: Size, route: usize, budget: &mut Budget) {
        let record = self.records.get(&size.generators);
        if !self.standard.admits(size) || record.is_some_and(|(old, _)| !size.is_below(*old)) {
            return;
        }
        self.records.insert(size.generators, (size, route));
        let cost = |record: &&(Size, usize)| self.standard.cost(record.0);
        let best = self.records.values().min_by(|one, other| cost(one).total_cmp(&cost(other)));
        if let Some(&best) = best.filter(|best| best.1 != self.best.1) {
            (self.best, self.improved) = (best, budget.used());
            let Size { generators, length, .. } = best.0;
            budget.report(format!("{}, length {length}", counted(generators, "generator")));
        }
    }

    /// Descends from the start, and goes on through eliminations that lengthen the relators.
    fn dive(&mut self, start: &Relators, run: usize, budget: &mut Budget) -> Result<(), Stop> {
        let manner = if run % 3 == 2 { Manner::Eager } else { Manner::Steepest };
        let max_generators = self.standard.max_generators + SPARE_GENERATORS;
        let mut at = self.walk((start.clone(), START), budget, |walk| {
            while walk.eliminate_within(-2)? {}
            if run % 2 == 1 {
                walk.change_generators()?;
            }
            for _ in 0..run.min(4) {
                walk.kick(max_generators)?;
            }
            walk.descend(manner)
        })?;
        loop {
            let size = Size::of(&at.0);
            self.archive.add(at.0.clone(), size, at.1, &mut self.random);
            if self.standard.cost(size) > 2.0 * self.archive.cost() {
                return Ok(());
            }
            at = self.walk(at, budget, |walk| {
                let mut cheapest = walk.eliminations(4 * size.length as isize + 100)?;
                let Some(least) = cheapest.first().map(|first| first.growth) else { return Ok(()) };
                cheapest.retain(|elimination| elimination.growth <= least + least.abs() / 2 + 1);
                if run > 0 {
                    walk.random.shuffle(&mut cheapest);
                }
                walk.eliminate(&cheapest, size.length / GROWTH_DIVISOR)?;
                walk.descend(manner)
            })?;
            if at.0.generators == size.generators {
                return Ok(());
            }
        }
    }

    fn kick(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Some(entry) = self.archive.pick(&mut self.random) else { return Ok(()) };
        let max_generators = self.standard.max_generators + SPARE_GENERATORS;
        let (relators, route) =
            self.walk((entry.relators.clone(), entry.route), budget, |walk| {
                walk.kick(max_generators)?;
                while walk.random.u32(..5) < 2 {
                    walk.kick(max_generators)?;
                }
                let manner = if walk.random.bool() { Manner::Eager } else { Manner::Steepest };
                walk.descend(manner)
            })?;
        let size = Size::of(&relators);
        let is_record = self.records.get(&size.generators).is_some_and(|(_, its)| *its == route);
        if !self.archive.add(relators, size, route, &mut self.random) && !is_record {
            let dropped = self.routes.pop().map(|(_, moves)| size_of_val(&moves[..]) + 64);
            self.route_bytes -= dropped.unwrap_or(0);
        }
        Ok(())
    }
}
