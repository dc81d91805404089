//! The interval that holds each [A : B], and the expressions that are known in each list.
//!
//! The fields are private to this file. An interval only narrows, and what is known stays known.

use super::bound::{Bound, Interval};
use super::formula::Formula;
use super::lists::{Item, Lists, Name};
use crate::budget::spend;
use crate::error::{At, Result};
use crate::list::List;
use crate::presented::Presented;
use crate::table::{Set, Table};
use crate::word::Word;
use std::iter;

/// The lists G and 1 of a group.
struct Ends {
    whole: Name,
    trivial: Name,
}

/// What is known of [A : B].
struct Pair {
    /// As the inferences have given it.
    given: Interval,
    /// This many of the first expressions of A are known in B, and are not looked up again.
    known: usize,
}

pub struct Bounds {
    lists: Lists,
    groups: List<Ends>,
    pairs: Table<(Name, Name), Pair>,
    /// The expressions that have been shown to be in a list's subgroup.
    members: Set<(Name, Item)>,
}

impl Bounds {
    pub fn new(presentations: &[Presented]) -> Result<Bounds> {
        let mut lists = Lists::new();
        let mut groups = List::with_room(presentations.len())?;
        let mut members = Set::new();
        for (group, presented) in presentations.iter().enumerate() {
            let whole = lists.name(group, (0..presented.generators()).map(Formula::letter))?;
            let trivial = lists.name(group, iter::empty())?;
            members.insert((trivial, lists.item(Formula::word(&Word::EMPTY)?)?))?;
            for relation in presented.relations {
                members.insert((trivial, lists.item(Formula::relator(relation)?)?))?;
            }
            groups.push(Ends { whole, trivial })?;
        }
        Ok(Bounds { lists, groups, pairs: Table::new(), members })
    }

    pub fn list(
        &mut self,
        group: usize,
        formulas: impl Iterator<Item = Result<Formula>>,
    ) -> Result<Name> {
        self.lists.name(group, formulas)
    }

    /// The list [u].
    pub fn single(&mut self, group: usize, u: Formula) -> Result<Name> {
        self.list(group, iter::once(Ok(u)))
    }

    pub fn lists(&self) -> &Lists {
        &self.lists
    }

    /// The list G.
    pub fn whole(&self, group: usize) -> Result<Name> {
        Ok(self.groups.at(group)?.whole)
    }

    /// The list 1.
    pub fn trivial(&self, group: usize) -> Result<Name> {
        Ok(self.groups.at(group)?.trivial)
    }

    pub fn is_item_known(&self, item: Item, b: Name) -> Result<bool> {
        spend(1)?;
        Ok(b == self.whole(b.group())?
            || self.members.contains(&(self.trivial(b.group())?, item))?
            || self.members.contains(&(b, item))?
            || self.lists.has(b, item)?)
    }

    pub fn is_known(&self, formula: &Formula, b: Name) -> Result<bool> {
        match self.lists.find(formula)? {
            Some(item) => self.is_item_known(item, b),
            None => Ok(b == self.whole(b.group())?),
        }
    }

    /// Whether an expression is known in its group's list 1.
    pub fn is_known_trivial(&self, group: usize, formula: &Formula) -> Result<bool> {
        self.is_known(formula, self.trivial(group)?)
    }

    pub fn lies_in(&mut self, a: Name, b: Name) -> Result<bool> {
        let mut known = self.pair(a, b)?.known;
        let items = self.lists.items(a)?;
        while let Some(item) = items.get(known)
            && self.is_item_known(*item, b)?
        {
            known += 1;
        }
        let all = known == items.len();
        self.pair(a, b)?.known = known;
        Ok(all)
    }

    pub fn interval(&mut self, a: Name, b: Name) -> Result<Interval> {
        let Interval { low, high } = self.pair(a, b)?.given.clone();
        Ok(Interval { low, high: if self.lies_in(a, b)? { Bound::ONE } else { high } })
    }

    /// The interval of [A : 1].
    pub fn order(&mut self, a: Name) -> Result<Interval> {
        self.interval(a, self.trivial(a.group())?)
    }

    pub fn give_low(&mut self, a: Name, b: Name, low: Bound) -> Result {
        let given = &mut self.pair(a, b)?.given;
        if given.low.is_less_than(&low)? {
            given.low = low;
        }
        Ok(())
    }

    pub fn give_high(&mut self, a: Name, b: Name, high: Bound) -> Result {
        let given = &mut self.pair(a, b)?.given;
        if !high.is_less_than(&given.high)? {
            return Ok(());
        }
        given.high = high;
        if given.high.is_one() {
            for item in self.lists.items(a)? {
                self.members.insert((b, *item))?;
            }
        }
        Ok(())
    }

    pub fn give_both(&mut self, a: Name, b: Name, index: Bound) -> Result {
        self.give_low(a, b, index.clone())?;
        self.give_high(a, b, index)
    }

    fn pair(&mut self, a: Name, b: Name) -> Result<&mut Pair> {
        self.pairs.or_insert((a, b), Pair { given: Interval::ANY, known: 0 })
    }
}
