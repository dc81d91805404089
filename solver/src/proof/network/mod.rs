//! The one builder of networks. It alone numbers their groups, maps, representations and lists.
//!
//! It keeps no bounds, since whoever builds a network knows them by construction.

mod embed;
mod inner;
mod isomorphism;
mod lift;

pub(super) use embed::{Citation, citations};
pub(crate) use isomorphism::Isomorphism;
pub(crate) use lift::lift_actions;

use crate::algebra::{Word, expressions, numbered};
use crate::budget::Stop;
use dehn_format::v2::{
    Argument, Expression, Finding, Inference, Int, Map, Network, Op, Presentation, Question,
    Representation,
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

numbered! {
    /// A group of a network.
    pub(crate) struct GroupId;
}

numbered! {
    /// Some elements of one group of a network.
    pub(crate) struct ListId;
}

numbered! {
    pub(crate) struct MapId;
}

numbered! {
    pub(crate) struct RepresentationId;
}

impl GroupId {
    /// The group that the questions are about.
    pub(crate) const STATED: GroupId = GroupId(0);
}

/// The same, for the files that name it often.
pub(crate) const STATED: GroupId = GroupId::STATED;

#[derive(Clone)]
pub(crate) struct NetworkBuilder {
    network: Network,
    stated_generators: usize,
    numbers: FxHashMap<(GroupId, Vec<Expression>), ListId>,
}

impl NetworkBuilder {
    /// For a group with that many generators.
    pub(crate) fn new(stated_generators: usize) -> Self {
        NetworkBuilder {
            network: Network::default(),
            stated_generators,
            numbers: FxHashMap::default(),
        }
    }

    pub(crate) fn group(&mut self, presentation: Presentation) -> GroupId {
        self.network.groups.push(presentation);
        GroupId::at(self.network.groups.len())
    }

    /// The group that was added last.
    pub(crate) fn last_group(&self) -> GroupId {
        GroupId::at(self.network.groups.len())
    }

    /// For each generator and point, the image and the label.
    pub(crate) fn map(
        &mut self,
        [source, target]: [GroupId; 2],
        points: usize,
        images: Vec<Vec<(u32, dehn_format::v2::Word)>>,
    ) -> MapId {
        self.network.maps.push(Map::new(source.0, target.0, points as u32, images));
        MapId::at(self.network.maps.len() - 1)
    }

    pub(crate) fn homomorphism(&mut self, ends: [GroupId; 2], images: &[Word]) -> MapId {
        self.map(ends, 1, images.iter().map(|image| vec![(0, image.store())]).collect())
    }

    pub(crate) fn representation(
        &mut self,
        group: GroupId,
        representation: Representation,
    ) -> RepresentationId {
        let entry = (group.0, representation);
        let known = &mut self.network.representations;
        let place = known.iter().position(|other| *other == entry).unwrap_or_else(|| {
            known.push(entry);
            known.len() - 1
        });
        RepresentationId::at(place)
    }

    pub(crate) fn list(&mut self, group: GroupId, elements: Vec<Expression>) -> ListId {
        let lists = &mut self.network.lists;
        *self.numbers.entry((group, elements)).or_insert_with_key(|(_, elements)| {
            lists.push((group.0, elements.clone()));
            ListId::at(lists.len() - 1)
        })
    }

    pub(crate) fn words(&mut self, group: GroupId, words: &[Word]) -> ListId {
        self.list(group, words.iter().map(Word::expression).collect())
    }

    pub(crate) fn element(&mut self, group: GroupId, element: &[Op]) -> ListId {
        self.list(group, vec![element.to_vec()])
    }

    pub(crate) fn one(&mut self, group: GroupId) -> ListId {
        self.list(group, Vec::new())
    }

    pub(crate) fn whole(&mut self, group: GroupId) -> ListId {
        self.list(group, self.generators_of(group))
    }

    pub(super) fn generators_of(&self, group: GroupId) -> Vec<Expression> {
        let added = group.index().checked_sub(1).map(|place| &self.network.groups[place]);
        expressions::generators(added.map_or(self.stated_generators, |it| it.generators.len()))
    }

    pub(crate) fn elements(&self, list: ListId) -> &[Expression] {
        &self.network.lists[list].1
    }

    pub(crate) fn group_of(&self, list: ListId) -> GroupId {
        GroupId(self.network.lists[list].0)
    }

    /// The A and B for which [A : B] answers the question, if an index does.
    pub(crate) fn lists_of(&mut self, group: GroupId, question: &Question) -> Option<[ListId; 2]> {
        Some(match question {
            Question::Equal(left, right) => {
                [self.element(group, &expressions::over(left, right)), self.one(group)]
            }
            Question::Member(element, subgroup) => {
                [self.element(group, element), self.list(group, subgroup.clone())]
            }
            Question::Order | Question::OrderAtLeast(_) => [self.whole(group), self.one(group)],
            Question::Index(subgroup) => [self.whole(group), self.list(group, subgroup.clone())],
            Question::ElementOrder(element) => [self.element(group, element), self.one(group)],
            Question::SubgroupOrder(subgroup) => {
                [self.list(group, subgroup.clone()), self.one(group)]
            }
            _ => return None,
        })
    }

    pub(crate) fn infer(&mut self, inference: Inference) {
        self.network.inferences.push(inference);
    }

    /// The argument answers whether each element of A is in B. A network answers for just one.
    pub(crate) fn leaf(&mut self, [a, b]: [ListId; 2], argument: Argument) -> Result<(), Stop> {
        if let ([element], Argument::Network(_)) = (self.elements(a), &argument) {
            let question = match self.elements(b) {
                [] => Question::Equal(element.clone(), expressions::one()),
                subgroup => Question::Member(element.clone(), subgroup.to_vec()),
            };
            let proved = self.adopt(self.group_of(a), &question, argument)?;
            return self.restate_freely(proved, [a, b]);
        }
        if !self.elements(a).is_empty() {
            self.infer(Inference::Leaf { a: a.0, b: b.0, argument: as_leaf(argument)? });
        }
        Ok(())
    }

    pub(crate) fn order_leaf(&mut self, group: GroupId, argument: Argument) -> Result<(), Stop> {
        self.infer(Inference::OrderLeaf { group: group.0, argument: as_leaf(argument)? });
        Ok(())
    }

    pub(crate) fn triangle(&mut self, a: ListId, b: ListId, c: ListId) {
        if a != b && b != c {
            self.infer(Inference::Triangle { a: a.0, b: b.0, c: c.0 });
        }
    }

    /// Bounds the index of an element's power in it, and gives the list of that power.
    pub(crate) fn power(&mut self, element: ListId, exponent: BigInt) -> ListId {
        let power = expressions::power(&self.elements(element)[0], exponent.clone());
        self.infer(Inference::Power { a: element.0, exponent: Int(exponent) });
        self.element(self.group_of(element), &power)
    }

    /// Bounds the index in a list that has one more element than the lower one. Its power and the
    /// conjugates by it must be known in the lower list.
    pub(crate) fn extend_cyclically(
        &mut self,
        [upper, lower]: [ListId; 2],
        element: &[Op],
        order: BigInt,
    ) {
        let alone = self.element(self.group_of(upper), element);
        let power = self.power(alone, order);
        self.triangle(alone, power, lower);
        if upper != alone {
            self.infer(Inference::Normalises { a: alone.0, b: lower.0, c: upper.0 });
        }
    }

    pub(crate) fn transfer(&mut self, map: MapId, [a, b]: [ListId; 2]) {
        self.infer(Inference::Transfer { map: map.0, a: a.0, b: b.0 });
    }

    /// Bounds [A : B] from above by an enumeration, which may scan these loops besides the relators.
    pub(crate) fn cosets(&mut self, [a, b, loops]: [ListId; 3], moves: Vec<(i32, u32)>) {
        self.infer(Inference::Cosets { a: a.0, b: b.0, loops: loops.0, moves, exact: false });
    }

    pub(crate) fn orbit(&mut self, action: RepresentationId, point: u32, [a, b]: [ListId; 2]) {
        self.infer(Inference::Orbit { representation: action.0, point, a: a.0, b: b.0 });
    }

    /// All that it has so far.
    pub(crate) fn contents(&self) -> &Network {
        &self.network
    }

    /// With a finding for each question.
    pub(crate) fn finish(mut self, findings: Vec<Finding>) -> Argument {
        self.network.findings = findings;
        Argument::Network(self.network)
    }
}

fn as_leaf(argument: Argument) -> Result<dehn_format::Argument, Stop> {
    argument.try_into().map_err(|_| Stop::gave_up("a network cannot be a leaf"))
}
