//! Relators laid out for scanning in a coset table, with every rotation as a slice.
//!
//! A table has a column for each letter, but a generator whose square is a relator shares one with
//! its inverse. The square then holds by construction, and is never scanned.

use super::letters::Letter;
use super::rotations::period;

/// Looking for a relator's inverse among its rotations is quadratic, so longer periods go without.
const SYMMETRY_PERIOD: usize = 256;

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
    pub(crate) column: Vec<u32>,
    /// For each column, its first letter.
    pub(crate) letter: Vec<Letter>,
    /// For each column, that of the inverse.
    pub(crate) inverse: Vec<u32>,
    /// The relators that need scanning, shortest first.
    pub(crate) relators: Vec<Rotation>,
    /// For each column, the distinct rotations that start with it.
    pub(crate) leaving: Vec<Vec<Rotation>>,
    /// Those of `leaving` whose relator is not a rotation of its own inverse. The cycles through
    /// an entry c·x = d are `leaving[x]` at c and `returning[x⁻¹]` at d.
    pub(crate) returning: Vec<Vec<Rotation>>,
    /// The columns of each relator, twice over.
    text: Vec<u32>,
}

impl Cycles {
    pub(crate) fn new(generators: u32, relators: &[Vec<Letter>]) -> Cycles {
        let mut involution = vec![false; generators as usize];
        relators.iter().filter_map(|r| squared(r)).for_each(|g| involution[g as usize] = true);
        let (mut column, mut letter) = (Vec::new(), Vec::new());
        for x in 0..2 * generators {
            if x % 2 == 0 || !involution[x as usize / 2] {
                letter.push(x);
            }
            column.push(letter.len() as u32 - 1);
        }
        let mut cycles = Cycles {
            inverse: letter.iter().map(|x| column[*x as usize ^ 1]).collect(),
            relators: Vec::new(),
            leaving: vec![Vec::new(); letter.len()],
            returning: vec![Vec::new(); letter.len()],
            text: Vec::new(),
            column,
            letter,
        };
        let mut order: Vec<usize> = (0..relators.len()).collect();
        order.retain(|&r| !relators[r].is_empty() && squared(&relators[r]).is_none());
        order.sort_by_key(|&r| relators[r].len());
        order.into_iter().for_each(|r| cycles.add(r as u32, &relators[r]));
        cycles
    }

    pub(crate) fn columns(&self) -> usize {
        self.letter.len()
    }

    pub(crate) fn in_columns(&self, word: &[Letter]) -> Vec<u32> {
        word.iter().map(|x| self.column[*x as usize]).collect()
    }

    #[inline]
    pub(crate) fn word(&self, rotation: &Rotation) -> &[u32] {
        &self.text[rotation.start as usize..rotation.end as usize]
    }

    fn add(&mut self, relator: u32, letters: &[Letter]) {
        let word = self.in_columns(letters);
        let (start, length, period) = (self.text.len() as u32, word.len() as u32, period(&word));
        self.text.extend(word.iter().chain(&word));
        let inverse: Vec<u32> =
            word[..period].iter().rev().map(|x| self.inverse[*x as usize]).collect();
        let symmetric = period <= SYMMETRY_PERIOD
            && self.text[start as usize..].windows(period).take(period).any(|w| w == inverse);
        let rotation =
            |turn| Rotation { relator, turn, start: start + turn, end: start + turn + length };
        self.relators.push(rotation(0));
        for (turn, x) in (0..).zip(&word[..period]) {
            self.leaving[*x as usize].push(rotation(turn));
            if !symmetric {
                self.returning[*x as usize].push(rotation(turn));
            }
        }
    }
}

/// The generator g, if the word is g² or g⁻².
pub(crate) fn squared(word: &[Letter]) -> Option<u32> {
    matches!(word, [x, y] if x == y).then(|| word[0] / 2)
}
