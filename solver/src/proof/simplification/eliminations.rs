//! Eliminates generators that occur once in some relator, many at a time where there are many.

use super::relators::{Move, Role, Walk};
use crate::algebra::Generator;
use crate::budget::Stop;
use itertools::Itertools;
use std::cmp::Reverse;

const TICKS_PER_LETTER: u64 = 4;
const TICKS_PER_CANDIDATE: u64 = 40;

/// The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Elimination {
    /// The letters that it adds, if none cancel.
    pub(super) growth: isize,
    occurrences: usize,
    /// People list last the generators that they have defined by others.
    generator: Reverse<Generator>,
    relator: usize,
}

impl Walk<'_> {
    /// Those that add at most that many letters, the best first.
    pub(super) fn eliminations(&mut self, max_growth: isize) -> Result<Vec<Elimination>, Stop> {
        self.charge_pass(TICKS_PER_LETTER)?;
        let relators = &self.relators;
        // In all the relators, and in the one at hand.
        let mut counts = vec![[0usize; 2]; relators.roles.len()];
        relators.live().flat_map(|(_, word)| word).for_each(|x| counts[x.generator()][0] += 1);
        let mut found = Vec::new();
        for (relator, word) in relators.live() {
            word.iter().for_each(|letter| counts[letter.generator()][1] += 1);
            for generator in word.iter().map(|letter| letter.generator()) {
                let is_once = std::mem::take(&mut counts[generator][1]) == 1;
                if is_once && relators.roles[generator] == Role::Free {
                    let (occurrences, length) = (counts[generator][0], word.len() as isize);
                    let growth = (occurrences as isize - 1).saturating_mul(length - 2) - length;
                    let generator = Reverse(generator);
                    let elimination = Elimination { growth, occurrences, generator, relator };
                    found.extend((growth <= max_growth).then_some(elimination));
                }
            }
        }
        self.budget.spend(TICKS_PER_CANDIDATE * found.len() as u64)?;
        found.sort_unstable();
        Ok(found)
    }

    /// Makes the first, and each later one that the others have left alone and that fits in the room.
    pub(super) fn eliminate(&mut self, chosen: &[Elimination], room: usize) -> Result<(), Stop> {
        self.charge_pass(3 * TICKS_PER_LETTER)?;
        // A generator has no list once the letters of another's value have spread it.
        let mut holders: Vec<Option<Vec<usize>>> = vec![None; self.relators.roles.len()];
        chosen.iter().for_each(|it| holders[it.generator.0] = Some(Vec::new()));
        for (relator, word) in self.relators.live() {
            for letter in word {
                holders[letter.generator()].iter_mut().for_each(|list| list.push(relator));
            }
        }
        let (start, limit) = (self.relators.clock, self.relators.length + room);
        for &Elimination { growth, generator: Reverse(generator), relator, .. } in chosen {
            let is_first = self.relators.clock == start;
            if !is_first && self.relators.length.saturating_add_signed(growth) > limit {
                break;
            } else if self.relators.all[relator].changed > start {
                continue;
            }
            let Some(targets) = holders[generator].take() else { continue };
            self.relators.word(relator).iter().for_each(|x| holders[x.generator()] = None);
            for target in targets.into_iter().dedup().filter(|target| *target != relator) {
                self.make(Move::Substitute { target, tool: relator, generator })?;
            }
            self.make(Move::Remove { relator, generator })?;
        }
        Ok(())
    }

    /// Makes a round of those that add at most that many letters, and says whether there was any.
    pub(super) fn eliminate_within(&mut self, max_growth: isize) -> Result<bool, Stop> {
        let chosen = self.eliminations(max_growth)?;
        if !chosen.is_empty() {
            self.eliminate(&chosen, 0)?;
        }
        Ok(!chosen.is_empty())
    }
}
