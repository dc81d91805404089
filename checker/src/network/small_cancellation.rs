//! SmallCancellation: in a C′(1/6) group, a Dehn-reduced word that is not empty is not 1.
//!
//! One text has each core twice over, and each inverse likewise. So the strings of R are those
//! that end in a second copy and are as long as it. R is closed under rotation and inversion, so
//! suffixes serve as well as prefixes, both for pieces and for more than half of a relator.

use super::Cited;
use super::bound::Bound;
use super::bounds::Bounds;
use crate::budget::spend;
use crate::error::{At, Result, ensure, narrow};
use crate::evaluate::Monoid;
use crate::free::Free;
use crate::list::List;
use crate::presented::{Presented, sides};
use crate::substrings::{Match, Substrings};
use crate::word::{Word, symbol};
use std::iter::repeat_n;

/// In place of a length, where there is no such string.
const NONE: usize = usize::MAX;

/// The set R of a group that meets Y8.
pub struct Symmetrised {
    text: Substrings,
    /// For each state, the least length of a suffix of its longest string that is more than half
    /// of a string of R.
    forbidden: List<usize>,
    /// No such least length is more than this.
    reach: usize,
}

/// `known` keeps the group's R for later inferences.
pub fn small_cancellation(
    bounds: &mut Bounds,
    known: &mut Option<Symmetrised>,
    a: Cited,
    powers: bool,
) -> Result {
    let u = a.only_expression()?;
    let relators = match known {
        Some(relators) => relators,
        None => known.insert(Symmetrised::new(a.group)?),
    };
    let word = Free::PLAIN.evaluate(u)?;
    ensure(!word.is_empty(), "Y9", "the reduced word is empty")?;
    let word = if powers { word.core()? } else { word };
    relators.check_dehn_reduced(&word, powers)?;
    let low = if powers { Bound::Infinite } else { Bound::TWO };
    bounds.give_low(a.name, bounds.trivial(a.name.group())?, low)
}

/// The least number that is more than half.
fn most_of(length: usize) -> usize {
    length / 2 + 1
}

impl Symmetrised {
    /// Checks Y8.
    fn new(group: Presented) -> Result<Symmetrised> {
        let (mut text, mut reach) = (Substrings::new()?, 1);
        // For each state, the least length of a string of R that ends where its strings do.
        let mut shortest = List::new();
        for (left, right) in group.relations.iter().map(sides) {
            let core = Free::PLAIN.difference(left, right)?.core()?;
            for relator in [core.spell()?, core.inverse()?.spell()?] {
                reach = reach.max(most_of(relator.len()));
                for length in [NONE, relator.len()] {
                    for symbol in relator.iter() {
                        let prefix = text.push(narrow(*symbol)?)?;
                        shortest.extend(repeat_n(NONE, text.count() - shortest.len()))?;
                        *shortest.at_mut(prefix as usize)? = length;
                    }
                }
            }
        }

        let upwards = text.upwards()?;
        for &(child, parent) in upwards.iter() {
            // Here strings of R meet whose longest common suffix is the parent's, or a whole one.
            // If the shortest two pass, so do all: the others are longer, or are equal to them.
            let common = text.state(parent)?.length;
            let (one, other) = (*shortest.at(child as usize)?, *shortest.at(parent as usize)?);
            let is_piece = one.max(other) != NONE && (one != other || common < one);
            let is_short = 6 * common < one.min(other);
            ensure(!is_piece || is_short, "Y8", "a piece is a sixth of a relator or more")?;
            *shortest.at_mut(parent as usize)? = one.min(other);
            spend(1)?;
        }

        let mut forbidden = List::filled(NONE, text.count())?;
        for &(child, parent) in upwards.iter().rev() {
            let needed = most_of(*shortest.at(child as usize)?);
            let own = if needed <= text.state(child)?.length { needed } else { NONE };
            *forbidden.at_mut(child as usize)? = own.min(*forbidden.at(parent as usize)?);
            spend(1)?;
        }
        Ok(Symmetrised { text, forbidden, reach })
    }

    /// Checks Y10, for a word or for all its powers.
    fn check_dehn_reduced(&self, word: &Word, powers: bool) -> Result {
        // Cutting a syllable down to the reach keeps every substring that matters.
        let symbols = word.iter().flat_map(|syllable| {
            let symbol = symbol(syllable.letter, syllable.exponent.is_negative());
            repeat_n(symbol, syllable.exponent.count().min(self.reach))
        });
        let again = symbols.clone().cycle().take(if powers { self.reach - 1 } else { 0 });
        let mut found = Match::EMPTY;
        for symbol in symbols.chain(again) {
            found = self.text.extend(found, narrow(symbol)?)?;
            let is_reduced = found.length < *self.forbidden.at(found.state as usize)?;
            ensure(is_reduced, "Y10", "the word or its power has more than half of a relator")?;
        }
        Ok(())
    }
}
