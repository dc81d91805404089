//! A presentation after Tietze moves, with the isomorphism that they make.

use super::oracle::{Oracle, Trial};
use super::relators;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{
    Builder, Consequence, Fact, GroupId, Isomorphism, NetworkBuilder, Tietze, TietzePolicy,
    TietzeTarget,
};
use dehn_format::v2::{Action, Presentation};
use itertools::Itertools;

/// The searches are exponential in the generators, so the relators may grow.
const POLICY: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 4 };

/// What became of the claim that two maps are inverse isomorphisms.
pub(super) enum MapTrial {
    Holds,
    /// Something that would be 1 in the group on this side acts.
    Fails(usize, Action),
    Unsettled,
}

impl Isomorphism {
    /// Has the portfolio prove it, on the side `first` and then on the other. If it holds, the two
    /// groups of the network are joined.
    pub(super) fn prove(
        &self,
        groups: [(GroupId, &Presentation); 2],
        first: usize,
        ticks: u64,
        network: &mut NetworkBuilder,
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<MapTrial, Stop> {
        let mut proofs = Vec::new();
        for side in [first, 1 - first] {
            let trivial = self.obligations(side, &relators(groups[1 - side].1, budget)?, budget)?;
            match oracle.try_words(groups[side].1, &trivial, ticks, budget)? {
                Trial::Holds(replies) => proofs.push((groups[side].0, replies)),
                Trial::Fails(action) => return Ok(MapTrial::Fails(side, action)),
                Trial::Unsettled => return Ok(MapTrial::Unsettled),
            }
        }
        proofs.into_iter().try_for_each(|(group, replies)| replies.add_relators(network, group))?;
        network.isomorphism(groups.map(|(group, _)| group), self);
        Ok(MapTrial::Holds)
    }
}

pub(super) struct Simplified {
    pub(super) presentation: Presentation,
    pub(super) relators: Vec<Word>,
    /// From the given group to this one.
    pub(super) isomorphism: Isomorphism,
}

impl Simplified {
    pub(super) fn new(group: &Presentation, budget: &mut Budget) -> Result<Simplified, Stop> {
        let given = relators(group, budget)?;
        let generators = group.generators.len() as u32;
        let meter = &mut Meter::new(budget);
        let mut builder = Builder::new(generators, given.len(), &[]);
        let proofs = Fact::relators(given.len()).map(Consequence::of);
        let tietze = Tietze::new(&mut builder, given.into_iter().zip(proofs), &[], POLICY, meter)?;
        let (kept, images) = tietze.renumbered_images(generators, meter)?;
        let place = |generator| Generator::at(kept.partition_point(|other| *other < generator));
        let relators =
            tietze.relators().iter().map(|relator| relator.word.rename(place)).collect_vec();
        let presentation = Presentation {
            generators: kept.iter().map(|&old| group.generators[old].clone()).collect(),
            relations: relators.iter().map(|relator| (relator.expression(), None)).collect(),
        };
        let isomorphism = Isomorphism([images, kept.into_iter().map(Word::generator).collect()]);
        Ok(Simplified { presentation, relators, isomorphism })
    }

    pub(super) fn generators(&self) -> usize {
        self.presentation.generators.len()
    }
}
