//! The isomorphisms of a network, as a graph on its groups.

use super::{inconsistent, labels};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{GroupId, MapId};
use dehn_format::v2::{Expression, Inference, Network};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

const TICKS_PER_LINK: u64 = 30;

/// An isomorphism, taken in one direction.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) inference: usize,
    source: GroupId,
    pub(super) target: GroupId,
    forth: MapId,
    back: MapId,
}

/// The links from each group.
pub(crate) struct Isomorphisms(FxHashMap<GroupId, Vec<Link>>);

impl Isomorphisms {
    pub(crate) fn new(network: &Network, budget: &mut Budget) -> Result<Self, Stop> {
        budget.spend(TICKS_PER_LINK * network.inferences.len() as u64)?;
        let mut links: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (inference, rule) in network.inferences.iter().enumerate() {
            let Inference::Isomorphism { forth, back } = *rule else { continue };
            for [forth, back] in [[forth, back], [back, forth]].map(|maps| maps.map(MapId::new)) {
                let map = &network.maps[forth];
                let [source, target] = [map.source, map.target].map(GroupId::new);
                links.entry(source).or_default().push(Link {
                    inference,
                    source,
                    target,
                    forth,
                    back,
                });
            }
        }
        Ok(Isomorphisms(links))
    }

    /// A shortest way to such a group. There must be one.
    pub(super) fn path(
        &self,
        start: GroupId,
        is_end: impl Fn(GroupId) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Link>, Stop> {
        let mut arrivals: FxHashMap<GroupId, Option<Link>> = FxHashMap::from_iter([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(group) = queue.pop_front() {
            if is_end(group) {
                let way = std::iter::successors(arrivals[&group], |link| arrivals[&link.source]);
                let mut path: Vec<Link> = way.collect();
                path.reverse();
                return Ok(path);
            }
            for link in self.0.get(&group).into_iter().flatten() {
                budget.spend(TICKS_PER_LINK)?;
                arrivals.entry(link.target).or_insert_with(|| {
                    queue.push_back(link.target);
                    Some(*link)
                });
            }
        }
        Err(inconsistent())
    }

    /// The maps both ways of each isomorphism on a shortest way between two groups of one class.
    pub(crate) fn maps_between(
        &self,
        start: GroupId,
        end: GroupId,
        budget: &mut Budget,
    ) -> Result<Vec<[MapId; 2]>, Stop> {
        let path = self.path(start, |group| group == end, budget)?;
        Ok(path.iter().map(|link| [link.forth, link.back]).collect())
    }

    /// The images of the generators under an isomorphism from the stated group, which has that many,
    /// to this one; and those under its inverse.
    pub(crate) fn maps(
        &self,
        network: &Network,
        generators: usize,
        end: GroupId,
        budget: &mut Budget,
    ) -> Result<[Vec<Word>; 2], Stop> {
        let path = self.path(GroupId::STATED, |group| group == end, budget)?;
        let meter = &mut Meter::new(budget);
        meter.spend(generators)?;
        let mut forth: Vec<Word> =
            Generator::first(generators as u32).map(Word::generator).collect();
        let mut back = forth.clone();
        for link in path {
            forth =
                labels::compose(&forth, &labels::images(&network.maps[link.forth], meter)?, meter)?;
            back =
                labels::compose(&labels::images(&network.maps[link.back], meter)?, &back, meter)?;
        }
        Ok([forth, back])
    }

    /// The images in the stated group of the generators of this one, which is a copy of the subgroup.
    pub(crate) fn embedding(
        &self,
        network: &Network,
        subgroup: &[Expression],
        copy: GroupId,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let mut inclusions = FxHashMap::default();
        for rule in &network.inferences {
            let Inference::Presents { forth, a, .. } = *rule else { continue };
            let ((group, elements), map) = (&network.lists[a as usize], MapId::new(forth));
            budget.spend(TICKS_PER_LINK * elements.iter().map(Vec::len).sum::<usize>() as u64)?;
            if GroupId::new(*group) == GroupId::STATED && elements == subgroup {
                inclusions.entry(GroupId::new(network.maps[map].source)).or_insert(map);
            }
        }
        let path = self.path(copy, |group| inclusions.contains_key(&group), budget)?;
        let inclusion = inclusions[&path.last().map_or(copy, |link| link.target)];
        let meter = &mut Meter::new(budget);
        let mut images: Option<Vec<Word>> = None;
        for map in path.iter().map(|link| link.forth).chain([inclusion]) {
            let next = labels::images(&network.maps[map], meter)?;
            images = Some(match images {
                Some(earlier) => labels::compose(&earlier, &next, meter)?,
                None => next,
            });
        }
        images.ok_or_else(inconsistent)
    }
}
