//! Maps and sets that pay for their entries.

use crate::budget::{Room, over_limit, spend};
use crate::error::Result;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;
use std::ops::Deref;

/// What hashing a short key and finding it costs, in steps.
const HASHING: usize = 8;

/// A tree's first node has room for about this many entries.
const NODE_ENTRIES: usize = 12;

/// A tree or a hash table may be less than half full, so an entry pays for this many.
pub const SLACK: usize = 3;

pub struct Table<K, V> {
    entries: BTreeMap<K, V>,
    room: Room,
}

pub type Set<K> = Table<K, ()>;

impl<K: Ord, V> Table<K, V> {
    pub fn new() -> Self {
        Table { entries: BTreeMap::new(), room: Room::default() }
    }

    /// Two steps for each bit of the number of entries.
    fn pay_for_search(&self) -> Result {
        spend(2 * (self.len() + 1).ilog2() as usize)
    }

    pub fn find(&self, key: &K) -> Result<Option<&V>> {
        self.pay_for_search()?;
        Ok(self.entries.get(key))
    }

    pub fn contains(&self, key: &K) -> Result<bool> {
        Ok(self.find(key)?.is_some())
    }

    /// The key's value, which becomes the given one if it has none yet.
    pub fn or_insert(&mut self, key: K, value: V) -> Result<&mut V> {
        self.pay_for_search()?;
        let slots = if self.entries.is_empty() { NODE_ENTRIES } else { SLACK };
        match self.entries.entry(key) {
            Entry::Occupied(entry) => Ok(entry.into_mut()),
            Entry::Vacant(entry) => {
                self.room.grow(slots * size_of::<(K, V)>())?;
                Ok(entry.insert(value))
            }
        }
    }

    pub fn remove(&mut self, key: &K) -> Result {
        self.pay_for_search()?;
        if self.entries.remove(key).is_some() {
            self.room.shrink(SLACK * size_of::<(K, V)>());
        }
        if self.entries.is_empty() {
            // An empty tree may keep its first node.
            *self = Table::new();
        }
        Ok(())
    }
}

impl<K: Ord> Set<K> {
    /// Whether the key is new.
    pub fn insert(&mut self, key: K) -> Result<bool> {
        let before = self.len();
        self.or_insert(key, ())?;
        Ok(self.len() > before)
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = BTreeMap<K, V>;

    fn deref(&self) -> &BTreeMap<K, V> {
        &self.entries
    }
}

/// Gives equal keys one number, and each new key the next. A key has a length, in machine words.
pub struct Numbering<K> {
    numbers: HashMap<K, usize>,
    room: Room,
}

impl<K: Eq + Hash> Numbering<K> {
    pub fn new() -> Self {
        Numbering { numbers: HashMap::new(), room: Room::default() }
    }

    pub fn find(&self, key: &K, length: usize) -> Result<Option<usize>> {
        spend(HASHING.saturating_mul(1 + length))?;
        Ok(self.numbers.get(key).copied())
    }

    pub fn number(&mut self, key: K, length: usize) -> Result<usize> {
        if let Some(number) = self.find(&key, length)? {
            return Ok(number);
        }
        // While the table grows, the old one is there too.
        self.room.grow((SLACK + 1) * size_of::<(K, usize)>())?;
        self.numbers.try_reserve(1).or_else(|_| over_limit("memory"))?;
        let number = self.numbers.len();
        self.numbers.insert(key, number);
        Ok(number)
    }
}

/// Whether no two items are equal.
pub fn distinct<T: Eq + Hash>(items: &[T]) -> Result<bool> {
    let _room = Room::new(items.len().saturating_mul(SLACK * size_of::<&T>()))?;
    let mut seen = HashSet::with_capacity(items.len());
    for item in items {
        spend(HASHING)?;
        if !seen.insert(item) {
            return Ok(false);
        }
    }
    Ok(true)
}
