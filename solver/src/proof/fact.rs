//! The facts of a derivation, and the two ways to cite one.

use crate::algebra::{Word, numbered};
use dehn_format::v2::Int;
use num_bigint::BigInt;
use num_traits::One;

numbered! {
    /// A word that is 1 in a group, or a pair of equal words in a monoid. The empty fact comes
    /// first, and then those of the relations, the roots and the steps.
    pub(crate) struct Fact;
}

impl Fact {
    pub(crate) const EMPTY: Fact = Fact(0);

    /// The fact of the relation at this place of the presentation.
    pub(crate) const fn relator(index: usize) -> Fact {
        Fact::at(1 + index)
    }

    /// The facts of that many relations.
    pub(crate) fn relators(count: usize) -> impl Iterator<Item = Fact> + Clone {
        (0..count).map(Fact::relator)
    }

    /// The place in the presentation of the relation whose fact this is.
    pub(crate) fn relation(self) -> usize {
        self.index() - 1
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self == Fact::EMPTY
    }
}

/// The conjugate by · fact^±1 · by⁻¹. The default is the empty word.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Consequence<W = Word> {
    pub(crate) by: W,
    pub(crate) fact: Fact,
    pub(crate) inverse: bool,
}

impl Consequence {
    pub(crate) fn new(by: Word, fact: Fact, inverse: bool) -> Self {
        Consequence { by, fact, inverse }
    }

    pub(crate) fn of(fact: Fact) -> Self {
        Consequence::new(Word::one(), fact, false)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fact.is_empty()
    }

    /// by · self · by⁻¹
    pub(crate) fn left_conjugate(self, by: &Word) -> Self {
        if self.is_empty() { self } else { Consequence { by: by * &self.by, ..self } }
    }

    pub(crate) fn inverse_if(self, inverse: bool) -> Self {
        Consequence { inverse: self.inverse != inverse, ..self }
    }

    pub(crate) fn inverse(self) -> Self {
        self.inverse_if(true)
    }
}

/// The factor (word · fact^±1)^count of Hughes's Eval.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Triple {
    pub(crate) word: Word,
    pub(crate) count: BigInt,
    pub(crate) fact: Fact,
    pub(crate) inverse: bool,
}

impl Triple {
    pub(crate) fn once(word: Word, fact: Fact, inverse: bool) -> Triple {
        Triple { word, count: BigInt::one(), fact, inverse }
    }

    /// The triples whose Eval is the product of these conjugates.
    pub(crate) fn product<'a>(factors: impl IntoIterator<Item = &'a Consequence>) -> Vec<Triple> {
        let mut previous = &Word::one();
        let mut triples = Vec::new();
        for Consequence { by, fact, inverse } in factors {
            triples.push(Triple::once(&previous.inverse() * by, *fact, *inverse));
            previous = by;
        }
        triples
    }

    pub(crate) fn load(stored: &dehn_format::v2::Triple) -> Triple {
        Triple {
            word: Word::load(&stored.word),
            count: stored.count.0.clone(),
            fact: Fact::new(stored.fact),
            inverse: stored.inverse,
        }
    }

    pub(crate) fn store(&self) -> dehn_format::v2::Triple {
        dehn_format::v2::Triple {
            word: self.word.store(),
            count: Int(self.count.clone()),
            fact: self.fact.number(),
            inverse: self.inverse,
        }
    }
}
