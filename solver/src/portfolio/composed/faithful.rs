//! A faithful action of a group whose order is known, for callers outside a race.

use super::chains::action_of_order;
use super::image::FiniteImage;
use super::permutations::{self, Faithful};
use crate::algebra::{Permutation, Word};
use crate::budget::{Budget, Stop};
use crate::proof::NetworkBuilder;
use dehn_format::v2::{Argument, Presentation, Proof, Question};
use num_bigint::BigUint;

/// Its networks leave out the upper bound on the order. The one that takes them in must have it.
pub(crate) struct FaithfulAction {
    group: Presentation,
    faithful: Faithful,
}

impl FaithfulAction {
    /// Searches until the budget ends.
    pub(crate) fn find(
        group: &Presentation,
        order: &BigUint,
        budget: &mut Budget,
    ) -> Result<FaithfulAction, Stop> {
        let image = permutations::on_fewer_points(&action_of_order(group, order, budget)?, budget)?;
        Ok(FaithfulAction::new(group, image, order))
    }

    fn new(group: &Presentation, image: FiniteImage, order: &BigUint) -> FaithfulAction {
        let network = NetworkBuilder::new(group.generators.len());
        let faithful = Faithful { network, image, order: order.clone() };
        FaithfulAction { group: group.clone(), faithful }
    }

    /// That of an isomorphic group, whose generators have these images.
    pub(crate) fn along(
        &self,
        group: &Presentation,
        images: &[Word],
        budget: &mut Budget,
    ) -> Result<FaithfulAction, Stop> {
        let generators = images.iter().map(|word| self.faithful.image.of_word(word, budget));
        let mut image = FiniteImage::trivial(images.len());
        image.add(&generators.collect::<Result<Vec<_>, _>>()?);
        Ok(FaithfulAction::new(group, image, &self.faithful.order))
    }

    pub(crate) fn points(&self) -> usize {
        self.faithful.image.points
    }

    pub(crate) fn generators(&self) -> Vec<Permutation> {
        self.faithful.image.generators()
    }

    /// A no is by a bare action, and the other answers share a network.
    pub(crate) fn answer(
        &self,
        questions: &[Question],
        budget: &mut Budget,
    ) -> Result<Vec<Proof>, Stop> {
        permutations::answer_all(&self.group, questions.iter().enumerate(), &self.faithful, budget)
    }

    /// A network that knows these words to be 1. They must act trivially.
    pub(crate) fn show_trivial(
        &self,
        words: &[Word],
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let trivial = words.iter().map(Word::expression).collect();
        permutations::show_trivial(&self.group, trivial, &self.faithful, budget)
    }
}
