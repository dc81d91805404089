//! The digits of an automatic structure: the letters that no rule reduces, in their order.

use super::shortlex::Shortlex;
use crate::algebra::automata::{BLANK, Digit};
use crate::algebra::{Letter, Symbol, Symbols};
use crate::budget::{Budget, Stop};

/// A set of digits.
pub(super) type Mask = u64;

/// The members, the least first.
#[inline]
pub(super) fn digits_of(mut mask: Mask) -> impl Iterator<Item = Digit> {
    std::iter::from_fn(move || {
        let least = (mask != 0).then(|| mask.trailing_zeros() as Digit)?;
        mask &= mask - 1;
        Some(least)
    })
}

#[derive(Clone, PartialEq)]
pub(super) struct Alphabet {
    /// Of each digit. That of the blank means nothing.
    letters: Vec<Letter>,
    /// Of each letter's normal form, which is the blank if the letter is 1.
    digits: Vec<Digit>,
}

impl Alphabet {
    /// `order` has all the letters, the least first.
    pub(super) fn new(
        order: &[Letter],
        rules: &mut Shortlex,
        budget: &mut Budget,
    ) -> Result<Alphabet, Stop> {
        let (mut letters, mut digits) = (vec![Letter::default()], vec![BLANK; order.len()]);
        for &letter in order {
            let mut form = vec![Symbols::OfGroup.symbol(letter)];
            rules.reduce(&mut form, budget)?;
            digits[letter] = match form.first().map(|&symbol| Symbols::OfGroup.letter(symbol)) {
                Some(same) if same == letter => {
                    letters.push(letter);
                    letters.len() as Digit - 1
                }
                Some(lesser) => digits[lesser],
                None => BLANK,
            };
        }
        if letters.len() > Mask::BITS as usize {
            return Err(Stop::gave_up("too many generators"));
        }
        Ok(Alphabet { letters, digits })
    }

    /// With the blank.
    pub(super) fn len(&self) -> usize {
        self.letters.len()
    }

    /// With the blank.
    pub(super) fn all(&self) -> Mask {
        Mask::MAX >> (Mask::BITS as usize - self.len())
    }

    #[inline]
    pub(super) fn digit(&self, letter: Letter) -> Digit {
        self.digits[letter]
    }

    #[inline]
    pub(super) fn letter(&self, digit: Digit) -> Letter {
        self.letters[digit as usize]
    }

    /// The letters that equal this digit.
    pub(super) fn synonyms(&self, digit: Digit) -> impl Iterator<Item = Letter> {
        Letter::first(self.digits.len() as u32).filter(move |&letter| self.digit(letter) == digit)
    }

    #[inline]
    pub(super) fn inverse(&self, digit: Digit) -> Digit {
        if digit == BLANK { BLANK } else { self.digit(self.letter(digit).inverse()) }
    }

    pub(super) fn string(&self, letters: impl IntoIterator<Item = Letter>) -> Vec<Digit> {
        letters.into_iter().map(|x| self.digit(x)).filter(|&digit| digit != BLANK).collect()
    }

    pub(super) fn read(&self, symbols: &[Symbol]) -> Vec<Digit> {
        self.string(symbols.iter().map(|&symbol| Symbols::OfGroup.letter(symbol)))
    }

    /// Blanks are left out.
    pub(super) fn symbols(&self, string: &[Digit]) -> impl Iterator<Item = Symbol> {
        let digits = string.iter().filter(|&&digit| digit != BLANK);
        digits.map(|&digit| Symbols::OfGroup.symbol(self.letter(digit)))
    }
}
