//! The collector for a group whose relators say that each two generators commute.

use super::{Collector, Rewritten, Rules, missing};
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::proof::{Builder, Consequence, Fact};
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

/// For each pair of generators, the lesser first, the place of a relation by which they commute.
pub(crate) struct Commutators(FxHashMap<(Generator, Generator), usize>);

impl Commutators {
    /// Gives `None` unless every pair has one.
    pub(crate) fn of(presentation: &WordPresentation) -> Option<Commutators> {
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
}

impl<'a> Collector<'a> {
    /// It sorts words by their generators, and uses no other relator.
    pub(crate) fn abelian(
        presentation: &WordPresentation,
        commutators: &Commutators,
        budget: &'a mut Budget,
    ) -> Result<Self, Stop> {
        let WordPresentation { generators, roots, relations, .. } = presentation;
        let builder = Builder::new(*generators, relations.len(), roots);
        let rules = Rules::new(Generator::first(*generators).collect());
        let mut collector = Collector::new(builder, rules, budget);
        for &place in commutators.0.values() {
            let Collector { builder, meter, .. } = &mut collector;
            // A root may have folded it, as in (x·y)² = x²·y².
            let (plain, unfolded) = builder.unfold(&relations[place].0, *generators, meter)?;
            meter.keep(&plain)?;
            let (conjugator, [p, q]) = as_commutator(&plain).ok_or_else(missing)?;
            let proof =
                builder.product([&unfolded, &Consequence::of(Fact::relator(place))], meter)?;
            // This proves that p·q·p⁻¹ is q.
            let word = Word::syllable(q.generator(), q.exponent());
            let conjugate = Rewritten { word, proof: proof.left_conjugate(&conjugator.inverse()) };
            let proof = conjugate.inverse_if(q.is_inverse()).proof;
            collector.set_commuting(q.generator(), p.inverse(), proof);
        }
        Ok(collector)
    }
}

/// The c and the letters p, q for which the word is c · p q p⁻¹ q⁻¹ · c⁻¹.
fn as_commutator(word: &Word) -> Option<(Word, [Letter; 2])> {
    let (conjugator, core) = word.core();
    let [(x, m), (y, n), (third, k), (fourth, l)] = core.syllables() else { return None };
    let is_commutator = (x, y) == (third, fourth)
        && [(m, k), (n, l)].iter().all(|(n, back)| n.magnitude().is_one() && **n == -*back);
    let letters = [(x, m), (y, n)].map(|(x, n)| x.letter().inverse_if(n.is_negative()));
    is_commutator.then_some((conjugator, letters))
}
