//! The index of a subgroup from its order, or its order from its index, given that of the group.

use super::Task;
use super::oracle::Oracle;
use crate::budget::{Budget, Stop};
use crate::proof::{GroupId, NetworkBuilder};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Question};

pub(super) fn search(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let (subgroup, other_factor) = match task.question {
        Question::Index(subgroup) => (subgroup, Question::SubgroupOrder(subgroup.clone())),
        Question::SubgroupOrder(subgroup) => (subgroup, Question::Index(subgroup.clone())),
        _ => return Ok(None),
    };
    let mut network = NetworkBuilder::new(task.group.generators.len());
    // An infinite factor says nothing of the other.
    let Some((Answer::Order(_), factor)) =
        oracle.ask_one(task.group, &other_factor, u64::MAX, budget)?
    else {
        return Ok(None);
    };
    let Some((_, order)) = oracle.ask_one(task.group, &Question::Order, u64::MAX, budget)? else {
        return Ok(None);
    };
    network.adopt(GroupId::STATED, &other_factor, factor)?;
    let [whole, one] = network.adopt(GroupId::STATED, &Question::Order, order)?;
    let subgroup = network.list(GroupId::STATED, subgroup.clone());
    network.triangle(whole, subgroup, one);
    Ok(Some(network.finish(vec![Finding::Bounds])))
}
