//! Shortens the isomorphism that a network gives, by following it with an inner automorphism.
//!
//! Tietze moves see relators only up to conjugacy, so their maps often come out conjugated.

use super::{GroupId, Isomorphism, NetworkBuilder};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::plain::{relators, substitute};
use crate::proof::evidence::Isomorphisms;
use crate::proof::{Builder, Consequence, Fact};
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

const SEARCH_TICKS: u64 = 20_000_000;

impl NetworkBuilder {
    /// A copy of a group in the stated one's class, to which the maps are shorter, or else that group.
    /// One that has kept a name of the stated group's is left, or the name would change its meaning.
    pub(crate) fn with_shorter_maps(
        &mut self,
        group: GroupId,
        stated: &[String],
        budget: &mut Budget,
    ) -> Result<GroupId, Stop> {
        let Some(place) = group.index().checked_sub(1) else { return Ok(group) };
        let presentation = self.network.groups[place].clone();
        let names: FxHashSet<&String> = stated.iter().collect();
        if presentation.generators.iter().any(|name| names.contains(name)) {
            return Ok(group);
        }
        let mut by = Word::one();
        let search = |budget: &mut Budget| {
            let links = Isomorphisms::new(&self.network, budget)?;
            let maps = links.maps(&self.network, stated.len(), group, budget)?;
            descend(Isomorphism(maps), &mut by, budget)
        };
        // Maps that are too long to search are too long to read.
        budget
            .within(SEARCH_TICKS, search)
            .or_else(|stop| if stop.is_local() { Ok(None) } else { Err(stop) })?;
        if by.is_one() {
            return Ok(group);
        }
        let (rank, relators) = (presentation.generators.len(), relators(&presentation, budget)?);
        let copy = self.group(presentation);
        for (end, by) in [(copy, by.clone()), (group, by.inverse())] {
            let conjugates = Fact::relators(relators.len()).zip(&relators);
            let conjugates = conjugates.map(|(fact, word)| {
                (word.left_conjugate(&by), Consequence::new(by.clone(), fact, false))
            });
            self.consequences(end, Builder::new(rank as u32, relators.len(), &[]), conjugates)?;
        }
        self.isomorphism([group, copy], &inner(rank, &by));
        Ok(copy)
    }
}

/// x ↦ by·x·by⁻¹
fn inner(rank: usize, by: &Word) -> Isomorphism {
    let generators = || Generator::first(rank as u32).map(Word::generator);
    Isomorphism([by, &by.inverse()].map(|by| generators().map(|x| x.left_conjugate(by)).collect()))
}

/// Conjugates by a generator of either group for as long as that shortens the maps.
fn descend(mut maps: Isomorphism, by: &mut Word, budget: &mut Budget) -> Result<(), Stop> {
    let length = |maps: &Isomorphism| maps.0.iter().flatten().map(Word::length).sum::<BigUint>();
    loop {
        let own = Generator::first(maps.0[1].len() as u32).map(Word::generator);
        let steps = own
            .chain(maps.0[0].iter().cloned())
            .flat_map(|step| [step.inverse(), step])
            .collect_vec();
        let mut best = (length(&maps), None);
        for (step, returned) in steps.iter().zip(substitute(&steps, &maps.0[1], budget)?) {
            let size: usize =
                maps.0.iter().flatten().map(|it| it.size() + step.size() + returned.size()).sum();
            Meter::new(budget).spend(size)?;
            let conjugated = |side: usize, by: &Word| {
                maps.0[side].iter().map(|it| it.left_conjugate(by)).collect()
            };
            let next = Isomorphism([conjugated(0, step), conjugated(1, &returned.inverse())]);
            if length(&next) < best.0 {
                best = (length(&next), Some((step, next)));
            }
        }
        let Some((step, next)) = best.1 else { return Ok(()) };
        (*by, maps) = (step * by, next);
    }
}
