//! Convergent string rewriting systems: normal forms separate words, and count the elements.

use crate::argument::Asked;
use crate::budget::spend;
use crate::error::{
    At, Result, cite, each, ensure, narrow, one_each, present, reject, unsuited, within,
};
use crate::evaluate::Equality;
use crate::facts::Facts;
use crate::index::{Index, Rule, inverse_symbol};
use crate::integer::{Integer, ONE, ZERO};
use crate::list::List;
use crate::presented::Presented;
use crate::table::distinct;
use crate::theorem::Answer;
use crate::word::{Syllable, Word};
use dehn_format::v2::{Derivation, Op, StringOrder, System};
use std::cmp::Ordering;

pub fn rewriting(presented: Presented, system: &System, asked: &[Asked]) -> Result<List<Answer>> {
    let (index, _) = check_system(presented, system)?;
    let mut counted = None;
    List::from_each("claim", asked, |question| match question {
        Asked::Equal(left, right) => unequal(&index, left, right),
        Asked::Order => {
            if counted.is_none() {
                counted = Some(count_irreducible(&index)?);
            }
            let Count::Finite(order) = present(counted.as_ref())? else {
                return Ok(Answer::Infinite);
            };
            derived(system.facts.as_ref())?;
            Ok(Answer::Order(order.printable()?))
        }
        Asked::Convergent => {
            derived(system.facts.as_ref())?;
            Ok(Answer::Yes)
        }
        _ => unsuited(),
    })
}

/// Checks W1 to W7. Gives the normal forms, and the facts if the system has any.
pub fn check_system<'a>(
    presented: Presented<'a>,
    system: &'a System,
) -> Result<(Index<'a>, Option<Facts<'a>>)> {
    let System { order, ranks, rules, facts } = system;
    one_each(ranks, presented.symbols(), "ranks")?;
    ensure(distinct(ranks)?, "W1", "two ranks are equal")?;
    each("rule", rules, |(left, right)| {
        let left = ranked(ranks, left)?;
        let right = ranked(ranks, right)?;
        ensure(greater(*order, &left, &right), "W2", "it does not decrease")
    })?;
    let index = Index::new(presented.symbols_per_generator(), presented.symbols(), rules)?;
    each("rule", rules, |rule| overlaps_join(&index, rule))?;
    if presented.group {
        each("symbol", 0..narrow(presented.symbols())?, |symbol| {
            let cancels = index.reduce(&[symbol, inverse_symbol(symbol)])?.is_empty();
            ensure(cancels, "W5", "it does not cancel with its inverse")
        })?;
    }
    index.satisfies(presented, "W6")?;
    let facts =
        facts.as_ref().map(|(derivation, cited)| rules_hold(presented, rules, derivation, cited));
    Ok((index, facts.transpose()?))
}

/// Checks W8.
pub fn unequal(index: &Index, left: &[Op], right: &[Op]) -> Result<Answer> {
    index.separates(left, right, "W8")
}

/// Checks W9. Without facts the normal forms are only a quotient, which can show a no or an
/// infinity.
pub fn derived<T>(facts: Option<T>) -> Result<T> {
    facts.map_or_else(|| reject("W9", "the rules are not derived"), Ok)
}

/// The rank of each symbol of a string (X1).
fn ranked(ranks: &[u32], string: &[u32]) -> Result<List<u32>> {
    List::collect(string.iter().map(|symbol| cite(ranks, *symbol, "symbol").copied()))
}

fn greater(order: StringOrder, left: &[u32], right: &[u32]) -> bool {
    match order {
        StringOrder::Shortlex => (left.len(), left) > (right.len(), right),
        StringOrder::Recursive => recursively_greater(left, right),
    }
}

/// Whether ua > vb. Each case of the definition asks about one shorter pair, so this is a loop.
fn recursively_greater(mut left: &[u32], mut right: &[u32]) -> bool {
    let mut or_equal = false;
    while let [u @ .., a] = left
        && let [v @ .., b] = right
    {
        match a.cmp(b) {
            Ordering::Equal => {
                left = u;
                right = v;
            }
            Ordering::Greater => {
                right = v;
                or_equal = false;
            }
            Ordering::Less => {
                left = u;
                or_equal = true;
            }
        }
    }
    right.is_empty() && (or_equal || !left.is_empty())
}

