//! The symbols of the strings in a rewriting system, numbered as the certificate format has them.

use super::letters::Invertible;
use super::{Generator, Letter, Syllable, Word, numbered};

numbered! {
    /// In a group a letter, and in a monoid a generator. Rewriting of cosets has one more symbol
    /// after those, the marker.
    pub(crate) struct Symbol;
}

impl Symbol {
    /// Only the letters of a group have one.
    #[inline]
    pub(crate) fn inverse(self) -> Symbol {
        Symbols::OfGroup.symbol(Symbols::OfGroup.letter(self).inverse())
    }

    /// The string as a certificate holds it.
    pub(crate) fn store(string: &[Symbol]) -> Vec<u32> {
        string.iter().map(|symbol| symbol.0).collect()
    }

    pub(crate) fn load(stored: &[u32]) -> Vec<Symbol> {
        stored.iter().copied().map(Symbol).collect()
    }
}

impl Invertible for Symbol {
    #[inline]
    fn inverse(self) -> Symbol {
        Symbol::inverse(self)
    }
}

/// What symbols stand for.
#[derive(Clone, Copy)]
pub(crate) enum Symbols {
    OfGroup,
    OfMonoid,
}

impl Symbols {
    pub(crate) fn of(is_group: bool) -> Symbols {
        if is_group { Symbols::OfGroup } else { Symbols::OfMonoid }
    }

    /// In a monoid the letter must be no inverse.
    #[inline]
    pub(crate) fn symbol(self, letter: Letter) -> Symbol {
        match self {
            Symbols::OfGroup => Symbol(letter.number()),
            Symbols::OfMonoid => Symbol(letter.generator().number()),
        }
    }

    #[inline]
    pub(crate) fn letter(self, symbol: Symbol) -> Letter {
        match self {
            Symbols::OfGroup => Letter::new(symbol.0),
            Symbols::OfMonoid => Generator::new(symbol.0).letter(),
        }
    }

    pub(crate) fn string(self, letters: Vec<Letter>) -> Vec<Symbol> {
        letters.into_iter().map(|letter| self.symbol(letter)).collect()
    }

    /// A syllable for each run of the string, which is not reduced.
    pub(crate) fn syllables(self, string: &[Symbol]) -> impl Iterator<Item = Syllable> {
        string.chunk_by(|x, y| x == y).map(move |run| {
            let letter = self.letter(run[0]);
            (letter.generator(), (letter.exponent() * run.len() as i64).into())
        })
    }

    /// The string, freely reduced.
    pub(crate) fn word(self, string: &[Symbol]) -> Word {
        Word::from_runs(string, |symbol| self.letter(symbol))
    }
}
