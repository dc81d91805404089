//! The parts of a network that the other prose already tells: leaves, actions and matrices.

use super::NetworkWriter;
use super::names::without_first_power;
use super::phrases::sides;
use crate::algebra::images::ShiftedMaps;
use crate::export::error::{ExportError, Result};
use crate::export::prose::ProseWriter;
use crate::export::prose::quotients::{is_sum, place};
use crate::export::subject::AskedQuestion;
use crate::footprint::HeapBytes;
use crate::proof::evidence::Size;
use crate::proof::{GroupId, ListId, RepresentationId};
use dehn_check::Answer;
use dehn_format::v2::{Action, Argument, Question, Representation, Structure};
use num_bigint::BigInt;

/// The steps of calculation that the leaves of one question share, and the most that one gets.
const TOTAL_STEPS: usize = 400;
const MAX_STEPS: usize = 80;

/// What a leaf has in place of the certificate's theorems.
pub(in crate::export::prose) struct LeafSetting {
    /// That of each of its questions.
    pub(in crate::export::prose) answer: Answer,
    /// A calculation of more steps gets a summary.
    pub(in crate::export::prose) max_steps: usize,
    /// The ticks for a pass over the group.
    pub(in crate::export::prose) pass: usize,
}

impl<'w> NetworkWriter<'w, '_> {
    /// Writes with the prose of one group. If that is cut short, the network goes on.
    pub(super) fn in_group(
        &mut self,
        group: GroupId,
        answer: Answer,
        write: impl FnOnce(&mut ProseWriter) -> Result,
    ) -> Result {
        self.introduce();
        let presentation = self.evidence.group(group);
        let pass = presentation.generators.heap_bytes() + presentation.relations.heap_bytes();
        self.allowance.spend(pass)?;
        let max_steps = MAX_STEPS.min(TOTAL_STEPS / self.leaves.max(1));
        let outer = &mut *self.prose;
        let mut inner = ProseWriter {
            structure: &Structure::Group(presentation.clone()),
            presentation,
            leaf: Some(LeafSetting { answer, max_steps, pass }),
            page: outer.page.continuation(),
            numbered: outer.numbered.max(presentation.relations.len()),
            ..*outer
        };
        let outcome = self.allowance.share(|| write(&mut inner));
        outer.numbered = inner.numbered;
        outer.knows_chains = inner.knows_chains;
        outer.page.append(inner.page);
        outer.page.excuse(outcome)
    }

    pub(super) fn leaf(
        &mut self,
        lists @ [a, b]: [ListId; 2],
        leaf: &dehn_format::Argument,
    ) -> Result {
        let argument = Argument::from(leaf.clone());
        let (answer, places) = match argument {
            Argument::Facts(..) => {
                (Answer::Yes, self.outline.unevident(&self.evidence, lists, self.allowance)?)
            }
            // One element outside is enough.
            _ => (Answer::No, vec![0]),
        };
        let mut questions = Vec::new();
        for place in &places {
            let element = without_first_power(&self.evidence.elements(a)[*place]);
            let question = match (self.evidence.elements(b), sides(element)) {
                ([], [u, v]) => Question::Equal(u.to_vec(), v.to_vec()),
                (subgroup, _) => Question::Member(element.to_vec(), subgroup.to_vec()),
            };
            self.allowance.build(question.heap_bytes())?;
            questions.push(question);
        }
        let asked = |(place, question)| AskedQuestion { number: 0, place, question };
        let asked: Vec<_> = places.into_iter().zip(&questions).map(asked).collect();
        self.in_group(self.evidence.group_of(a), answer, |prose| prose.argue(&argument, &asked))
    }

    pub(super) fn order_leaf(
        &mut self,
        group: GroupId,
        order: &Size,
        leaf: &dehn_format::Argument,
    ) -> Result {
        let answer = match order {
            Size::Finite(order) => Answer::Order(order.clone()),
            Size::Infinite => Answer::Infinite,
        };
        let asked = [AskedQuestion { number: 0, place: 0, question: &Question::Order }];
        self.in_group(group, answer, |prose| prose.argue(&leaf.clone().into(), &asked))
    }

    /// Whether this representation is told as a homomorphism to the integers or their residues.
    pub(super) fn is_cyclic(&self, number: u32) -> bool {
        matches!(
            &self.evidence.network.representations[number as usize],
            (_, Representation::Action(action)) if is_sum(action)
        )
    }

    /// The action with this number, which is described the first time.
    pub(super) fn action(&mut self, number: u32) -> Result<&'w Action> {
        let id = RepresentationId::new(number);
        let (group, Representation::Action(action)) = &self.evidence.network.representations[id]
        else {
            return Err(ExportError::unsuited());
        };
        self.allowance.spend(ShiftedMaps::of(action).generator_bytes())?;
        match self.described.get(&id) {
            Some(step) => self.say(format!("Take the action of step {step} again.")),
            None => {
                self.described.insert(id, self.prose.steps);
                self.in_group(GroupId::new(*group), Answer::No, |prose| {
                    prose.describe(action, ShiftedMaps::of(action).has_shifts);
                    Ok(())
                })?;
            }
        }
        Ok(action)
    }

    /// Describes the action, and names this point of it, with the shift 0.
    pub(super) fn place_in(&mut self, number: u32, point: u32) -> Result<String> {
        let action = self.action(number)?;
        Ok(place(action, ShiftedMaps::of(action).has_shifts, point as usize, &BigInt::ZERO))
    }

    /// Describes the matrices, and gives that of the one element of the list.
    pub(super) fn matrix_of(&mut self, number: u32, list: ListId) -> Result {
        let (group, Representation::Matrices(matrices)) =
            &self.evidence.network.representations[number as usize]
        else {
            return Err(ExportError::unsuited());
        };
        let element = self.evidence.elements(list)[0].clone();
        self.in_group(GroupId::new(*group), Answer::No, |prose| prose.matrix_of(matrices, &element))
    }
}
