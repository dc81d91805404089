//! The order of an element.

use super::oracle::{Oracle, Replies, Trial, is_one};
use super::{Task, element_of, relators, subgroup_of};
use crate::algebra::images::{ShiftedMap, ShiftedMaps};
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Monoid, Word, expressions, greatest_divisors};
use crate::budget::{Budget, Rounds, Stop};
use crate::proof::{ListId, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Action, Argument, Expression, Finding, Inference, Question, Representation};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

const POWER_ROUNDS: Rounds = Rounds::new(1 << 22, 3);
/// The powers that the first round tries, and the most that any does.
const FIRST_POWERS: u32 = 6;
const MAX_POWERS: u32 = 200;

/// An action in which the element is not trivial.
struct Witness {
    action: Action,
    image: ShiftedMap,
}

/// Guesses that the order is what the actions so far show. A wrong guess brings another action.
pub(super) fn by_quotients(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Some(element) = element_of(task.question) else { return Ok(None) };
    let mut network = NetworkBuilder::new(task.group.generators.len());
    let lists = [network.element(STATED, element), network.one(STATED)];
    let mut order = BigInt::one();
    let mut witnesses: Vec<Witness> = Vec::new();
    let replies = loop {
        let power = expressions::power(element, order.clone());
        let action = match oracle.try_relators(task.group, vec![power], u64::MAX, budget)? {
            Trial::Holds(replies) => break replies,
            Trial::Fails(action) => action,
            Trial::Unsettled => return Ok(None),
        };
        let image = ShiftedMaps::of(&action).of_expression(element, budget)?;
        for (point, size) in ShiftedMaps::of(&action).orbits(&image) {
            let Some(size) = size else {
                show_orbit(&mut network, &action, point, lists);
                return Ok(Some(network.finish(vec![Finding::Bounds])));
            };
            order = order.lcm(&size);
        }
        witnesses.push(Witness { action, image });
    };
    replies.add_relators(&mut network, STATED)?;
    let is_shown = show_order(&mut network, lists, order, &witnesses, budget)?;
    Ok(is_shown.then(|| network.finish(vec![Finding::Bounds])))
}

/// Shows the order that the element has in the action, where that power is known to be 1.
pub(super) fn show_order_in(
    network: &mut NetworkBuilder,
    element: ListId,
    order: BigInt,
    action: Action,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let image = ShiftedMaps::of(&action).of_expression(&network.elements(element)[0], budget)?;
    let lists = [element, network.one(STATED)];
    show_order(network, lists, order, &[Witness { action, image }], budget)
}

/// Shows that this power, which is known to be 1, is the least.
fn show_order(
    network: &mut NetworkBuilder,
    [element, one]: [ListId; 2],
    order: BigInt,
    witnesses: &[Witness],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let whole_orbit = witnesses.iter().find_map(|Witness { action, image }| {
        let orbits = ShiftedMaps::of(action).orbits(image);
        Some((action, orbits.iter().find(|(_, size)| size.as_ref() == Some(&order))?.0))
    });
    if let Some((action, point)) = whole_orbit {
        show_orbit(network, action, point, [element, one]);
        let power = network.power(element, order);
        network.triangle(element, power, one);
        return Ok(true);
    }
    let Some(period) = order.to_u32() else { return Ok(false) };
    for exponent in greatest_divisors(period) {
        let power = expressions::power(&network.elements(element)[0], exponent);
        let lists = [network.element(STATED, &power), one];
        // The latest action is the likeliest to serve for every prime.
        for Witness { action, image } in witnesses.iter().rev() {
            let maps = ShiftedMaps::of(action);
            let power = maps.power(image, &exponent.into(), budget)?;
            let is_moved = |point: &usize| power.at(*point) != (*point, &BigInt::ZERO);
            if let Some(point) = (0..action.points as usize).find(is_moved) {
                show_orbit(network, action, point as u32, lists);
                break;
            }
        }
    }
    network.infer(Inference::Period { a: element.number(), b: one.number(), period });
    Ok(true)
}

fn show_orbit(network: &mut NetworkBuilder, action: &Action, point: u32, lists: [ListId; 2]) {
    let stored = network.representation(STATED, Representation::Action(action.clone()));
    network.orbit(stored, point, lists);
}

