//! Dehn's algorithm: replace more than half of a relator by the rest, until no such part is left.
//!
//! It decides the word problem in surface groups and other small cancellation groups. Each
//! replacement shortens the word and moves back by at most a relator, so it takes linear time.

use super::trail::{Relators, Trail};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;

/// The words that are just over half a relator, read backwards from their last letter.
#[derive(Default)]
struct Halves {
    edges: FxHashMap<(u32, Letter), u32>,
    /// The rotation that starts with the word which ends at this node.
    ends: Vec<Option<u32>>,
}

impl Halves {
    fn new(relators: &Relators, longest: usize, budget: &mut Budget) -> Result<Halves, Stop> {
        let mut halves = Halves { ends: vec![None], ..Halves::default() };
        for (number, rotation) in relators.rotations.iter().enumerate() {
            let half = &rotation.letters()[..rotation.letters().len() / 2 + 1];
            if half.len() > longest {
                continue;
            }
            budget.spend(20 * half.len() as u64)?;
            let mut node = 0;
            for &letter in half.iter().rev() {
                let fresh = halves.ends.len() as u32;
                node = *halves.edges.entry((node, letter)).or_insert(fresh);
                halves.ends.extend((node == fresh).then_some(None));
            }
            halves.ends[node as usize].get_or_insert(number as u32);
        }
        Ok(halves)
    }

    /// The rotation of which the word ends with over half, and the number of letters read.
    fn at_end(&self, word: &[Letter]) -> (Option<u32>, usize) {
        let mut node = 0;
        for (read, &letter) in word.iter().rev().enumerate() {
            let Some(&next) = self.edges.get(&(node, letter)) else { return (None, read) };
            node = next;
            if let found @ Some(_) = self.ends[node as usize] {
                return (found, read + 1);
            }
        }
        (None, word.len())
    }
}

pub(super) fn reduce(
    trail: &mut Trail,
    relators: &Relators,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let halves = Halves::new(relators, trail.word().len(), budget)?;
    let mut position = 0;
    loop {
        position += 1;
        trail.seek(position);
        if trail.left().len() < position {
            return Ok(());
        }
        let (found, read) = halves.at_end(trail.left());
        budget.spend(15 + 5 * read as u64)?;
        if let Some(number) = found {
            let rotation = &relators.rotations[number as usize];
            budget.spend(100 + 5 * rotation.letters().len() as u64)?;
            trail.cancel(position - read, rotation);
            // Before this place nothing has changed, so nothing new can match.
            position =
                (position - read).saturating_sub(rotation.letters().len()).min(trail.left().len());
        }
    }
}
