//! Maps both ways between two groups, and what has to be shown of them.

use super::{GroupId, NetworkBuilder};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::plain::substitute;
use dehn_format::v2::Inference;
use itertools::Itertools;

/// Homomorphisms between two groups that are meant to be inverse: the images of the first group's
/// generators, and those of the second's.
#[derive(Clone)]
pub(crate) struct Isomorphism(pub(crate) [Vec<Word>; 2]);

impl Isomorphism {
    pub(crate) fn identity(generators: usize) -> Isomorphism {
        let images = Generator::first(generators as u32).map(Word::generator).collect_vec();
        Isomorphism([images.clone(), images])
    }

    pub(crate) fn inverse(&self) -> Isomorphism {
        Isomorphism([self.0[1].clone(), self.0[0].clone()])
    }

    pub(crate) fn then(
        &self,
        next: &Isomorphism,
        budget: &mut Budget,
    ) -> Result<Isomorphism, Stop> {
        let forth = substitute(&self.0[0], &next.0[0], budget)?;
        Ok(Isomorphism([forth, substitute(&next.0[1], &self.0[1], budget)?]))
    }

    /// The words that have to be 1 in the group on this side, and are not freely so.
    pub(crate) fn obligations(
        &self,
        side: usize,
        other_relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let into = &self.0[1 - side];
        let mut trivial = substitute(other_relators, into, budget)?;
        let returned = Generator::after(0).zip(substitute(&self.0[side], into, budget)?);
        trivial.extend(returned.map(|(x, word)| &Word::syllable(x, -1) * &word));
        trivial.retain(|word| !word.is_one());
        Ok(trivial)
    }
}

impl NetworkBuilder {
    /// Joins two groups, once the obligations on both sides are known to be 1.
    pub(crate) fn isomorphism(&mut self, [source, target]: [GroupId; 2], maps: &Isomorphism) {
        let forth = self.homomorphism([source, target], &maps.0[0]).number();
        let back = self.homomorphism([target, source], &maps.0[1]).number();
        self.infer(Inference::Isomorphism { forth, back });
    }
}
