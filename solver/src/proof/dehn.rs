//! Dehn's algorithm: replace more than half of a relator by the rest, until no such part is left.
//!
//! It decides the word problem in surface groups and other small cancellation groups. Each
//! replacement shortens the word and moves back by at most a relator, so it takes linear time.

use super::{RelatorRotation, RelatorRotations, Trail};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use std::cmp::Ordering;
use std::collections::BTreeMap;

const TICKS_PER_RULE: u64 = 100;
const TICKS_PER_COMPARISON: u64 = 4;
const TICKS_PER_LETTER: u64 = 5;

/// The rotations whose first halves are replaced.
///
/// They are sorted by those halves read backwards, and no half ends in another. So the only one
/// that can end a word is the last that does not come after it.
pub(crate) struct DehnRules(Vec<RelatorRotation>);

impl DehnRules {
    /// For words of at most `longest` letters.
    pub(crate) fn new(
        relators: &RelatorRotations,
        longest: usize,
        budget: &mut Budget,
    ) -> Result<DehnRules, Stop> {
        let mut sorted = BTreeMap::new();
        for rotation in relators.rotations.iter().filter(|r| half(r).len() <= longest) {
            budget.spend(TICKS_PER_RULE + TICKS_PER_LETTER * half(rotation).len() as u64)?;
            sorted.entry(Backwards(half(rotation))).or_insert(rotation);
        }
        let mut rules: Vec<RelatorRotation> = Vec::new();
        for rotation in sorted.into_values() {
            if !rules.last().is_some_and(|last| half(rotation).ends_with(half(last))) {
                rules.push(rotation.clone());
            }
        }
        Ok(DehnRules(rules))
    }

    pub(crate) fn reduce(&self, trail: &mut Trail, budget: &mut Budget) -> Result<(), Stop> {
        let mut position = 0;
        loop {
            position += 1;
            trail.seek(position);
            if trail.left().len() < position {
                return Ok(());
            }
            let Some(rotation) = self.ending(trail.left(), budget)? else { continue };
            let length = rotation.letters().len();
            budget.spend(TICKS_PER_RULE + TICKS_PER_LETTER * length as u64)?;
            let start = position - half(rotation).len();
            trail.cancel(start, rotation);
            // Before this place nothing has changed, so nothing new can match.
            position = start.saturating_sub(length).min(trail.left().len());
        }
    }

    /// The rotation with whose half the word ends.
    fn ending(
        &self,
        word: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<&RelatorRotation>, Stop> {
        let mut compared = 2;
        let after = self.0.partition_point(|rotation| {
            let half = half(rotation);
            let shared = common_suffix(half, word);
            compared += 1 + shared as u64 / 4;

            half.iter().rev().nth(shared) <= word.iter().rev().nth(shared)
        });
        budget.spend(TICKS_PER_COMPARISON * compared)?;
        Ok(self.0[..after].last().filter(|rotation| word.ends_with(half(rotation))))
    }
}

/// Just over half of the rotation.
fn half(rotation: &RelatorRotation) -> &[Letter] {
    let letters = rotation.letters();
    &letters[..letters.len() / 2 + 1]
}

fn common_suffix(u: &[Letter], v: &[Letter]) -> usize {
    u.iter().rev().zip(v.iter().rev()).take_while(|(x, y)| x == y).count()
}

/// A word that is compared from its last letter.
#[derive(PartialEq, Eq)]
struct Backwards<'a>(&'a [Letter]);

impl Ord for Backwards<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}

impl PartialOrd for Backwards<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
