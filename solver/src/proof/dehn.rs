//! Dehn's algorithm: replace more than half of a relator by the rest, until no such part is left.
//!
//! It decides the word problem in surface groups and other small cancellation groups. Each
//! replacement shortens the word and moves back by at most a relator, so it takes linear time.

use super::{Builder, Consequence, Cursor, Fact, RelatorRotation, RelatorRotations, Trail};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Rewrite;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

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

    /// A path from the empty word to this reduced one, if the algorithm takes that to 1.
    ///
    /// It undoes the replacements, the last first. What each has cancelled beside it conjugates its
    /// relator, and each such conjugate gets a fact.
    pub(crate) fn grow(
        &self,
        mut unread: Vec<Letter>,
        builder: &mut Builder,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Rewrite>>, Stop> {
        unread.reverse();
        let mut done = Vec::new();
        let mut facts: FxHashMap<Rc<[Letter]>, Fact> = FxHashMap::default();
        let mut removals = Vec::new();
        while let Some(letter) = unread.pop() {
            done.push(letter);
            let Some(rotation) = self.ending(&done, budget)? else { continue };
            let relator = rotation.letters();
            budget.spend(TICKS_PER_RULE + TICKS_PER_LETTER * relator.len() as u64)?;
            let (matched, rest) = relator.split_at(half(rotation).len());
            done.truncate(done.len() - matched.len());
            rest.iter().for_each(|letter| letters::push(&mut unread, letter.inverse()));
            let meeting = done.iter().rev().zip(unread.iter().rev());
            let cancelled = meeting.take_while(|(x, y)| **x == y.inverse()).count();
            unread.truncate(unread.len() - cancelled);
            let by = done.split_off(done.len() - cancelled);
            let removed = letters::reduce([&by, relator, &letters::inverse(&by)].concat());
            let entry = facts.entry(removed.into());
            let removed = entry.key().clone();
            let fact = *entry.or_insert_with(|| conjugate(rotation, &by, builder));
            removals.push((done.len(), fact, removed));
        }
        if !done.is_empty() {
            return Ok(None);
        }
        let mut cursor = Cursor::new(done);
        let undo = |(place, fact, removed): (usize, Fact, Rc<[Letter]>)| {
            let offset = place as i32 - cursor.left().len() as i32;
            let rewrite = Rewrite { offset, fact: fact.number(), rotation: 0, inverse: false };
            cursor.apply(&rewrite, &removed);
            budget.spend(TICKS_PER_RULE).map(|()| rewrite)
        };
        removals.into_iter().rev().map(undo).collect::<Result<_, _>>().map(Some)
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

/// The fact by · rotation · by⁻¹.
fn conjugate(rotation: &RelatorRotation, by: &[Letter], builder: &mut Builder) -> Fact {
    let mut trail = Trail::new(rotation.letters().to_vec());
    trail.cancel(0, rotation);
    let fact = trail.into_fact(&Word::from_letters(rotation.letters()), builder);
    builder.fact(&Consequence::new(Word::from_letters(by), fact, false))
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
