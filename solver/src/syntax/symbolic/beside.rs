//! Puts two symbolic problems in the same atoms, so that their statements can be compared.

use super::{Original, Tree};
use crate::problem::Problem;
use crate::syntax::meter::ReadingMeter;
use crate::syntax::scanner::Parsed;
use rustc_hash::FxHashMap;

impl Original {
    /// This problem and the other, whose generators are the same but for their order. Both have
    /// the atoms of either, and an atom stands for the same power in both.
    pub(crate) fn beside(mut self, other: &Original, meter: &ReadingMeter) -> Parsed<[Problem; 2]> {
        let places: FxHashMap<&String, u32> = self.generators.iter().zip(0..).collect();
        let letters: Vec<u32> = other.generators.iter().map(|name| places[name]).collect();
        let rename = |tree: &Tree| renamed(tree, &letters);
        let relations = other.relations.iter().map(|(u, v)| (rename(u), v.as_ref().map(rename)));
        let questions = other.questions.iter().map(|claim| claim.map(rename));
        let mut copy = self.posing(relations.collect(), questions.collect());
        copy.is_monoid = other.is_monoid;
        self.lower(meter)?;
        (copy.atoms, copy.commuting) = (self.atoms, self.commuting);
        let second = copy.lower(meter)?;
        (self.atoms, self.commuting) = (copy.atoms, copy.commuting);
        Ok([self.annotated(meter)?, second])
    }
}

fn renamed(tree: &Tree, letters: &[u32]) -> Tree {
    let inner = |tree: &Tree| Box::new(renamed(tree, letters));
    match tree {
        Tree::Letter(letter) => Tree::Letter(letters[*letter as usize]),
        Tree::Product(factors) => {
            Tree::Product(factors.iter().map(|factor| renamed(factor, letters)).collect())
        }
        Tree::Power(base, exponent) => Tree::Power(inner(base), exponent.clone()),
        Tree::Conjugate(u, v) => Tree::Conjugate(inner(u), inner(v)),
        Tree::Commutator(u, v) => Tree::Commutator(inner(u), inner(v)),
    }
}
