//! The two words of a fact, which are kept for long and so are made small.

use crate::budget::{Room, spend};
use crate::error::{At, Result};
use crate::integer::Integer;
use crate::list::{ALLOCATOR_OVERHEAD, List};
use crate::word::{Syllable, Word};

/// The head of a word is its syllables before the first that is not short. The rest is its tail.
pub struct Packed {
    heads: List<Short>,
    /// Where the second head starts.
    middle: usize,
    /// Most words have none.
    tails: Option<Box<([Word; 2], Room)>>,
}

/// One of the two words.
#[derive(Clone, Copy)]
pub struct Kept<'a> {
    head: &'a [Short],
    tail: &'a [Syllable],
}

/// A syllable in 2 bytes instead of 24.
#[derive(Clone, Copy, PartialEq)]
struct Short {
    letter: u8,
    exponent: i8,
}

impl Short {
    fn new(syllable: &Syllable) -> Option<Short> {
        let Integer::Small(exponent) = syllable.exponent else { return None };
        Some(Short {
            letter: syllable.letter.try_into().ok()?,
            exponent: exponent.try_into().ok()?,
        })
    }
}

impl Packed {
    pub fn new(first: &Word, second: &Word) -> Result<Packed> {
        let mut heads = List::with_room(first.len() + second.len())?;
        first.iter().map_while(Short::new).try_for_each(|short| heads.push(short))?;
        let middle = heads.len();
        second.iter().map_while(Short::new).try_for_each(|short| heads.push(short))?;
        let mut tails = None;
        if heads.len() < first.len() + second.len() {
            let room = Room::new(size_of::<([Word; 2], Room)>() + ALLOCATOR_OVERHEAD)?;
            let first = Word::product(&[first.at(middle..)?])?;
            let second = Word::product(&[second.at(heads.len() - middle..)?])?;
            tails = Some(Box::new(([first, second], room)));
        }
        Ok(Packed { heads, middle, tails })
    }

    #[inline(always)]
    pub fn words(&self) -> Result<[Kept<'_>; 2]> {
        let [first, second]: [&[Syllable]; 2] = match self.tails.as_deref() {
            Some(([first, second], _)) => [first, second],
            None => [&[], &[]],
        };
        Ok([
            Kept { head: self.heads.at(..self.middle)?, tail: first },
            Kept { head: self.heads.at(self.middle..)?, tail: second },
        ])
    }

    /// Something to read, to look ahead.
    pub fn glimpse(&self) -> u32 {
        let letter = |short: Option<&Short>| short.map_or(0, |short| short.letter);
        (letter(self.heads.first()) ^ letter(self.heads.last())).into()
    }
}

impl Kept<'_> {
    pub fn is(self, word: &Word) -> Result<bool> {
        spend(word.len())?;
        let Some((head, tail)) = word.split_at_checked(self.head.len()) else { return Ok(false) };
        Ok(head.iter().zip(self.head).all(|(a, b)| Short::new(a) == Some(*b)) && tail == self.tail)
    }

    /// Multiplies a word on the right by this one, inverted if `inverse` is set.
    #[inline]
    pub fn append_to(self, word: &mut Word, inverse: bool) -> Result {
        let head = self.head.iter().map(|short| (short.letter.into(), short.exponent.into()));
        if inverse {
            word.append_inverse(self.tail)?;
            word.append_small(head.rev().map(|(letter, exponent): (_, i64)| (letter, -exponent)))
        } else {
            word.append_small(head)?;
            word.append(self.tail)
        }
    }

    pub fn unpack(self, inverse: bool) -> Result<Word> {
        let mut word = Word::with_room(self.head.len() + self.tail.len())?;
        self.append_to(&mut word, inverse)?;
        Ok(word)
    }

    /// Gives each syllable in turn to `visit`.
    #[inline]
    pub fn each(self, mut visit: impl FnMut(usize, Integer) -> Result) -> Result {
        for short in self.head {
            visit(short.letter.into(), Integer::Small(short.exponent.into()))?;
        }
        self.tail.iter().try_for_each(|syllable| visit(syllable.letter, syllable.exponent.clone()))
    }
}
