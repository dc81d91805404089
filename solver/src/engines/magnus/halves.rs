//! Before a word goes down the hierarchy, each subword that is more than half of the relator gives
//! way to the rest, as in Dehn's algorithm. That is cheap here, and may be very dear further down.

use super::hierarchy::Hierarchy;
use crate::algebra::{Letter, Word, letters};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Fact};

use rustc_hash::FxHashMap;

/// A longer relator is not indexed.
const LONGEST_RELATOR: usize = 256;
/// A word is spelt out only if it has at most this many letters to a syllable.
const MEAN_EXPONENT: usize = 32;

/// The cyclic subwords of the relator and its inverse that are just longer than half of it.
pub(super) struct Halves {
    /// The relator and its inverse.
    relators: [Vec<Letter>; 2],
    width: usize,
    /// For each subword, whether it is of the inverse, and where it starts.
    places: FxHashMap<Vec<Letter>, (bool, usize)>,
}

impl Halves {
    fn of(relator: Vec<Letter>) -> Halves {
        let (length, width) = (relator.len(), relator.len() / 2 + 1);
        let undone = letters::inverse(&relator);
        let relators = [relator, undone];
        let mut places = FxHashMap::default();
        for (relator, inverse) in relators.iter().zip([false, true]) {
            for (start, half) in relator.repeat(2).windows(width).take(length).enumerate() {
                places.insert(half.to_vec(), (inverse, start));
            }
        }
        Halves { relators, width, places }
    }

    /// If the word ends in a half u: the relator's other part v, and u⁻¹v⁻¹ as a consequence.
    fn complement(&self, word: &[Letter]) -> Option<(Vec<Letter>, Consequence)> {
        let (inverse, start) = *self.places.get(&word[word.len().checked_sub(self.width)?..])?;
        let relator = &self.relators[usize::from(inverse)];
        let end = (start + self.width) % relator.len();
        let rest = relator.iter().cycle().skip(end).take(relator.len() - self.width);
        let by = Word::from_letters(&relator[..end]).inverse();
        Some((
            rest.copied().collect(),
            Consequence { by, fact: Fact::relator(0), inverse: !inverse },
        ))
    }
}

impl Hierarchy<'_, '_> {
    /// A shorter word and the rewriting to it, if the word holds more than half of the relator.
    pub(super) fn shorten(
        &mut self,
        level: usize,
        word: &Word,
    ) -> Result<Option<(Word, Consequence)>, Stop> {
        let Some(input) = word.spell_within(MEAN_EXPONENT * word.syllables().len()) else {
            return Ok(None);
        };
        let own = &mut self.levels[level];
        if own.halves.is_none() {
            let relator = own.relator.spell_within(LONGEST_RELATOR.min(2 * input.len()));
            self.meter.spend(relator.as_ref().map_or(0, |relator| 6 * relator.len()))?;
            own.halves = relator.map(Halves::of);
        }
        let Some(halves) = &own.halves else { return Ok(None) };
        let (mut done, mut chain) = (Vec::new(), Chain::default());
        // The letters of replacements that are yet to be read, last first.
        let mut waiting = Vec::new();
        for letter in &input {
            self.meter.spend(halves.width / 32)?;
            chain.syllable(letter.generator(), letter.exponent().into());
            waiting.push(*letter);
            while let Some(letter) = waiting.pop() {
                letters::push(&mut done, letter);
                if let Some((rest, consequence)) = halves.complement(&done) {
                    self.meter.spend(2 * halves.width + waiting.len())?;
                    let unread: Vec<Letter> =
                        waiting.iter().map(|letter| letter.inverse()).collect();
                    chain.insert(&consequence.left_conjugate(&Word::from_letters(&unread)));
                    done.truncate(done.len() - halves.width);
                    waiting.extend(rest.iter().map(|letter| letter.inverse()));
                }
            }
        }
        if done.len() == input.len() {
            return Ok(None);
        }
        Ok(Some((Word::from_letters(&done), self.lemmas[level].close(chain, self.meter)?)))
    }
}
