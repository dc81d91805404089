//! Before a word goes down the hierarchy, Dehn's algorithm replaces each subword that is more than
//! half of the relator. That is cheap here, and may be very dear further down.

use super::hierarchy::Hierarchy;
use super::lift::RELATOR;
use crate::algebra::Word;
use crate::budget::Stop;
use crate::proof::{Consequence, DehnRules, RelatorRotations, Trail};

/// A longer relator is not indexed.
const MAX_RELATOR_LENGTH: usize = 256;
/// A word is spelt out only if it has at most this many letters to a syllable.
const MAX_MEAN_EXPONENT: usize = 32;

/// A shorter word and the rewriting to it, if the word holds more than half of the relator.
pub(super) fn apply_dehn(
    hierarchy: &mut Hierarchy,
    level: usize,
    word: &Word,
) -> Result<Option<(Word, Consequence)>, Stop> {
    let Some(input) = word.spell_within(MAX_MEAN_EXPONENT * word.syllables().len()) else {
        return Ok(None);
    };
    let own = &mut hierarchy.levels[level];
    let budget = hierarchy.meter.budget();
    if own.dehn.is_none() && own.relator.length() <= MAX_RELATOR_LENGTH.min(2 * input.len()).into()
    {
        let rotations = RelatorRotations::new([(own.relator.clone(), RELATOR)], budget)?;
        own.dehn = Some(DehnRules::new(&rotations, usize::MAX, budget)?);
    }
    let Some(rules) = &own.dehn else { return Ok(None) };
    let mut trail = Trail::new(input.clone());
    rules.reduce(&mut trail, budget)?;
    if trail.steps() == 0 {
        return Ok(None);
    }
    let relator = own.relator.spell()?;
    let removed =
        hierarchy.lemmas[level].close(trail.chain(input, |_| &relator), hierarchy.meter)?;
    Ok(Some((Word::from_letters(&trail.word()), removed.inverse())))
}
