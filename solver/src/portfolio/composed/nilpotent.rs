//! The order of a finite nilpotent group, whatever its presentation.
//!
//! The largest nilpotent quotient is the lower bound, and a guess at the group. These searches let it
//! guide them to an upper bound that meets it.

use super::oracle::{Oracle, problem};
use super::{Task, presentation, relators, substitute};
use crate::algebra::{Generator, Word};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::nilpotent::FiniteQuotient;
use crate::engines::rewriting::{ConvergentSystem, Preference};
use crate::model::Model;
use crate::options::Method;
use crate::portfolio::ledger::Accepted;
use crate::proof::{Builder, Consequence, Fact, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Presentation, Proof, Question, StringOrder};
use itertools::Itertools;
use num_bigint::BigUint;

/// A smaller quotient is no sign that the group is nilpotent, and enumeration needs no help with it.
const MIN_ORDER: u32 = 1 << 10;
/// The greatest index that is worth enumerating.
const MAX_INDEX: u32 = 1 << 22;
/// The most that finding a quotient may take.
const QUOTIENT_TICKS: u64 = 200_000_000;

pub(super) fn quotient_of(
    group: &Presentation,
    is_refined: bool,
    budget: &mut Budget,
) -> Result<Option<FiniteQuotient>, Stop> {
    let find = |budget: &mut Budget| FiniteQuotient::of(group, is_refined, budget);
    match Attempt::within(QUOTIENT_TICKS, budget, find)? {
        Attempt::Finished(quotient) => Ok(quotient),
        Attempt::Unfinished | Attempt::Failed(_) => Ok(None),
    }
}

fn guess(
    task: &Task,
    is_refined: bool,
    budget: &mut Budget,
) -> Result<Option<FiniteQuotient>, Stop> {
    let quotient = quotient_of(task.group, is_refined, budget)?;
    Ok(quotient.filter(|quotient| quotient.order() >= MIN_ORDER.into()))
}

/// Adds the quotient's letters as generators, and completes under the recursive order in which its
/// power and conjugate relations are the convergent system (Sims).
pub(super) fn by_completion(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    // Letters for powers only give completion more ways to go astray.
    let Some(quotient) = guess(task, false, budget)? else { return Ok(None) };
    let given = relators(task.group, budget)?;
    let generators = task.group.generators.len();
    let mut images = Generator::first(generators as u32).map(Word::generator).collect_vec();
    let mut all = given.clone();
    for definition in &quotient.definitions {
        all.push(definition.over(&Word::generator(Generator::at(images.len()))));
        images.extend(substitute(std::slice::from_ref(definition), &images, budget)?);
    }
    let larger = presentation('x', images.len(), &all);
    let model = Model::of(problem(&larger, vec![Question::Order]), budget)?;
    let spare = Generator::first(generators as u32);
    let ascending = quotient.letters.iter().rev().copied().chain(spare).unique();
    let symbols = ascending.flat_map(|x| [2 * x.number(), 2 * x.number() + 1]).collect();
    let preference = Preference { kind: Some(StringOrder::Recursive), symbols: Some(symbols) };
    let found = ConvergentSystem::find(&model, &preference, budget);
    let system = Argument::Rewriting(found.map_err(|end| end.stop)?.proved(&model, budget)?);
    // The rules may be those of a larger group, which is not nilpotent.
    let proofs = vec![Proof::new(vec![0], system.clone())];
    let Ok(accepted) = Accepted::new(&model.problem, proofs, budget.grant()) else {
        return Err(Stop::gave_up("the rules are beyond the checker's limits"));
    };
    if accepted.certified.theorems()[0].answer != Answer::Order(quotient.order()) {
        return Ok(None);
    }
    let mut network = NetworkBuilder::new(generators);
    let larger = network.group(larger);
    let lists = network.adopt(larger, &Question::Order, system)?;
    show_relators(&mut network, task, given.into_iter().enumerate())?;
    let onto = network.homomorphism([larger, STATED], &images);
    network.transfer(onto, lists);
    oracle.method = Method::Nilpotent;
    conclude(network, &images, &quotient, budget).map(Some)
}

