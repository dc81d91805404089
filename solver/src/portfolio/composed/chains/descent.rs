//! Chooses the way down from each group of a chain, and ends the chain with an enumeration.

use super::lemmas::Lemmas;
use super::level::{Bound, Level};
use super::{parabolic, stabiliser};
use crate::algebra::cycles::Cycles;
use crate::algebra::{Letter, Word, expressions, letters};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::cosets::{Enumerated, enumerate};
use crate::portfolio::composed::oracle::Oracle;
use crate::proof::{Consequence, Fact, GroupId};
use crate::stack::with_stack;
use dehn_format::v2::Conclusion;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A guess at what an enumeration costs, for each coset and each letter of the relators.
pub(super) const TICKS_PER_SCAN: u64 = 12;
/// An enumeration that is guessed to cost less is tried before any other way.
const CHEAP_TICKS: u64 = 2_000_000;
/// It may take this many times the guess, and as much again for each later round.
const ALLOWANCE: u64 = 8;
/// So many letters of relators are seldom redundant.
const LETTERS_PER_GENERATOR: usize = 100;

/// One attempt at a chain.
pub(super) struct Descent<'a, 'b> {
    pub(super) oracle: &'a mut Oracle<'b>,
    pub(super) random: &'a mut fastrand::Rng,
    /// Later rounds keep more relators, and have more patience.
    pub(super) round: u32,
    /// Whether to try subsets of the generators, which can take most of the ticks in vain.
    pub(super) tries_subsets: bool,
    /// When the attempt will be stopped, by its budget's count.
    pub(super) end: u64,
}

impl Descent<'_, '_> {
    pub(super) fn ticks_left(&self, budget: &Budget) -> u64 {
        self.end.saturating_sub(budget.used())
    }

    /// The ticks for an enumeration that is guessed to need so many.
    pub(super) fn allowance(&self, guess: u64) -> u64 {
        guess.max(CHEAP_TICKS).saturating_mul(ALLOWANCE * u64::from(1 + self.round))
    }

    /// Runs one way for at most that many ticks.
    pub(super) fn attempt<T>(
        &mut self,
        ticks: u64,
        budget: &mut Budget,
        way: impl FnOnce(&mut Self, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.end;
        self.end = outer.min(budget.used().saturating_add(ticks));
        let attempt = Attempt::within(ticks, budget, |budget| with_stack(|| way(self, budget)));
        self.end = outer;
        Ok(match attempt? {
            Attempt::Finished(result) => result,
            Attempt::Unfinished | Attempt::Failed(_) => None,
        })
    }

    /// An upper bound on the group's order. It is that of the image only if the action is faithful.
    pub(super) fn bound(
        &mut self,
        level: &Level,
        lemmas: &mut Lemmas,
        budget: &mut Budget,
    ) -> Result<Option<Bound>, Stop> {
        if self.tries_subsets && !self.is_small(level, budget)? {
            let share = self.ticks_left(budget) / 8 * 7;
            let way = |it: &mut Self, budget: &mut _| parabolic::bound(it, level, lemmas, budget);
            if let Some(bound) = self.attempt(share, budget, way)? {
                return Ok(Some(bound));
            }
        }
        self.bound_by_stabiliser(level, budget)
    }

    pub(super) fn is_small(&self, level: &Level, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(Cyclic::largest(level, budget)?.guess(level) <= CHEAP_TICKS)
    }

    /// The same, where no subset of the generators will do.
    pub(super) fn bound_by_stabiliser(
        &mut self,
        level: &Level,
        budget: &mut Budget,
    ) -> Result<Option<Bound>, Stop> {
        budget.holding(level.bytes(), |budget| {
            let cyclic = Cyclic::largest(level, budget)?;
            let guess = cyclic.guess(level);
            let enumerate = |_: &mut Self, budget: &mut _| cyclic.bound(level, budget).map(Some);
            if guess <= CHEAP_TICKS
                && let Some(bound) = self.attempt(self.allowance(guess), budget, enumerate)?
            {
                return Ok(Some(bound));
            }
            // Rewriting can drown in long relators where an enumeration would have finished.
            let left = self.ticks_left(budget);
            let divisor = if self.round.is_multiple_of(2) { 8 } else { 2 };
            let share = if guess <= left { (guess / 2).max(left / divisor) } else { left };
            let rewrite = |it: &mut Self, budget: &mut _| stabiliser::bound(it, level, budget);
            match self.attempt(share, budget, rewrite)? {
                None if guess <= left => self.attempt(left, budget, enumerate),
                bound => Ok(bound),
            }
        })
    }
}

/// A subgroup whose generator's order a relator states, or the trivial one.
struct Cyclic<'a> {
    root: &'a [Letter],
    exponent: usize,
    fact: Fact,
}

