//! A presentation after Tietze moves, with the isomorphism that they make.

use super::oracle::{Oracle, Trial};
use super::{relators, substitute};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{
    Builder, Consequence, Fact, GroupId, NetworkBuilder, Tietze, TietzePolicy, TietzeTarget,
};
use dehn_format::v2::{Action, Inference, Presentation};
use itertools::Itertools;

/// The searches are exponential in the generators, so the relators may grow.
const POLICY: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 4 };

/// Homomorphisms between two groups that are meant to be inverse: the images of the first group's
/// generators, and those of the second's.
#[derive(Clone)]
pub(super) struct Isomorphism(pub(super) [Vec<Word>; 2]);

/// What became of the claim that two maps are inverse isomorphisms.
pub(super) enum MapTrial {
    Holds,
    /// Something that would be 1 in the group on this side acts.
    Fails(usize, Action),
    Unsettled,
}

impl Isomorphism {
    pub(super) fn identity(generators: usize) -> Isomorphism {
        let images = Generator::first(generators as u32).map(Word::generator).collect_vec();
        Isomorphism([images.clone(), images])
    }

    pub(super) fn inverse(&self) -> Isomorphism {
        Isomorphism([self.0[1].clone(), self.0[0].clone()])
    }

    pub(super) fn then(
        &self,
        next: &Isomorphism,
        budget: &mut Budget,
    ) -> Result<Isomorphism, Stop> {
        let forth = substitute(&self.0[0], &next.0[0], budget)?;
        Ok(Isomorphism([forth, substitute(&next.0[1], &self.0[1], budget)?]))
    }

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
            let into = &self.0[1 - side];
            let mut trivial = substitute(&relators(groups[1 - side].1, budget)?, into, budget)?;
            let returned = Generator::after(0).zip(substitute(&self.0[side], into, budget)?);
            trivial.extend(returned.map(|(x, word)| &Word::syllable(x, -1) * &word));
            match oracle.try_words(groups[side].1, &trivial, ticks, budget)? {
                Trial::Holds(replies) => proofs.push((groups[side].0, replies)),
                Trial::Fails(action) => return Ok(MapTrial::Fails(side, action)),
                Trial::Unsettled => return Ok(MapTrial::Unsettled),
            }
        }
        proofs.into_iter().try_for_each(|(group, replies)| replies.add_relators(network, group))?;
        let [(source, _), (target, _)] = groups;
        let forth = network.homomorphism([source, target], &self.0[0]).number();
        let back = network.homomorphism([target, source], &self.0[1]).number();
        network.infer(Inference::Isomorphism { forth, back });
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
