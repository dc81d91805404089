//! A part of a monoid's right Cayley graph, and the log of the moves that made it.
//!
//! An edge has no inverse, so nobody knows which edges lead to a node that is merged away. Its row
//! is overwritten with the way to the survivor, and each edge is mended when it is next followed.

use super::pairs::EMPTY;
use crate::algebra::Permutation;
use crate::budget::{Budget, Stop};

/// The place of a node's row. With a generator added, it is the place of an entry.
pub(super) type Node = u32;
/// A difference of node numbers, and a generator to define or a pair to scan.
pub(super) type Move = (i32, u32);

/// The identity.
pub(super) const ROOT: Node = 0;
/// An entry from here up to `MERGED` is not known. The excess is a list of whoever waits for it.
pub(super) const UNKNOWN: u32 = 1 << 31;
/// Every entry of a node that was merged into another is this, plus the other.
pub(super) const MERGED: u32 = 3 << 30;
const MAX_ENTRIES: usize = 1 << 30;
/// Compacting a smaller table gains nothing.
const MIN_COMPACTED: usize = 1 << 16;
const TICKS_PER_MERGED_ENTRY: u64 = 6;
const TICKS_PER_COMPACTED_ENTRY: u64 = 3;
/// The entries between two charges, in a pass over the table.
const STRIDE: usize = 1 << 14;

/// Something that happened to the entry of a node for a generator, and what it was before.
pub(super) struct Change {
    pub(super) node: Node,
    pub(super) letter: u32,
    pub(super) before: u32,
    /// Otherwise it is still unknown, and the node has been merged away.
    pub(super) is_set: bool,
}

pub(super) struct Table {
    pub(super) generators: u32,
    /// The entries of a row. There is one even if there is no generator.
    pub(super) width: u32,
    pub(super) entries: Vec<u32>,
    /// For each row, the number that the log knows it by.
    numbers: Vec<u32>,
    pub(super) defined: usize,
    pub(super) live: usize,
    /// The entries of live nodes that are not known.
    pub(super) gaps: usize,
    pub(super) moves: Vec<Move>,
    counter: u32,
    coincidences: Vec<(Node, Node)>,
    /// They are noted only if this is a list.
    pub(super) changes: Option<Vec<Change>>,
    declared: usize,
}

impl Table {
    pub(super) fn new(generators: u32) -> Table {
        let width = generators.max(1);
        Table {
            generators,
            width,
            entries: vec![UNKNOWN; width as usize],
            numbers: vec![0],
            defined: 1,
            live: 1,
            gaps: generators as usize,
            moves: Vec::new(),
            counter: 0,
            coincidences: Vec::new(),
            changes: None,
            declared: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let changes = self.changes.as_ref().map_or(0, Vec::capacity) * size_of::<Change>();
        size_of::<u32>() * (self.entries.len() + self.numbers.len())
            + size_of::<Move>() * (self.moves.len() + self.coincidences.capacity())
            + changes
    }

    /// Declares the table with that many more nodes, and that many bytes beside it.
    #[inline]
    pub(super) fn make_room(
        &mut self,
        nodes: usize,
        beside: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let entries = nodes * self.width as usize;
        let needed = self.bytes() + size_of::<u32>() * entries + beside;
        if self.entries.len() + entries > MAX_ENTRIES || self.defined + nodes > i32::MAX as usize {
            return Err(Stop::Memory);
        }
        if needed > self.declared {
            self.declared = needed + needed / 8;
            // Compaction takes a word for each row.
            budget.hold(self.declared + size_of_val(&self.numbers[..]))?;
        }
        Ok(())
    }

    /// Has the next `make_room` declare the table, after something else has used the budget.
    pub(super) fn redeclare(&mut self) {
        self.declared = 0;
    }

    /// The place after the last row.
    #[inline]
    pub(super) fn end(&self) -> Node {
        self.entries.len() as Node
    }

    #[inline]
    pub(super) fn entry(&self, place: u32) -> u32 {
        self.entries[place as usize]
    }

    #[inline]
    pub(super) fn is_live(&self, node: Node) -> bool {
        self.entry(node) < MERGED
    }

    /// The live node that this one has become.
    #[inline]
    pub(super) fn find(&mut self, mut node: Node) -> Node {
        while let Some(parent) = self.entry(node).checked_sub(MERGED) {
            if self.is_live(parent) {
                return parent;
            }
            self.entries[node as usize] = self.entry(parent);
            node = self.entry(parent) - MERGED;
        }
        node
    }

    /// The live node that a generator takes a live node to, if that is known.
    #[inline]
    pub(super) fn target(&mut self, node: Node, letter: u32) -> Option<Node> {
        let entry = self.entry(node + letter);
        if entry >= UNKNOWN {
            return None;
        }
        if self.is_live(entry) {
            return Some(entry);
        }
        let target = self.find(entry);
        self.entries[(node + letter) as usize] = target;
        Some(target)
    }

    /// Where a word leads from the identity, if that is known.
    pub(super) fn follow(&mut self, word: &[u32]) -> Option<Node> {
        word.iter().try_fold(ROOT, |node, letter| self.target(node, *letter))
    }

    /// Fills an unknown entry.
    #[inline]
    pub(super) fn set(&mut self, node: Node, letter: u32, target: Node) {
        let before = std::mem::replace(&mut self.entries[(node + letter) as usize], target);
        self.gaps -= 1;
        if let Some(changes) = &mut self.changes {
            changes.push(Change { node, letter, before, is_set: true });
        }
    }

    /// Fills an unknown entry with a new node, as part of a scan.
    #[inline]
    pub(super) fn extend(&mut self, node: Node, letter: u32) -> Node {
        let new = self.end();
        self.entries.resize((new + self.width) as usize, UNKNOWN);
        self.numbers.push(self.defined as u32);
        self.defined += 1;
        self.live += 1;
        self.gaps += self.generators as usize;
        self.set(node, letter, new);
        new
    }

    /// The same, as a move of its own.
    #[inline]
    pub(super) fn define(&mut self, node: Node, letter: u32) -> Node {
        self.log(node, letter);
        self.extend(node, letter)
    }

    /// Logs a scan that changed the table.
    #[inline]
    pub(super) fn log_scan(&mut self, node: Node, pair: u32) {
        self.log(node, self.generators + pair);
    }

    #[inline]
    fn log(&mut self, node: Node, what: u32) {
        let number = self.numbers[(node / self.width) as usize];
        self.moves.push((number.wrapping_sub(self.counter) as i32, what));
        self.counter = number;
    }

    /// Makes two entries lead to one node, and tells whether that has changed the table. It gives
    /// nothing if neither is known. The letter `EMPTY` leads from a node to itself.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        [(a, x), (b, y)]: [(Node, u32); 2],
        budget: &mut Budget,
    ) -> Result<Option<bool>, Stop> {
        match (self.target(a, x), if y == EMPTY { Some(b) } else { self.target(b, y) }) {
            (Some(left), Some(right)) if left == right => return Ok(Some(false)),
            (Some(left), Some(right)) => self.merge(left, right, budget)?,
            (Some(left), None) => self.set(b, y, left),
            (None, Some(right)) => self.set(a, x, right),
            (None, None) => return Ok(None),
        }
        Ok(Some(true))
    }

