//! Charges for work on words, and refuses to write out a power before its size is paid for.

use super::{Generator, MAX_LENGTH, Word};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The ticks for one pass over a syllable.
const TICKS_PER_SYLLABLE: u64 = 40;
const BYTES_PER_SYLLABLE: usize = 64;
/// How many copies of the word in hand may be alive at once.
const COPIES: usize = 4;

pub(crate) struct Meter<'a> {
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
    pub(crate) fn new(budget: &'a mut Budget) -> Self {
        Meter { budget, kept: 0, declared: 0 }
    }

    /// For work that has its own costs.
    pub(crate) fn budget(&mut self) -> &mut Budget {
        self.budget
    }

    /// Pays for handling this many syllables.
    pub(crate) fn spend(&mut self, syllables: usize) -> Result<(), Stop> {
        self.budget
            .spend((syllables as u64).saturating_add(1).saturating_mul(TICKS_PER_SYLLABLE))?;
        let footprint = self.kept + COPIES * syllables.min(MAX_LENGTH);
        if footprint > self.declared {
            self.declared = footprint + footprint / 8 + 1024;
            self.budget.hold(self.declared * BYTES_PER_SYLLABLE)?;
        }
        Ok(())
    }

    /// Pays for a pass over the word.
    pub(crate) fn pass(&mut self, word: &Word) -> Result<(), Stop> {
        self.spend(size(word))
    }

    /// Pays for storing the word.
    pub(crate) fn keep(&mut self, word: &Word) -> Result<(), Stop> {
        let size = size(word) + 2;
        self.kept += size;
        self.spend(size)
    }

    /// Pays for a product or quotient of two numbers.
    pub(crate) fn multiply(&mut self, m: &BigInt, n: &BigInt) -> Result<(), Stop> {
        self.budget.spend((m.bits() / 64 + 1) * (n.bits() / 64 + 1))
    }

    /// Multiplies `word` on the right by a power of `base`.
    pub(crate) fn append_power(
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
                    let count = exponent.magnitude().to_usize().filter(|n| *n <= MAX_LENGTH / core);
                    self.spend(count.ok_or(Stop::TooLong)? * core)?;
                }
                word.append(&base.power(exponent)?);
            }
        }
        if word.syllables().len() > MAX_LENGTH { Err(Stop::TooLong) } else { Ok(()) }
    }

    /// The image of a word, where generators without an image stay.
    pub(crate) fn substitute<'w>(
        &mut self,
        word: &Word,
        image: impl Fn(Generator) -> Option<&'w Word>,
    ) -> Result<Word, Stop> {
        self.pass(word)?;
        let mut result = Word::one();
        for (generator, exponent) in word.syllables() {
            match image(*generator) {
                Some(image) => self.append_power(&mut result, image, exponent)?,
                None => result.push(*generator, exponent.clone()),
            }
        }
        Ok(result)
    }
}
