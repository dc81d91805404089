//! Charges for work on words, and refuses to write out a power before its size is paid for.

use crate::algebra::{LONGEST, Word};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The ticks for one pass over a syllable.
const SYLLABLE_TICKS: u64 = 40;
const SYLLABLE_BYTES: usize = 64;
/// How many copies of the word in hand may be alive at once.
const COPIES: usize = 4;

pub(super) struct Meter<'a> {
    budget: &'a mut Budget,
    /// The syllables that are stored for good.
    kept: usize,
    /// The syllables that the budget has been told of.
    declared: usize,
}

/// The syllables of a word, where a long exponent counts for several.
fn size(word: &Word) -> usize {
    word.syllables().iter().map(|(_, exponent)| 1 + (exponent.bits() / 256) as usize).sum()
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a mut Budget) -> Self {
        Meter { budget, kept: 0, declared: 0 }
    }

    /// Pays for handling this many syllables.
    pub(super) fn spend(&mut self, syllables: usize) -> Result<(), Stop> {
        self.budget.spend((syllables as u64).saturating_add(1).saturating_mul(SYLLABLE_TICKS))?;
        let footprint = self.kept + COPIES * syllables.min(LONGEST);
        if footprint > self.declared {
            self.declared = footprint + footprint / 8 + 1024;
            self.budget.hold(self.declared * SYLLABLE_BYTES)?;
        }
        Ok(())
    }

    /// Pays for a pass over the word.
    pub(super) fn pass(&mut self, word: &Word) -> Result<(), Stop> {
        self.spend(size(word))
    }

    /// Pays for storing the word.
    pub(super) fn keep(&mut self, word: &Word) -> Result<(), Stop> {
        let size = size(word) + 2;
        self.kept += size;
        self.spend(size)
    }

    /// Pays for a product or quotient of two numbers.
    pub(super) fn multiply(&mut self, m: &BigInt, n: &BigInt) -> Result<(), Stop> {
        self.budget.spend((m.bits() / 64 + 1) * (n.bits() / 64 + 1))
    }

    /// Multiplies `word` on the right by a power of `base`.
    pub(super) fn append_power(
        &mut self,
        word: &mut Word,
        base: &Word,
        exponent: &BigInt,
    ) -> Result<(), Stop> {
        self.pass(base)?;
        match exponent.to_i8() {
            Some(1) => word.append(base),
            Some(-1) => word.append_inverse(base),
            _ => {
                let core = base.core().1.syllables().len();
                if core > 1 {
                    let count = exponent.magnitude().to_usize().filter(|n| *n <= LONGEST / core);
                    self.spend(count.ok_or(Stop::TooLong)? * core)?;
                }
                word.append(&base.power(exponent)?);
            }
        }
        if word.syllables().len() > LONGEST { Err(Stop::TooLong) } else { Ok(()) }
    }

    /// The image of a word, where letters without an image stay.
    pub(super) fn substitute<'w>(
        &mut self,
        word: &Word,
        image: impl Fn(u32) -> Option<&'w Word>,
    ) -> Result<Word, Stop> {
        self.pass(word)?;
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            match image(*letter) {
                Some(image) => self.append_power(&mut result, image, exponent)?,
                None => result.push(*letter, exponent.clone()),
            }
        }
        Ok(result)
    }
}
