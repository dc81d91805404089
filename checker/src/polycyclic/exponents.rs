//! A normal form as a vector of exponents, with a bit for each so that the zeros are passed over.

use crate::budget::spend;
use crate::error::{At, Result};
use crate::integer::{Integer, ZERO};
use crate::list::List;
use crate::word::Word;

const BITS: usize = u64::BITS as usize;

pub struct Exponents {
    values: List<Integer>,
    /// The bit of a letter is set just if its exponent is not 0.
    support: List<u64>,
}

impl Exponents {
    pub fn new(letters: usize) -> Result<Exponents> {
        let support = List::filled(0, letters.div_ceil(BITS))?;
        Ok(Exponents { values: List::filled(ZERO, letters)?, support })
    }

    #[inline(always)]
    pub fn get(&self, letter: usize) -> Result<&Integer> {
        self.values.at(letter)
    }

    /// Gives the exponent that was there.
    #[inline(always)]
    pub fn replace(&mut self, letter: usize, exponent: Integer) -> Result<Integer> {
        let (bits, bit) = (self.support.at_mut(letter / BITS)?, 1 << (letter % BITS));
        *bits = if exponent.is_zero() { *bits & !bit } else { *bits | bit };
        Ok(std::mem::replace(self.values.at_mut(letter)?, exponent))
    }

    /// The first letter from `start` on and before `end` whose exponent is not 0.
    #[inline(always)]
    pub fn first(&self, mut start: usize, end: usize) -> Result<Option<usize>> {
        while start < end {
            spend(1)?;
            let bits = self.support.at(start / BITS)? >> (start % BITS);
            if bits != 0 {
                return Ok(Some(start + bits.trailing_zeros() as usize).filter(|l| *l < end));
            }
            start += BITS - start % BITS;
        }
        Ok(None)
    }

    /// Gives the normal form as a word, and leaves the identity.
    pub fn take(&mut self) -> Result<Word> {
        let syllables = self.support.iter().map(|bits| bits.count_ones() as usize).sum();
        let mut word = Word::with_room(syllables)?;
        let mut start = 0;
        while let Some(letter) = self.first(start, self.values.len())? {
            word.push(letter, self.replace(letter, ZERO)?)?;
            start = letter + 1;
        }
        Ok(word)
    }
}
