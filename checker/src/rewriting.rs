//! Convergent string rewriting systems: normal forms separate words, and count the elements.
//!
//! An index automaton (Aho and Corasick) serves to reduce, to list the overlaps
//! and to count. Its states are the prefixes of left sides, and after reading a string it is in
//! the longest of them that ends the string.

use crate::prelude::*;

type Rule = (Vec<u32>, Vec<u32>);

/// The left sides are numbered as their rules, so that a state's number alone tells whether to
/// rewrite. The proper prefixes follow, from `start`, which is the empty one.
struct Index<'a> {
    /// Symbols for each generator, and in all.
    width: usize,
    symbols: usize,
    rules: &'a [Rule],
    start: u32,
    /// The length of each state.
    lengths: Vec<usize>,
    /// A row for each proper prefix, with a column for each symbol.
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
        let start = present(u32::try_from(rules.len()).ok())?;
        let lengths = Vec::from_iter(rules.iter().map(|(left, _)| left.len()));
        let mut index = Index { width, symbols, rules, start, lengths, table: List::new() };
        let mut sorted = Vec::from_iter(rules.iter().map(|(left, _)| left).zip(0..start));
        sorted.sort_unstable();
        // Each prefix waits with its length, the longest state that is a proper suffix of it, and
        // the left sides that start with it. Shorter ones come first, so the suffix has its row.
        let (mut queue, blank) = (VecDeque::from([(0, start, &*sorted)]), vec![start; symbols]);
        while let Some((length, suffix, sides)) = queue.pop_front() {
            index.lengths.push(length);
            let mut row = if length == 0 { &blank } else { index.row(suffix)? }.to_vec();
            for longer in sides.chunk_by(|a, b| a.0.get(length) == b.0.get(length)) {
                let (left, rule) = *longer.at(0)?;
                let whole = left.len() == length + 1;
                let next = row.at_mut(*left.at(length)? as usize)?;
                // It must neither end with another left side, nor be one that begins another.
                let apart = *next >= start && !(whole && longer.len() > 1);
                ensure(apart, "W3", "one left side contains another")?;
                let new = present(u32::try_from(index.lengths.len() + queue.len()).ok())?;
                queue.extend((!whole).then_some((length + 1, *next, longer)));
                *next = if whole { rule } else { new };
            }
            index.table.extend(row.into_iter())?;
        }
        Ok(index)
    }

    /// The state that each symbol leads to from a proper prefix.
    fn row(&self, state: u32) -> Result<&[u32]> {
        let row = present(state.checked_sub(self.start))? as usize;
        self.table.at(row * self.symbols..(row + 1) * self.symbols)
    }

    fn state(&self, normal: &[(u32, u32)]) -> u32 {
        normal.last().map_or(self.start, |(_, state)| *state)
    }

    /// Appends a string to an irreducible one, and reduces.
    fn absorb(&self, normal: &mut Normal, string: &[u32]) -> Result {
        // What is still to be read, last symbol first. The spare room saves growing it.
        let (mut pending, mut state) = (List::with_room(string.len() + 64)?, self.state(normal));
        pending.extend(string.iter().rev().copied())?;
        while let Some(symbol) = pending.pop() {
            let row = present(state.checked_sub(self.start))? as usize;
            state = *self.table.at(row * self.symbols + symbol as usize)?;
            normal.push((symbol, state))?;
            if let Some((left, right)) = self.rules.get(state as usize) {
                normal.truncate(present(normal.len().checked_sub(left.len()))?);
                pending.extend(right.iter().rev().copied())?;
                state = self.state(normal);
            }
        }
        Ok(())
    }

    /// The normal form of an irreducible head, which is not read again, followed by a string.
    fn reduce(&self, head: &[(u32, u32)], string: &[u32]) -> Result<Normal> {
        let mut normal = List::with_room(head.len() + string.len())?;
        normal.extend(head.iter().copied())?;
        self.absorb(&mut normal, string).map(|()| normal)
    }

    /// Checks W4 for the overlaps xyz in which xy is the left side of this rule. Reading on from
    /// its longest proper suffix, which is irreducible, z ends at the first left side that appears.
    fn overlaps(&self, (xy, right): &Rule) -> Result {
        let (prefix, right) = (self.reduce(&[], xy.at(..xy.len() - 1)?)?, self.reduce(&[], right)?);
        let mut stack = List::concat(&[&[(self.state(&self.reduce(&[], xy.at(1..)?)?), 0)]])?;
        while let Some((state, z_length)) = stack.pop() {
            let y_length = self.lengths.at(state as usize)?.saturating_sub(z_length);
            if y_length == 0 {
                continue;
            }
            let Some((yz, other_right)) = self.rules.get(state as usize) else {
                self.row(state)?.iter().try_for_each(|next| stack.push((*next, z_length + 1)))?;
                continue;
            };
            let (x, z) = (prefix.at(..xy.len() - y_length)?, yz.at(y_length..)?);
            let (first, second) = (self.reduce(&right, z)?, self.reduce(x, other_right)?);
            let joins = ensure(first == second, "W4", "the overlap does not join");
            within(format_args!("with rule {state}"), joins)?;
        }
        Ok(())
    }

    /// The number of irreducible strings: of paths from the start that meet no left side.
    fn count(&self) -> Result<Answer> {
        // For each state, once it is known, the number of such paths from it. Depth first.
        let mut counts = vec![Some(ZERO); self.rules.len()];
        counts.resize(self.lengths.len(), None);
        let mut path = vec![self.start];
        while let Some(state) = path.pop() {
            spend(self.symbols)?;
            let (row, count) = (self.row(state)?, |to: &u32| counts.get(*to as usize)?.as_ref());
            if path.len() > self.lengths.len() {
                return Ok(Answer::Infinite); // the path has gone round a cycle
            } else if let Some(next) = row.iter().find(|next| count(next).is_none()) {
                path.extend([state, *next]);
            } else {
                let total = row.iter().filter_map(count).try_fold(ONE, |sum, n| sum.add(n))?;
                *counts.at_mut(state as usize)? = Some(total);
            }
        }
        Ok(Answer::Order(
            present(counts.at(self.start as usize)?.as_ref())?.printable()?.into_parts().1,
        ))
    }
}

impl Monoid for Index<'_> {
    type Element = Normal;

    fn one(&self) -> Result<Normal> {
        Ok(List::new())
    }

    fn letter(&self, letter: usize) -> Result<Normal> {
        self.reduce(&[], &[present(u32::try_from(letter * self.width).ok())?])
    }

    fn multiply(&self, left: &mut Normal, right: &Normal) -> Result {
        self.absorb(left, &List::collect(right.iter().map(|(symbol, _)| Ok(*symbol)))?)
    }

    fn inverse(&self, normal: &Normal) -> Result<Normal> {
        self.reduce(&[], &List::collect(normal.iter().rev().map(|(symbol, _)| Ok(symbol ^ 1)))?)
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
        let cancels = index.reduce(&[], &[symbol, symbol ^ 1])?.is_empty();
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
