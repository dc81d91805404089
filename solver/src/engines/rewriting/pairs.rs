//! Critical pairs: which two rules overlap, and what the pair comes to under the present rules.
//!
//! None of this changes a rule, so many pairs can be judged at once.

use super::equation::StringEquation;
use super::history::{Origin, TRIVIAL};
use super::index::Index;
use super::lanes::Lanes;
use super::order::Order;
use super::rules::{Rule, Rules};
use crate::budget::{Budget, Stop};

const TICKS_PER_PAIR: u64 = 80;

/// The ticks in which an equation of this size must reduce, or else wait.
///
/// Under the recursive order a reduction can take exponentially long, for want of a rule that a
/// shorter equation is about to give.
pub(super) fn reduction_ticks(size: usize) -> u64 {
    (size as u64).saturating_pow(2).saturating_mul(50).saturating_add(30_000)
}

/// Two rules, and how many symbols the end of the first left side shares with the second.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    first: u32,
    second: u32,
    shared: u32,
}

/// What becomes of an equation.
pub(super) enum Fate {
    Trivial,
    /// It waits until rules may have this size.
    Parked(usize),
    /// It is fit to be a rule.
    New(Origin),
}

/// The rules as they stand.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) rules: &'a Rules,
    pub(super) mirror: &'a Index,
    /// For each rule, how many were active before it. A passive one has the greatest number.
    pub(super) seniority: &'a [u32],
    pub(super) order: &'a Order,
    pub(super) invertible: u32,
    pub(super) cap: usize,
}

impl Judge<'_> {
    /// Appends the rule's overlaps with itself, and with the rules that were active before it.
    pub(super) fn list(
        &self,
        number: u32,
        overlaps: &mut Vec<Overlap>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Judge { rules, mirror, seniority, .. } = self;
        let own = seniority[number as usize];
        let forwards = rules.overlaps(number, |second, shared| {
            if seniority[second as usize] <= own {
                overlaps.push(Overlap { first: number, second, shared });
            }
        });
        let mirrored = mirror.state(rules.get(number).left.iter().rev());
        let backwards = mirror.overlaps(mirrored, |first, shared| {
            if seniority[first as usize] < own {
                overlaps.push(Overlap { first, second: number, shared });
            }
        });
        budget.spend(forwards + backwards)
    }

    /// Works out the critical pair in `equation`.
    pub(super) fn fate(
        &self,
        overlap: Overlap,
        equation: &mut StringEquation,
        budget: &mut Budget,
    ) -> Result<Fate, Stop> {
        let (first, second) = (self.rules.get(overlap.first), self.rules.get(overlap.second));
        if !first.is_live() || !second.is_live() {
            return budget.spend(TICKS_PER_PAIR / 4).map(|()| Fate::Trivial);
        }
        // A left side that came after the overlap was listed may lie inside it.
        let shared = overlap.shared as usize;
        let inside = &second.left[shared..second.left.len() - 1];
        budget.spend(TICKS_PER_PAIR + 3 * inside.len() as u64)?;
        if self.rules.reduces_after(overlap.first, inside) {
            return Ok(Fate::Trivial);
        }
        let origin = equation.load_overlap(first, second, shared);
        self.under_cap(origin, equation, budget)
    }

    fn under_cap(
        &self,
        origin: Origin,
        equation: &mut StringEquation,
        budget: &mut Budget,
    ) -> Result<Fate, Stop> {
        Ok(match self.simplify(origin, equation, budget)? {
            Fate::New(_) if equation.size() > self.cap => Fate::Parked(equation.size()),
            fate => fate,
        })
    }

    /// Makes the equation fit to be a rule, if that is quick.
    pub(super) fn simplify(
        &self,
        origin: Origin,
        equation: &mut StringEquation,
        budget: &mut Budget,
    ) -> Result<Fate, Stop> {
        let Judge { rules, order, invertible, cap, .. } = *self;
        let size = cap.max(equation.size());
        let fate = budget.within(reduction_ticks(size), |budget| {
            if equation.joins(rules, budget)? {
                return Ok(Fate::Trivial);
            }
            equation.orient(order);
            while invertible > 0 && equation.balance(order, invertible, budget)? {
                equation.swap();
                equation.reduce_left(rules, budget)?;
                equation.swap();
            }
            budget.spend(2 * TICKS_PER_PAIR).map(|()| Fate::New(origin))
        })?;
        Ok(fate.unwrap_or(Fate::Parked(2 * size)))
    }

    /// Those of the overlaps that do not join, each with the cap that it waits for, if it does.
    pub(super) fn sift(
        &self,
        overlaps: &[Overlap],
        budget: &mut Budget,
    ) -> Result<Vec<(Overlap, Option<usize>)>, Stop> {
        let equation = &mut StringEquation::default();
        let mut left = Vec::new();
        let mut note = |overlap, fate| match fate {
            Fate::Trivial => {}
            Fate::Parked(until) => left.push((overlap, Some(until))),
            Fate::New(_) => left.push((overlap, None)),
        };
        if !self.order.never_lengthens() {
            for &overlap in overlaps {
                note(overlap, self.fate(overlap, equation, budget)?);
            }
            return Ok(left);
        }
        let (mut lanes, mut loaded) = (Lanes::default(), Vec::with_capacity(overlaps.len()));
        for &overlap in overlaps {
            budget.spend(TICKS_PER_PAIR)?;
            let (first, second) = (self.rules.get(overlap.first), self.rules.get(overlap.second));
            if first.is_live() && second.is_live() {
                let shared = overlap.shared as usize;
                lanes.push([first.right, &second.left[shared..]]);
                lanes.push([&first.left[..first.left.len() - shared], second.right]);
                loaded.push(overlap);
            }
        }
        lanes.reduce(self.rules, budget)?;
        for (number, overlap) in loaded.into_iter().enumerate() {
            let forms = [lanes.word(2 * number), lanes.word(2 * number + 1)];
            if forms[0] != forms[1] {
                // Its moves are lost, so it only tells how large a rule would be.
                let origin =
                    equation.load(Rule { left: forms[0], right: forms[1], lemma: TRIVIAL });
                note(overlap, self.under_cap(origin, equation, budget)?);
            }
        }
        Ok(left)
    }
}
