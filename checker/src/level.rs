//! The levels of an HNN trace, and the judgements made in them.

use crate::error::Result;
use crate::facts::Facts;
use crate::table::Set;
use crate::word::Word;
use dehn_format as stored;

pub type Letters = Set<usize>;

pub fn spelt_in(word: &Word, letters: &Letters) -> Result<bool> {
    word.only(|letter| letters.contains(&letter))
}

/// A one-relator group, with facts of its own.
pub struct Level {
    pub letters: usize,
    pub relator: Word,
    /// Of the relator.
    pub core: Word,
    pub facts: Facts<'static>,
}

impl Level {
    pub fn new(stored: &stored::Level) -> Result<Level> {
        let letters = stored.letters as usize;
        let relator = Word::read(&stored.relator, letters)?;
        let facts = Facts::derive_from_relator(letters, &relator, &stored.derivation)?;
        Ok(Level { letters, core: relator.core()?, relator, facts })
    }

    /// A stored word, which may not use a defined letter (X1).
    pub fn plain(&self, word: &stored::Word) -> Result<Word> {
        Word::read(word, self.letters)
    }
}

/// In its level, the word is outside the subgroup that the letters generate.
pub struct Judgement {
    pub level: u32,
    pub subgroup: Letters,
    pub word: Word,
}
