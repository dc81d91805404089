//! Which orders to try, and for how long.
//!
//! Whether completion ends, and how soon, depends on the order of the letters. The first guesses come
//! from the shape of the relations, so they survive renaming. Later ones are random.

use super::order::{Order, Restraint};
use super::presentation::StringPresentation;
use crate::algebra::{Generator, Symbol, Symbols, Word};
use crate::budget::{Attempt, Budget, Rounds, Stop};
use dehn_format::v2::StringOrder::{self, Recursive, Shortlex};
use fastrand::Rng;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

/// The ticks of an attempt at each level.
const LEVELS: Rounds = Rounds::new(400_000, 4);
/// Each level has this many times fewer attempts than the one below.
const RARER: u64 = 3;
const TICKS_PER_SYLLABLE: u64 = 60;
/// How many orders may run out of room before the search gives up.
const MAX_FAILURES: u32 = 4;
/// After this many orders in a row that are done with, there is taken to be no other.
const MAX_IDLE_TURNS: u32 = 100;

/// A relator with more conjugating generators than this says little about the others.
const MAX_CONJUGATORS: usize = 8;

/// How an order departs from the best guess.
#[derive(Clone, Copy, PartialEq)]
enum Departure {
    /// It follows the diagram, with ties broken in another way.
    None,
    Reversed,
    ShuffledGenerators,
    /// Even a generator and its inverse may lie apart.
    ShuffledSymbols,
}

/// The orders after the first take these in turn.
const DEPARTURES: [Departure; 4] = [
    Departure::Reversed,
    Departure::ShuffledGenerators,
    Departure::None,
    Departure::ShuffledSymbols,
];

/// What the user has fixed about the order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preference {
    pub(crate) kind: Option<StringOrder>,
    /// All the symbols, as a certificate numbers them, the least first.
    pub(crate) symbols: Option<Vec<u32>>,
}

/// What the relations suggest about the order of the generators.
pub(super) struct RelationGraph<'a> {
    strings: &'a StringPresentation<'a>,
    /// Which generators meet in a relation other than commutation: for a Coxeter group, its diagram.
    neighbours: Vec<Vec<Generator>>,
    /// For each generator, those that it conjugates: in some relator its exponent sum is 0, and theirs not.
    conjugated: Vec<Vec<Generator>>,
}

