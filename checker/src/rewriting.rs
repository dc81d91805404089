//! Convergent string rewriting systems: normal forms separate words, and count the elements.
//!
//! An index automaton (Aho and Corasick) serves to reduce, to list the overlaps
//! and to count. Its states are the prefixes of left sides, and after reading a string it is in
//! the longest of them that ends the string.

use crate::budget::{List, spend};
use crate::error::{At, Result, each, ensure, in_range, one_each, present, unsuited, within};
use crate::evaluate::{Monoid, Presented};
use crate::facts::Facts;
use crate::integer::{Integer, ONE, ZERO};
use crate::word::Word;
use crate::{Answer, Questions};
use dehn_format::{Question, StringOrder, System};
use std::collections::{HashSet, VecDeque};

/// The state of the empty prefix.
const START: u32 = 0;

#[derive(Clone, Copy, Default)]
struct State {
    length: usize,
    /// The longest state that is a proper suffix of this one.
    suffix: u32,
    /// The rule whose left side this is.
    rule: Option<usize>,
}

struct Index<'a> {
    presented: Presented<'a>,
    symbols: usize,
    rules: &'a [(Vec<u32>, Vec<u32>)],
    states: Vec<State>,
    /// A row for each state, with a column for each symbol.
    table: List<u32>,
}

/// An irreducible string, with the automaton's state after each symbol.
type Normal = List<(u32, u32)>;

fn greater(order: StringOrder, left: &[u32], right: &[u32]) -> bool {
    if order == StringOrder::Shortlex {
        return (left.len(), left) > (right.len(), right);
    }
    let (mut left, mut right, mut or_equal) = (left, right, false);
    while let ([u @ .., a], [v @ .., b]) = (left, right) {
        match a.cmp(b) {
            std::cmp::Ordering::Equal => (left, right) = (u, v),
            std::cmp::Ordering::Greater => (right, or_equal) = (v, false),
            std::cmp::Ordering::Less => (left, or_equal) = (u, true),
        }
    }
    right.is_empty() && (or_equal || !left.is_empty())
}

impl<'a> Index<'a> {
    /// Checks W3. No left side is empty, by W2.
    fn new(presented: Presented<'a>, rules: &'a [(Vec<u32>, Vec<u32>)]) -> Result<Index<'a>> {
        const CONTAINS: &str = "one left side contains another";
        let (symbols, states) = (presented.symbols(), vec![State::default()]);
        let blank = vec![START; symbols];
        let mut index =
            Index { presented, symbols, rules, states, table: List::concat(&[&blank])? };
        for (rule, (left, _)) in rules.iter().enumerate() {
            let mut state = START;
            for (before, symbol) in left.iter().enumerate() {
                if index.next(state, *symbol)? == START {
                    let new = present(u32::try_from(index.states.len()).ok())?;
                    *index.table.at_mut(state as usize * symbols + *symbol as usize)? = new;
                    index.table.extend(&blank)?;
                    index.states.push(State { length: before + 1, ..State::default() });
                }
                state = index.next(state, *symbol)?;
            }
            let earlier = index.states.at_mut(state as usize)?.rule.replace(rule);
            ensure(earlier.is_none(), "W3", "two rules have the same left side")?;
        }
        // Shorter states first, so that the row of a state's suffix is complete before its own.
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            let State { suffix, rule, .. } = *index.state(state)?;
            ensure(index.state(suffix)?.rule.is_none(), "W3", CONTAINS)?;
            for symbol in index.alphabet() {
                let shorter = if state == START { START } else { index.next(suffix, symbol)? };
                let entry = index.table.at_mut(state as usize * symbols + symbol as usize)?;
                if *entry == START {
                    *entry = shorter;
                } else {
                    ensure(rule.is_none(), "W3", CONTAINS)?;
                    index.states.at_mut(*entry as usize)?.suffix = shorter;
                    queue.push_back(*entry);
                }
            }
        }
        Ok(index)
    }

    fn alphabet(&self) -> impl Iterator<Item = u32> + use<> {
        (0..u32::MAX).take(self.symbols)
    }

    fn state(&self, state: u32) -> Result<&State> {
        self.states.at(state as usize)
    }

    fn next(&self, state: u32, symbol: u32) -> Result<u32> {
        self.table.at(state as usize * self.symbols + symbol as usize).copied()
    }

    /// Appends symbols to an irreducible string, and reduces. `pending` is empty before and after.
    fn append(
        &self,
        normal: &mut Normal,
        mut symbols: impl Iterator<Item = u32>,
        pending: &mut List<u32>,
    ) -> Result {
        while let Some(symbol) = pending.pop().or_else(|| symbols.next()) {
            let state = self.next(normal.last().map_or(START, |(_, state)| *state), symbol)?;
            normal.push((symbol, state))?;
            if let Some(rule) = self.state(state)?.rule {
                let (left, right) = self.rules.at(rule)?;
                normal.truncate(present(normal.len().checked_sub(left.len()))?);
                right.iter().rev().try_for_each(|symbol| pending.push(*symbol))?;
            }
        }
        Ok(())
    }

    fn reduce(&self, symbols: impl Iterator<Item = u32>) -> Result<Normal> {
        let mut normal = List::new();
        self.append(&mut normal, symbols, &mut List::new())?;
        Ok(normal)
    }

    /// Checks W4 for the overlaps xyz in which xy is the left side of the rule at this state.
    /// Reading on from its longest proper suffix, z ends at the first left side that appears.
    fn overlaps(&self, suffix: u32, (xy, right): &(Vec<u32>, Vec<u32>)) -> Result {
        let (mut first, mut second, mut pending) = (List::new(), List::new(), List::new());
        let mut stack = List::concat(&[&[(suffix, 0)]])?;
        while let Some((state, z_length)) = stack.pop() {
            let State { length, rule, .. } = *self.state(state)?;
            if length <= z_length {
                continue; // y would be empty
            }
            let Some(rule) = rule else {
                let longer = |symbol| stack.push((self.next(state, symbol)?, z_length + 1));
                self.alphabet().try_for_each(longer)?;
                continue;
            };
            let ((yz, other_right), y_length) = (self.rules.at(rule)?, length - z_length);
            let (x, z) = (xy.iter().take(xy.len() - y_length), yz.iter().skip(y_length));
            first.truncate(0);
            second.truncate(0);
            self.append(&mut first, right.iter().chain(z).copied(), &mut pending)?;
            self.append(&mut second, x.chain(other_right).copied(), &mut pending)?;
            let joins = ensure(first == second, "W4", "the overlap does not join");
            within(format_args!("with rule {rule}"), joins)?;
        }
        Ok(())
    }

    /// The number of irreducible strings: of paths from the start that meet no left side.
    fn count(&self) -> Result<Answer> {
        let mut entering = List::filled(self.states.len(), 0usize)?;
        for (row, state) in self.table.chunks(self.symbols.max(1)).zip(&self.states) {
            for target in row.iter().filter(|_| state.rule.is_none()) {
                *entering.at_mut(*target as usize)? += 1;
            }
        }
        // A state is ready once all paths into it are counted. One on a cycle never is.
        let (mut paths, mut total) = (List::filled(self.states.len(), ZERO)?, ZERO);
        *paths.at_mut(0)? = ONE;
        let mut ready = Vec::from_iter((*entering.at(0)? == 0).then_some(START));
        while let Some(state) = ready.pop() {
            let count = paths.at(state as usize)?.clone();
            total = total.add(&count)?;
            for symbol in self.alphabet() {
                let target = self.next(state, symbol)?;
                let (sum, edges) =
                    (paths.at_mut(target as usize)?, entering.at_mut(target as usize)?);
                (*sum, *edges) = (sum.add(&count)?, *edges - 1);
                if *edges == 0 && self.state(target)?.rule.is_none() {
                    ready.push(target);
                }
            }
        }
        let finite = entering.iter().all(|edges| *edges == 0);
        Ok(if finite { Answer::Order(total.printable()?) } else { Answer::Infinite })
    }
}

