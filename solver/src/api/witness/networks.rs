//! The witnesses that a network's findings give: a conjugator, an isomorphism with its inverse, and an embedding.

use super::values::{IsomorphismWitness, MAX_EXPANSION_TICKS, Witness};
use crate::algebra::Meter;
use crate::api::assignment::Assignment;
use crate::api::word::NamedWord;
use crate::budget::Budget;
use crate::model::reading::Reader;
use crate::proof::GroupId;
use crate::proof::evidence::Isomorphisms;
use dehn_format::v2::{Finding, Network, Question};
use std::sync::Arc;

/// Enough to copy words that the certificate spells out.
const TICKS_PER_BYTE: u64 = 400;

/// That of the finding at this place, in a certificate of that many bytes. There is none if its
/// words are too long to write out.
pub(in crate::api) fn witness(
    network: &Network,
    place: usize,
    question: &Question,
    generators: &Arc<[String]>,
    bytes: usize,
) -> Option<Witness> {
    let build = |budget: &mut Budget| {
        Ok(match (&network.findings[place], question) {
            (Finding::Conjugator(conjugator), _) => {
                let word = Reader::plain().read_metered(conjugator, &mut Meter::new(budget))?;
                Some(Witness::Conjugator(NamedWord::new(&word, generators)))
            }
            (Finding::Isomorphic { group }, Question::Isomorphic(other)) => {
                let classes = Isomorphisms::new(network, budget)?;
                let [forth, back] =
                    classes.maps(network, generators.len(), GroupId::new(*group), budget)?;
                Some(Witness::Isomorphism(Arc::new(IsomorphismWitness {
                    forth: Assignment::new(generators, &forth, &other.generators),
                    back: Assignment::sharing(&other.generators, &back, generators),
                })))
            }
            (Finding::Isomorphic { group }, Question::SubgroupIsomorphic(subgroup, other)) => {
                let classes = Isomorphisms::new(network, budget)?;
                let images = classes.embedding(network, subgroup, GroupId::new(*group), budget)?;
                Some(Witness::Embedding(Assignment::sharing(
                    &other.generators,
                    &images,
                    generators,
                )))
            }
            _ => None,
        })
    };
    Budget::unlimited()
        .within(MAX_EXPANSION_TICKS + TICKS_PER_BYTE * bytes as u64, build)
        .ok()??
}
