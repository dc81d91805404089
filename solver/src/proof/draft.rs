//! The passes that shrink a derivation in a group, from the cheapest to the dearest.
//!
//! Every pass replaces steps by others that give the same word with no more area, so the
//! derivation is valid whenever the budget stops it.

use super::golf::golf;
use super::restate::{bytes, modest_length, restate};
use super::tidy::{inline, merge_duplicates};
use super::trim::references;
use super::{Fact, Facts, trim};
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use dehn_format::{Derivation, Step};
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// No fact is taken apart into more conjugates than this.
const MOST_FACTORS: usize = 1 << 12;
/// Nor is one taken apart if its factors times its bytes are more than this.
const MOST_EXPANSION: usize = 1 << 22;
/// Less area is worth twice the bytes, and this many more.
const SPARE_BYTES: usize = 1024;
const SYLLABLE_TICKS: u64 = 50;

/// What matters most in a proof. Only an equality or a membership has an area to show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Area,
    Bytes,
}

/// A smaller derivation of the cited facts, which are renumbered in place.
pub(super) fn improve(
    derivation: &Derivation,
    generators: u32,
    relators: Vec<Word>,
    cited: Vec<&mut Fact>,
    aim: Aim,
    budget: &mut Budget,
) -> Derivation {
    let mut wanted: Vec<Fact> = cited.iter().map(|fact| **fact).collect();
    let derivation = trim(derivation, generators, relators.len() as u32, &mut wanted);
    let mut draft = Draft { generators, relators, aim, derivation, cited: wanted };
    if !draft.derivation.steps.is_empty() {
        // Whatever stops the passes, the draft is valid.
        let _ = draft.polish(budget);
    }
    cited.into_iter().zip(draft.cited).for_each(|(fact, new)| *fact = new);
    draft.derivation
}

/// A derivation in a group, and the facts of it that are wanted.
pub(super) struct Draft {
    generators: u32,
    relators: Vec<Word>,
    aim: Aim,
    pub(super) derivation: Derivation,
    pub(super) cited: Vec<Fact>,
}

type Pass = fn(&mut Draft, &Facts, &mut Budget) -> Result<bool, Stop>;

impl Draft {
    /// The facts that steps give.
    pub(super) fn facts(&self) -> Range<Fact> {
        let first = (1 + self.relators.len() + self.derivation.roots.len()) as Fact;
        first..first + self.derivation.steps.len() as Fact
    }

    pub(super) fn step(&self, fact: Fact) -> Option<&Step> {
        self.derivation.steps.get(fact.checked_sub(self.facts().start)? as usize)
    }

    pub(super) fn replace(&mut self, fact: Fact, step: Step) {
        let number = fact - self.facts().start;
        self.derivation.steps[number as usize] = step;
    }

    fn polish(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let passes: [Pass; 4] = [
            merge_duplicates,
            |draft, _, budget| inline(draft, budget),
            Draft::golf,
            Draft::restate,
        ];
        let mut facts = None;
        for pass in passes {
            let known = facts.take().map_or_else(|| self.replay(budget), Ok)?;
            let changed = pass(self, &known, budget);
            if changed == Ok(false) {
                facts = Some(known);
            } else {
                let relators = self.relators.len() as u32;
                self.derivation =
                    trim(&self.derivation, self.generators, relators, &mut self.cited);
            }
            changed?;
        }
        Ok(())
    }

    fn replay(&mut self, budget: &mut Budget) -> Result<Facts, Stop> {
        let roots: Vec<Word> = self.derivation.roots.iter().map(Word::load).collect();
        let mut facts = Facts::new(self.generators, self.relators.clone(), &roots);
        let mut held = 0;
        for step in &mut self.derivation.steps {
            let cited = references(step).0.into_iter();
            let read: usize = cited.map(|fact| facts.word(*fact).syllables().len()).sum();
            budget.spend(SYLLABLE_TICKS * (read + bytes(step)) as u64)?;
            let fact = facts.replay(step)?;
            let written = facts.word(fact).syllables().len();
            budget.spend(SYLLABLE_TICKS * written as u64)?;
            held += (written + bytes(step)) * size_of::<(u32, num_bigint::BigInt)>();
            budget.hold(held)?;
        }
        Ok(facts)
    }

