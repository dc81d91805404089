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
use dehn_format::v2::{
    Argument, Finding, Inference, Network, Presentation, Proof, Question, Representation,
    Structure, encode_parts,
};
use rustc_hash::FxHashSet;

/// An edge takes three bytes or more, so with this many for each other byte, those are about 1%.
const EDGES_PER_BYTE: usize = 30;

/// The questions are those of the findings. The result is valid however soon the budget ends.
pub(super) fn shrink_network(
    stated: &Presentation,
    questions: &[&Question],
    network: &mut Network,
    budget: &mut Budget,
) {
    // A lone inference is all but always needed, and may be a long enumeration to replay.
    let count = network.inferences.len();
    let needed = (count > 1).then(|| needed(stated, questions, network, budget).ok()).flatten();
    let needed = needed.unwrap_or_else(|| vec![true; count]);
    if is_nearly_all_automata(network, &needed) {
        return;
    }
    retain(&mut network.inferences, &needed);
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

/// Whether automata that must stay are so much of the network that it is best left as it is.
/// Any change would have them checked again, which is slow for their size.
fn is_nearly_all_automata(network: &mut Network, needed: &[bool]) -> bool {
    let mut is_kept = vec![false; network.representations.len()];
    for (inference, _) in network.inferences.iter().zip(needed).filter(|(_, needed)| **needed) {
        if let Inference::Moves { representation, .. } | Inference::Pump { representation, .. } =
            inference
        {
            is_kept[*representation as usize] = true;
        }
    }
    let mut edges = 0;
    for ((_, representation), is_kept) in network.representations.iter().zip(is_kept) {
        let (Representation::Automata(action), true) = (representation, is_kept) else {
            return false;
        };
        edges += action.automata.iter().flatten().map(Vec::len).sum::<usize>();
    }
    edges > 0 && edges > EDGES_PER_BYTE * bytes_beside_representations(network)
}

fn bytes_beside_representations(network: &mut Network) -> usize {
    let representations = std::mem::take(&mut network.representations);
    let rest = Proof::new(Vec::new(), Argument::Network(network.clone()));
    network.representations = representations;
    let nothing = Presentation { generators: Vec::new(), relations: Vec::new() };
    encode_parts(&Structure::Group(nothing), &[], &[rest], &[]).len()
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
