//! Words of a free group, as syllables with exponents of any size.
//!
//! A word is always freely reduced: no exponent is 0, and neighbours have different letters.
//! A monoid's strings are the words without a negative exponent, in which nothing ever cancels.

use crate::budget::spend;
use crate::error::{At, Result, ensure, in_range};
use crate::integer::{Integer, ONE, ZERO};
use crate::list::List;
use dehn_format as stored;
use num_traits::Signed;
use std::ops::Deref;

#[derive(PartialEq, Eq, Hash)]
pub struct Syllable {
    pub letter: usize,
    pub exponent: Integer,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Word(List<Syllable>);

impl Deref for Word {
    type Target = [Syllable];

    fn deref(&self) -> &[Syllable] {
        &self.0
    }
}

/// A word as conjugator·core·conjugator⁻¹, without cancellation. The core is cyclically reduced.
pub struct Conjugate {
    pub conjugator: Word,
    pub core: Word,
}

/// In a group, symbol 2g is the letter g and 2g + 1 is its inverse.
pub fn symbol(letter: usize, inverse: bool) -> usize {
    2 * letter + usize::from(inverse)
}

pub fn letter_of(symbol: usize) -> usize {
    symbol / 2
}

pub fn inverse_of(symbol: usize) -> usize {
    symbol ^ 1
}

impl Word {
    pub const EMPTY: Word = Word(List::new());

    pub fn with_room(syllables: usize) -> Result<Word> {
        Ok(Word(List::with_room(syllables)?))
    }

    pub fn letter(letter: usize) -> Result<Word> {
        let mut word = Word::EMPTY;
        word.push(letter, ONE)?;
        Ok(word)
    }

    /// The reduction of a stored word, which may use the first `letters` letters (X1).
    pub fn read(stored: &stored::Word, letters: usize) -> Result<Word> {
        let mut word = Word::with_room(stored.len())?;
        for (letter, exponent) in stored {
            word.push(in_range(*letter, letters, "letter")?, Integer::new(exponent)?)?;
        }
        Ok(word)
    }

    /// A stored word of a monoid.
    pub fn read_string(stored: &stored::Word, letters: usize) -> Result<Word> {
        let negative = stored.iter().any(|(_, exponent)| exponent.0.is_negative());
        ensure(!negative, "S4", "a word of a monoid has a negative exponent")?;
        Word::read(stored, letters)
    }

    pub fn product(factors: &[&[Syllable]]) -> Result<Word> {
        let mut word = Word::with_room(factors.iter().map(|factor| factor.len()).sum())?;
        for factor in factors {
            word.append(factor)?;
        }
        Ok(word)
    }

    pub fn copy(&self) -> Result<Word> {
        Word::product(&[self])
    }

    pub fn inverse(&self) -> Result<Word> {
        let mut word = Word::EMPTY;
        word.append_inverse(self)?;
        Ok(word)
    }

    pub fn into_inverse(mut self) -> Result<Word> {
        self.0.reverse();
        for syllable in self.0.iter_mut() {
            spend(1)?;
            syllable.exponent = syllable.exponent.negate()?;
        }
        Ok(self)
    }

    pub fn power(&self, exponent: &Integer) -> Result<Word> {
        let mut word = Word::EMPTY;
        word.append_power(self, exponent)?;
        Ok(word)
    }

