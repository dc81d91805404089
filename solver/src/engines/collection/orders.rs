//! The order of a subgroup, from its induced sequence.
//!
//! The depths of the sequence bound it from below. From above, each element has a power in the
//! subgroup of the later ones, and normalises that.

use super::induced::Sequence;
use super::members::{self, Links, Member};
use super::outline::Outline;
use super::presentation::ProvedPresentation;
use crate::algebra::{Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model};
use crate::problem::Problem;
use crate::proof::collector::Collector;
use crate::proof::{Consequence, GroupId, ListId, NetworkBuilder};
use dehn_format::v2::{Argument, Expression, Finding, Inference, Question, Representation};
use num_bigint::BigInt;
use num_integer::Integer;

/// A subgroup, as far as it takes to know its order.
pub(super) struct Subgroup {
    /// The induced sequence, each with its order modulo the later ones. That is 0 for infinity.
    steps: Vec<(Expression, BigInt)>,
    /// The products of the generators that lead to it.
    products: Vec<Word>,
}

impl Subgroup {
    pub(super) fn new(
        mut collector: Collector,
        outline: &Outline,
        generators: &[Word],
    ) -> Result<Subgroup, Stop> {
        let weight = |collector: &Collector, member: &Member| {
            let (letter, exponent) = &member.value.syllables()[0];
            let rule = collector.rules.power(*letter);
            rule.map(|rule| &rule.order / rule.order.gcd(exponent))
        };
        let is_enough = |sequence: &Sequence<Links>, collector: &Collector| {
            sequence.is_whole(collector, 0)
                || sequence.elements().any(|member| weight(collector, member).is_none())
        };
        let mut sequence = members::sequence(&mut collector, generators)?;
        sequence.close(&mut collector, is_enough)?;
        let step = |member: &Member| {
            let order = weight(&collector, member).unwrap_or_default();
            (outline.definitions.expression(&member.value), order)
        };
        let names = sequence.elements().map(|member| (Consequence::default(), member.name.clone()));
        let products = sequence.tracker.leading_to(names.collect());
        Ok(Subgroup {
            steps: sequence.elements().map(step).collect(),
            products: products.into_iter().map(|(_, word)| word).collect(),
        })
    }

    /// With 0 for infinity.
    fn order(&self) -> BigInt {
        self.steps.iter().map(|(_, order)| order).product()
    }

    /// For a question that asks for its order.
    pub(super) fn argument(
        &self,
        model: &Model,
        question: &Question,
        presentation: &ProvedPresentation,
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let (mut network, [top, one]) = lower_bound(model, question, presentation, &self.products)?;
        let order = self.order();
        if order == BigInt::ZERO {
            return Ok(network.finish(vec![Finding::Bounds]));
        }
        // The leaves come first, so the steps are only listed until those are proved.
        let steps = match network.elements(top) {
            [element] => vec![(element.clone(), order)],
            _ => self.steps.clone(),
        };
        let sequence: Vec<Expression> = steps.iter().map(|(element, _)| element.clone()).collect();
        let lists: Vec<ListId> = (0..=steps.len())
            .map(|first| network.list(GroupId::STATED, sequence[first..].to_vec()))
            .collect();
        let mut inclusions = Vec::from_iter((top != lists[0]).then_some([top, lists[0]]));
        for (place, (element, order)) in steps.iter().enumerate() {
            let conjugate = |later: &Expression| expressions::conjugate(later, element);
            let power = expressions::power(element, order.clone());
            let members = sequence[place + 1..].iter().map(conjugate).chain([power]).collect();
            inclusions.push([network.list(GroupId::STATED, members), lists[place + 1]]);
        }
        include(&mut network, model, &inclusions, presentation.is_consistent, budget)?;
        for (place, (element, order)) in steps.into_iter().enumerate().rev() {
            let [upper, lower] = [lists[place], lists[place + 1]];
            network.extend_cyclically([upper, lower], &element, order);
            network.triangle(upper, lower, one);
        }
        network.triangle(top, lists[0], one);
        Ok(network.finish(vec![Finding::Bounds]))
    }
}

/// A network that bounds the question's index by the depths of its elements and of these products.
pub(super) fn lower_bound(
    model: &Model,
    question: &Question,
    presentation: &ProvedPresentation,
    products: &[Word],
) -> Result<(NetworkBuilder, [ListId; 2]), Stop> {
    let mut network = NetworkBuilder::new(model.presentation.generators as usize);
    let lists = network.lists_of(GroupId::STATED, question);
    let lists = lists.ok_or_else(|| Stop::gave_up("the question is not an index"))?;
    let stored = Representation::Polycyclic(presentation.group.store());
    let representation = network.representation(GroupId::STATED, stored).number();
    let [a, b] = lists.map(ListId::number);
    let products = products.iter().map(Word::store).collect();
    network.infer(Inference::Depths { representation, a, b, products });
    Ok((network, lists))
}

/// Adds a leaf for each two lists, by which the first lies in the second. Their powers may need
/// roots, so the rules are derived afresh.
fn include(
    network: &mut NetworkBuilder,
    stated: &Model,
    inclusions: &[[ListId; 2]],
    is_refined: bool,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut questions = Vec::new();
    for [members, subgroup] in inclusions.iter().map(|lists| lists.map(|it| network.elements(it))) {
        let operations: usize = subgroup.iter().map(Vec::len).sum();
        budget.spend((100 * members.len() * (1 + operations)) as u64)?;
        // Only the first question of a leaf needs to spell the subgroup.
        let mut subgroup = subgroup.to_vec();
        let question =
            |it: &Expression| Question::Member(it.clone(), std::mem::take(&mut subgroup));
        questions.extend(members.iter().map(question));
    }
    let model = Model::of(Problem::new(stated.problem.structure.clone(), questions), budget)?;
    let unproved = || Stop::gave_up("an element is not seen to be in a subgroup");
    let outline = Outline::of(&model).ok_or_else(unproved)?;
    let mut presentation = ProvedPresentation::derive(&model.presentation, &outline, budget)?;
    if is_refined {
        presentation = presentation.refined(budget)?;
    }
    let mut goals = model.goals.iter().filter_map(|(_, goal)| match goal {
        Goal::Member(word, subgroup) => Some((word, subgroup)),
        _ => None,
    });
    for lists in inclusions {
        let goals: Vec<_> = goals.by_ref().take(network.elements(lists[0]).len()).collect();
        let Some((_, subgroup)) = goals.first() else { continue };
        let argument = presentation.collecting(budget, |mut collector| {
            let mut sequence = members::sequence(&mut collector, subgroup)?;
            let mut conclusions = Vec::new();
            for (word, _) in &goals {
                let conclusion = match subgroup.is_empty() {
                    true => members::equality(&mut collector, word)?,
                    false => members::membership(&mut collector, &mut sequence, word)?,
                };
                conclusions.push(conclusion.ok_or_else(unproved)?);
            }
            collector.argument(conclusions)
        })?;
        network.leaf(*lists, argument)?;
    }
    Ok(())
}
