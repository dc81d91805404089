//! A coset table, and the three things that an enumeration does to it: define, merge and scan.
//!
//! Merged cosets form a union-find forest. Only the row of a tree's root counts, and its entries
//! may name any member of another tree. Entries come in pairs: c·x = d exactly when d·x⁻¹ = c.

use crate::budget::{over_limit, spend};
use crate::error::{At, Result, narrow};
use crate::integer::Integer;
use crate::list::List;
use crate::word::{Syllable, Word, inverse_of, symbol};

const UNKNOWN: u32 = u32::MAX;

pub struct CosetTable {
    /// For each symbol, the one whose column it uses: an involution's inverse has none of its own.
    columns: List<usize>,
    entries: List<u32>,
    parents: List<u32>,
    /// Pairs of cosets that are still to be merged.
    coincidences: List<[u32; 2]>,
}

impl CosetTable {
    /// It has only coset 0. A loop that is exactly g² gives g and g⁻¹ one column.
    pub fn new(symbols: usize, loops: &[Word]) -> Result<CosetTable> {
        let mut columns = List::of(0..symbols)?;
        for word in loops {
            if let [Syllable { letter, exponent: Integer::Small(2) }] = **word {
                *columns.at_mut(symbol(letter, true))? = symbol(letter, false);
            }
        }
        let mut table = CosetTable {
            columns,
            entries: List::new(),
            parents: List::new(),
            coincidences: List::new(),
        };
        table.new_coset()?;
        Ok(table)
    }

    /// How many numbers have been used, merged or not.
    pub fn numbers(&self) -> usize {
        self.parents.len()
    }

    pub fn is_root(&self, coset: u32) -> bool {
        self.parents.get(coset as usize) == Some(&coset)
    }

    fn new_coset(&mut self) -> Result<u32> {
        if self.numbers() >= UNKNOWN as usize {
            return over_limit("memory");
        }
        let coset = narrow(self.numbers())?;
        self.parents.push(coset)?;
        self.entries.extend(std::iter::repeat_n(UNKNOWN, self.columns.len()))?;
        Ok(coset)
    }

    /// The root of a coset's tree. Each coset on the way is hung from its grandparent, so the way
    /// is short on average and is not charged.
    #[inline(always)]
    pub fn find(&mut self, mut coset: u32) -> Result<u32> {
        loop {
            let parent = *self.parents.at(coset as usize)?;
            if parent == coset {
                return Ok(coset);
            }
            *self.parents.at_mut(coset as usize)? = *self.parents.at(parent as usize)?;
            coset = parent;
        }
    }

    #[inline(always)]
    fn entry(&mut self, root: u32, symbol: usize) -> Result<&mut u32> {
        let column = *self.columns.at(symbol)?;
        self.entries.at_mut(root as usize * self.columns.len() + column)
    }

    /// The root of root·symbol, if that is known.
    #[inline(always)]
    pub fn get(&mut self, root: u32, symbol: usize) -> Result<Option<u32>> {
        spend(1)?;
        match *self.entry(root, symbol)? {
            UNKNOWN => Ok(None),
            coset => Ok(Some(self.find(coset)?)),
        }
    }

    fn set(&mut self, from: u32, symbol: usize, to: u32) -> Result {
        *self.entry(from, symbol)? = to;
        *self.entry(to, inverse_of(symbol))? = from;
        Ok(())
    }

    /// Sets an unknown entry to a new coset.
    pub fn define(&mut self, root: u32, symbol: usize) -> Result {
        let coset = self.new_coset()?;
        self.set(root, symbol, coset)
    }

    fn merge(&mut self, first: u32, second: u32) -> Result {
        self.coincidences.push([first, second])?;
        while let Some([first, second]) = self.coincidences.pop() {
            spend(1)?;
            let first = self.find(first)?;
            let second = self.find(second)?;
            if first != second {
                self.merge_rows(first.min(second), first.max(second))?;
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, kept: u32, lost: u32) -> Result {
        spend(self.columns.len())?;
        *self.parents.at_mut(lost as usize)? = kept;
        for symbol in 0..self.columns.len() {
            let from_lost = *self.entry(lost, symbol)?;
            if from_lost == UNKNOWN {
                continue;
            }
            match *self.entry(kept, symbol)? {
                UNKNOWN => *self.entry(kept, symbol)? = from_lost,
                from_kept => self.coincidences.push([from_kept, from_lost])?,
            }
        }
        Ok(())
    }

    pub fn scan(&mut self, root: u32, string: &[usize]) -> Result {
        let mut front = root;
        let mut back = root;
        let mut between = string;
        loop {
            while let [symbol, rest @ ..] = between
                && let Some(next) = self.get(front, *symbol)?
            {
                front = next;
                between = rest;
            }
            while let [rest @ .., symbol] = between
                && let Some(next) = self.get(back, inverse_of(*symbol))?
            {
                back = next;
                between = rest;
            }
            match between {
                [] => return self.merge(front, back),
                [symbol] => return self.set(front, *symbol, back),
                [symbol, ..] => self.define(front, *symbol)?,
            }
        }
    }
}
