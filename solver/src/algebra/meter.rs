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

impl Word {
    /// Its syllables, where a long exponent counts for several.
    pub(crate) fn size(&self) -> usize {
        self.syllables().iter().map(|(_, exponent)| syllable_size(exponent.bits())).sum()
    }

    /// About the size of a power, without writing it out. It fails where `power` would.
    pub(crate) fn power_size(&self, n: &BigInt) -> Result<usize, Stop> {
        if n.bits() <= 1 {
            return Ok(self.size());
        }
        let core = self.core().1;
        let syllables = core.syllables().len();
        if syllables <= 1 {
            return Ok(self.size() + syllable_size(n.bits()));
        }
        let count = n.magnitude().to_usize().filter(|n| *n <= MAX_LENGTH / syllables);
        Ok(self.size() + count.ok_or(Stop::TooLong)? * core.size())
    }
}

fn syllable_size(exponent_bits: u64) -> usize {
    1 + (exponent_bits / 256) as usize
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
        self.hold(COPIES * syllables.min(MAX_LENGTH))
    }

    /// Makes room for this many syllables for a while, beside those that are kept.
    pub(crate) fn hold(&mut self, syllables: usize) -> Result<(), Stop> {
        let footprint = self.kept + syllables;
        if footprint > self.declared {
            self.declared = footprint + footprint / 8 + 1024;
            self.budget.hold(self.declared * BYTES_PER_SYLLABLE)?;
        }
        Ok(())
    }

    /// Pays for a pass over the word.
    pub(crate) fn pass(&mut self, word: &Word) -> Result<(), Stop> {
        self.spend(word.size())
    }

    /// Pays for storing the word.
    pub(crate) fn keep(&mut self, word: &Word) -> Result<(), Stop> {
        let size = word.size() + 2;
        self.kept += size;
        self.spend(size)
    }

    /// Pays for storing a number of that many bits.
    pub(crate) fn keep_number(&mut self, bits: u64) -> Result<(), Stop> {
        self.kept += syllable_size(bits);
        self.spend(syllable_size(bits))
    }

    pub(crate) fn kept_bytes(&self) -> usize {
        self.kept * BYTES_PER_SYLLABLE
    }

    /// Runs work that charges by the syllable, on words whose exponents have up to that many bits.
    pub(crate) fn with_exponents<T>(
        &mut self,
        bits: u64,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        // A tick writes about a byte, so a bound on the ticks is one on the memory too.
        let weight = syllable_size(bits) as u64;
        let room = self.budget.grant().memory().saturating_sub(self.kept_bytes() as u64);
        let start = self.budget.used();
        let result =
            self.budget.within(room / COPIES as u64 / weight, work)?.ok_or(Stop::Memory)?;
        self.budget.spend((self.budget.used() - start) * (weight - 1))?;
        Ok(result)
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
                let core = base.core().1;
                if let syllables @ 2.. = core.syllables().len() {
                    let count = exponent.magnitude().to_usize();
                    let count = count.filter(|n| *n <= MAX_LENGTH / syllables);
                    self.spend(count.ok_or(Stop::TooLong)? * core.size())?;
                }
                word.append(&base.power(exponent)?);
            }
        }
        if word.syllables().len() > MAX_LENGTH { Err(Stop::TooLong) } else { Ok(()) }
    }

    /// The word with one generator replaced. Room is made for all of it before it is written.
    pub(crate) fn replace(
        &mut self,
        word: &Word,
        old: Generator,
        new: &Word,
    ) -> Result<Word, Stop> {
        let mut size = word.size();
        for (_, exponent) in word.syllables().iter().filter(|(generator, _)| *generator == old) {
            self.pass(new)?;
            size += new.power_size(exponent)?;
            self.hold(size)?;
        }
        self.substitute(word, |generator| (generator == old).then_some(new))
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
