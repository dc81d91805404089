//! What each inference of an accepted network shows, and what that rests on.
//!
//! A network stores no bounds, so they are worked out again here. Nothing is verified: the checker
//! has done that. Shrinking keeps the inferences that the findings rest on, and the prose tells them.

mod classes;
mod counting;
mod depths;
mod enumeration;
mod findings;
mod labels;
mod numbers;
mod pieces;
mod presents;
mod rules;
mod state;

pub(crate) use classes::Isomorphisms;
pub(crate) use counting::ListedGroup;
pub(crate) use depths::{Depths, WeightedMember};
pub(crate) use numbers::{Size, checked_answer};
pub(crate) use pieces::{Pieces, RelatorPiece};

use super::{GroupId, ListId, MapId, NetworkBuilder};
use crate::algebra::{Word, numbered};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Expression, Network, Presentation};
use rustc_hash::FxHashMap;

numbered! {
    /// A deduction, which rests only on earlier ones.
    pub(crate) struct DeductionId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    AtLeast,
    AtMost,
    Exactly,
}

/// A bound on [A : B].
#[derive(Clone, PartialEq)]
pub(crate) struct Bound {
    pub(crate) lists: [ListId; 2],
    pub(crate) side: Side,
    pub(crate) size: Size,
}

pub(crate) enum Claim {
    Bound(Bound),
    /// The map respects the relations.
    Homomorphism(MapId),
    /// The abelian invariants of the group are known.
    Invariants(GroupId),
    Isomorphic([GroupId; 2]),
    /// The group is isomorphic to the subgroup that the list generates.
    Presents(GroupId, ListId),
}

/// What something rests on.
#[derive(Default)]
pub(crate) struct Grounds {
    /// The bounds that its number comes from, or the invariants that it compares.
    pub(crate) premises: Vec<DeductionId>,
    /// What must hold for its rule to apply.
    pub(crate) conditions: Vec<DeductionId>,
}

pub(crate) struct Deduction {
    pub(crate) claim: Claim,
    /// That of the network. An inclusion or a homomorphism only gathers its conditions, and has none.
    pub(crate) inference: Option<usize>,
    pub(crate) grounds: Grounds,
}

pub(crate) struct Evidence<'a> {
    pub(crate) network: &'a Network,
    stated: &'a Presentation,
    /// Numbers the lists, whether they are stored or built, so that the same ones have one number.
    lists: NetworkBuilder,
    stored: Vec<ListId>,
    /// For each group, its lists G and 1.
    ends: Vec<[ListId; 2]>,
    /// The best bound on each side of each index.
    bounds: FxHashMap<([ListId; 2], Side), DeductionId>,
    /// For a list, the expressions that are known in it, with the reason if they need one.
    known: FxHashMap<ListId, FxHashMap<Expression, Option<DeductionId>>>,
    homomorphisms: FxHashMap<MapId, DeductionId>,
    invariants: FxHashMap<GroupId, DeductionId>,
    /// By the number of the inference.
    isomorphisms: FxHashMap<usize, DeductionId>,
    presenters: FxHashMap<(GroupId, ListId), DeductionId>,
    classes: Isomorphisms,
    deductions: Vec<Deduction>,
    bytes: usize,
}

impl Grounds {
    pub(crate) fn all(&self) -> impl Iterator<Item = DeductionId> {
        self.premises.iter().chain(&self.conditions).copied()
    }

    fn given(conditions: Vec<DeductionId>) -> Grounds {
        Grounds { premises: Vec::new(), conditions }
    }
}

impl<'a> Evidence<'a> {
    /// The network must be one that the checker accepts for this group.
    pub(crate) fn new(
        stated: &'a Presentation,
        network: &'a Network,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut evidence = Evidence {
            network,
            stated,
            lists: NetworkBuilder::new(stated.generators.len()),
            stored: Vec::new(),
            ends: Vec::new(),
            bounds: FxHashMap::default(),
            known: FxHashMap::default(),
            homomorphisms: FxHashMap::default(),
            invariants: FxHashMap::default(),
            isomorphisms: FxHashMap::default(),
            presenters: FxHashMap::default(),
            classes: Isomorphisms::new(network, budget)?,
            deductions: Vec::new(),
            bytes: 0,
        };
        for group in GroupId::first(1 + network.groups.len() as u32) {
            evidence.add_group(group, budget)?;
        }
        for (group, elements) in &network.lists {
            let list = evidence.list(GroupId::new(*group), elements.clone(), budget)?;
            evidence.stored.push(list);
        }
        (0..network.inferences.len()).try_for_each(|number| evidence.infer(number, budget))?;
        Ok(evidence)
    }

    pub(crate) fn deduction(&self, id: DeductionId) -> &Deduction {
        &self.deductions[id]
    }

    pub(crate) fn bound(&self, id: DeductionId) -> Option<&Bound> {
        if let Claim::Bound(bound) = &self.deductions[id].claim { Some(bound) } else { None }
    }

    pub(crate) fn group(&self, group: GroupId) -> &'a Presentation {
        group.index().checked_sub(1).map_or(self.stated, |place| &self.network.groups[place])
    }

    /// The list that the network stores under this number.
    pub(crate) fn stored(&self, number: u32) -> ListId {
        self.stored[number as usize]
    }

    pub(crate) fn elements(&self, list: ListId) -> &[Expression] {
        self.lists.elements(list)
    }

    pub(crate) fn group_of(&self, list: ListId) -> GroupId {
        self.lists.group_of(list)
    }

    /// The lists G and 1.
    pub(crate) fn ends(&self, group: GroupId) -> [ListId; 2] {
        self.ends[group]
    }

    /// The images of the generators under an isomorphism from the stated group to this one, and
    /// under its inverse.
    pub(crate) fn maps_to(
        &self,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<[Vec<Word>; 2], Stop> {
        self.classes.maps(self.network, self.stated.generators.len(), group, budget)
    }

    /// The images in the stated group of the generators of this copy of the subgroup.
    pub(crate) fn embedding(
        &self,
        subgroup: &[Expression],
        copy: GroupId,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        self.classes.embedding(self.network, subgroup, copy, budget)
    }

    /// About the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}

/// What the checker has accepted rules this out.
fn inconsistent() -> Stop {
    Stop::gave_up("a network does not show what the checker found in it")
}