impl<'a> RelationGraph<'a> {
    pub(super) fn new(strings: &'a StringPresentation, budget: &mut Budget) -> Result<Self, Stop> {
        let count = strings.generators as usize;
        let (mut neighbours, mut conjugated) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (left, right) in strings.relations {
            budget.spend(
                TICKS_PER_SYLLABLE * (left.syllables().len() + right.syllables().len()) as u64,
            )?;
            let relator = left.over(right).core().1;
            if is_commutation(&relator) {
                continue;
            }
            let mut sums = relator.exponent_sums();
            sums.retain(|x, _| x.is_below(strings.generators));
            for (&x, &y) in sums.keys().zip(sums.keys().skip(1)) {
                neighbours[x].push(y);
                neighbours[y].push(x);
            }
            let (upper, lower): (Vec<Generator>, Vec<Generator>) =
                sums.keys().partition(|x| sums[x].is_zero());
            for x in upper.into_iter().take(MAX_CONJUGATORS) {
                conjugated[x].extend(&lower);
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Ok(RelationGraph { strings, neighbours, conjugated })
    }

    /// The order with this number among those of its kind. Number 0 is the best guess.
    pub(super) fn order(&self, kind: StringOrder, number: u64) -> Order {
        let mut random = Rng::with_seed(number);
        let mut generators = self.along_diagram(&mut random);
        let turn = number.checked_sub(1).map(|later| later as usize % DEPARTURES.len());
        let departure = turn.map_or(Departure::None, |turn| DEPARTURES[turn]);
        let is_random =
            matches!(departure, Departure::ShuffledGenerators | Departure::ShuffledSymbols);
        if departure == Departure::Reversed {
            generators.reverse();
        } else if is_random {
            shuffle(&mut generators, &mut random);
        }
        if kind == Recursive && !is_random {
            generators = self.conjugated_first(generators);
        }
        if !self.strings.is_group {
            let letters = generators.into_iter().map(Generator::letter).collect();
            return Order::ascending(kind, &Symbols::OfMonoid.string(letters));
        }
        // The first two orders put each generator below its inverse.
        let pairs = generators.iter().map(|x| x.letter().inverse_if(number > 1 && random.bool()));
        let mut symbols = Symbols::OfGroup.string(pairs.flat_map(|x| [x, x.inverse()]).collect());
        // The recursive order usually needs a generator next to its inverse, and shortlex does not.
        if departure == Departure::ShuffledSymbols || (is_random && kind == Shortlex) {
            shuffle(&mut symbols, &mut random);
        }
        Order::ascending(kind, &symbols)
    }

    /// Puts each generator after those that it conjugates, by a depth-first search.
    ///
    /// On a cycle, the generator where the search starts conjugates the rest, and its own conjugation
    /// is oriented backwards. That does least harm to one that the questions do not mention.
    fn conjugated_first(&self, mut generators: Vec<Generator>) -> Vec<Generator> {
        generators.sort_by_key(|&x| self.strings.is_asked[x]);
        let (mut seen, mut sorted) = (vec![false; generators.len()], Vec::new());
        let mut stack: Vec<(Generator, bool)> =
            generators.iter().rev().map(|&x| (x, false)).collect();
        while let Some((x, is_done)) = stack.pop() {
            if is_done {
                sorted.push(x);
            } else if !std::mem::replace(&mut seen[x], true) {
                stack.push((x, true));
                stack.extend(self.conjugated[x].iter().map(|&y| (y, false)));
            }
        }
        sorted
    }

    /// Each component of the diagram, breadth first from its greatest fork, or else from a far end.
    ///
    /// In a Coxeter group the first letters then generate a chain of subgroups with small indices.
    fn along_diagram(&self, random: &mut Rng) -> Vec<Generator> {
        let count = self.neighbours.len();
        let mut starts: Vec<Generator> = Generator::first(count as u32).collect();
        shuffle(&mut starts, random);
        let (mut probed, mut placed, mut all) =
            (vec![false; count], vec![false; count], Vec::new());
        for start in starts {
            let component = self.breadth_first(start, &mut probed, random);
            // Of equal candidates this takes the last, which is the farthest.
            let forks = |x: &Generator| self.neighbours[*x].len().saturating_sub(2);
            if let Some(first) = component.into_iter().max_by_key(forks) {
                all.extend(self.breadth_first(first, &mut placed, random));
            }
        }
        all
    }

    fn breadth_first(
        &self,
        start: Generator,
        seen: &mut [bool],
        random: &mut Rng,
    ) -> Vec<Generator> {
        let mut is_new = |x: &Generator| !std::mem::replace(&mut seen[*x], true);
        let mut found: Vec<Generator> = [start].into_iter().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&x) = found.get(done) {
            let known = found.len();
            found.extend(self.neighbours[x].iter().copied().filter(&mut is_new));
            shuffle(&mut found[known..], random);
            done += 1;
        }
        found
    }
}

/// Whether the relator is [x, y], or (xy)² as it is written for involutions.
fn is_commutation(relator: &Word) -> bool {
    let syllables = relator.syllables();
    let alternates = matches!(syllables, [a, b, c, d] if a.0 == c.0 && b.0 == d.0);
    alternates && syllables.iter().all(|(_, exponent)| exponent.abs() == 1.into())
}

/// Unlike `Rng::shuffle`, this is the same on every platform.
pub(super) fn shuffle<T>(items: &mut [T], random: &mut Rng) {
    (1..items.len()).for_each(|i| items.swap(i, random.u32(..=i as u32) as usize));
}

/// Makes attempts under one order after another, until one of them ends within its ticks.
///
/// As in Luby's restarts, brief attempts are many and long ones few. Each level of length starts
/// again from the best guesses. The first guess is left out if `skip_first` is set.
pub(super) fn try_orders<T>(
    strings: &StringPresentation,
    preference: &Preference,
    skip_first: bool,
    budget: &mut Budget,
    mut attempt: impl FnMut(Order, &mut Budget) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let attempt = |order, budget: &mut Budget| attempt(order, budget).map(Some);
    try_restrained(strings, preference, &Restraint::default(), skip_first, budget, attempt)
}

fn no_other_order() -> Stop {
    Stop::gave_up("there is no other order")
}

/// The same, where an attempt that ends with `None` asks for other orders.
pub(super) fn try_restrained<T>(
    strings: &StringPresentation,
    preference: &Preference,
    restraint: &Restraint,
    skip_first: bool,
    budget: &mut Budget,
    mut attempt: impl FnMut(Order, &mut Budget) -> Result<Option<T>, Stop>,
) -> Result<T, Stop> {
    if let Preference { kind: Some(kind), symbols: Some(symbols) } = preference {
        let order = restraint.apply(Order::ascending(*kind, &Symbol::load(symbols)));
        return attempt(order, budget)?.ok_or_else(no_other_order);
    }
    let graph = RelationGraph::new(strings, budget)?;
    let mut made = [u64::from(skip_first); u64::BITS as usize];
    // For each order, the least level at which it is still worth trying.
    let mut levels: FxHashMap<(bool, Vec<u32>), u32> = FxHashMap::default();
    let mut turn = 0u64;
    let mut failures = 0;
    let mut idle = 0;
    loop {
        turn += 1;
        let level = (1..).take_while(|&level| turn.is_multiple_of(RARER.pow(level))).count() as u32;
        let number = made[level as usize];
        made[level as usize] += 1;
        let (kind, number) = match preference.kind {
            Some(kind) => (kind, number),
            None => (if number.is_multiple_of(2) { Shortlex } else { Recursive }, number / 2),
        };
        let order = restraint.apply(match &preference.symbols {
            Some(symbols) => Order::ascending(kind, &Symbol::load(symbols)),
            None => graph.order(kind, number),
        });
        budget.spend(1000 + 100 * u64::from(strings.symbols()))?;
        let least = levels.entry((kind == Shortlex, order.ranks.clone())).or_default();
        if level < *least {
            idle += 1;
            if idle == MAX_IDLE_TURNS && levels.values().all(|least| *least == u32::MAX) {
                return Err(no_other_order());
            }
            continue;
        }
        idle = 0;
        *least = level + 1;
        match Attempt::within(LEVELS.after(level).ticks(), budget, |budget| attempt(order, budget))?
        {
            Attempt::Finished(Some(result)) => return Ok(result),
            Attempt::Finished(None) => *least = u32::MAX,
            Attempt::Unfinished => {}
            Attempt::Failed(stop) if failures == MAX_FAILURES => return Err(stop),
            // Words that grow too long under one order may stay short under another.
            Attempt::Failed(_) => {
                *least = u32::MAX;
                failures += 1;
            }
        }
    }
}
