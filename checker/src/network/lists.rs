//! Names for lists. Two lists have one name just if they have the same group and operations.

use super::formula::Formula;
use crate::error::{At, Result};
use crate::list::List;
use crate::table::{Numbering, Set};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    number: usize,
    group: usize,
}

impl Name {
    pub fn group(self) -> usize {
        self.group
    }
}

/// The number of an expression. It denotes an element only beside a list, which has a group.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item(usize);

pub struct Lists {
    expressions: Numbering<Formula>,
    /// The key has the group too, or a list would borrow the bounds of its like in another group.
    lists: Numbering<(usize, List<Item>)>,
    /// Those of each list, in order.
    items: List<List<Item>>,
    /// The same, for searching.
    occurrences: Set<(Name, Item)>,
}

impl Lists {
    pub fn new() -> Lists {
        Lists {
            expressions: Numbering::new(),
            lists: Numbering::new(),
            items: List::new(),
            occurrences: Set::new(),
        }
    }

    pub fn item(&mut self, formula: Formula) -> Result<Item> {
        let size = formula.size();
        Ok(Item(self.expressions.number(formula, size)?))
    }

    /// The expression's number, if it has been given one.
    pub fn find(&self, formula: &Formula) -> Result<Option<Item>> {
        Ok(self.expressions.find(formula, formula.size())?.map(Item))
    }

    pub fn name(
        &mut self,
        group: usize,
        formulas: impl Iterator<Item = Result<Formula>>,
    ) -> Result<Name> {
        let items = List::collect(formulas.map(|formula| self.item(formula?)))?;
        let number = self.lists.number((group, List::copy(&items)?), items.len())?;
        let name = Name { number, group };
        if number == self.items.len() {
            for item in items.iter() {
                self.occurrences.insert((name, *item))?;
            }
            self.items.push(items)?;
        }
        Ok(name)
    }

    pub fn items(&self, list: Name) -> Result<&[Item]> {
        Ok(self.items.at(list.number)?)
    }

    pub fn has(&self, list: Name, item: Item) -> Result<bool> {
        self.occurrences.contains(&(list, item))
    }
}
