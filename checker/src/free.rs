//! The free group in which expressions are read, and the roots that keep huge powers short.

use crate::budget::{Room, over_limit};
use crate::error::Result;
use crate::evaluate::{Equality, Monoid};
use crate::integer::{Integer, MINUS_ONE, ONE};
use crate::table::SLACK;
use crate::word::{Conjugate, Syllable, Word};
use dehn_format::Op;
use std::collections::HashMap;

/// For the body of each root, and for its inverse: the letter or the inverse that stands for it.
#[derive(Default)]
pub struct Roots {
    by_body: HashMap<Word, Syllable>,
    room: Room,
}

impl Roots {
    /// An earlier root with the same body, or the inverse one, keeps its place.
    pub fn add(&mut self, letter: usize, body: &Word) -> Result {
        self.room.grow(2 * SLACK * size_of::<(Word, Syllable)>())?;
        self.by_body.try_reserve(2).or_else(|_| over_limit("memory"))?;
        self.by_body.entry(body.copy()?).or_insert(Syllable { letter, exponent: ONE });
        self.by_body.entry(body.inverse()?).or_insert(Syllable { letter, exponent: MINUS_ONE });
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Free<'a> {
    roots: Option<&'a Roots>,
    /// The letters from `first_mapped` on are read as these, and any other as itself.
    images: &'a [Word],
    first_mapped: usize,
}

impl<'a> Free<'a> {
    pub const PLAIN: Free<'static> = Free { roots: None, images: &[], first_mapped: 0 };

    pub fn with_roots(roots: &'a Roots) -> Free<'a> {
        Free { roots: Some(roots).filter(|roots| !roots.by_body.is_empty()), ..Free::PLAIN }
    }

    /// Reads the letters from `first_mapped` on as their images.
    pub fn mapping(self, first_mapped: usize, images: &'a [Word]) -> Free<'a> {
        Free { first_mapped, images, ..self }
    }

    fn image(&self, letter: usize) -> Option<&Word> {
        self.images.get(letter.checked_sub(self.first_mapped)?)
    }

    /// left·right⁻¹.
    pub fn difference(&self, left: &[Op], right: &[Op]) -> Result<Word> {
        let mut word = self.evaluate(left)?;
        word.append_inverse(&self.evaluate(right)?)?;
        Ok(word)
    }
}

impl Monoid for Free<'_> {
    type Element = Word;

    fn one(&self) -> Result<Word> {
        Ok(Word::EMPTY)
    }

    fn letter(&self, letter: usize) -> Result<Word> {
        match self.image(letter) {
            Some(image) => image.copy(),
            None => Word::letter(letter),
        }
    }

    fn multiply(&self, left: &mut Word, right: &Word) -> Result {
        left.append(right)
    }

    fn inverse(&self, word: &Word) -> Result<Word> {
        word.inverse()
    }

    #[inline(always)]
    fn multiply_in_place(
        &self,
        left: &mut Word,
        letter: usize,
        exponent: &Integer,
    ) -> Result<bool> {
        // A power of an image may fold into a root. One of a letter never does.
        if self.image(letter).is_some() {
            return Ok(false);
        }
        left.push(letter, exponent.clone())?;
        Ok(true)
    }

    /// This is the only place where a word is folded into a defined letter.
    fn power(&self, base: Word, exponent: &Integer) -> Result<Word> {
        if *exponent == ONE {
            return Ok(base);
        }
        if let Some(roots) = self.roots
            && exponent.count() >= 2
        {
            let Conjugate { conjugator, core } = base.split_core()?;
            if core.len() >= 2
                && let Some(root) = roots.by_body.get(&core)
            {
                let mut power = conjugator.copy()?;
                power.push(root.letter, root.exponent.multiply(exponent)?)?;
                power.append_inverse(&conjugator)?;
                return Ok(power);
            }
        }
        base.power(exponent)
    }
}

impl Equality for Free<'_> {
    fn equal(&self, left: &Word, right: &Word) -> Result<bool> {
        Ok(left == right)
    }
}
