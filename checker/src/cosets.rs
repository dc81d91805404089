//! The replay of a Todd–Coxeter enumeration over a cyclic subgroup, which gives a group's order.
//!
//! Merged cosets form a union-find forest. Only the row of a tree's root counts, and its entries
//! may name any member of another tree. Entries come in pairs: c·x = d exactly when d·x⁻¹ = c.

use crate::permutation::{Permutation, Permutations};
use crate::prelude::*;

const UNKNOWN: u32 = u32::MAX;

struct Table {
    /// For each symbol, the one whose column it uses: an involution's inverse has none of its own.
    columns: List<usize>,
    entries: List<u32>,
    parents: List<u32>,
    /// Pairs of cosets that are still to be merged.
    coincidences: List<(u32, u32)>,
}

impl Table {
    fn new_coset(&mut self) -> Result<u32> {
        let coset = u32::try_from(self.parents.len()).ok().filter(|coset| *coset != UNKNOWN);
        let coset = coset.ok_or(Error::Limit("memory"))?;
        self.parents.push(coset)?;
        (0..self.columns.len()).try_for_each(|_| self.entries.push(UNKNOWN))?;
        Ok(coset)
    }

    /// The root of a coset's tree. Halves the path on the way.
    fn find(&mut self, mut coset: u32) -> Result<u32> {
        loop {
            let parent = *self.parents.at(coset as usize)?;
            if parent == coset {
                return Ok(coset);
            }
            let grandparent = *self.parents.at(parent as usize)?;
            *self.parents.at_mut(coset as usize)? = grandparent;
            coset = grandparent;
        }
    }

    fn entry(&mut self, root: u32, symbol: usize) -> Result<&mut u32> {
        self.entries.at_mut(root as usize * self.columns.len() + self.columns.at(symbol)?)
    }

    fn get(&mut self, root: u32, symbol: usize) -> Result<Option<u32>> {
        let entry = *self.entry(root, symbol)?;
        if entry == UNKNOWN { Ok(None) } else { self.find(entry).map(Some) }
    }

    fn set(&mut self, from: u32, symbol: usize, to: u32) -> Result {
        *self.entry(from, symbol)? = to;
        *self.entry(to, symbol ^ 1)? = from;
        Ok(())
    }

    fn define(&mut self, root: u32, symbol: usize) -> Result {
        let new = self.new_coset()?;
        self.set(root, symbol, new)
    }

    fn merge(&mut self, first: u32, second: u32) -> Result {
        self.coincidences.push((first, second))?;
        while let Some((first, second)) = self.coincidences.pop() {
            let (first, second) = (self.find(first)?, self.find(second)?);
            if first == second {
                continue;
            }
            let (kept, lost) = (first.min(second), first.max(second));
            *self.parents.at_mut(lost as usize)? = kept;
            for symbol in 0..self.columns.len() {
                match (*self.entry(kept, symbol)?, *self.entry(lost, symbol)?) {
                    (_, UNKNOWN) => {}
                    (UNKNOWN, known) => *self.entry(kept, symbol)? = known,
                    both => self.coincidences.push(both)?,
                }
            }
        }
        Ok(())
    }

    fn scan(&mut self, root: u32, string: &[usize]) -> Result {
        spend(string.len())?;
        let (mut front, mut back, mut between) = (root, root, string);
        loop {
            while let [symbol, rest @ ..] = between
                && let Some(next) = self.get(front, *symbol)?
            {
                (front, between) = (next, rest);
            }
            while let [rest @ .., symbol] = between
                && let Some(next) = self.get(back, symbol ^ 1)?
            {
                (back, between) = (next, rest);
            }
            match between {
                [] => return self.merge(front, back),
                [symbol] => return self.set(front, *symbol, back),
                [symbol, ..] => self.define(front, *symbol)?,
            }
        }
    }

