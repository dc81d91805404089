//! One group of a chain: a presentation, and an action that suggests its order.

use crate::algebra::cycles::Cycles;
use crate::algebra::rotations::period;
use crate::algebra::{Letter, Permutation, Stabilisers, Word, letters};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::presentation;
use crate::proof::{Builder, GroupId, ListId, NetworkBuilder};
use dehn_format::v2::{Argument, Presentation, Question};
use itertools::Itertools;
use num_bigint::BigUint;

const TICKS_PER_LETTER: u64 = 100;

/// A proof that a group has at most this order.
pub(super) struct Bound {
    pub(super) order: BigUint,
    pub(super) argument: Argument,
}

impl Bound {
    /// The network shows it of its stated group.
    pub(super) fn new(order: BigUint, network: NetworkBuilder) -> Bound {
        Bound { order, argument: network.finish(Vec::new()) }
    }

    /// Adds the bounded group to the network, and carries the bound to the subgroup of the target
    /// that these images generate, whose list it gives. Its relators must be known to hold there.
    pub(super) fn carry(
        self,
        source: Presentation,
        (target, images): (GroupId, &[Word]),
        network: &mut NetworkBuilder,
    ) -> Result<ListId, Stop> {
        let source = network.group(source);
        let lists = network.adopt(source, &Question::Order, self.argument)?;
        let map = network.homomorphism([source, target], images);
        network.transfer(map, lists);
        Ok(network.words(target, images))
    }
}

pub(super) struct Level {
    pub(super) presentation: Presentation,
    /// Reduced, as the presentation's facts are.
    pub(super) relators: Vec<Vec<Letter>>,
    pub(super) image: FiniteImage,
    /// That of the image.
    pub(super) order: BigUint,
}

impl Level {
    /// The group on these relators, with a generator for each permutation.
    pub(super) fn new(
        relators: Vec<Vec<Letter>>,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Level, Stop> {
        budget.spend(TICKS_PER_LETTER * total_letters(&relators) as u64)?;
        let words = relators.iter().map(|relator| Word::from_letters(relator)).collect_vec();
        let mut image = FiniteImage::trivial(generators.len());
        image.add(generators);
        let presentation = presentation('s', generators.len(), &words);
        Ok(Level { presentation, relators, image, order: order_of(generators, budget)? })
    }

    pub(super) fn rank(&self) -> u32 {
        self.presentation.generators.len() as u32
    }

    pub(super) fn letters(&self) -> usize {
        total_letters(&self.relators)
    }

    pub(super) fn generators(&self) -> Vec<Permutation> {
        self.image.of_generators().cloned().collect()
    }

    pub(super) fn bytes(&self) -> usize {
        let entries = 2 * self.rank() as usize * self.image.points;
        size_of::<u32>() * entries + 2 * size_of::<dehn_format::v2::Op>() * self.letters()
    }

    /// The relators and then these loops, as an enumeration in a network numbers them.
    pub(super) fn cycles(
        &self,
        loops: &[Vec<Letter>],
        budget: &mut Budget,
    ) -> Result<Cycles, Stop> {
        let all = self.relators.iter().chain(loops);
        let cores = all.map(|word| letters::core(word).to_vec()).collect_vec();
        budget.spend(TICKS_PER_LETTER * total_letters(&cores) as u64)?;
        Ok(Cycles::new(self.rank(), &cores))
    }

    /// For each relator that is a proper power: its place, its root and its exponent.
    pub(super) fn powers(&self) -> impl Iterator<Item = (usize, &[Letter], usize)> {
        self.relators.iter().enumerate().filter_map(|(place, relator)| {
            let core = letters::core(relator);
            let root = &core[..period(core)];
            (root.len() < core.len()).then(|| (place, root, core.len() / root.len()))
        })
    }

    pub(super) fn network(&self) -> NetworkBuilder {
        NetworkBuilder::new(self.rank() as usize)
    }

    pub(super) fn builder(&self) -> Builder {
        Builder::new(self.rank(), self.relators.len(), &[])
    }
}

pub(super) fn total_letters(words: &[Vec<Letter>]) -> usize {
    words.iter().map(Vec::len).sum()
}

pub(super) fn order_of(generators: &[Permutation], budget: &mut Budget) -> Result<BigUint, Stop> {
    let points = generators.first().map_or(1, |map| map.len());
    Ok(Stabilisers::new(points, generators, budget)?.order())
}
