//! Eliminates a letter that occurs just once in some relator (Hughes, 5.1).

use super::trail::{Relators, Rotation, Trail};
use crate::algebra::{Generator, Letter};
use crate::budget::{Budget, Stop};
use crate::proof::{Consequence, Fact, Facts};
use rustc_hash::FxHashMap;

/// Letters go only while the relators and the word grow by at most this factor in all.
const GROWTH: usize = 2;

/// Rewrites the trail's word without the eliminated letters, and gives the relators that remain.
pub(super) fn eliminate(
    trail: &mut Trail,
    mut relators: Relators,
    facts: &mut Facts,
    budget: &mut Budget,
) -> Result<Relators, Stop> {
    let mut allowance = None;
    loop {
        let mut words = vec![trail.word()];
        for &fact in &relators.facts {
            words.push(facts.word(fact).spell()?);
        }
        let size: usize = words.iter().map(Vec::len).sum();
        let room = allowance.get_or_insert(GROWTH * size).saturating_sub(size);
        let Some((generator, source)) = cheapest(&relators, &words, room, budget)? else {
            return Ok(relators);
        };
        let moves: Vec<&Rotation> = (relators.rotations.iter())
            .filter(|rotation| {
                rotation.fact == source && rotation.letters()[0].generator() == generator
            })
            .collect();
        substitute(trail, &moves, budget)?;
        let mut remaining = Vec::new();
        for (&fact, word) in
            relators.facts.iter().zip(&words[1..]).filter(|(fact, _)| **fact != source)
        {
            let mut relator = Trail::new(word.clone());
            substitute(&mut relator, &moves, budget)?;
            remaining.push(rewritten(facts, fact, relator)?);
        }
        relators = Relators::new(facts, remaining, budget)?;
    }
}

/// The generator, and the relator that defines it, whose elimination adds the fewest letters.
fn cheapest(
    relators: &Relators,
    words: &[Vec<Letter>],
    room: usize,
    budget: &mut Budget,
) -> Result<Option<(Generator, Fact)>, Stop> {
    let counts = |letters: &mut dyn Iterator<Item = &Letter>| {
        let mut counts: FxHashMap<Generator, usize> = FxHashMap::default();
        letters.for_each(|letter| *counts.entry(letter.generator()).or_default() += 1);
        counts
    };
    let everywhere = counts(&mut words.iter().flatten());
    let mut candidates = Vec::new();
    for (&fact, word) in relators.facts.iter().zip(&words[1..]) {
        budget.spend(200 + 30 * word.len() as u64)?;
        for (generator, _) in counts(&mut word.iter()).into_iter().filter(|(_, count)| *count == 1)
        {
            let added = (everywhere[&generator] - 1) * word.len().saturating_sub(2);
            candidates.extend((added <= room + word.len()).then_some((added, generator, fact)));
        }
    }
    Ok(candidates.into_iter().min().map(|(_, generator, fact)| (generator, fact)))
}

/// Replaces each letter with which one of the moves starts. No move brings such a letter in.
fn substitute(trail: &mut Trail, moves: &[&Rotation], budget: &mut Budget) -> Result<(), Stop> {
    let mut position = 0;
    loop {
        budget.spend(20)?;
        trail.seek(position + 1);
        let Some(&letter) = trail.left().get(position) else { return Ok(()) };
        position = match moves.iter().find(|rotation| rotation.letters()[0] == letter) {
            Some(rotation) => {
                budget.spend(100 + 5 * rotation.letters().len() as u64)?;
                trail.cancel(position, rotation);
                trail.left().len()
            }
            None => position + 1,
        };
    }
}

/// The fact that is the end of a trail which started from this fact.
fn rewritten(facts: &mut Facts, fact: Fact, trail: Trail) -> Result<Fact, Stop> {
    if trail.steps() == 0 {
        return Ok(fact);
    }
    let start = facts.word(fact).clone();
    let path = facts.replay(&dehn_format::Step::Path(start.store(), trail.into_rewrites()))?;
    facts.conjugates(&[Consequence::of(path).inverse(), Consequence::of(fact)])
}
