//! An engine refutes every kind of question with a bare action, which reductions carry like any
//! other. For the questions of version 2, that becomes a network just before it is checked.
//! So does a proof of the order, where a bound on it was asked.

use super::{GroupId, NetworkBuilder};
use crate::algebra::images::{ShiftedMap, ShiftedMaps};
use crate::budget::{Budget, Stop};
use crate::model;
use crate::problem::Problem;
use dehn_format::v2::{Action, Argument, Finding, Op, Proof, Question, Representation};
use rustc_hash::FxHashSet;

/// The proofs as a certificate holds them. An action that shows an index or an order to be infinite
/// does so by the orbit of (0, 0).
pub(crate) fn lift_actions(
    problem: &Problem,
    proofs: Vec<Proof>,
    budget: &mut Budget,
) -> Result<Vec<Proof>, Stop> {
    let is_direct = |question: &u32| model::is_direct(&problem.questions[*question as usize]);
    let mut lifted = Vec::with_capacity(proofs.len());
    let is_bound =
        |q: &mut u32| matches!(problem.questions[*q as usize], Question::OrderAtLeast(_));
    for mut proof in proofs {
        if !matches!(proof.argument, Argument::Network(_)) {
            let bounds: Vec<u32> = proof.questions.extract_if(.., is_bound).collect();
            if !bounds.is_empty() {
                let mut network = NetworkBuilder::new(problem.generators().len());
                network.order_leaf(GroupId::STATED, proof.argument.clone())?;
                let findings = vec![Finding::Bounds; bounds.len()];
                lifted.push(Proof::new(bounds, network.finish(findings)));
            }
        }
        if let Argument::Action(action) = &proof.argument
            && !proof.questions.iter().all(is_direct)
        {
            let others: Vec<u32> = proof.questions.extract_if(.., |q| !is_direct(q)).collect();
            let network = network_of(problem, &others, action, budget)?;
            lifted.push(Proof::new(others, network));
        }
        lifted.extend((!proof.questions.is_empty()).then_some(proof));
    }
    Ok(lifted)
}

fn network_of(
    problem: &Problem,
    questions: &[u32],
    action: &Action,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let mut network = NetworkBuilder::new(problem.generators().len());
    let stored = network.representation(GroupId::STATED, Representation::Action(action.clone()));
    let mut findings = Vec::new();
    for question in questions.iter().map(|number| &problem.questions[*number as usize]) {
        if let Question::Conjugate(u, v) = question {
            let (point, swapped) = distinguishing_point(action, [u, v], budget)?;
            findings.push(Finding::Classes { representation: stored.number(), point, swapped });
        } else if let Some(lists) = network.lists_of(GroupId::STATED, question) {
            network.orbit(stored, 0, lists);
            findings.push(Finding::Bounds);
        }
    }
    Ok(network.finish(findings))
}

/// A point that one element fixes with a shift that the other has at no fixed point, and whether
/// that element is the second.
fn distinguishing_point(
    action: &Action,
    elements: [&[Op]; 2],
    budget: &mut Budget,
) -> Result<(u32, bool), Stop> {
    let maps = ShiftedMaps::of(action);
    let first = maps.of_expression(elements[0], budget)?;
    let second = maps.of_expression(elements[1], budget)?;
    let only = |own: &ShiftedMap, other: &ShiftedMap| {
        let shifts: FxHashSet<_> = other.fixed().map(|(_, shift)| shift).collect();
        own.fixed().find(|(_, shift)| !shifts.contains(shift)).map(|(point, _)| point)
    };
    let found = only(&first, &second).map(|point| (point, false));
    let found = found.or_else(|| Some((only(&second, &first)?, true)));
    found.ok_or_else(|| Stop::gave_up("the action does not tell the classes apart"))
}
