//! The table of an enumeration, whether of cosets or of a monoid's elements: define and merge.
//!
//! Merged nodes form a union-find forest, in which a parent is less than its child. Only the row
//! of a tree's root counts, and its entries may name any member of another tree.

use crate::budget::{over_limit, spend};
use crate::error::{At, Result, in_range, narrow, present, reject};
use crate::integer::ONE;
use crate::list::{LOOK_AHEAD, List, look_ahead};
use crate::maps::{Map, Maps};

const UNKNOWN: u32 = u32::MAX;

const ROWS_AT_ONCE: usize = 256;

#[derive(Default)]
pub struct Graph {
    columns: usize,
    numbers: u32,
    /// For each number its parent and then its entries, so that a step reads one place in memory.
    rows: List<u32>,
    /// Pairs of nodes that are still to be merged.
    coincidences: List<[u32; 2]>,
    /// Those that are next.
    batch: List<[u32; 2]>,
    /// The number that the latest move named.
    counter: u32,
}

impl Graph {
    /// It has only node 0.
    pub fn new(columns: usize) -> Result<Graph> {
        let mut graph = Graph { columns, ..Graph::default() };
        graph.new_node()?;
        Ok(graph)
    }

    /// How many numbers have been used, merged or not.
    pub fn numbers(&self) -> usize {
        self.numbers as usize
    }

    pub fn new_node(&mut self) -> Result<u32> {
        let node = self.numbers;
        if node == UNKNOWN {
            return over_limit("memory");
        }
        self.numbers += 1;
        self.rows.push(node)?;
        self.rows.extend(std::iter::repeat_n(UNKNOWN, self.columns))?;
        Ok(node)
    }

    /// Adds the offset of the move with this number to the counter, and gives the root of what that
    /// names (X1).
    #[inline(always)]
    pub fn advance(&mut self, moves: &[(i32, u32)], number: usize, what: &str) -> Result<u32> {
        if number.is_multiple_of(LOOK_AHEAD) {
            let mut counter = self.counter;
            look_ahead(moves.at(number..)?.iter().map(|(offset, _)| {
                counter = counter.wrapping_add_signed(*offset);
                self.glimpse(counter)
            }));
        }
        self.counter = present(self.counter.checked_add_signed(moves.at(number)?.0))?;
        in_range(self.counter, self.numbers(), what)?;
        self.find(self.counter)
    }

    /// Something to read from a node's row and from its parent's, to look ahead.
    #[inline(always)]
    fn glimpse(&self, node: u32) -> u32 {
        let read = |node: u32, place| {
            *self.rows.get(node as usize * (1 + self.columns) + place).unwrap_or(&0)
        };
        read(read(node, 0), 0) ^ read(read(node, 0), self.columns)
    }

    #[inline(always)]
    fn parent(&mut self, node: u32) -> Result<&mut u32> {
        self.rows.at_mut(node as usize * (1 + self.columns))
    }

    #[inline(always)]
    fn entry(&mut self, root: u32, column: usize) -> Result<&mut u32> {
        self.rows.at_mut(root as usize * (1 + self.columns) + 1 + column)
    }

    /// The root of a node's tree. Each node on the way is hung from its grandparent, so the way
    /// is short on average and is not charged.
    #[inline(always)]
    fn find(&mut self, mut node: u32) -> Result<u32> {
        loop {
            let parent = *self.parent(node)?;
            if parent == node {
                return Ok(node);
            }
            *self.parent(node)? = *self.parent(parent)?;
            node = parent;
        }
    }

    /// The root that an entry leads to, if it is known.
    #[inline(always)]
    pub fn get(&mut self, root: u32, column: usize) -> Result<Option<u32>> {
        spend(1)?;
        let node = *self.entry(root, column)?;
        if node == UNKNOWN {
            return Ok(None);
        }
        let found = self.find(node)?;
        if found != node {
            self.set(root, column, found)?;
        }
        Ok(Some(found))
    }

    #[inline(always)]
    pub fn set(&mut self, root: u32, column: usize, to: u32) -> Result {
        *self.entry(root, column)? = to;
        Ok(())
    }

    pub fn merge(&mut self, first: u32, second: u32) -> Result {
        self.coincidences.push([first, second])?;
        // The outcome is the same in any order, so the latest pairs are taken several at a time.
        while !self.coincidences.is_empty() {
            self.batch.truncate(0);
            let rest = self.coincidences.len().saturating_sub(LOOK_AHEAD);
            self.batch.extend_as_block(self.coincidences.at(rest..)?)?;
            self.coincidences.truncate(rest);
            look_ahead(self.batch.iter().map(|[a, b]| self.glimpse(*a) ^ self.glimpse(*b)));
            while let Some([first, second]) = self.batch.pop() {
                spend(1)?;
                let first = self.find(first)?;
                let second = self.find(second)?;
                if first != second {
                    self.merge_rows(first.min(second), first.max(second))?;
                }
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, kept: u32, lost: u32) -> Result {
        spend(self.columns)?;
        *self.parent(lost)? = kept;
        for column in 0..self.columns {
            let from_lost = *self.entry(lost, column)?;
            if from_lost == UNKNOWN {
                continue;
            }
            match *self.entry(kept, column)? {
                UNKNOWN => self.set(kept, column, from_lost)?,
                from_kept => self.coincidences.push([from_kept, from_lost])?,
            }
        }
        Ok(())
    }

    /// The maps that these columns, one for each generator, make of the roots in their order. The
    /// condition is that all their entries are known.
    pub fn into_maps(mut self, columns: &[usize], condition: &'static str) -> Result<Maps> {
        // For each number, the place of its root among the roots.
        let mut points = List::<u32>::with_room(self.numbers())?;
        let mut roots = List::new();
        for node in 0..self.numbers {
            let parent = *self.parent(node)?;
            if parent == node {
                points.push(narrow(roots.len())?)?;
                roots.push(node)?;
            } else {
                points.push(*points.at(parent as usize)?)?;
            }
        }
        let empty = |_| Ok(Map::of_points(List::with_room(roots.len())?));
        let mut maps = List::collect(columns.iter().map(empty))?;
        // A few rows at a time stay in the cache while each column is read.
        for roots in roots.chunks(ROWS_AT_ONCE) {
            let (rows, points): (&[u32], &[u32]) = (&self.rows, &points);
            let image = |root: u32, column: usize| {
                points.get(*rows.get(root as usize * (1 + self.columns) + 1 + column)? as usize)
            };
            let mut are_known = true;
            for (map, column) in maps.iter_mut().zip(columns) {
                map.images.extend(roots.iter().map(|root| {
                    let image = image(*root, *column);
                    are_known &= image.is_some();
                    *image.unwrap_or(&UNKNOWN)
                }))?;
            }
            for root in roots.iter().filter(|_| !are_known) {
                if let Some(generator) = columns.iter().position(|it| image(*root, *it).is_none()) {
                    let reason = format!("row {root} has no entry for generator {generator}");
                    return reject(condition, &reason);
                }
            }
        }
        Maps::new(roots.len(), ONE, maps)
    }
}