/// A subgroup on all generators but one, with the relators that are spelt in those.
struct Parabolic {
    generators: Vec<Word>,
    relators: Vec<(usize, Word)>,
    presentation: Presentation,
    /// In the quotient.
    index: BigUint,
}

/// Leaves out a generator for which the other relators seem to present the rest, and multiplies the
/// index of that subgroup by the order of that presentation.
pub(super) fn by_subgroup(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Some(quotient) = guess(task, true, budget)? else { return Ok(None) };
    let given = relators(task.group, budget)?;
    let all = Generator::first(task.group.generators.len() as u32);
    let mut best: Option<Parabolic> = None;
    for absent in all.clone() {
        budget.spend(given.iter().map(|relator| 20 * relator.size() as u64).sum())?;
        let generators = all.clone().filter(|x| *x != absent).map(Word::generator).collect_vec();
        let subgroup = generators.iter().map(Word::expression).collect_vec();
        let index = quotient.index(&subgroup, budget)?;
        if index > MAX_INDEX.into() || best.as_ref().is_some_and(|best| best.index <= index) {
            continue;
        }
        let is_kept = |relator: &Word| relator.syllables().iter().all(|(x, _)| *x != absent);
        let relators = given.iter().cloned().enumerate().filter(|(_, r)| is_kept(r)).collect_vec();
        let name = |x: Generator| Generator::at(x.index() - usize::from(x > absent));
        let renamed = relators.iter().map(|(_, relator)| relator.rename(name)).collect_vec();
        let presentation = presentation('x', generators.len(), &renamed);
        let own = quotient_of(&presentation, true, budget)?;
        if own.is_some_and(|own| own.order() * &index == quotient.order()) {
            best = Some(Parabolic { generators, relators, presentation, index });
        }
    }
    let Some(Parabolic { generators, relators, presentation, index }) = best else {
        return Ok(None);
    };
    let order = Answer::Order(quotient.order() / &index);
    let of_index = Question::Index(generators.iter().map(Word::expression).collect());
    let reply = oracle.ask_one(task.group, &of_index, u64::MAX, budget)?;
    let Some((_, cosets)) = reply.filter(|(answer, _)| *answer == Answer::Order(index)) else {
        return Ok(None);
    };
    let reply = oracle.ask_one(&presentation, &Question::Order, u64::MAX, budget)?;
    let Some((_, elements)) = reply.filter(|(answer, _)| *answer == order) else { return Ok(None) };
    let mut network = NetworkBuilder::new(task.group.generators.len());
    network.adopt(STATED, &of_index, cosets)?;
    let smaller = network.group(presentation);
    let lists = network.adopt(smaller, &Question::Order, elements)?;
    show_relators(&mut network, task, relators.into_iter())?;
    let inclusion = network.homomorphism([smaller, STATED], &generators);
    network.transfer(inclusion, lists);
    oracle.method = Method::Nilpotent;
    conclude(network, &generators, &quotient, budget).map(Some)
}

/// Makes the relators at these places known as reduced words, which is how a map spells them.
fn show_relators(
    network: &mut NetworkBuilder,
    task: &Task,
    relators: impl Iterator<Item = (usize, Word)>,
) -> Result<(), Stop> {
    let builder = Builder::new(task.group.generators.len() as u32, task.group.relations.len(), &[]);
    let proved = relators.map(|(place, word)| (word, Consequence::of(Fact::relator(place))));
    network.consequences(STATED, builder, proved)
}

/// Multiplies the bounds on a subgroup's index and order, and meets them with the quotient's order.
fn conclude(
    mut network: NetworkBuilder,
    subgroup: &[Word],
    quotient: &FiniteQuotient,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let [whole, subgroup] = [network.whole(STATED), network.words(STATED, subgroup)];
    let one = network.one(STATED);
    network.triangle(whole, subgroup, one);
    quotient.show_order(&mut network, STATED, budget)?;
    Ok(network.finish(vec![Finding::Bounds]))
}
