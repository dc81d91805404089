//! Tells two groups apart: by their abelianisations, their orders, whether they are abelian, or how
//! many homomorphisms they have to a small group.

use super::Task;
use super::homomorphisms::telling_target;
use super::isomorphism::Pair;
use super::oracle::{Oracle, is_one};
use super::simplified::MapTrial;
use crate::algebra::{Permutation, expressions};
use crate::budget::{Budget, Rounds, Stop};
use crate::options::Method;
use crate::proof::{GroupId, NetworkBuilder};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Invariant, Presentation, Question};
use itertools::Itertools;
use rustc_hash::FxHashSet;

const ROUNDS: Rounds = Rounds::new(1_000_000, 3);
/// How many actions of each group the first round looks at. Each later one doubles it.
const FIRST_COUNT: usize = 16;
/// With more generators there are too many commutators.
const MAX_COMMUTING: usize = 30;

/// A network with both groups, and what has been found out about them.
struct Comparison<'a> {
    given: [&'a Presentation; 2],
    groups: [GroupId; 2],
    network: NetworkBuilder,
}

pub(super) fn search(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::Isomorphic(other) = task.question else { return Ok(None) };
    let mut network = NetworkBuilder::new(task.group.generators.len());
    let groups = [GroupId::STATED, network.group(other.clone())];
    let comparison = Comparison { given: [task.group, other], groups, network };
    if let Some(argument) = comparison.by_answers(
        Invariant::AbelianInvariants,
        &mut [None, None],
        u64::MAX,
        oracle,
        budget,
    )? {
        return Ok(Some(argument));
    }
    let pair = Pair::of(task, budget)?;
    let mut orders = [None, None];
    let mut is_commutativity_open =
        comparison.given.iter().all(|g| g.generators.len() <= MAX_COMMUTING);
    let mut counted = FxHashSet::default();
    for (ticks, count) in ROUNDS.with_doubling(FIRST_COUNT) {
        let mut found =
            comparison.by_answers(Invariant::Order, &mut orders, ticks, oracle, budget)?;
        if found.is_none() && is_commutativity_open {
            found =
                comparison.by_commutativity(&mut is_commutativity_open, ticks, oracle, budget)?;
        }
        if found.is_some() {
            return Ok(found);
        }
        let counting =
            |budget: &mut Budget| telling_target(&pair, count, ticks, &mut counted, budget);
        if let Some(target) = budget.within(ticks.saturating_mul(4), counting)?.flatten() {
            return comparison.by_count(&pair, &target, oracle, budget);
        }
    }
    Ok(None)
}

impl Comparison<'_> {
    fn finish(
        &self,
        network: NetworkBuilder,
        [left, right]: [GroupId; 2],
        invariant: Invariant,
    ) -> Argument {
        let [group, left, right] = [self.groups[1], left, right].map(GroupId::number);
        network.finish(vec![Finding::Distinct { group, left, right, invariant }])
    }

    /// Asks for the orders or the abelian invariants that are not yet among the replies.
    fn by_answers(
        &self,
        invariant: Invariant,
        replies: &mut [Option<(Answer, Argument)>; 2],
        ticks: u64,
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let question = if invariant == Invariant::Order {
            Question::Order
        } else {
            Question::AbelianInvariants
        };
        for (reply, group) in
            replies.iter_mut().zip(self.given).filter(|(reply, _)| reply.is_none())
        {
            *reply = oracle.ask_one(group, &question, ticks, budget)?;
        }
        let [Some(first), Some(second)] = replies else { return Ok(None) };
        if first.0 == second.0 {
            return Ok(None);
        }
        let mut network = self.network.clone();
        for (group, (_, argument)) in self.groups.into_iter().zip([first, second]) {
            match argument.clone() {
                Argument::Network(own) => network.embed(group, own),
                argument => network.order_leaf(group, argument)?,
            }
        }
        Ok(Some(self.finish(network, self.groups, invariant)))
    }

    fn by_commutativity(
        &self,
        is_open: &mut bool,
        ticks: u64,
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let mut network = self.network.clone();
        let mut are_abelian = Vec::new();
        for (group, given) in self.groups.into_iter().zip(self.given) {
            let generators = expressions::generators(given.generators.len());
            let pairs = generators.iter().tuple_combinations();
            let commutators = pairs.map(|(x, y)| expressions::commutator(x, y)).collect_vec();
            let questions = commutators.iter().cloned().map(is_one).collect();
            let replies = oracle.ask(given, questions, ticks, budget)?;
            if let Some(place) =
                replies.answers.iter().position(|answer| *answer == Some(Answer::No))
            {
                let [failing, one] =
                    [network.element(group, &commutators[place]), network.one(group)];
                let all = network.list(group, commutators);
                network.leaf([failing, one], replies.argument(place)?)?;
                network.triangle(failing, all, one);
                are_abelian.push(false);
            } else if !replies.answers.contains(&None) {
                replies.add_relators(&mut network, group)?;
                are_abelian.push(true);
            }
        }
        *is_open = are_abelian.len() < 2;
        Ok((!are_abelian.iter().all_equal())
            .then(|| self.finish(network, self.groups, Invariant::Commutativity)))
    }

    /// The checker tries every assignment, so it counts on the fewer generators.
    fn by_count(
        &self,
        pair: &Pair,
        target: &[Permutation],
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let mut network = self.network.clone();
        let mut groups = self.groups;
        for ((group, given), simplified) in groups.iter_mut().zip(self.given).zip(&pair.simplified)
        {
            if simplified.generators() < given.generators.len() {
                let smaller = network.group(simplified.presentation.clone());
                let ends = [
                    (std::mem::replace(group, smaller), given),
                    (smaller, &simplified.presentation),
                ];
                let trial = simplified.isomorphism.prove(
                    ends,
                    0,
                    u64::MAX,
                    &mut network,
                    oracle,
                    budget,
                )?;
                let MapTrial::Holds = trial else { return Ok(None) };
            }
        }
        let permutations = target.iter().map(|permutation| permutation.to_vec()).collect();
        oracle.method = Method::Quotients;
        Ok(Some(self.finish(network, groups, Invariant::Homomorphisms(permutations))))
    }
}
