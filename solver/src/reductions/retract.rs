//! Finds a small *retract* that holds some generators: a subgroup that is also the quotient in which
//! all other generators are 1. A free factor is one, and so is a factor of a direct product.

use super::written::{TICKS_PER_OPERATION, WrittenRelation};
use super::written::{generators_of, is_within, operations, vanishes};
use crate::algebra::Generator;
use crate::budget::{Budget, Stop};
use crate::model::sides;
use itertools::Itertools;

/// Generators and relations that are a retract whenever no relation is waiting.
#[derive(Clone)]
pub(super) struct Retract<'a> {
    relations: &'a [WrittenRelation],
    is_kept: Vec<bool>,
    /// For each generator that is left out, the relations that may come to matter if it is taken in.
    mentioning: Vec<Vec<usize>>,
    states: Vec<RelationState>,
    waiting: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum RelationState {
    Waiting,
    Vanishes,
    Chosen,
}

impl<'a> Retract<'a> {
    /// It starts from the generators that are kept.
    pub(super) fn new(
        relations: &'a [WrittenRelation],
        is_kept: Vec<bool>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut mentioning = vec![Vec::new(); is_kept.len()];
        let mut states = vec![RelationState::Waiting; relations.len()];
        for (place, relation) in relations.iter().enumerate() {
            budget.spend(TICKS_PER_OPERATION * operations(relation))?;
            for generator in generators_of(sides(relation)).filter(|g| !is_kept[*g]) {
                mentioning[generator].push(place);
            }
            if !generators_of(sides(relation)).any(|generator| is_kept[generator]) {
                states[place] = RelationState::Vanishes;
            }
        }
        let waiting = states.iter().positions(|state| *state == RelationState::Waiting).collect();
        Ok(Retract { relations, is_kept, mentioning, states, waiting })
    }

    pub(super) fn take_in(&mut self, generator: Generator) {
        self.is_kept[generator] = true;
        for place in std::mem::take(&mut self.mentioning[generator]) {
            if self.states[place] == RelationState::Vanishes {
                self.states[place] = RelationState::Waiting;
                self.waiting.push(place);
            }
        }
    }

    /// Takes in each relation that does not vanish, with its generators.
    pub(super) fn close(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(place) = self.waiting.pop() {
            let relation = &self.relations[place];
            if !is_within(relation, &self.is_kept) && vanishes(relation, &self.is_kept, budget)? {
                self.states[place] = RelationState::Vanishes;
            } else {
                self.states[place] = RelationState::Chosen;
                generators_of(sides(relation)).for_each(|generator| self.take_in(generator));
            }
        }
        Ok(())
    }

    pub(super) fn holds(&self, generator: Generator) -> bool {
        self.is_kept[generator]
    }

    /// The places of its relations, in order.
    pub(super) fn relations(&self) -> Vec<usize> {
        self.states.iter().positions(|state| *state == RelationState::Chosen).collect()
    }
}
