//! Replays the moves of a coset enumeration, to count the cosets that it reaches.
//!
//! An entry may name a coset that has since been merged, so each is read through the classes.

use super::inconsistent;
use crate::algebra::cycles::squared;
use crate::algebra::{Letter, Meter, UnionFind, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use dehn_format::v2::{Expression, Presentation};

const UNKNOWN: u32 = u32::MAX;
const TICKS_PER_ENTRY: u64 = 10;

/// How many cosets of B the elements of A lead to.
pub(super) fn reached(
    group: &Presentation,
    [a, b, loops]: [&[Expression]; 3],
    moves: &[(i32, u32)],
    budget: &mut Budget,
) -> Result<u64, Stop> {
    let meter = &mut Meter::new(budget);
    let reader = Reader::plain();
    let mut read = |list: &[Expression]| -> Result<Vec<_>, Stop> {
        list.iter().map(|element| reader.read_metered(element, meter)).collect()
    };
    let [a, b, loops] = [read(a)?, read(b)?, read(loops)?];
    let loops = reader.relators_metered(group, meter)?.into_iter().chain(loops);
    let loops: Vec<_> = loops.map(|word| word.core().1).collect();
    let mut held = 0;
    let mut spell = |words: &[Word]| -> Result<Vec<Vec<Letter>>, Stop> {
        let spelt = words.iter().map(|word| {
            let letters = word.spell()?;
            held += size_of_val(&letters[..]);
            budget.hold(held)?;
            budget.spend(TICKS_PER_ENTRY * letters.len() as u64).map(|()| letters)
        });
        spelt.collect()
    };
    let [a, b, loops] = [spell(&a)?, spell(&b)?, spell(&loops)?];
    budget.holding(held, |budget| {
        let mut table = CosetTable::new(group.generators.len() as u32, &loops, budget);
        b.iter().try_for_each(|word| table.scan(0, word))?;
        let mut coset = 0u32;
        for &(offset, what) in moves {
            coset = coset.wrapping_add_signed(offset);
            match (what as usize).checked_sub(table.columns.len()) {
                None => table.define(coset, Letter::new(what))?,
                Some(number) => table.scan(coset, &loops[number])?,
            }
        }
        table.orbit(&a)
    })
}

struct CosetTable<'a> {
    /// For each letter. An involution shares its column with its inverse.
    columns: Vec<usize>,
    entries: Vec<u32>,
    classes: UnionFind,
    budget: &'a mut Budget,
}

impl<'a> CosetTable<'a> {
    fn new(generators: u32, loops: &[Vec<Letter>], budget: &'a mut Budget) -> Self {
        let mut columns: Vec<usize> = Letter::all(generators).map(Letter::index).collect();
        for generator in loops.iter().filter_map(|word| squared(word)) {
            columns[generator.letter().inverse()] = generator.letter().index();
        }
        let entries = vec![UNKNOWN; columns.len()];
        CosetTable { columns, entries, classes: UnionFind::new(1), budget }
    }

    fn entry(&mut self, coset: u32, letter: Letter) -> &mut u32 {
        let row = self.classes.find(coset) as usize;
        &mut self.entries[row * self.columns.len() + self.columns[letter]]
    }

    fn follow(&mut self, coset: u32, letter: Letter) -> Option<u32> {
        Some(*self.entry(coset, letter)).filter(|image| *image != UNKNOWN)
    }

    fn set(&mut self, from: u32, letter: Letter, to: u32) {
        *self.entry(from, letter) = to;
        *self.entry(to, letter.inverse()) = from;
    }

    fn define(&mut self, from: u32, letter: Letter) -> Result<(), Stop> {
        let length = self.entries.len() + self.columns.len();
        self.budget.spend(TICKS_PER_ENTRY * self.columns.len() as u64)?;
        if length > self.entries.capacity() {
            self.budget.hold(3 * length * size_of::<u32>())?;
        }
        self.entries.resize(length, UNKNOWN);
        let new = self.classes.push();
        self.set(from, letter, new);
        Ok(())
    }

    fn scan(&mut self, coset: u32, mut rest: &[Letter]) -> Result<(), Stop> {
        self.budget.spend(TICKS_PER_ENTRY * (1 + rest.len() as u64))?;
        let [mut front, mut back] = [coset; 2];
        loop {
            while let [letter, tail @ ..] = rest
                && let Some(next) = self.follow(front, *letter)
            {
                (front, rest) = (next, tail);
            }
            while let [head @ .., letter] = rest
                && let Some(next) = self.follow(back, letter.inverse())
            {
                (back, rest) = (next, head);
            }
            match rest {
                [] => return self.merge(front, back),
                [letter] => {
                    self.set(front, *letter, back);
                    return Ok(());
                }
                [letter, ..] => self.define(front, *letter)?,
            }
        }
    }

    fn merge(&mut self, first: u32, second: u32) -> Result<(), Stop> {
        if self.classes.find(first) == self.classes.find(second) {
            return Ok(());
        }
        let width = self.columns.len();
        let mut pairs = vec![(first, second)];
        while let Some((first, second)) = pairs.pop() {
            let Some((kept, lost)) = self.classes.union(first, second) else { continue };
            self.budget.spend(TICKS_PER_ENTRY * width as u64)?;
            for column in 0..width {
                let lost = self.entries[lost as usize * width + column];
                match &mut self.entries[kept as usize * width + column] {
                    kept @ &mut UNKNOWN => *kept = lost,
                    kept => pairs.extend((lost != UNKNOWN).then_some((*kept, lost))),
                }
            }
        }
        Ok(())
    }

    fn orbit(&mut self, words: &[Vec<Letter>]) -> Result<u64, Stop> {
        let mut is_reached = vec![false; self.classes.members()];
        is_reached[0] = true;
        let mut unwalked = vec![0];
        let mut count = 0;
        while let Some(start) = unwalked.pop() {
            count += 1;
            for word in words {
                self.budget.spend(TICKS_PER_ENTRY * (1 + word.len() as u64))?;
                let end = word.iter().try_fold(start, |coset, letter| self.follow(coset, *letter));
                let end = self.classes.find(end.ok_or_else(inconsistent)?);
                if !std::mem::replace(&mut is_reached[end as usize], true) {
                    unwalked.push(end);
                }
            }
        }
        Ok(count)
    }
}
