//! The order of a finite subgroup, in a group that may be infinite.
//!
//! Its image in some actions is a guess at it. If a presentation of that image holds in the group,
//! the guess is an upper bound, and a chain of stabilisers in the actions is the lower. If not, the
//! relator that fails brings another action.

use super::image::{FiniteImage, least_word};
use super::oracle::{Oracle, Trial};
use super::permutations::show_subgroup_chain;
use super::{Task, presentation, subgroup_of, substitute, words};
use crate::algebra::letters::cyclic_word;
use crate::algebra::{CayleyGraph, Letter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Question};
use itertools::Itertools;
use rustc_hash::FxHashSet;

const MAX_ORDER: usize = 1 << 20;
/// The ticks for the order of a guessed presentation, and what each element adds.
const ORDER_TICKS: u64 = 2_000_000;
const TICKS_PER_ELEMENT: u64 = 20_000;
const TICKS_PER_EDGE: u64 = 200;

pub(super) fn by_presentation(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let written = subgroup_of(task.question).unwrap_or_default();
    let subgroup = words(written, budget)?;
    let mut image = FiniteImage::trivial(task.group.generators.len());
    'guesses: loop {
        let generators = subgroup.iter().map(|word| image.of_word(word, budget));
        let mut graph = image.graph(&generators.collect::<Result<Vec<_>, _>>()?);
        if !graph.grow(MAX_ORDER, budget)? {
            return Err(Stop::gave_up("the subgroup is too large to list"));
        }
        let order = graph.elements.len();
        let relators = relators_of(&graph, budget)?;
        let mut count = subgroup.len();
        loop {
            // The shortest are usually enough.
            count = relators.len().min(2 * count);
            let labels = substitute(&relators[..count], &subgroup, budget)?;
            let holding = match oracle.try_words(task.group, &labels, u64::MAX, budget)? {
                Trial::Holds(replies) => replies,
                Trial::Fails(action) => {
                    image.refine(&action, budget)?;
                    continue 'guesses;
                }
                Trial::Unsettled => return Ok(None),
            };
            let guess = presentation('h', subgroup.len(), &relators[..count]);
            let is_last = count == relators.len();
            let ticks =
                if is_last { u64::MAX } else { ORDER_TICKS + TICKS_PER_ELEMENT * order as u64 };
            match oracle.ask_one(&guess, &Question::Order, ticks, budget)? {
                Some((answer, argument)) if answer == Answer::Order(order.into()) => {
                    let mut network = NetworkBuilder::new(task.group.generators.len());
                    holding.add_relators(&mut network, STATED)?;
                    let guess = network.group(guess);
                    let lists = network.adopt(guess, &Question::Order, argument)?;
                    let inclusion = network.homomorphism([guess, STATED], &subgroup);
                    network.transfer(inclusion, lists);
                    let [spelt, one] = [network.words(STATED, &subgroup), network.one(STATED)];
                    show_subgroup_chain(&mut network, &subgroup, &image, budget)?;
                    let asked = network.list(STATED, written.to_vec());
                    network.restate_freely([spelt, one], [asked, one])?;
                    return Ok(Some(network.finish(vec![Finding::Bounds])));
                }
                _ if is_last => return Ok(None),
                _ => {}
            }
        }
    }
}

/// A presentation of a whole graph's group, the shortest relators first. They are the rules of its
/// shortlex rewriting system (Froidure and Pin), less those that are the same cyclic word.
fn relators_of(graph: &CayleyGraph, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let mut relators = Vec::new();
    let mut seen = FxHashSet::default();
    for (element, edges) in graph.edges.iter().enumerate() {
        budget.spend(TICKS_PER_EDGE * (1 + edges.len() as u64))?;
        let path = graph.path(element);
        let suffix = path.iter().skip(1).fold(0, |element, letter| graph.edges[element][*letter]);
        for (letter, product) in edges.iter().enumerate() {
            if graph.is_in_tree(element, letter)
                || (element > 0 && !graph.is_in_tree(suffix, letter))
            {
                continue;
            }
            let left = path.iter().chain([&letter]).copied().map(Letter::at).collect_vec();
            let relator = Word::from_letters(&left).over(&least_word(graph, *product)).core().1;
            if !relator.is_one() && seen.insert(cyclic_word(&relator.spell()?)) {
                relators.push(relator);
            }
        }
    }
    relators.sort_by_cached_key(Word::length);
    Ok(relators)
}