    /// Golfs each greatest fact of modest area, flattened down to the relators.
    fn golf(&mut self, facts: &Facts, budget: &mut Budget) -> Result<bool, Stop> {
        let mut wanted: FxHashSet<Fact> = self.cited.iter().copied().collect();
        let mut changed = false;
        for fact in self.facts().rev() {
            let area = facts.area(fact).to_usize().unwrap_or(usize::MAX);
            if !wanted.contains(&fact) || area == 0 {
                continue;
            }
            let word = facts.word(fact);
            let plain = word.syllables().iter().all(|(letter, _)| *letter < self.generators);
            let size =
                if area <= MOST_FACTORS && plain { self.reach(fact, facts, budget)? } else { None };
            let Some(size) = size.filter(|size| area * size <= MOST_EXPANSION) else {
                wanted.extend(self.citations(fact));
                continue;
            };
            // Conjugators tend to be about as long as the word, or else as the steps.
            let conjugator = 8 + word.syllables().len() + size.min(256);
            budget.spend(SYLLABLE_TICKS * (area * conjugator) as u64)?;
            let Ok(flat) = facts.flatten(fact, MOST_FACTORS) else { continue };
            let factors = golf(facts, &flat, budget)?;
            let step = restate(facts, fact, &factors, budget)?;
            let allowed = if factors.len() < area && self.aim == Aim::Area {
                2 * size + SPARE_BYTES
            } else if self.cited.iter().all(|cited| *cited <= 1 || *cited == fact) {
                size
            } else {
                // Other facts may need the same lemmas, which would stay.
                self.step(fact).map_or(0, bytes)
            };
            if bytes(&step) < allowed {
                self.replace(fact, step);
                changed = true;
            }
        }
        Ok(changed)
    }

    /// The bytes of all the steps that a fact rests on, unless one of them is unfit to be flattened.
    fn reach(
        &mut self,
        fact: Fact,
        facts: &Facts,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let (mut seen, mut waiting, mut size) = (FxHashSet::from_iter([fact]), vec![fact], 0);
        while let Some(fact) = waiting.pop() {
            let own = self.step(fact).map_or(0, bytes);
            budget.spend(100 + 10 * own as u64)?;
            size += own;
            let word = facts.word(fact);
            let folded = self.step(fact).is_none()
                && word.syllables().iter().any(|(x, _)| *x >= self.generators);
            if folded || modest_length(word).is_none() {
                return Ok(None);
            }
            waiting.extend(self.citations(fact).into_iter().filter(|cited| seen.insert(*cited)));
        }
        Ok(Some(size))
    }

    fn citations(&mut self, fact: Fact) -> Vec<Fact> {
        let Some(number) = fact.checked_sub(self.facts().start) else { return Vec::new() };
        references(&mut self.derivation.steps[number as usize]).0.into_iter().map(|f| *f).collect()
    }

    /// Writes each step as the smaller of triples and a path.
    fn restate(&mut self, facts: &Facts, budget: &mut Budget) -> Result<bool, Stop> {
        let mut changed = false;
        for fact in self.facts() {
            let (count, size) = match self.step(fact) {
                // A power is already smaller than any path.
                Some(step @ Step::Triples(all)) if all.iter().all(|t| t.count.0.bits() <= 2) => {
                    (3 * all.len(), bytes(step))
                }
                Some(step @ Step::Path(_, all)) => (all.len(), bytes(step)),
                _ => continue,
            };
            if count.saturating_mul(size) > MOST_EXPANSION {
                continue;
            }
            budget.spend((count * size) as u64 * 4)?;
            let Ok(factors) = facts.factors(fact, MOST_FACTORS) else { continue };
            let step = restate(facts, fact, &factors, budget)?;
            if bytes(&step) < size {
                self.replace(fact, step);
                changed = true;
            }
        }
        Ok(changed)
    }
}