impl Monoid for Index<'_> {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(List::new())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        let symbol = u32::try_from(letter * self.presented.symbols_per_generator());
        self.reduce([present(symbol.ok())?].into_iter())
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.append(left, right.iter().map(|(symbol, _)| *symbol), &mut List::new())
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        self.reduce(normal.iter().rev().map(|(symbol, _)| symbol ^ 1))
    }
}

fn word(presented: Presented, symbols: &[u32]) -> Result<Word> {
    let mut word = Word::new();
    for (letter, exponent) in symbols.iter().map(|symbol| presented.syllable(*symbol as usize)) {
        word.push(letter, Integer::Small(exponent))?;
    }
    Ok(word)
}

/// Checks W1 to W7.
fn convergent<'a>(presented: Presented<'a>, system: &'a System) -> Result<Index<'a>> {
    let System { order, ranks, rules, facts } = system;
    one_each(ranks, presented.symbols(), "ranks")?;
    ensure(HashSet::<_>::from_iter(ranks).len() == ranks.len(), "W1", "two ranks are equal")?;
    let rank = |symbol: &u32| ranks.at(in_range(*symbol, ranks.len(), "symbol")?).copied();
    let ranked = |side: &[u32]| List::collect(side.iter().map(rank));
    each("rule", rules, |(left, right)| {
        ensure(greater(*order, &ranked(left)?, &ranked(right)?), "W2", "it does not decrease")
    })?;
    let index = Index::new(presented, rules)?;
    for State { suffix, rule, .. } in &index.states {
        if let Some(rule) = *rule {
            within(format_args!("rule {rule}"), index.overlaps(*suffix, rules.at(rule)?))?;
        }
    }
    each("symbol", index.alphabet().filter(|_| presented.group), |symbol| {
        let cancels = index.reduce([symbol, symbol ^ 1].into_iter())?.is_empty();
        ensure(cancels, "W5", "it does not cancel with its inverse")
    })?;
    index.satisfies(presented, "W6")?;
    if let Some((derivation, cited)) = facts {
        let facts = Facts::derive(presented, derivation)?;
        one_each(cited, rules.len(), "rules' facts")?;
        each("rule", rules.iter().zip(cited), |((left, right), fact)| {
            let holds = facts.says(*fact, word(presented, left)?, word(presented, right)?)?;
            ensure(holds, "W7", "the fact is not the rule")
        })?;
    }
    Ok(index)
}

pub fn rewriting(
    presented: Presented,
    system: &System,
    questions: &Questions,
) -> Result<Vec<Answer>> {
    let index = convergent(presented, system)?;
    questions.each(|question| {
        let answer = match question {
            Question::Equal(left, right) => index.separates(left, right, "W8").map(|()| Answer::No),
            Question::Order => spend(index.table.len()).and_then(|()| index.count()),
            Question::Convergent => Ok(Answer::Yes),
            _ => unsuited(),
        }?;
        let holds_from_quotient = matches!(answer, Answer::No | Answer::Infinite);
        ensure(holds_from_quotient || system.facts.is_some(), "W9", "the rules are not derived")?;
        Ok(answer)
    })
}