impl<'a> Cyclic<'a> {
    /// The largest whose order the image confirms.
    fn largest(level: &'a Level, budget: &mut Budget) -> Result<Self, Stop> {
        let mut best = Cyclic { root: &[], exponent: 1, fact: Fact::EMPTY };
        for (place, root, exponent) in level.powers() {
            if exponent > best.exponent
                && level.image.of_word(&Word::from_letters(root), budget)?.order()
                    == exponent.into()
            {
                best = Cyclic { root, exponent, fact: Fact::relator(place) };
            }
        }
        Ok(best)
    }

    fn guess(&self, level: &Level) -> u64 {
        let scans = &level.order / self.exponent * level.letters();
        (scans * TICKS_PER_SCAN).to_u64().unwrap_or(u64::MAX)
    }

    /// The cosets, if the first few relators are enough to give as few as the image has.
    fn with_few_relators(
        &self,
        level: &Level,
        budget: &mut Budget,
    ) -> Result<Option<Enumerated>, Stop> {
        let mut room = (level.letters() / 4).max(LETTERS_PER_GENERATOR * level.rank() as usize);
        if 2 * room > level.letters() {
            return Ok(None);
        }
        let first = |(fact, relator): (Fact, &Vec<Letter>)| {
            room = room.saturating_sub(relator.len());
            if room > 0 || fact == self.fact { letters::core(relator).to_vec() } else { Vec::new() }
        };
        let few = Fact::relators(level.relators.len()).zip(&level.relators).map(first);
        let cycles = Cycles::new(level.rank(), &Vec::from_iter(few));
        let work = |budget: &mut _| enumerate(&cycles, &[self.root.to_vec()], budget);
        let cosets = budget.within(self.guess(level), work)?;
        Ok(cosets.filter(|cosets| level.order == BigUint::from(cosets.index) * self.exponent))
    }

    fn bound(&self, level: &Level, budget: &mut Budget) -> Result<Bound, Stop> {
        let cosets = match self.with_few_relators(level, budget)? {
            Some(cosets) => cosets,
            None => enumerate(&level.cycles(&[], budget)?, &[self.root.to_vec()], budget)?,
        };
        let mut network = level.network();
        let [whole, one] = [network.whole(GroupId::STATED), network.one(GroupId::STATED)];
        let mut subgroup = one;
        if !self.fact.is_empty() {
            let root = Word::from_letters(self.root).expression();
            let power = expressions::power(&root, self.exponent);
            let power = network.element(GroupId::STATED, &power);
            let (by, _) = Word::from_letters(&level.relators[self.fact.relation()]).core();
            let mut builder = level.builder();
            let fact = builder.fact(&Consequence::new(by.inverse(), self.fact, false));
            network.leaf([power, one], builder.argument(vec![Conclusion::Equal(fact.number())]))?;
            subgroup = network.element(GroupId::STATED, &root);
            network.power(subgroup, self.exponent.into());
            network.triangle(subgroup, power, one);
        }
        network.cosets([whole, subgroup, one], cosets.moves);
        network.triangle(whole, subgroup, one);
        Ok(Bound::new(BigUint::from(cosets.index) * self.exponent, network))
    }
}
