//! A group, a monoid or a semigroup, whose statement has been checked.

use crate::error::Result;
use crate::integer::{MINUS_ONE, ONE};
use crate::word::{Syllable, Word};
use dehn_format::{self as stored, Expression, Op, Presentation};

/// A left side, and a right side unless it is a bare relator.
pub type Relation = (Expression, Option<Expression>);

#[derive(Clone, Copy)]
pub struct Presented<'a> {
    pub group: bool,
    /// A semigroup is read as the monoid with its presentation.
    pub semigroup: bool,
    /// Of the generators.
    pub names: &'a [String],
    pub relations: &'a [Relation],
}

/// The two sides of a relation. One without a right side says left = 1.
pub fn sides((left, right): &Relation) -> (&[Op], &[Op]) {
    (left, right.as_deref().unwrap_or(&[Op::Product(0)]))
}

impl<'a> Presented<'a> {
    pub fn group(presentation: &'a Presentation) -> Self {
        let Presentation { generators: names, relations } = presentation;
        Presented { group: true, semigroup: false, names, relations }
    }

    pub fn monoid(presentation: &'a Presentation) -> Self {
        Presented { group: false, ..Presented::group(presentation) }
    }

    pub fn semigroup(presentation: &'a Presentation) -> Self {
        Presented { semigroup: true, ..Presented::monoid(presentation) }
    }

    pub fn generators(self) -> usize {
        self.names.len()
    }

    pub fn symbols_per_generator(self) -> usize {
        if self.group { 2 } else { 1 }
    }

    pub fn symbols(self) -> usize {
        self.generators() * self.symbols_per_generator()
    }

    /// The generator of a symbol, and its exponent.
    #[inline]
    pub fn syllable(self, symbol: u32) -> Syllable {
        let inverse = self.group && symbol % 2 == 1;
        let letter = if self.group { symbol / 2 } else { symbol } as usize;
        Syllable { letter, exponent: if inverse { MINUS_ONE } else { ONE } }
    }

    /// A stored word in the generators.
    pub fn read(self, stored: &stored::Word) -> Result<Word> {
        if self.group {
            Word::read(stored, self.generators())
        } else {
            Word::read_string(stored, self.generators())
        }
    }
}
