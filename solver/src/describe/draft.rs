//! A network that grows by groups and the isomorphisms between them.

use crate::algebra::{Generator, Meter, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::plain::{presentation, relators};
use crate::proof::evidence::Isomorphisms;
use crate::proof::{
    Aim, Builder, Consequence, Fact, GroupId, Isomorphism, MapId, NetworkBuilder, STATED,
    Simplification,
};
use dehn_format::v2::{Argument, Presentation, Proof, Question};
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A group of the network.
pub(super) struct Group {
    pub(super) id: GroupId,
    pub(super) presentation: Presentation,
    pub(super) relators: Vec<Word>,
}

/// An isomorphism that the network has proved. Its first map is from the first group.
pub(super) struct Link {
    pub(super) ends: [Rc<Group>; 2],
    pub(super) maps: Isomorphism,
    pub(super) ids: [MapId; 2],
}

/// An attempt that may fail works on a clone.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) network: NetworkBuilder,
    pub(super) stated: Rc<Group>,
    /// Whether its relators could be written out. If not, it has none here, and no map can start from it.
    pub(super) is_spelt: bool,
    /// The groups whose order it has.
    pub(super) counted: FxHashSet<GroupId>,
}

impl Group {
    fn new(
        id: GroupId,
        presentation: Presentation,
        budget: &mut Budget,
    ) -> Result<Rc<Group>, Stop> {
        Ok(Rc::new(Group { id, relators: relators(&presentation, budget)?, presentation }))
    }

    pub(super) fn rank(&self) -> usize {
        self.presentation.generators.len()
    }

    /// Its generators, and the letters of its relators.
    pub(super) fn size(&self) -> (usize, BigUint) {
        (self.rank(), self.relators.iter().map(Word::length).sum())
    }

    pub(super) fn generators(&self) -> impl Iterator<Item = Generator> + Clone + use<> {
        Generator::first(self.rank() as u32)
    }

    pub(super) fn builder(&self) -> Builder {
        Builder::new(self.rank() as u32, self.relators.len(), &[])
    }
}

impl Draft {
    pub(super) fn new(stated: &Presentation, budget: &mut Budget) -> Result<Draft, Stop> {
        let relators = match relators(stated, budget) {
            Err(stop) if stop.is_local() => None,
            relators => Some(relators?),
        };
        Ok(Draft {
            network: NetworkBuilder::new(stated.generators.len()),
            is_spelt: relators.is_some(),
            stated: Rc::new(Group {
                id: STATED,
                presentation: stated.clone(),
                relators: relators.unwrap_or_default(),
            }),
            counted: FxHashSet::default(),
        })
    }

    pub(super) fn add(
        &mut self,
        group: Presentation,
        budget: &mut Budget,
    ) -> Result<Rc<Group>, Stop> {
        Group::new(self.network.group(group.clone()), group, budget)
    }

    /// Adds a group whose relators the network knows as just these words.
    pub(super) fn add_words(&mut self, rank: usize, relators: Vec<Word>) -> Rc<Group> {
        let presentation = presentation('s', rank, &relators);
        Rc::new(Group { id: self.network.group(presentation.clone()), presentation, relators })
    }

    /// An isomorphic group with shorter relators, or the same one.
    pub(super) fn simplify(
        &mut self,
        group: &Rc<Group>,
        aim: Aim,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Rc<Group>, Stop> {
        let names = &group.presentation.generators;
        let found = Simplification::find(names, &group.relators, aim, effort, budget)?;
        let mut simpler = Group {
            id: group.id,
            relators: relators(&found.presentation, budget)?,
            presentation: found.presentation.clone(),
        };
        if simpler.size() == group.size() {
            return Ok(group.clone());
        }
        simpler.id = found.prove(&mut self.network, group.id, budget)?;
        Ok(Rc::new(simpler))
    }

    /// The isomorphisms that lead from one group to another of its class.
    pub(super) fn links(
        &self,
        start: &Rc<Group>,
        end: &Group,
        budget: &mut Budget,
    ) -> Result<Vec<Link>, Stop> {
        let network = self.network.contents();
        let mut links: Vec<Link> = Vec::new();
        for ids in Isomorphisms::new(network, budget)?.maps_between(start.id, end.id, budget)? {
            let images = |id: MapId| network.maps[id].images.iter().map(|it| Word::load(&it[0].1));
            let source = links.last().map_or(start, |link| &link.ends[1]).clone();
            let target = GroupId::new(network.maps[ids[0]].target);
            let target = match target.index().checked_sub(1) {
                Some(place) => Group::new(target, network.groups[place].clone(), budget)?,
                None => self.stated.clone(),
            };
            let maps = Isomorphism(ids.map(|id| images(id).collect()));
            links.push(Link { ends: [source, target], maps, ids });
        }
        Ok(links)
    }

    /// Shows those words to be 1 that are conjugates of relators or their inverses, and gives the rest.
    pub(super) fn show_relators(
        &mut self,
        group: &Group,
        words: Vec<Word>,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let meter = &mut Meter::new(budget);
        let mut classes = FxHashMap::default();
        for (fact, relator) in Fact::relators(group.relators.len()).zip(&group.relators) {
            for inverse in [false, true] {
                meter.keep(relator)?;
                let (by, class) = relator.inverse_if(inverse).representative();
                classes.entry(class).or_insert(Consequence::new(by.inverse(), fact, inverse));
            }
        }
        let stated: FxHashSet<_> =
            group.presentation.relations.iter().map(expressions::relator).collect();
        let (mut proved, mut rest) = (Vec::new(), Vec::new());
        for word in words.into_iter().unique() {
            meter.pass(&word)?;
            let (by, class) = word.representative();
            match classes.get(&class) {
                _ if word.is_one() || stated.contains(&word.expression()) => {}
                Some(proof) => proved.push((word, proof.clone().left_conjugate(&by))),
                None => rest.push(word),
            }
        }
        self.network.consequences(group.id, group.builder(), proved)?;
        Ok(rest)
    }

    /// Takes in proofs of questions about one group. For `u = 1`, it is the list of u that they bound.
    pub(super) fn adopt(
        &mut self,
        group: GroupId,
        questions: &[Question],
        proofs: Vec<Proof>,
    ) -> Result<(), Stop> {
        let network = &mut self.network;
        let one = network.one(group);
        for Proof { questions: numbers, argument, .. } in proofs {
            let asked = numbers.iter().map(|number| &questions[*number as usize]);
            let elements = asked.clone().filter_map(|question| match question {
                Question::Equal(u, v) if *v == expressions::one() => Some(u.clone()),
                Question::Equal(u, v) => Some(expressions::over(u, v)),
                _ => None,
            });
            match argument {
                Argument::Facts(..) => {
                    let elements = network.list(group, elements.collect());
                    network.leaf([elements, one], argument)?;
                    continue;
                }
                Argument::Network(own) => network.embed(group, own),
                _ => asked
                    .clone()
                    .try_for_each(|it| network.adopt(group, it, argument.clone()).map(drop))?,
            }
            for question in asked {
                if let Question::Equal(u, v) = question
                    && *v == expressions::one()
                {
                    let [over, alone] =
                        [&expressions::over(u, v), u].map(|it| network.element(group, it));
                    network.restate_freely([over, one], [alone, one])?;
                }
            }
        }
        Ok(())
    }
}
