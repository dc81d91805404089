//! Lower bounds by a chain of stabilisers: an orbit for each base point, multiplied by Lagrange.

use super::Permuted;
use super::copy::Copy;
use crate::algebra::stabilisers::SpeltChain;
use crate::algebra::{Stabilisers, Word};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::{substitute, words};
use crate::proof::{ListId, NetworkBuilder, RepresentationId, STATED};
use dehn_format::v2::{Expression, Representation};
use itertools::Itertools;

/// About what a copy adds to a certificate for each level and point, counted in operations.
const COPY_OPERATIONS: usize = 3;
/// A chain of up to this many operations is not worth a copy.
const FEW_OPERATIONS: usize = 1000;

/// The base points from the first, each with the strong generators that its level adds.
pub(super) type Levels = Vec<(u32, Vec<Word>)>;

/// Gives low[top : bottom] as the product of the orbits, where the bottom acts trivially and the
/// strong generators are known in the top. Each list holds the one below it, so they are nested.
pub(super) fn show_levels(
    network: &mut NetworkBuilder,
    action: RepresentationId,
    levels: &Levels,
    [top, bottom]: [ListId; 2],
) {
    let mut below = bottom;
    for (depth, (base, strong)) in levels.iter().enumerate().rev() {
        let level = if depth == 0 {
            top
        } else {
            let lower = network.elements(below).iter().cloned();
            let elements = strong.iter().map(Word::expression).chain(lower).collect();
            network.list(network.group_of(top), elements)
        };
        network.orbit(action, *base, [level, below]);
        network.triangle(level, below, bottom);
        below = level;
    }
}

/// The strong generators of every level but the first, which `show_levels` does not need.
pub(super) fn lower_generators(levels: &Levels) -> Vec<Word> {
    levels.iter().skip(1).flat_map(|(_, strong)| strong).cloned().collect()
}

/// Gives the order of the subgroup's image as low[subgroup : 1], for the list of these words.
pub(in crate::portfolio::composed) fn show_subgroup_chain(
    network: &mut NetworkBuilder,
    subgroup: &[Word],
    image: &FiniteImage,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let generators: Vec<_> =
        subgroup.iter().map(|word| image.of_word(word, budget)).try_collect()?;
    let chain = Stabilisers::new(image.points, &generators, budget)?;
    let mut levels = SpeltChain::short(&chain, &generators, budget)?.strong_generators(budget)?;
    let members = lower_generators(&levels);
    for (_, strong) in &mut levels {
        *strong = substitute(strong, subgroup, budget)?;
    }
    let whole = network.words(STATED, subgroup);
    let strong = network.words(STATED, &lower_generators(&levels));
    network.products([strong, whole], members)?;
    let action = network.representation(STATED, Representation::Action(image.store()));
    let one = network.one(STATED);
    show_levels(network, action, &levels, [whole, one]);
    Ok(())
}

/// Meets the network's upper bound on the order, and shows that these elements, which act trivially,
/// are 1: they generate a subgroup whose index is the whole order.
pub(super) fn show_order(
    network: &mut NetworkBuilder,
    group: &Permuted,
    trivial: Vec<Expression>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let levels = group.short.as_ref().map(|short| short.strong_generators(budget)).transpose()?;
    let is_short = levels.as_ref().is_some_and(|levels| is_short(levels, group, &trivial));
    let mut copy = None;
    if !is_short {
        let attempt = words(&trivial, budget).and_then(|words| Copy::new(group, words, budget));
        copy = super::if_possible(attempt)?;
    }
    let lists = [network.whole(STATED), network.list(STATED, trivial)];
    if let Some(copy) = copy {
        copy.show_index(network, lists);
    } else {
        let action = network.representation(STATED, Representation::Action(group.image.store()));
        show_levels(network, action, &levels.ok_or(Stop::TooLong)?, lists);
    }
    let one = network.one(STATED);
    network.triangle(lists[0], lists[1], one);
    Ok(())
}

/// Whether the lists of the levels take less room than a copy of the group would.
fn is_short(levels: &Levels, group: &Permuted, trivial: &[Expression]) -> bool {
    let size = |strong: &[Word]| strong.iter().map(|word| word.expression().len()).sum::<usize>();
    let strong: usize = levels.iter().enumerate().map(|(depth, (_, it))| depth * size(it)).sum();
    // A copy has the trivial elements twice.
    let repeated = levels.len().saturating_sub(3) * trivial.iter().map(Vec::len).sum::<usize>();
    strong + repeated <= FEW_OPERATIONS + COPY_OPERATIONS * levels.len() * group.image.points
}
