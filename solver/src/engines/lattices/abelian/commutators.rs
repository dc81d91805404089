//! Recognises the relators that say that two generators commute.

use crate::algebra::{Generator, Letter, Word};
use crate::model::WordPresentation;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

/// For each pair of generators, the lesser first, the place of a relation by which they commute.
pub(super) struct Commutators(FxHashMap<(Generator, Generator), usize>);

impl Commutators {
    /// Gives `None` unless every pair has one.
    pub(super) fn of(presentation: &WordPresentation) -> Option<Commutators> {
        let generators = presentation.generators as usize;
        let pairs = generators * generators.saturating_sub(1) / 2;
        let mut places = FxHashMap::default();
        for (place, relator) in presentation.relators().enumerate() {
            let unread = presentation.relations.len() - place;
            if places.len() == pairs || places.len() + unread < pairs {
                break;
            }
            if relator.is_within(presentation.generators)
                && let Some((_, letters)) = as_commutator(relator)
            {
                let [x, y] = letters.map(Letter::generator);
                places.entry((x.min(y), x.max(y))).or_insert(place);
            }
        }
        (places.len() == pairs).then_some(Commutators(places))
    }

    pub(super) fn place(&self, x: Generator, y: Generator) -> Option<usize> {
        self.0.get(&(x.min(y), x.max(y))).copied()
    }
}

/// The c and the letters p, q for which the word is c · p q p⁻¹ q⁻¹ · c⁻¹.
pub(super) fn as_commutator(word: &Word) -> Option<(Word, [Letter; 2])> {
    let (conjugator, core) = word.core();
    let [(x, m), (y, n), (third, k), (fourth, l)] = core.syllables() else { return None };
    let is_commutator = (x, y) == (third, fourth)
        && [(m, k), (n, l)].iter().all(|(n, back)| n.magnitude().is_one() && **n == -*back);
    let letters = [(x, m), (y, n)].map(|(x, n)| x.letter().inverse_if(n.is_negative()));
    is_commutator.then_some((conjugator, letters))
}
