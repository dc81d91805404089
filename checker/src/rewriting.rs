//! Convergent string rewriting systems: normal forms separate words, and count the elements.
//!
//! An index automaton (Aho and Corasick) serves to reduce, to list the overlaps
//! and to count. Its states are the prefixes of left sides, and after reading a string it is in
//! the longest of them that ends the string.

use crate::prelude::*;

type Rule = (Vec<u32>, Vec<u32>);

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
    /// Symbols for each generator, and in all.
    width: usize,
    symbols: usize,
    rules: &'a [Rule],
    states: Vec<State>,
    /// A row for each state, with a column for each symbol.
    table: List<u32>,
}

/// An irreducible string, with the automaton's state after each symbol.
type Normal = List<(u32, u32)>;

fn greater(order: StringOrder, mut left: &[u32], mut right: &[u32]) -> bool {
    if order == StringOrder::Shortlex {
        return (left.len(), left) > (right.len(), right);
    }
    let mut or_equal = false;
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
    fn new(presented: Presented, rules: &'a [Rule]) -> Result<Index<'a>> {
        const CONTAINS: &str = "one left side contains another";
        let (symbols, states) = (presented.generators * presented.width(), vec![State::default()]);
        let (width, blank) = (presented.width(), vec![START; symbols]);
        let mut index = Index { width, symbols, rules, states, table: List::concat(&[&blank])? };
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
        let mut queue = std::collections::VecDeque::from([START]);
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

    /// Moves the symbols of `pending`, last first, to the end of an irreducible string, and reduces.
    fn absorb(&self, normal: &mut Normal, pending: &mut List<u32>) -> Result {
        while let Some(symbol) = pending.pop() {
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

    fn reduce(&self, symbols: impl DoubleEndedIterator<Item = u32>) -> Result<Normal> {
        let (mut normal, mut pending) = (List::new(), List::collect(symbols.rev().map(Ok))?);
        normal.reserve(pending.len())?;
        self.absorb(&mut normal, &mut pending)?;
        Ok(normal)
    }

    /// Checks W4 for the overlaps xyz in which xy is the left side of the rule at this state.
    /// Reading on from its longest proper suffix, z ends at the first left side that appears.
    fn overlaps(&self, suffix: u32, (xy, right): &Rule) -> Result {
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
            let first = self.reduce(right.iter().chain(z).copied())?;
            let second = self.reduce(x.chain(other_right).copied())?;
            let joins = ensure(first == second, "W4", "the overlap does not join");
            within(format_args!("with rule {rule}"), joins)?;
        }
        Ok(())
    }

    /// The number of irreducible strings: of paths from the start that meet no left side.
    fn count(&self) -> Result<Answer> {
        spend(self.table.len())?;
        let mut entering = vec![0usize; self.states.len()];
        for (row, state) in self.table.chunks(self.symbols.max(1)).zip(&self.states) {
            for target in row.iter().filter(|_| state.rule.is_none()) {
                *entering.at_mut(*target as usize)? += 1;
            }
        }
        // A state is ready once all paths into it are counted. One on a cycle never is.
        let (mut paths, mut total) = (vec![ZERO; self.states.len()], ZERO);
        *paths.at_mut(0)? = ONE;
        let mut ready = Vec::from_iter((*entering.at(0)? == 0).then_some(START));
        while let Some(state) = ready.pop() {
            let count = paths.at(state as usize)?.clone();
            total = total.add(&count)?;
            for symbol in self.alphabet() {
                let target = self.next(state, symbol)?;
                let (edges, at) = (entering.at_mut(target as usize)?, target as usize);
                (*paths.at_mut(at)?, *edges) = (paths.at(at)?.add(&count)?, *edges - 1);
                if *edges == 0 && self.state(target)?.rule.is_none() {
                    ready.push(target);
                }
            }
        }
        let finite = entering.iter().all(|edges| *edges == 0);
        Ok(if finite { Answer::Order(total.printable()?.into_parts().1) } else { Answer::Infinite })
    }
}

impl Monoid for Index<'_> {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(List::new())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        let symbol = u32::try_from(letter * self.width);
        self.reduce([present(symbol.ok())?].into_iter())
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.absorb(left, &mut List::collect(right.iter().rev().map(|(symbol, _)| Ok(*symbol)))?)
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        self.reduce(normal.iter().rev().map(|(symbol, _)| symbol ^ 1))
    }
}

/// Checks W1 to W7.
fn convergent<'a>(presented: Presented<'a>, system: &'a System) -> Result<Index<'a>> {
    let System { order, ranks, rules, facts } = system;
    one_each(ranks, presented.generators * presented.width(), "ranks")?;
    ensure(distinct(ranks), "W1", "two ranks are equal")?;
    let ranked =
        |side: &[u32]| List::collect(side.iter().map(|x| cite(ranks, *x, "symbol").copied()));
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
        one_each(cited, rules.len(), "facts for rules")?;
        let syllables = |side: &[u32]| Vec::from_iter(side.iter().map(|x| presented.syllable(*x)));
        let word = |side: &[u32]| Word::product(&[&syllables(side)]);
        each("rule", rules.iter().zip(cited), |((left, right), fact)| {
            ensure(facts.says(*fact, word(left)?, word(right)?)?, "W7", "the fact is not the rule")
        })?;
    }
    Ok(index)
}

pub fn rewriting(presented: Presented, system: &System, asked: Asked) -> Answers {
    let index = convergent(presented, system)?;
    each("claim", asked, |question| {
        let answer = match question {
            Question::Equal(left, right) => index.separates(left, right, "W8"),
            Question::Order => index.count(),
            Question::Convergent => Ok(Answer::Yes),
            _ => unsuited(),
        }?;
        let holds_from_quotient = matches!(answer, Answer::No | Answer::Infinite);
        ensure(holds_from_quotient || system.facts.is_some(), "W9", "the rules are not derived")?;
        Ok(answer)
    })
}
