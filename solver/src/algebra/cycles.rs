//! Relators laid out for scanning in a coset table, with every rotation as a slice.
//!
//! A table has a column for each letter, but a generator whose square is a relator shares one with
//! its inverse. The square then holds by construction, and is never scanned.

use super::rotations::period;
use super::{Generator, Letter, numbered};

/// Looking for a relator's inverse among its rotations is quadratic, so longer periods go without.
const MAX_SYMMETRY_PERIOD: usize = 256;

numbered! {
    /// A column of a coset table.
    pub(crate) struct Column;
}

/// A relator, with its first `turn` letters moved to its end.
#[derive(Clone, Copy)]
pub(crate) struct Rotation {
    pub(crate) relator: u32,
    pub(crate) turn: u32,
    start: u32,
    end: u32,
}

pub(crate) struct Cycles {
    /// For each letter, its column.
    pub(crate) column: Vec<Column>,
    /// For each column, its first letter.
    pub(crate) letter: Vec<Letter>,
    /// For each column, that of the inverse.
    pub(crate) inverse: Vec<Column>,
    /// The relators that need scanning, shortest first.
    pub(crate) relators: Vec<Rotation>,
    /// For each column, the distinct rotations that start with it.
    pub(crate) leaving: Vec<Vec<Rotation>>,
    /// Those of `leaving` whose relator is not a rotation of its own inverse. The cycles through
    /// an entry c·x = d are `leaving[x]` at c and `returning[x⁻¹]` at d.
    pub(crate) returning: Vec<Vec<Rotation>>,
    /// The columns of each relator, twice over.
    text: Vec<Column>,
    /// The inverse of the whole of `text`.
    inverse_text: Vec<Column>,
}

impl Cycles {
    pub(crate) fn new(generators: u32, relators: &[Vec<Letter>]) -> Cycles {
        let mut involution = vec![false; generators as usize];
        relators.iter().filter_map(|r| squared(r)).for_each(|g| involution[g] = true);
        let mut column = Vec::new();
        let mut letter = Vec::new();
        for x in Letter::all(generators) {
            if !x.is_inverse() || !involution[x.generator()] {
                letter.push(x);
            }
            column.push(Column::at(letter.len() - 1));
        }
        let mut cycles = Cycles {
            inverse: letter.iter().map(|x| column[x.inverse()]).collect(),
            relators: Vec::new(),
            leaving: vec![Vec::new(); letter.len()],
            returning: vec![Vec::new(); letter.len()],
            text: Vec::new(),
            inverse_text: Vec::new(),
            column,
            letter,
        };
        let mut order: Vec<usize> = (0..relators.len()).collect();
        order.retain(|&r| !relators[r].is_empty() && squared(&relators[r]).is_none());
        order.sort_by_key(|&r| relators[r].len());
        order.into_iter().for_each(|r| cycles.add(r as u32, &relators[r]));
        cycles.inverse_text = cycles.text.iter().rev().map(|x| cycles.inverse[*x]).collect();
        cycles
    }

    pub(crate) fn columns(&self) -> usize {
        self.letter.len()
    }

    /// The column of each generator.
    pub(crate) fn of_generators(&self) -> impl Iterator<Item = Column> {
        self.column.iter().step_by(2).copied()
    }

    pub(crate) fn in_columns(&self, word: &[Letter]) -> Vec<Column> {
        word.iter().map(|x| self.column[*x]).collect()
    }

    #[inline]
    pub(crate) fn word(&self, rotation: &Rotation) -> &[Column] {
        &self.text[rotation.start as usize..rotation.end as usize]
    }

    /// The inverse of `word`.
    #[inline]
    pub(crate) fn inverse_word(&self, rotation: &Rotation) -> &[Column] {
        let length = self.inverse_text.len();
        &self.inverse_text[length - rotation.end as usize..length - rotation.start as usize]
    }

    fn add(&mut self, relator: u32, letters: &[Letter]) {
        let word = self.in_columns(letters);
        let start = self.text.len() as u32;
        let length = word.len() as u32;
        let period = period(&word);
        self.text.extend(word.iter().chain(&word));
        let inverse: Vec<Column> = word[..period].iter().rev().map(|x| self.inverse[*x]).collect();
        let symmetric = period <= MAX_SYMMETRY_PERIOD
            && self.text[start as usize..].windows(period).take(period).any(|w| w == inverse);
        let rotation =
            |turn| Rotation { relator, turn, start: start + turn, end: start + turn + length };
        self.relators.push(rotation(0));
        for (turn, x) in (0..).zip(&word[..period]) {
            self.leaving[*x].push(rotation(turn));
            if !symmetric {
                self.returning[*x].push(rotation(turn));
            }
        }
    }
}

/// The generator g, if the word is g² or g⁻².
pub(crate) fn squared(word: &[Letter]) -> Option<Generator> {
    matches!(word, [x, y] if x == y).then(|| word[0].generator())
}