/// A way to read on from a left side.
struct Continuation {
    state: u32,
    /// How many symbols have been read after the left side.
    z_length: usize,
}

/// Checks W4 for the overlaps xyz in which xy is the left side of this rule. Reading on from its
/// longest proper suffix, z ends at the first left side that appears.
fn overlaps_join(index: &Index, (xy, right): &Rule) -> Result {
    // By W3, every proper part of a left side is irreducible.
    let longest_prefix = index.reduce(xy.at(..xy.len() - 1)?)?;
    let longest_suffix = index.reduce(xy.at(1..)?)?;
    let right = index.reduce(right)?;
    let mut stack = List::new();
    stack.push(Continuation { state: index.state_after(&longest_suffix), z_length: 0 })?;
    while let Some(Continuation { state, z_length }) = stack.pop() {
        let y_length = index.length(state)?.saturating_sub(z_length);
        if y_length == 0 {
            // Any left side that appears from here on starts after xy.
            continue;
        }
        let Some((yz, other_right)) = index.rule(state) else {
            let z_length = z_length + 1;
            stack
                .extend(index.row(state)?.iter().map(|&state| Continuation { state, z_length }))?;
            continue;
        };
        let x = longest_prefix.at(..xy.len() - y_length)?;
        let z = yz.at(y_length..)?;
        let joins = index.reduce_after(&right, z)? == index.reduce_after(x, other_right)?;
        within(
            format_args!("with rule {state}"),
            ensure(joins, "W4", "the overlap does not join"),
        )?;
    }
    Ok(())
}

/// Checks W7, and gives the facts of the derivation.
fn rules_hold<'a>(
    presented: Presented<'a>,
    rules: &[Rule],
    derivation: &Derivation,
    cited: &[u32],
) -> Result<Facts<'a>> {
    let facts = Facts::derive(presented, derivation)?;
    one_each(cited, rules.len(), "facts for rules")?;
    each("rule", rules.iter().zip(cited), |((left, right), fact)| {
        let says = facts.says(*fact, word(presented, left)?, word(presented, right)?)?;
        ensure(says, "W7", "the fact is not the rule")
    })?;
    Ok(facts)
}

fn word(presented: Presented, string: &[u32]) -> Result<Word> {
    let mut word = Word::with_room(string.len())?;
    for symbol in string {
        let Syllable { letter, exponent } = presented.syllable(*symbol);
        word.push(letter, exponent)?;
    }
    Ok(word)
}

enum Count {
    Finite(Integer),
    Infinite,
}

/// What a depth-first walk knows of the paths from a state that meet no left side.
enum Paths {
    Unvisited,
    /// The walk has entered the state and not yet left it.
    Open,
    Counted(Integer),
}

/// An open state, and its paths that start with the symbols before `next_symbol`.
struct Visit {
    state: u32,
    next_symbol: usize,
    paths: Integer,
}

/// The number of irreducible strings: of paths from the start that meet no left side.
fn count_irreducible(index: &Index) -> Result<Count> {
    let mut known = List::of((0..narrow(index.states())?).map(|state| match index.rule(state) {
        Some(_) => Paths::Counted(ZERO),
        None => Paths::Unvisited,
    }))?;
    let mut ancestors = List::new();
    // Each count starts with the empty path.
    let mut visit = Visit { state: index.start, next_symbol: 0, paths: ONE };
    *known.at_mut(index.start as usize)? = Paths::Open;
    loop {
        spend(1)?;
        let Some(&next) = index.row(visit.state)?.get(visit.next_symbol) else {
            let Some(parent) = ancestors.pop() else { return Ok(Count::Finite(visit.paths)) };
            *known.at_mut(visit.state as usize)? = Paths::Counted(visit.paths);
            visit = parent;
            continue;
        };
        match known.at(next as usize)? {
            // The walk has gone round a cycle.
            Paths::Open => return Ok(Count::Infinite),
            Paths::Counted(paths) => {
                visit.paths = visit.paths.add(paths)?;
                visit.next_symbol += 1;
            }
            Paths::Unvisited => {
                *known.at_mut(next as usize)? = Paths::Open;
                ancestors.push(visit)?;
                visit = Visit { state: next, next_symbol: 0, paths: ONE };
            }
        }
    }
}