    /// Identifies two nodes, and all that follows from it. The older of two survives.
    fn merge(&mut self, a: Node, b: Node, budget: &mut Budget) -> Result<(), Stop> {
        let mut next = Some((a, b));
        while let Some((a, b)) = next.take().or_else(|| self.coincidences.pop()) {
            let (a, b) = (self.find(a), self.find(b));
            if a == b {
                continue;
            }
            budget.spend(TICKS_PER_MERGED_ENTRY * u64::from(self.width + 4))?;
            let (kept, lost) = (a.min(b), a.max(b));
            self.live -= 1;
            for letter in 0..self.generators {
                let place = (lost + letter) as usize;
                let before = std::mem::replace(&mut self.entries[place], MERGED + kept);
                let other = self.entry(kept + letter);
                if before >= UNKNOWN {
                    self.gaps -= 1;
                    if let Some(changes) = self.changes.as_mut().filter(|_| before != UNKNOWN) {
                        changes.push(Change { node: lost, letter, before, is_set: false });
                    }
                } else if other >= UNKNOWN {
                    self.set(kept, letter, before);
                } else if other != before {
                    self.coincidences.push((other, before));
                }
            }
        }
        Ok(())
    }

    /// Whether most rows are those of merged nodes.
    #[inline]
    pub(super) fn is_sparse(&self) -> bool {
        self.numbers.len() > 2 * self.live + MIN_COMPACTED
    }

    /// The first live node from this one on, or the end.
    pub(super) fn next_live(&self, node: Node) -> Node {
        let mut nodes = (node..self.end()).step_by(self.width as usize);
        nodes.find(|node| self.is_live(*node)).unwrap_or(self.end())
    }

    /// How each generator maps the nodes of a table that is complete and compact.
    pub(super) fn action(&self, budget: &mut Budget) -> Result<Vec<Permutation>, Stop> {
        let column = |letter: u32| {
            budget.spend(TICKS_PER_COMPACTED_ENTRY * self.live as u64)?;
            let rows = self.entries.chunks_exact(self.width as usize);
            Ok(rows.map(|row| row[letter as usize] / self.width).collect())
        };
        (0..self.generators).map(column).collect()
    }

    /// Closes up the live rows, in their order.
    pub(super) fn compact(&mut self, budget: &mut Budget) -> Result<Renaming, Stop> {
        let width = self.width as usize;
        let mut renaming = Renaming { width: self.width, nodes: Vec::new() };
        renaming.nodes.reserve_exact(self.numbers.len() + 1);
        let mut end = 0;
        for row in self.entries.chunks_exact(width) {
            // A survivor is older, so it has its new place already.
            let survivor = row[0].checked_sub(MERGED).map(|survivor| renaming.of(survivor));
            renaming.nodes.push(survivor.unwrap_or(end));
            end += if survivor.is_none() { self.width } else { 0 };
            if renaming.nodes.len().is_multiple_of(STRIDE) {
                budget.spend(TICKS_PER_COMPACTED_ENTRY * STRIDE as u64)?;
            }
        }
        let mut live = 0;
        for row in 0..self.numbers.len() {
            if self.entries[row * width] < MERGED {
                budget.spend(TICKS_PER_COMPACTED_ENTRY * width as u64)?;
                for letter in 0..width {
                    let entry = self.entries[row * width + letter];
                    let entry = if entry < UNKNOWN { renaming.of(entry) } else { entry };
                    self.entries[live * width + letter] = entry;
                }
                self.numbers[live] = self.numbers[row];
                live += 1;
            }
        }
        renaming.nodes.push(end);
        self.entries.truncate(live * width);
        self.numbers.truncate(live);
        // What is no longer declared is given back.
        self.entries.shrink_to(2 * live * width);
        self.numbers.shrink_to(2 * live);
        Ok(renaming)
    }
}

/// Where compaction has put each node, and the end.
pub(super) struct Renaming {
    width: u32,
    nodes: Vec<Node>,
}

impl Renaming {
    #[inline]
    pub(super) fn of(&self, node: Node) -> Node {
        self.nodes[(node / self.width) as usize]
    }
}
