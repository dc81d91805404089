//! Abelian invariants. The proof is the log of an elimination, and the checker reads them off.

use super::relation_matrix;
use crate::algebra::smith::Lattice;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, proof_of};
use crate::model::{Goal, Model};
use crate::options::Method;
use crate::proof::{GroupId, NetworkBuilder};
use dehn_format::v2::{Finding, Inference, Presentation};

/// Nothing else answers the question, and this always does.
const WEIGHT: u64 = 40;

pub(super) fn strategy<'a>(model: &'a Model, group: &'a Presentation) -> Option<Strategy<'a>> {
    model.asks(suits).then(|| {
        Strategy::new(Method::Lattices, "diagonal form", WEIGHT, move |budget, board| {
            answer(model, group, budget, board)
        })
    })
}

fn suits(goal: &Goal) -> bool {
    matches!(goal, Goal::AbelianInvariants)
}

fn answer(
    model: &Model,
    group: &Presentation,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let open =
        model.goals.iter().filter(|(question, goal)| suits(goal) && board.is_open(*question));
    let questions: Vec<usize> = open.map(|(question, _)| *question).collect();
    if questions.is_empty() {
        return Ok(());
    }
    let generators = group.generators.len();
    let operations = Lattice::new(generators, relation_matrix(group, budget)?, budget)?.operations;
    let mut network = NetworkBuilder::new(generators);
    network.infer(Inference::Diagonal { group: GroupId::STATED.number(), operations });
    let findings = vec![Finding::Invariants; questions.len()];
    board.offer(proof_of(questions, network.finish(findings)));
    Ok(())
}
