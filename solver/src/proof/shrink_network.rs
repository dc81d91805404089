//! Drops the parts of an accepted network that its findings do not need, and shrinks its leaves.
//!
//! Leaving out an inference can only widen intervals. Those that stay still read the very bounds
//! that they rested on, so they give what they gave.

use super::GroupId;
use super::draft::Objective;
use super::evidence::{DeductionId, Evidence};
use super::network::{Citation, citations};
use super::shrink::shrink_argument;
use super::trim_trace::{keep_cited, retain};
use crate::budget::{Budget, Stop};
use crate::footprint::HeapBytes;
use dehn_format::v2::{Finding, Inference, Network, Presentation, Question, Structure};
use rustc_hash::FxHashSet;

/// The questions are those of the findings. The result is valid however soon the budget ends.
pub(super) fn shrink_network(
    stated: &Presentation,
    questions: &[&Question],
    network: &mut Network,
    budget: &mut Budget,
) {
    // A lone inference is all but always needed, and may be a long enumeration to replay.
    if network.inferences.len() > 1
        && let Ok(needed) = needed(stated, questions, network, budget)
    {
        retain(&mut network.inferences, &needed);
    }
    drop_uncited(network);
    let Network { groups, lists, inferences, .. } = network;
    for inference in inferences {
        let (group, leaf) = match inference {
            Inference::Leaf { a, argument, .. } => (lists[*a as usize].0, argument),
            Inference::OrderLeaf { group, argument } => (*group, argument),
            _ => continue,
        };
        let group = (group as usize).checked_sub(1).map_or(stated, |place| &groups[place]);
        let bytes = group.generators.heap_bytes() + group.relations.heap_bytes();
        if budget.spend(bytes as u64).is_err() {
            return;
        }
        let mut argument = leaf.clone().into();
        // No answer of a network has an area.
        shrink_argument(&Structure::Group(group.clone()), &mut argument, Objective::Bytes, budget);
        if let Ok(shrunk) = argument.try_into() {
            *leaf = shrunk;
        }
    }
}

/// For each inference, whether a finding rests on it.
fn needed(
    stated: &Presentation,
    questions: &[&Question],
    network: &Network,
    budget: &mut Budget,
) -> Result<Vec<bool>, Stop> {
    let mut evidence = Evidence::new(stated, network, budget)?;
    let mut needed = vec![false; network.inferences.len()];
    let mut seen: FxHashSet<DeductionId> = FxHashSet::default();
    for (question, finding) in questions.iter().zip(&network.findings) {
        let mut unseen: Vec<_> = evidence.grounds(question, finding, budget)?.all().collect();
        while let Some(id) = unseen.pop() {
            if seen.insert(id) {
                let deduction = evidence.deduction(id);
                deduction.inference.inspect(|number| needed[*number] = true);
                unseen.extend(deduction.grounds.all());
            }
        }
    }
    Ok(needed)
}

/// The numbers of each kind, where they are stored.
#[derive(Default)]
struct Citations<'a> {
    groups: Vec<&'a mut u32>,
    maps: Vec<&'a mut u32>,
    representations: Vec<&'a mut u32>,
    lists: Vec<&'a mut u32>,
}

fn drop_uncited(network: &mut Network) -> Option<()> {
    let Network { groups, maps, representations, lists, inferences, findings, .. } = network;
    let mut cited = Citations::default();
    for inference in inferences {
        citations(inference)?.into_iter().for_each(|citation| cited.add(citation));
    }
    findings.iter_mut().try_for_each(|finding| cited.of_finding(finding))?;
    keep_cited(maps, cited.maps);
    keep_cited(representations, cited.representations);
    keep_cited(lists, cited.lists);

    let mut numbers = cited.groups;
    numbers.extend(maps.iter_mut().flat_map(|map| [&mut map.source, &mut map.target]));
    numbers.extend(representations.iter_mut().map(|(group, _)| group));
    numbers.extend(lists.iter_mut().map(|(group, _)| group));
    // The stated group is not stored, and keeps its number.
    numbers.retain(|number| **number != GroupId::STATED.number());
    numbers.iter_mut().for_each(|number| **number -= 1);
    keep_cited(groups, numbers.iter_mut().map(|number| &mut **number).collect());
    numbers.into_iter().for_each(|number| *number += 1);
    Some(())
}

impl<'a> Citations<'a> {
    fn add(&mut self, citation: Citation<'a>) {
        match citation {
            Citation::Group(number) => self.groups.push(number),
            Citation::Map(number) => self.maps.push(number),
            Citation::Representation(number) => self.representations.push(number),
            Citation::List(number) => self.lists.push(number),
        }
    }

    /// `None` for a kind whose citations are not known.
    fn of_finding(&mut self, finding: &'a mut Finding) -> Option<()> {
        match finding {
            Finding::Bounds | Finding::Invariants | Finding::Conjugator(_) => {}
            Finding::Classes { representation, .. } => self.representations.push(representation),
            Finding::Isomorphic { group } => self.groups.push(group),
            Finding::Distinct { group, left, right, .. } => {
                self.groups.extend([group, left, right])
            }
            _ => return None,
        }
        Some(())
    }
}
