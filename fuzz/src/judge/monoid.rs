//! A presentation, written out as that of a monoid.

use super::enumeration::Graph;
use super::models::{Model, models};
use crate::plain::{Letters, core, inverse, spell};
use dehn_format::v2::Presentation;

const MOST_GENERATORS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Group,
    Monoid,
    /// Its elements are the classes of the words that are not empty.
    Semigroup,
}

pub struct Monoid {
    pub kind: Kind,
    pub generators: usize,
    pub alphabet: Vec<usize>,
    /// In a group, those of the inverses too.
    pub relations: Vec<(Letters, Letters)>,
    /// Of use only in a group. They are cyclically reduced, and none is empty.
    pub relators: Vec<Letters>,
}

impl Monoid {
    /// `None` if it is too large to judge.
    pub fn new(presentation: &Presentation, kind: Kind) -> Option<Monoid> {
        let group = kind == Kind::Group;
        let generators = Some(presentation.generators.len()).filter(|n| *n <= MOST_GENERATORS)?;
        let alphabet: Vec<usize> = (0..2 * generators).filter(|x| group || x % 2 == 0).collect();
        let cancelling = alphabet.iter().filter(|_| group).map(|&x| (vec![x, x ^ 1], Vec::new()));
        let mut relations: Vec<(Letters, Letters)> = cancelling.collect();
        for (left, right) in &presentation.relations {
            relations.push((spell(left)?, right.as_ref().map_or(Some(Vec::new()), spell)?));
        }
        let relators = relations.iter().map(|(u, v)| core(&[&u[..], &inverse(v)].concat()));
        let relators = relators.filter(|relator| !relator.is_empty()).collect();
        Some(Monoid { kind, generators, alphabet, relations, relators })
    }

    /// The generators, as words.
    pub fn letters(&self) -> Vec<Letters> {
        (0..self.generators).map(|generator| vec![2 * generator]).collect()
    }

    pub fn explore(&self, subgroup: &[Letters], words: &[Letters]) -> (Graph, bool) {
        Graph::explore(&self.alphabet, &self.relations, subgroup, words)
    }

    pub fn models(&self) -> impl Iterator<Item = Model> {
        models(self.generators, self.kind == Kind::Group, &self.relations)
    }
}
