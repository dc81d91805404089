//! Words of a free group, as syllables with exponents of any size.
//!
//! A word is always freely reduced: no exponent is 0, and neighbours have different letters.
//! A monoid's strings are the words without a negative exponent, in which nothing ever cancels.

use crate::prelude::*;

pub type Syllable = (usize, Integer);

#[derive(PartialEq, Eq, Hash)]
pub struct Word(List<Syllable>);

impl std::ops::Deref for Word {
    type Target = [Syllable];

    fn deref(&self) -> &[Syllable] {
        &self.0
    }
}

/// A word that is kept for long: its syllables in 2 bytes each instead of 24, and then the rest,
/// from the first that does not fit. Equal words are packed alike.
pub type Packed = (List<(u8, i8)>, Word);

impl Word {
    pub const EMPTY: Word = Word(List::new());

    /// The reduction of a stored word, which may use the first `letters` letters.
    pub fn read(stored: &stored::Word, letters: usize) -> Result<Word> {
        let mut word = Word(List::with_room(stored.len())?);
        for (letter, exponent) in stored {
            word.push(in_range(*letter, letters, "letter")?, Integer::new(&exponent.0)?)?;
        }
        Ok(word)
    }

    pub fn product(factors: &[&[Syllable]]) -> Result<Word> {
        let mut word = Word(List::with_room(factors.iter().map(|factor| factor.len()).sum())?);
        factors.iter().try_for_each(|factor| word.append(factor, false)).map(|()| word)
    }

    pub fn pack(&self) -> Result<Packed> {
        let narrow = |(x, n): &Syllable| u8::try_from(*x).ok().zip(i8::try_from(n.big()).ok());
        let mut head = List::with_room(self.len())?;
        self.iter().map_while(narrow).try_for_each(|syllable| head.push(syllable))?;
        Word::product(&[self.at(head.len()..)?]).map(|tail| (head, tail))
    }

    pub fn unpack((head, tail): &Packed) -> Result<Word> {
        let mut word = Word(List::with_room(head.len() + tail.len())?);
        word.0.extend(head.iter().map(|&(letter, n)| (letter.into(), Small(n.into()))))?;
        word.append(tail, false).map(|()| word)
    }

    pub fn inverse(&self) -> Result<Word> {
        self.power(&Small(-1))
    }

    pub fn power(&self, exponent: &Integer) -> Result<Word> {
        let mut word = Word::EMPTY;
        word.append_power(self, exponent).map(|()| word)
    }

    /// Multiplies on the right by a power of a letter.
    #[inline(always)]
    pub fn push(&mut self, letter: usize, mut exponent: Integer) -> Result {
        spend(exponent.size())?;
        if let Some((_, before)) = self.last().filter(|(last, _)| *last == letter) {
            exponent = before.add(&exponent)?;
            self.0.pop();
        }
        if exponent == ZERO { Ok(()) } else { self.0.push((letter, exponent)) }
    }

    /// Multiplies on the right by a word, or by its inverse.
    pub fn append(&mut self, word: &[Syllable], inverse: bool) -> Result {
        self.0.reserve(word.len())?;
        if inverse {
            word.iter().rev().try_for_each(|(letter, n)| self.push(*letter, n.negate()?))
        } else {
            word.iter().try_for_each(|(letter, n)| self.push(*letter, n.clone()))
        }
    }

    /// Multiplies on the right by a power, which is taken on the core.
    pub fn append_power(&mut self, word: &Word, exponent: &Integer) -> Result {
        if exponent.count() == 1 {
            return self.append(word, exponent.is_negative());
        }
        let ((conjugator, core), count) = (word.core()?, exponent.count());
        self.append(&conjugator, false)?;
        if let [(letter, n)] = &*core {
            self.push(*letter, n.multiply(exponent)?)?;
        } else if !core.is_empty() {
            self.0.reserve(core.len().saturating_mul(count))?;
            (0..count).try_for_each(|_| self.append(&core, exponent.is_negative()))?;
        }
        self.append(&conjugator, true)
    }

    /// The words c and k for which this one is c·k·c⁻¹ without cancellation, and k is the core.
    pub fn core(&self) -> Result<(Word, Word)> {
        let mut conjugator = Word::EMPTY;
        let ends = self.iter().zip(self.iter().rev());
        for ((x, m), (_, n)) in ends.take_while(|((x, m), (y, n))| x == y && m.opposes(n)) {
            // The shorter syllable cancels. What is left of the longer one belongs to the core.
            let sum = m.add(n)?;
            conjugator.push(*x, if sum.opposes(m) { m.clone() } else { n.negate()? })?;
            if sum != ZERO {
                break;
            }
        }
        let core = Word::product(&[&conjugator.inverse()?, self, &conjugator])?;
        Ok((conjugator, core))
    }

    /// The word with each letter replaced by its image.
    pub fn substitute(&self, images: &[Word]) -> Result<Word> {
        let mut word = Word::EMPTY;
        spend(self.len())?;
        self.iter().try_for_each(|(letter, n)| word.append_power(images.at(*letter)?, n))?;
        Ok(word)
    }

    /// Whether every letter of the word passes the test.
    pub fn only(&self, test: impl Fn(usize) -> bool) -> Result<bool> {
        spend(self.len())?;
        Ok(self.iter().all(|(letter, _)| test(*letter)))
    }

    /// The word in a group's symbols: 2g for the letter g, and 2g + 1 for its inverse.
    pub fn spell(&self) -> Result<List<usize>> {
        let mut symbols = List::new();
        for (letter, exponent) in self.iter() {
            let symbol = 2 * letter + usize::from(exponent.is_negative());
            symbols.reserve(exponent.count())?;
            (0..exponent.count()).try_for_each(|_| symbols.push(symbol))?;
        }
        Ok(symbols)
    }
}
