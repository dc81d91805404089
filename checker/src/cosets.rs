//! The replay of a Todd–Coxeter enumeration over a cyclic subgroup, which gives a group's order.
//!
//! Merged cosets form a union-find forest. Only the row of a tree's root counts, and its entries
//! may name any member of another tree. Entries come in pairs: c·x = d exactly when d·x⁻¹ = c.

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

    /// The root of a coset's tree. Each coset on the way is hung from its grandparent.
    fn find(&mut self, mut coset: u32) -> Result<u32> {
        while let parent = *self.parents.at(coset as usize)?
            && parent != coset
        {
            *self.parents.at_mut(coset as usize)? = *self.parents.at(parent as usize)?;
            coset = parent;
        }
        Ok(coset)
    }

    fn entry(&mut self, root: u32, symbol: usize) -> Result<&mut u32> {
        self.entries.at_mut(root as usize * self.columns.len() + self.columns.at(symbol)?)
    }

    fn get(&mut self, root: u32, symbol: usize) -> Result<Option<u32>> {
        let entry = *self.entry(root, symbol)?;
        if entry == UNKNOWN { Ok(None) } else { self.find(entry).map(Some) }
    }

    /// Sets an entry to the given coset, or to a new one.
    fn set(&mut self, from: u32, symbol: usize, to: Option<u32>) -> Result {
        let to = to.map_or_else(|| self.new_coset(), Ok)?;
        *self.entry(from, symbol)? = to;
        *self.entry(to, symbol ^ 1)? = from;
        Ok(())
    }

    fn merge(&mut self, first: u32, second: u32) -> Result {
        self.coincidences.push((first, second))?;
        while let Some((first, second)) = self.coincidences.pop() {
            let (first, second) = (self.find(first)?, self.find(second)?);
            let (kept, lost) = (first.min(second), first.max(second));
            if kept != lost {
                *self.parents.at_mut(lost as usize)? = kept;
                for symbol in 0..self.columns.len() {
                    match (*self.entry(kept, symbol)?, *self.entry(lost, symbol)?) {
                        (_, UNKNOWN) => {}
                        (UNKNOWN, known) => *self.entry(kept, symbol)? = known,
                        both => self.coincidences.push(both)?,
                    }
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
                [symbol] => return self.set(front, *symbol, Some(back)),
                [symbol, ..] => self.set(front, *symbol, None)?,
            }
        }
    }

    /// The action of the generators on the distinct cosets.
    fn action(&mut self) -> Result<Maps> {
        // The roots are the points. At a root, `points` has its number among them.
        let (mut roots, mut points) = (List::new(), List::new());
        for (parent, coset) in self.parents.iter().zip(0..UNKNOWN) {
            points.push(present(u32::try_from(roots.len()).ok())?)?;
            if *parent == coset {
                roots.push(coset)?;
            }
        }
        // A generator that is known at every coset is one-to-one, so its inverse is known too.
        let generators = each("generator", 0..self.columns.len() / 2, |generator| {
            let images = roots.iter().map(|root| match self.get(*root, 2 * generator)? {
                Some(image) => points.at(image as usize).copied(),
                None => reject("E3", &format!("its entry at coset {root} is not known")),
            });
            Ok((List::collect(images)?, List::new()))
        })?;
        Ok(Maps { points: roots.len(), modulus: ONE, generators })
    }
}

fn replay(symbols: usize, loops: &[Word], h: &Word, moves: &[(i32, u32)]) -> Result<Table> {
    let mut columns = List::collect((0..symbols).map(Ok))?;
    for word in loops {
        if let [(generator, Small(2))] = **word {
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
        table.set(root, what as usize, None)
    })?;
    Ok(table)
}

/// The order of the permutation p that a word makes. The length n of any of its cycles divides
/// that, so it is n times the order of pⁿ, which moves fewer points.
fn order(action: &Maps, word: &Word) -> Result<Integer> {
    let (mut power, mut order) = (action.word(word)?, ONE);
    while let Some((_, start)) = power.0.iter().zip(0..UNKNOWN).find(|(to, from)| *to != from) {
        let next = |point: &u32| power.0.get(*point as usize).copied().filter(|to| *to != start);
        let length = Integer::new(&std::iter::successors(Some(start), next).count().into())?;
        (power, order) = (action.power(power, &length)?, order.multiply(&length)?);
    }
    Ok(order)
}

pub fn cosets(presented: Presented, enumeration: &Enumeration, asked: Asked) -> Answers {
    let Enumeration { derivation, loops, subgroup, power, moves } = enumeration;
    let facts = Facts::derive(presented, None, derivation)?;
    let generator = |letter| letter < presented.generators;
    let plain = |word: &Word| ensure(word.only(generator)?, "E1", "the word has a defined letter");
    let plain_fact = |fact| facts.word(fact).and_then(|word| plain(&word).map(|()| word));
    let loops = each("loop", loops.iter().copied(), plain_fact)?;
    each("relation", (1..u32::MAX).take(presented.relations.len()), plain_fact)?;
    let h = facts.read(subgroup)?;
    plain(&h)?;
    let action = replay(2 * presented.generators, &loops, &h, moves)?.action()?;
    // The fact of a relation has no defined letter, so it is just left·right⁻¹.
    action.satisfies(presented, "E4")?;
    let m = order(&action, &h)?;
    let bounded = facts.word(*power)? == h.power(&m)?;
    ensure(bounded, "E5", "the fact is not the subgroup's generator raised to its order")?;
    let order = m.multiply(&Integer::new(&action.points.into())?)?;
    each("claim", asked, |question| match question {
        Question::Order => Ok(Answer::Order(order.printable()?.into_parts().1)),
        _ => unsuited(),
    })
}
