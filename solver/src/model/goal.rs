//! A question as words.

use super::word_bytes;
use crate::algebra::{Generator, Word};

/// What a question asks.
pub(crate) enum Goal {
    /// In a group the second side is 1.
    Equal(Word, Word),
    Member(Word, Vec<Word>),
    /// Or a bound on it, which any proof of the order settles.
    Order,
    Convergent,
    Index(Vec<Word>),
    /// The order of an element is that of the subgroup which it generates.
    SubgroupOrder(Vec<Word>),
    AbelianInvariants,
    Conjugate(Word, Word),
}

impl Goal {
    /// Whether it asks for an equality or a membership.
    pub(crate) fn has_words(&self) -> bool {
        matches!(self, Goal::Equal(..) | Goal::Member(..))
    }

    /// In a group with that many generators, the A and B for which [A : B] answers it.
    pub(crate) fn index(&self, generators: u32) -> Option<[Vec<Word>; 2]> {
        let whole = || Generator::first(generators).map(Word::generator).collect();
        match self {
            Goal::Equal(word, _) => Some([vec![word.clone()], Vec::new()]),
            Goal::Member(word, subgroup) => Some([vec![word.clone()], subgroup.clone()]),
            Goal::Order => Some([whole(), Vec::new()]),
            Goal::Index(subgroup) => Some([whole(), subgroup.clone()]),
            Goal::SubgroupOrder(subgroup) => Some([subgroup.clone(), Vec::new()]),
            Goal::Convergent | Goal::AbelianInvariants | Goal::Conjugate(..) => None,
        }
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &Word> {
        let (first, rest) = match self {
            Goal::Equal(left, right) | Goal::Conjugate(left, right) => {
                (Some(left), std::slice::from_ref(right))
            }
            Goal::Member(word, subgroup) => (Some(word), &subgroup[..]),
            Goal::Index(subgroup) | Goal::SubgroupOrder(subgroup) => (None, &subgroup[..]),
            Goal::Order | Goal::Convergent | Goal::AbelianInvariants => (None, &[][..]),
        };
        first.into_iter().chain(rest)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Goal>() + self.words().map(word_bytes).sum::<usize>()
    }
}
