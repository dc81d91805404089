//! Which facts a derivation cites, without evaluating it.

use dehn_format::v2::{Conclusion, Derivation, Step};
use std::collections::BTreeSet;

/// The facts that a step cites.
pub(crate) fn cited(step: &Step) -> Vec<u32> {
    match step {
        Step::Triples(triples) => triples.iter().map(|triple| triple.fact).collect(),
        Step::Path(_, path) => path.iter().map(|rewrite| rewrite.fact).collect(),
        Step::Definition(_) => Vec::new(),
    }
}

/// The places of the relations on which a conclusion rests, where there are that many.
pub(crate) fn cited_relations(
    derivation: &Derivation,
    conclusion: &Conclusion,
    relations: usize,
) -> BTreeSet<usize> {
    let mut waiting: BTreeSet<u32> = match conclusion {
        Conclusion::Equal(fact) => [*fact].into(),
        Conclusion::Member(links) => links.iter().map(|(fact, _)| *fact).collect(),
    };
    // Facts are numbered: the empty word, the relations, the roots and the steps.
    let first_step = 1 + relations + derivation.roots.len();
    let mut places = BTreeSet::new();
    while let Some(fact) = waiting.pop_last().map(|fact| fact as usize) {
        match fact.checked_sub(first_step) {
            Some(step) => waiting.extend(cited(&derivation.steps[step])),
            None => places.extend(fact.checked_sub(1).filter(|place| *place < relations)),
        }
    }
    places
}