    /// The action of the generators on the distinct cosets.
    fn permutations(&mut self) -> Result<Permutations> {
        let (mut roots, mut points) = (List::new(), List::new());
        for (parent, coset) in self.parents.iter().zip(0..UNKNOWN) {
            points.push(present(u32::try_from(roots.len()).ok())?)?;
            if *parent == coset {
                roots.push(coset)?;
            }
        }
        // A generator that is known at every coset is one-to-one, so its inverse is known too.
        let generators = each("generator", 0..self.columns.len() / 2, |generator| {
            List::collect(roots.iter().map(|root| match self.get(*root, 2 * generator)? {
                Some(image) => points.at(image as usize).copied(),
                None => reject("E3", &format!("its entry at coset {root} is not known")),
            }))
        })?;
        Ok(Permutations { points: roots.len(), generators })
    }
}

fn replay(symbols: usize, loops: &[&Word], h: &Word, moves: &[(i32, u32)]) -> Result<Table> {
    let mut columns = List::collect((0..symbols).map(Ok))?;
    for word in loops {
        if let [(generator, Small(2))] = ***word {
            *columns.at_mut(2 * generator + 1)? = 2 * generator;
        }
    }
    let loops = List::collect(loops.iter().map(|word| word.spell()))?;
    let (entries, parents, coincidences) = (List::new(), List::new(), List::new());
    let mut table = Table { columns, entries, parents, coincidences };
    let mut counter = table.new_coset()?;
    table.scan(counter, &h.spell()?)?;
    each("move", moves, |&(offset, what)| {
        counter = present(counter.checked_add_signed(offset))?;
        in_range(counter, table.parents.len(), "coset")?;
        let root = table.find(counter)?;
        if let Some(number) = u32::try_from(symbols).ok().and_then(|s| what.checked_sub(s)) {
            return table.scan(root, cite(&loops, number, "loop")?);
        }
        ensure(table.get(root, what as usize)?.is_none(), "E2", "the entry is already known")?;
        table.define(root, what as usize)
    })?;
    Ok(table)
}

/// The least common multiple of the lengths of the cycles.
fn order(mut permutation: Permutation) -> Result<Integer> {
    let mut order = ONE;
    for start in 0..permutation.len() {
        let (mut point, mut length) = (start, 0);
        while *permutation.at(point)? != UNKNOWN {
            point = std::mem::replace(permutation.at_mut(point)?, UNKNOWN) as usize;
            length += 1;
        }
        if length > 1
            && let Small(common) = order.gcd(&Small(length))?
        {
            order = order.multiply(&Small(length / common))?;
        }
    }
    Ok(order)
}

pub fn cosets(presented: Presented, enumeration: &Enumeration, asked: Asked) -> Answers {
    let Enumeration { derivation, loops, subgroup, power, moves } = enumeration;
    let facts = Facts::derive(presented, derivation)?;
    let generator = |letter| letter < presented.generators;
    let plain = |word: &Word| ensure(word.only(generator)?, "E1", "the word has a defined letter");
    let plain_fact = |fact| facts.word(fact).and_then(|word| plain(word).map(|()| word));
    let loops = each("loop", loops.iter().copied(), plain_fact)?;
    let relators = each("relation", (1..u32::MAX).take(presented.relations.len()), plain_fact)?;
    let h = facts.read(subgroup)?;
    plain(&h)?;
    let action = replay(2 * presented.generators, &loops, &h, moves)?.permutations()?;
    let identity = action.one()?;
    each("relation", relators, |relator| {
        ensure(action.word(relator)? == identity, "E4", "it does not close at every coset")
    })?;
    let m = order(action.word(&h)?)?;
    let bounded = *facts.word(*power)? == h.power(&m)?;
    ensure(bounded, "E5", "the fact is not the subgroup's generator raised to its order")?;
    let order = m.multiply(&Integer::new(&action.points.into())?)?;
    each("claim", asked, |question| match question {
        Question::Order => Ok(Answer::Order(order.printable()?.into_parts().1)),
        _ => unsuited(),
    })
}
