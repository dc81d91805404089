//! Numbers for sorted lists, which are kept end to end.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

#[derive(Clone)]
pub(crate) struct Sets {
    members: Vec<u32>,
    /// Where each set starts, and where the last ends.
    offsets: Vec<usize>,
    numbers: HashTable<u32>,
}

impl Sets {
    pub(crate) fn new() -> Sets {
        Sets { members: Vec::new(), offsets: vec![0], numbers: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.members[..])
            + size_of_val(&self.offsets[..])
            + 5 * self.numbers.capacity()
    }

    #[inline]
    pub(crate) fn get(&self, number: u32) -> &[u32] {
        &self.members[self.offsets[number as usize]..self.offsets[number as usize + 1]]
    }

    /// A set that is new gets the next number.
    pub(crate) fn number(&mut self, set: &[u32]) -> u32 {
        let Sets { members, offsets, numbers } = self;
        let get = |&number: &u32| &members[offsets[number as usize]..offsets[number as usize + 1]];
        let hash = |set: &[u32]| FxBuildHasher.hash_one(set);
        match numbers.entry(hash(set), |other| get(other) == set, |other| hash(get(other))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(vacant) => {
                let number = offsets.len() as u32 - 1;
                vacant.insert(number);
                members.extend_from_slice(set);
                offsets.push(members.len());
                number
            }
        }
    }
}