/// Asks about each small power, and about those that the relators suggest. Any kind of no will do.
pub(super) fn by_powers(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Some(element) = element_of(task.question) else { return Ok(None) };
    let stated = relators(task.group, budget)?.iter().map(exponent).collect_vec();
    let stated = stated.iter().filter_map(BigInt::to_u32).unique().take(FIRST_POWERS as usize);
    let mut suggested = stated.collect_vec();
    let mut rounds = POWER_ROUNDS;
    let mut most = FIRST_POWERS;
    loop {
        let divisors = suggested.iter().flat_map(|n| greatest_divisors(*n));
        let exponents = (1..=most).chain(suggested.iter().copied()).chain(divisors);
        let exponents = exponents.sorted().dedup().collect_vec();
        let questions = exponents.iter().map(|n| is_one(expressions::power(element, *n))).collect();
        let replies = oracle.ask(task.group, questions, rounds.ticks(), budget)?;
        let least = replies.answers.iter().position(|answer| *answer == Some(Answer::Yes));
        match least.map(|place| exponents[place]) {
            Some(period) if !suggested.contains(&period) && period > most => suggested.push(period),
            Some(period) => match show_period(task, element, period, &exponents, &replies)? {
                None if replies.is_unfinished => {}
                ending => return Ok(ending),
            },
            None if most == MAX_POWERS && !replies.is_unfinished => return Ok(None),
            None => most = MAX_POWERS.min(2 * most),
        }
        rounds.advance();
    }
}

/// The proof of this order, if the powers that must not be 1 have been refuted.
fn show_period(
    task: &Task,
    element: &Expression,
    period: u32,
    exponents: &[u32],
    replies: &Replies,
) -> Result<Option<Argument>, Stop> {
    let mut network = NetworkBuilder::new(task.group.generators.len());
    let one = network.one(STATED);
    for exponent in [period].into_iter().chain(greatest_divisors(period)) {
        let place = exponents.binary_search(&exponent).ok();
        let Some(place) = place.filter(|place| replies.answers[*place].is_some()) else {
            return Ok(None);
        };
        let power = network.element(STATED, &expressions::power(element, exponent));
        network.leaf([power, one], replies.argument(place)?)?;
    }
    let a = network.element(STATED, element).number();
    network.infer(Inference::Period { a, b: one.number(), period });
    Ok(Some(network.finish(vec![Finding::Bounds])))
}

/// With one relator that is an nth power, an element has infinite order unless its nth power is 1
/// (Karrass, Magnus and Solitar).
pub(super) fn with_one_relator(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let subgroup = subgroup_of(task.question).unwrap_or_default();
    let n = relators(task.group, budget)?.first().map_or(BigInt::one(), exponent);
    // Two elements of finite order often have a product that has not.
    let pairs = subgroup.iter().enumerate().tuple_combinations().take(subgroup.len());
    let products = pairs.map(|((i, u), (j, v))| (expressions::over(u, v), vec![(i, 1), (j, -1)]));
    let generators = subgroup.iter().enumerate().map(|(i, u)| (u.clone(), vec![(i, 1)]));
    for (element, factors) in generators.chain(products) {
        let power = expressions::power(&element, n.clone());
        let reply = oracle.ask_one(task.group, &is_one(power.clone()), u64::MAX, budget)?;
        let Some((Answer::No, argument)) = reply else { continue };
        let mut network = NetworkBuilder::new(task.group.generators.len());
        let [a, power, one] = [vec![element], vec![power], vec![]].map(|l| network.list(STATED, l));
        let whole = network.list(STATED, subgroup.to_vec());
        network.leaf([power, one], argument)?;
        network.infer(Inference::OneRelator { a: a.number() });
        if factors.len() > 1 {
            let member = |&(place, n): &(usize, i32)| (Generator::at(place), n.into());
            network.products([a, whole], [factors.iter().map(member).collect()])?;
        }
        network.triangle(a, whole, one);
        return Ok(Some(network.finish(vec![Finding::Bounds])));
    }
    Ok(None)
}

/// The greatest n for which the word is an nth power, or 1 if it is empty.
fn exponent(word: &Word) -> BigInt {
    match word.cyclic_form().1.syllables() {
        [] => BigInt::one(),
        [(_, exponent)] => exponent.abs(),
        syllables => (syllables.len() / period(syllables)).into(),
    }
}

/// Tells two elements' classes apart by their orders. It is enough that just one of them is 1.
pub(super) fn with_different_orders(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::Conjugate(u, v) = task.question else { return Ok(None) };
    let mut network = NetworkBuilder::new(task.group.generators.len());
    let replies =
        oracle.ask(task.group, vec![is_one(u.clone()), is_one(v.clone())], u64::MAX, budget)?;
    if !replies.answers.contains(&None) && !replies.answers.iter().all_equal() {
        for (place, element) in [u, v].into_iter().enumerate() {
            let lists = [network.element(STATED, element), network.one(STATED)];
            network.leaf(lists, replies.argument(place)?)?;
        }
        return Ok(Some(network.finish(vec![Finding::Bounds])));
    }
    let mut orders = Vec::new();
    for question in [u, v].map(|element| Question::ElementOrder(element.clone())) {
        let Some((order, argument)) = oracle.ask_one(task.group, &question, u64::MAX, budget)?
        else {
            return Ok(None);
        };
        network.adopt(STATED, &question, argument)?;
        orders.push(order);
    }
    Ok((!orders.iter().all_equal()).then(|| network.finish(vec![Finding::Bounds])))
}
