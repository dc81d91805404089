//! A presentation of a group or monoid, in words.

use crate::algebra::{Letter, Monoid, Word, letters, magnitude};
use crate::budget::{Budget, Stop};
use num_traits::ToPrimitive;

/// Long powers have roots, so every word is short whatever its exponents. A root is a letter after
/// the generators, and its value in a quotient is that of its body.
#[derive(PartialEq, Eq)]
pub(crate) struct WordPresentation {
    pub(crate) generators: u32,
    pub(crate) is_group: bool,
    /// The body of each root, in earlier letters.
    pub(crate) roots: Vec<Word>,
    /// In a group the second side is 1.
    pub(crate) relations: Vec<(Word, Word)>,
}

impl WordPresentation {
    /// In a group, the words that are 1.
    pub(crate) fn relators(&self) -> impl ExactSizeIterator<Item = &Word> + Clone {
        self.relations.iter().map(|(relator, _)| relator)
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &Word> {
        self.relations.iter().flat_map(|(left, right)| [left, right]).chain(&self.roots)
    }

    /// Whether it is a monoid's, and the two sides of each relation are equally long.
    pub(crate) fn keeps_length(&self) -> bool {
        !self.is_group
            && self.roots.is_empty()
            && self.relations.iter().all(|(left, right)| left.length() == right.length())
    }

    pub(crate) fn syllables(&self) -> usize {
        self.words().map(|word| word.syllables().len()).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.words().map(super::word_bytes).sum()
    }

    /// The length of each root, as `length` needs them.
    pub(crate) fn root_lengths(&self) -> Vec<u64> {
        let mut lengths = Vec::new();
        for body in &self.roots {
            lengths.push(self.length(body, &lengths));
        }
        lengths
    }

    /// The number of letters once the roots are written out, or `u64::MAX` if that is more.
    pub(crate) fn length(&self, word: &Word, root_lengths: &[u64]) -> u64 {
        let lengths = word.syllables().iter().map(|(letter, exponent)| {
            let base = letter.beyond(self.generators).map_or(1, |root| root_lengths[root]);
            magnitude(exponent).saturating_mul(base)
        });
        lengths.fold(0, u64::saturating_add)
    }

    /// The word in the generators, unless writing it out takes more than `limit` letters.
    pub(crate) fn spell(&self, word: &Word, limit: usize) -> Option<Vec<Letter>> {
        let mut spelt = Vec::new();
        let mut room = limit;
        // Roots are unfolded from a stack, since they may nest to any depth.
        let mut pending: Vec<Letter> = Vec::new();
        let mut schedule = |word: &Word, pending: &mut Vec<Letter>| {
            room = room.checked_sub(word.length().to_usize()?)?;
            pending.extend(word.spell().ok()?.into_iter().rev());
            Some(())
        };
        schedule(word, &mut pending)?;
        while let Some(letter) = pending.pop() {
            match letter.generator().beyond(self.generators) {
                None => letters::push(&mut spelt, letter),
                Some(root) => {
                    schedule(&self.roots[root].inverse_if(letter.is_inverse()), &mut pending)?
                }
            }
        }
        Some(spelt)
    }

    /// Adds the value of each root and of its inverse to those of the generators and theirs.
    /// In a monoid the value of an inverse is never read.
    pub(crate) fn add_roots<M: Monoid>(
        &self,
        monoid: &M,
        values: &mut Vec<M::Element>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for body in &self.roots {
            let inverse = if self.is_group { body.inverse() } else { Word::one() };
            for word in [body, &inverse] {
                values.push(monoid.evaluate_word(word, values, budget)?);
            }
        }
        Ok(())
    }
}