    /// Multiplies on the right by a power of a letter.
    #[inline(always)]
    pub fn push(&mut self, letter: usize, exponent: Integer) -> Result {
        spend(exponent.size())?;
        match self.0.last_mut() {
            Some(last) if last.letter == letter => {
                last.exponent = last.exponent.add(&exponent)?;
                if last.exponent.is_zero() {
                    self.0.pop();
                }
                Ok(())
            }
            _ if exponent.is_zero() => Ok(()),
            _ => self.0.push(Syllable { letter, exponent }),
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Syllable> {
        self.0.pop()
    }

    /// Multiplies on the right by a reduced word with small exponents. After a syllable of it that
    /// does not cancel, none can.
    #[inline(always)]
    pub fn append_small(&mut self, word: impl ExactSizeIterator<Item = (usize, i64)>) -> Result {
        self.0.reserve(word.len())?;
        let mut word = word.map(|(letter, n)| Syllable { letter, exponent: Integer::Small(n) });
        for Syllable { letter, exponent } in word.by_ref() {
            let before = self.len();
            self.push(letter, exponent)?;
            if self.len() >= before {
                break;
            }
        }
        self.0.extend(word)
    }

    /// Multiplies on the right by a word.
    pub fn append(&mut self, word: &[Syllable]) -> Result {
        self.0.reserve(word.len())?;
        for syllable in word {
            self.push(syllable.letter, syllable.exponent.clone())?;
        }
        Ok(())
    }

    /// Multiplies on the right by the inverse of a word.
    pub fn append_inverse(&mut self, word: &[Syllable]) -> Result {
        self.0.reserve(word.len())?;
        for syllable in word.iter().rev() {
            self.push(syllable.letter, syllable.exponent.negate()?)?;
        }
        Ok(())
    }

    /// self·other⁻¹, in the room of the longer.
    pub fn over(mut self, mut other: Word) -> Result<Word> {
        if self.len() < other.len() {
            other.append_inverse(&self)?;
            return other.into_inverse();
        }
        self.append_inverse(&other)?;
        Ok(self)
    }

    /// Multiplies on the right by a word, inverted if `inverse` is set.
    pub fn append_signed(&mut self, word: &[Syllable], inverse: bool) -> Result {
        if inverse { self.append_inverse(word) } else { self.append(word) }
    }

    /// Multiplies on the right by a power, which is taken on the core.
    pub fn append_power(&mut self, word: &Word, exponent: &Integer) -> Result {
        if exponent.count() == 1 {
            return self.append_signed(word, exponent.is_negative());
        }
        let Conjugate { conjugator, core } = word.split_core()?;
        self.append(&conjugator)?;
        match &*core {
            [] => {}
            [only] => self.push(only.letter, only.exponent.multiply(exponent)?)?,
            _ => {
                // Room for all of it is asked first, so that a vast power is refused at once.
                self.0.reserve(core.len().saturating_mul(exponent.count()))?;
                for _ in 0..exponent.count() {
                    self.append_signed(&core, exponent.is_negative())?;
                }
            }
        }
        self.append_inverse(&conjugator)
    }

    pub fn split_core(&self) -> Result<Conjugate> {
        let mut conjugator = Word::EMPTY;
        for (front, back) in self.iter().zip(self.iter().rev()) {
            if front.letter != back.letter || !front.exponent.opposes(&back.exponent) {
                break;
            }
            // The shorter syllable cancels. What is left of the longer one belongs to the core.
            let sum = front.exponent.add(&back.exponent)?;
            let cancelled = if sum.opposes(&front.exponent) {
                front.exponent.clone()
            } else {
                back.exponent.negate()?
            };
            conjugator.push(front.letter, cancelled)?;
            if !sum.is_zero() {
                break;
            }
        }
        let core = Word::product(&[&conjugator.inverse()?, self, &conjugator])?;
        Ok(Conjugate { conjugator, core })
    }

    pub fn core(&self) -> Result<Word> {
        Ok(self.split_core()?.core)
    }

    /// The greatest n for which this cyclically reduced word is a string repeated n times, or 0 if
    /// it is empty.
    pub fn repetitions(&self) -> Result<Integer> {
        // Once rotated so that its ends have different letters, it repeats in whole syllables.
        let (first, rest) = self.split_at(self.len().min(1));
        let rotated = Word::product(&[rest, first])?;
        if let [only] = &*rotated {
            return only.exponent.abs();
        }
        for period in 1..=rotated.len() {
            spend(1)?;
            if rotated.len().is_multiple_of(period) && rotated.has_period(period)? {
                return Integer::from_count(rotated.len() / period);
            }
        }
        Ok(ZERO)
    }

    fn has_period(&self, syllables: usize) -> Result<bool> {
        for (earlier, later) in self.iter().zip(self.at(syllables..)?) {
            spend(earlier.exponent.size())?;
            if earlier != later {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The word with each letter replaced by its image.
    pub fn substitute(&self, images: &[Word]) -> Result<Word> {
        let mut word = Word::EMPTY;
        for syllable in self.iter() {
            spend(1)?;
            word.append_power(images.at(syllable.letter)?, &syllable.exponent)?;
        }
        Ok(word)
    }

    /// Whether every letter of the word passes the test.
    pub fn only(&self, test: impl Fn(usize) -> Result<bool>) -> Result<bool> {
        for syllable in self.iter() {
            spend(1)?;
            if !test(syllable.letter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The word in a group's symbols.
    pub fn spell(&self) -> Result<List<usize>> {
        let mut symbols = List::new();
        for Syllable { letter, exponent } in self.iter() {
            let symbol = symbol(*letter, exponent.is_negative());
            symbols.extend(std::iter::repeat_n(symbol, exponent.count()))?;
        }
        Ok(symbols)
    }
}
