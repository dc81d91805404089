//! Convergent string rewriting systems: normal forms separate words, and count the elements.

use crate::argument::Asked;
use crate::budget::spend;
use crate::error::{At, Result, cite, each, ensure, narrow, one_each, present, reject, unsuited};
use crate::evaluate::Equality;
use crate::facts::Facts;
use crate::index::{Index, Rule, inverse_symbol};
use crate::integer::{Integer, ONE, ZERO};
use crate::list::List;
use crate::overlaps::overlaps_join;
use crate::presented::Presented;
use crate::table::distinct;
use crate::theorem::Answer;
use crate::threads::both;
use crate::word::{Syllable, Word};
use dehn_format::v2::{Derivation, Op, StringOrder, System};
use std::cmp::Ordering;

pub fn rewriting(presented: Presented, system: &System, asked: &[Asked]) -> Result<List<Answer>> {
    let is_asked = |kind: fn(&Asked) -> bool| asked.iter().any(kind);
    // Only what the questions need of the index is kept while the facts are derived.
    let keep = |index| {
        let counts = is_asked(|question| matches!(question, Asked::Order));
        let count = counts.then(|| count_irreducible(&index)).transpose()?;
        Ok((count, is_asked(|question| matches!(question, Asked::Equal(..))).then_some(index)))
    };
    let ((count, index), _) = check_system(presented, system, keep)?;
    List::from_each("claim", asked, |question| match question {
        Asked::Equal(left, right) => unequal(present(index.as_ref())?, left, right),
        Asked::Order => {
            let Count::Finite(order) = present(count.as_ref())? else {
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

/// Checks W1 to W7. Gives what `keep` makes of the normal forms, and the facts if there are any.
pub fn check_system<'a, T: Send>(
    presented: Presented<'a>,
    system: &System,
    keep: impl Fn(Index) -> Result<T> + Sync,
) -> Result<(T, Option<Facts<'a>>)> {
    let convergent = || keep(normal_forms(presented, system)?);
    let Some((derivation, cited)) = &system.facts else { return Ok((convergent()?, None)) };
    both(convergent, || rules_hold(presented, &system.rules, derivation, cited).map(Some))
}

/// Checks W1 to W6.
fn normal_forms(presented: Presented, system: &System) -> Result<Index> {
    let System { order, ranks, rules, .. } = system;
    one_each(ranks, presented.symbols(), "ranks")?;
    ensure(distinct(ranks)?, "W1", "two ranks are equal")?;
    let (mut left_ranks, mut right_ranks) = (List::new(), List::new());
    each("rule", rules, |(left, right)| {
        rank(ranks, left, &mut left_ranks)?;
        rank(ranks, right, &mut right_ranks)?;
        ensure(greater(*order, &left_ranks, &right_ranks), "W2", "it does not decrease")
    })?;
    drop((left_ranks, right_ranks));
    let index = Index::new(presented.symbols_per_generator(), presented.symbols(), rules)?;
    overlaps_join(&index)?;
    if presented.group {
        each("symbol", 0..narrow(presented.symbols())?, |symbol| {
            let cancels = index.reduce([symbol, inverse_symbol(symbol)].into_iter())?.is_empty();
            ensure(cancels, "W5", "it does not cancel with its inverse")
        })?;
    }
    index.satisfies(presented, "W6")?;
    Ok(index)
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

/// Lists the rank of each symbol of a string (X1).
fn rank(ranks: &[u32], string: &[u32], ranked: &mut List<u32>) -> Result {
    ranked.truncate(0);
    ranked.reserve(string.len())?;
    string.iter().try_for_each(|symbol| ranked.push(*cite(ranks, *symbol, "symbol")?))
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
    let paths = |place| if place < index.rules() { Paths::Counted(ZERO) } else { Paths::Unvisited };
    let mut known = List::of((0..index.states()).map(paths))?;
    let mut ancestors = List::new();
    // Each count starts with the empty path.
    let mut visit = Visit { state: index.start, next_symbol: 0, paths: ONE };
    *known.at_mut(index.place(index.start))? = Paths::Open;
    loop {
        spend(1)?;
        let Some(&next) = index.row(visit.state)?.get(visit.next_symbol) else {
            let Some(parent) = ancestors.pop() else { return Ok(Count::Finite(visit.paths)) };
            *known.at_mut(index.place(visit.state))? = Paths::Counted(visit.paths);
            visit = parent;
            continue;
        };
        match known.at(index.place(next))? {
            // The walk has gone round a cycle.
            Paths::Open => return Ok(Count::Infinite),
            Paths::Counted(paths) => {
                visit.paths = visit.paths.add(paths)?;
                visit.next_symbol += 1;
            }
            Paths::Unvisited => {
                *known.at_mut(index.place(next))? = Paths::Open;
                ancestors.push(visit)?;
                visit = Visit { state: next, next_symbol: 0, paths: ONE };
            }
        }
    }
}
