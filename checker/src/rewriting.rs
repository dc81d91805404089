//! Convergent string rewriting systems: normal forms separate words, and count the elements.
//!
//! An index automaton (Aho and Corasick) serves to reduce, to list the overlaps
//! and to count. Its states are the prefixes of left sides, and after reading a string it is in
//! the longest of them that ends the string.

use crate::prelude::*;

type Rule = (Vec<u32>, Vec<u32>);

/// The state of the empty prefix.
const START: u32 = 0;

struct State {
    length: usize,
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

fn greater(order: StringOrder, mut left: &[&u32], mut right: &[&u32]) -> bool {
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
    fn new(width: usize, symbols: usize, rules: &'a [Rule]) -> Result<Index<'a>> {
        let mut index = Index { width, symbols, rules, states: Vec::new(), table: List::new() };
        let mut sorted = Vec::from_iter(rules.iter().map(|(left, _)| left).zip(0..));
        sorted.sort_unstable();
        // Each state waits with its length, the longest state that is a proper suffix of it, and
        // the left sides that start with it. Shorter states come first, so the suffix has its row.
        let (mut queue, blank) = (VecDeque::from([(0, START, &*sorted)]), vec![START; symbols]);
        while let Some((length, suffix, sides)) = queue.pop_front() {
            let rule = sides.first().filter(|(left, _)| left.len() == length).map(|side| side.1);
            index.states.push(State { length, rule });
            let begins_another = rule.is_some() && sides.len() > 1;
            let ends_with_another = index.states.at(suffix as usize)?.rule.is_some();
            ensure(!begins_another && !ends_with_another, "W3", "one left side contains another")?;
            let mut row = if length == 0 { &blank } else { index.row(suffix)? }.to_vec();
            for longer in sides.chunk_by(|a, b| a.0.get(length) == b.0.get(length)) {
                let Some(symbol) = longer.at(0)?.0.get(length) else { continue };
                let new = present(u32::try_from(index.states.len() + queue.len()).ok())?;
                let suffix = std::mem::replace(row.at_mut(*symbol as usize)?, new);
                queue.push_back((length + 1, suffix, longer));
            }
            index.table.extend(&row)?;
        }
        Ok(index)
    }

    /// The state that each symbol leads to.
    fn row(&self, state: u32) -> Result<&[u32]> {
        self.table.at(state as usize * self.symbols..(state as usize + 1) * self.symbols)
    }

    /// Moves the symbols of `pending`, last first, to the end of an irreducible string, and reduces.
    fn absorb(&self, normal: &mut Normal, pending: &mut List<u32>) -> Result {
        while let Some(symbol) = pending.pop() {
            let before = normal.last().map_or(START, |(_, state)| *state);
            let state = *self.table.at(before as usize * self.symbols + symbol as usize)?;
            normal.push((symbol, state))?;
            if let Some(rule) = self.states.at(state as usize)?.rule {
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

    /// Checks W4 for the overlaps xyz in which xy is the left side of this rule. Reading on from
    /// its longest proper suffix, which is irreducible, z ends at the first left side that appears.
    fn overlaps(&self, (xy, right): &Rule) -> Result {
        let suffix = self.reduce(xy.iter().skip(1).copied())?;
        let mut stack = List::concat(&[&[(suffix.last().map_or(START, |(_, state)| *state), 0)]])?;
        while let Some((state, z_length)) = stack.pop() {
            let State { length, rule } = *self.states.at(state as usize)?;
            if length <= z_length {
                continue; // y would be empty
            }
            let Some(rule) = rule else {
                self.row(state)?.iter().try_for_each(|next| stack.push((*next, z_length + 1)))?;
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
        // For each state, once it is known, the number of such paths from it. Depth first.
        let mut counts = Vec::from_iter(self.states.iter().map(|state| state.rule.map(|_| ZERO)));
        let mut path = vec![START];
        while let Some(state) = path.pop() {
            spend(self.symbols)?;
            let (row, count) = (self.row(state)?, |to: &u32| counts.get(*to as usize)?.as_ref());
            if path.len() > self.states.len() {
                return Ok(Answer::Infinite); // the path has gone round a cycle
            } else if let Some(next) = row.iter().find(|next| count(next).is_none()) {
                path.extend([state, *next]);
            } else {
                let total = row.iter().filter_map(count).try_fold(ONE, |sum, n| sum.add(n))?;
                *counts.at_mut(state as usize)? = Some(total);
            }
        }
        Ok(Answer::Order(present(counts.at(0)?.as_ref())?.printable()?.into_parts().1))
    }
}

impl Monoid for Index<'_> {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(List::new())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        self.reduce([present(u32::try_from(letter * self.width).ok())?].into_iter())
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.absorb(left, &mut List::collect(right.iter().rev().map(|(symbol, _)| Ok(*symbol)))?)
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        self.reduce(normal.iter().rev().map(|(symbol, _)| symbol ^ 1))
    }
}

pub fn rewriting(presented: Presented, system: &System, asked: Asked) -> Answers {
    let System { order, ranks, rules, facts } = system;
    one_each(ranks, presented.generators * presented.width(), "ranks")?;
    ensure(distinct(ranks), "W1", "two ranks are equal")?;
    let ranked = |side: &[u32]| List::collect(side.iter().map(|x| cite(ranks, *x, "symbol")));
    each("rule", rules, |(left, right)| {
        ensure(greater(*order, &ranked(left)?, &ranked(right)?), "W2", "it does not decrease")
    })?;
    let index = Index::new(presented.width(), ranks.len(), rules)?;
    each("rule", rules, |rule| index.overlaps(rule))?;
    each("symbol", (0..u32::MAX).take(ranks.len()).filter(|_| presented.group), |symbol| {
        let cancels = index.reduce([symbol, symbol ^ 1].into_iter())?.is_empty();
        ensure(cancels, "W5", "it does not cancel with its inverse")
    })?;
    index.satisfies(presented, "W6")?;
    if let Some((derivation, cited)) = facts {
        let facts = Facts::derive(presented, None, derivation)?;
        one_each(cited, rules.len(), "facts for rules")?;
        let syllables = |side: &[u32]| Vec::from_iter(side.iter().map(|x| presented.syllable(*x)));
        let word = |side: &[u32]| Word::product(&[&syllables(side)]);
        each("rule", rules.iter().zip(cited), |((left, right), fact)| {
            ensure(facts.says(*fact, word(left)?, word(right)?)?, "W7", "the fact is not the rule")
        })?;
    }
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
