//! The simplest invariants that tell two groups apart.

use crate::algebra::smith::{Lattice, relation_matrix};
use crate::budget::{Budget, Stop};
use crate::proof::evidence::ListedGroup;
use crate::proof::{NetworkBuilder, STATED};
use dehn_format::v2::{Argument, Finding, Inference, Invariant, Presentation};

/// Generators of the symmetric groups on three and four points.
const TARGETS: [[&[u32]; 2]; 2] = [[&[1, 0, 2], &[1, 2, 0]], [&[1, 0, 2, 3], &[1, 2, 3, 0]]];
const TICKS_PER_TARGET: u64 = 50_000_000;

/// The abelianisations, or else the numbers of homomorphisms to a small symmetric group, unless the
/// finding at this place of the argument is as simple. Only what `holds` is given.
pub(super) fn simpler(
    groups: [&Presentation; 2],
    (own, place): (&Argument, usize),
    holds: impl Fn(&Argument) -> bool,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Argument::Network(own) = own else { return Ok(None) };
    let Finding::Distinct { group, left, right, invariant } = &own.findings[place] else {
        return Ok(None);
    };
    let is_direct = *left == STATED.number() && right == group;
    if is_direct && *invariant == Invariant::AbelianInvariants {
        return Ok(None);
    }
    let mut network = NetworkBuilder::new(groups[0].generators.len());
    let other = network.group(groups[1].clone()).number();
    let finish = |network: NetworkBuilder, invariant| {
        network.finish(vec![Finding::Distinct { group: other, left: 0, right: other, invariant }])
    };
    let mut diagonals = network.clone();
    for (group, presentation) in (0..).zip(groups) {
        let rows = relation_matrix(presentation, budget)?;
        let operations = Lattice::new(presentation.generators.len(), rows, budget)?.operations;
        diagonals.infer(Inference::Diagonal { group, operations });
    }
    if let Some(argument) = Some(finish(diagonals, Invariant::AbelianInvariants)).filter(&holds) {
        return Ok(Some(argument));
    }
    let own_points = match invariant {
        // That one group is abelian takes less to verify than any count.
        Invariant::Commutativity if is_direct => 0,
        Invariant::Homomorphisms(target) if is_direct => target.first().map_or(0, Vec::len),
        _ => usize::MAX,
    };
    for target in TARGETS.iter().filter(|target| target[0].len() < own_points) {
        let target = Vec::from(target.map(<[u32]>::to_vec));
        let differ = budget.within(TICKS_PER_TARGET, |budget| {
            let target = ListedGroup::generated(&target, budget)?;
            let first = target.homomorphisms_from(groups[0], budget)?;
            Ok(first != target.homomorphisms_from(groups[1], budget)?)
        })?;
        if differ == Some(true) {
            return Ok(Some(finish(network, Invariant::Homomorphisms(target))).filter(holds));
        }
    }
    Ok(None)
}
