//! Felsch's strategy: define as little as possible, and draw every consequence before going on.
//!
//! Edges cannot be followed backwards, so a scan that meets an unknown entry is put to sleep on it,
//! and goes on from there when the entry is set. Each pair is thus read once from each node.

use super::pairs::{EMPTY, Pairs};
use super::table::{Change, MERGED, Node, ROOT, Table, UNKNOWN};
use crate::budget::{Budget, Stop};

/// In the code of a pair, this follows the first side.
const TURN: u32 = 1 << 31;
/// This plus 2n follows the second side of pair n. Then comes one more, for the sides exchanged.
const END: u32 = TURN + 1;
/// The start of a scan that is no longer wanted.
const NOWHERE: Node = u32::MAX;
const MAX_SLEEPERS: usize = 1 << 29;
/// A longer cycle is defined one entry at a time.
const MAX_CYCLE: usize = 64;
const TICKS_PER_STEP: u64 = 2;
const TICKS_PER_SCAN: u64 = 18;
/// With one tier, scans wake all over the table. They cost that much more beyond each of these
/// numbers of sleepers, which outgrow the caches.
const CACHED_SLEEPERS: [usize; 2] = [1 << 17, 1 << 21];

/// A scan that is under way.
#[derive(Clone, Copy)]
struct Scan {
    start: Node,
    /// Its place in the code.
    at: u32,
    /// Where the first side has led, but for its last letter.
    left: Node,
    /// While it sleeps, the next on the same entry or among the free places, or 0.
    next: u32,
}

impl Scan {
    fn new(start: Node, at: u32) -> Scan {
        Scan { start, at, left: ROOT, next: 0 }
    }
}

/// Some generators, which get their turn when the earlier tiers have nothing to do.
struct Tier {
    letters: Vec<u32>,
    /// The nodes before this one have an entry for each.
    next: Node,
    /// The places in the code of the pairs that start when the tier visits a node.
    starts: Vec<u32>,
    /// The nodes before this one have been visited.
    visited: Node,
}

/// What to do once every consequence has been drawn.
enum Task {
    Visit { tier: usize, node: Node },
    Define { node: Node, letter: u32 },
}

pub(super) struct Felsch {
    /// For each pair, the letters of each side but the last.
    code: Vec<u32>,
    /// The last letters, for each mark from `END` on.
    lasts: Vec<[u32; 2]>,
    /// For each generator, the places in the code of the pairs that start when it gets an entry.
    on_entry: Vec<Vec<u32>>,
    /// For each generator x, the pair that is xⁿ = 1, and n.
    cycles: Vec<Option<(u32, usize)>>,
    tiers: Vec<Tier>,
    sleepers: Vec<Scan>,
    free: u32,
    /// Those that are still to be charged.
    ticks: u64,
    ticks_per_scan: u64,
}

impl Felsch {
    /// `tiers` has each generator once.
    pub(super) fn new(pairs: &Pairs, tiers: Vec<Vec<u32>>) -> Felsch {
        let generators = pairs.generators as usize;
        let mut ranks = vec![0; generators];
        for (rank, tier) in tiers.iter().enumerate() {
            tier.iter().for_each(|letter| ranks[*letter as usize] = rank);
        }
        let tier = |letters| Tier { letters, next: ROOT, starts: Vec::new(), visited: ROOT };
        let mut felsch = Felsch {
            code: Vec::new(),
            lasts: Vec::new(),
            on_entry: vec![Vec::new(); generators],
            cycles: vec![None; generators],
            tiers: tiers.into_iter().map(tier).collect(),
            sleepers: vec![Scan::new(NOWHERE, 0)],
            free: 0,
            ticks: 0,
            ticks_per_scan: TICKS_PER_SCAN,
        };
        for (number, pair) in (0..).zip(&pairs.all) {
            let [mut u, mut v] = pair.sides.each_ref();
            if pair.is_cycle() && u.len() <= MAX_CYCLE {
                felsch.cycles[u[0] as usize].get_or_insert((number, u.len()));
            }
            // The later a scan starts, the less it sleeps. It defines nothing, so either side may lead.
            if v.len() > 1 && ranks[v[0] as usize] > ranks[u[0] as usize] {
                (u, v) = (v, u);
            }
            let rank = u.iter().chain(v).map(|x| ranks[*x as usize]).max().unwrap_or(0);
            // Many nodes are merged away before a later tier has its turn, and never need its pairs.
            let starts = match u.len() > 1 && ranks[u[0] as usize] == rank {
                true => &mut felsch.on_entry[u[0] as usize],
                false => &mut felsch.tiers[rank].starts,
            };
            starts.push(felsch.code.len() as u32);
            let [x, y] = [(u, TURN), (v, END + 2 * number)].map(|(side, mark)| {
                let (last, rest) = side.split_last().unwrap_or((&EMPTY, &[]));
                felsch.code.extend(rest.iter().chain([&mark]));
                *last
            });
            felsch.code.push(END + 2 * number + 1);
            felsch.lasts.extend([[x, y], [y, x]]);
        }
        felsch
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.sleepers[..]) + 2 * size_of_val(&self.code[..])
    }

    pub(super) fn tiers(&self) -> usize {
        self.tiers.len()
    }

    /// The place before which every entry is known.
    pub(super) fn frontier(&self) -> Node {
        self.tiers.iter().map(|tier| tier.next).min().unwrap_or(ROOT)
    }

    /// Draws all consequences, and then does the next task or tells that the table is finished.
    pub(super) fn step(&mut self, table: &mut Table, budget: &mut Budget) -> Result<bool, Stop> {
        if self.tiers.len() == 1 {
            let outgrown = CACHED_SLEEPERS.iter().filter(|most| self.sleepers.len() > **most);
            self.ticks_per_scan = TICKS_PER_SCAN * (1 + outgrown.count() as u64);
        }
        self.deduce(table, budget)?;
        if table.is_sparse() && table.end() as usize > self.sleepers.len() {
            self.compact(table, budget)?;
        }
        table.make_room(MAX_CYCLE, self.bytes(), budget)?;
        match self.next_task(table, budget)? {
            Some(Task::Visit { tier, node }) => {
                for place in 0..self.tiers[tier].starts.len() {
                    let scan = Scan::new(node, self.tiers[tier].starts[place]);
                    self.resume(table, scan, node, budget)?;
                }
            }
            Some(Task::Define { node, letter }) => match self.cycles[letter as usize] {
                // A whole cycle is one move, and wakes each sleeper once.
                Some((pair, length)) => {
                    let last = (1..length).fold(node, |node, _| table.extend(node, letter));
                    table.set(last, letter, node);
                    table.log_scan(node, pair);
                }
                None => drop(table.define(node, letter)),
            },
            None => return Ok(true),
        }
        Ok(false)
    }

    fn next_task(&mut self, table: &Table, budget: &mut Budget) -> Result<Option<Task>, Stop> {
        for (tier, Tier { letters, next, starts, visited }) in self.tiers.iter_mut().enumerate() {
            budget.spend(TICKS_PER_STEP)?;
            let node = if starts.is_empty() { table.end() } else { table.next_live(*visited) };
            *visited = table.end().min(node + table.width);
            if node < table.end() {
                return Ok(Some(Task::Visit { tier, node }));
            }
            while *next < table.end() {
                budget.spend(TICKS_PER_STEP * letters.len() as u64)?;
                let is_gap = |x: &&u32| (UNKNOWN..MERGED).contains(&table.entry(*next + **x));
                if let Some(&letter) = letters.iter().find(is_gap) {
                    return Ok(Some(Task::Define { node: *next, letter }));
                }
                *next += table.width;
            }
        }
        Ok(None)
    }

    /// Starts and wakes the scans that the changes concern, until there is no change.
    fn deduce(&mut self, table: &mut Table, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(change) = table.changes.as_mut().and_then(Vec::pop) {
            let Change { node, letter, before, is_set } = change;
            if is_set && table.is_live(node) {
                for place in 0..self.on_entry[letter as usize].len() {
                    let scan = Scan::new(node, self.on_entry[letter as usize][place]);
                    self.resume(table, scan, node, budget)?;
                }
            }
            let mut place = before - UNKNOWN;
            while place != 0 {
                let scan = self.sleepers[place as usize];
                self.sleepers[place as usize] = Scan { start: NOWHERE, next: self.free, ..scan };
                self.free = std::mem::replace(&mut place, scan.next);
                if scan.start != NOWHERE {
                    self.resume(table, scan, node, budget)?;
                }
            }
            if self.free == 0 {
                if self.sleepers.len() > MAX_SLEEPERS {
                    return Err(Stop::Memory);
                }
                table.make_room(0, self.bytes(), budget)?;
            }
        }
        budget.spend(TICKS_PER_SCAN)
    }

    /// Goes on with a scan from this node, until it ends or must sleep.
    #[inline(always)]
    fn resume(
        &mut self,
        table: &mut Table,
        mut scan: Scan,
        node: Node,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.spend(self.ticks_per_scan + std::mem::take(&mut self.ticks))?;
        // The node that it was merged into has the same scan.
        if !table.is_live(scan.start) {
            return Ok(());
        }
        let mut node = table.find(node);
        let began = scan.at;
        let mark = loop {
            let code = self.code[scan.at as usize];
            if code < TURN {
                let Some(next) = table.target(node, code) else {
                    self.ticks = TICKS_PER_STEP * u64::from(scan.at - began);
                    self.sleep(table, scan, node + code);
                    return Ok(());
                };
                node = next;
            } else if code == TURN {
                scan.left = std::mem::replace(&mut node, scan.start);
            } else {
                break code - END;
            }
            scan.at += 1;
        };
        self.ticks = TICKS_PER_STEP * u64::from(scan.at - began);
        let left = table.find(scan.left);
        let [x, y] = self.lasts[mark as usize];
        match table.join([(left, x), (node, y)], budget)? {
            Some(true) => table.log_scan(scan.start, mark / 2),
            None if left + x != node + y => {
                self.sleep(table, scan, node + y);
                // Either entry will give the other. A scan that has slept here has its twin already.
                if scan.at != began {
                    self.sleep(table, Scan { at: scan.at + 1, left: node, ..scan }, left + x);
                }
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn sleep(&mut self, table: &mut Table, scan: Scan, entry: u32) {
        let scan = Scan { next: table.entry(entry) - UNKNOWN, ..scan };
        let mut place = self.free;
        if place == 0 {
            place = self.sleepers.len() as u32;
            self.sleepers.push(scan);
        } else {
            self.free = std::mem::replace(&mut self.sleepers[place as usize], scan).next;
        }
        table.entries[entry as usize] = UNKNOWN + place;
    }

    fn compact(&mut self, table: &mut Table, budget: &mut Budget) -> Result<(), Stop> {
        for scan in &mut self.sleepers {
            budget.spend(TICKS_PER_STEP)?;
            if scan.start != NOWHERE && !table.is_live(scan.start) {
                scan.start = NOWHERE;
            }
        }
        let marks = self.tiers.iter_mut().flat_map(|tier| [&mut tier.next, &mut tier.visited]);
        let mut marks: Vec<&mut Node> = marks.collect();
        marks.iter_mut().for_each(|mark| **mark = table.next_live(**mark));
        let renaming = table.compact(budget)?;
        marks.into_iter().for_each(|mark| *mark = renaming.of(*mark));
        for scan in self.sleepers.iter_mut().filter(|scan| scan.start != NOWHERE) {
            budget.spend(TICKS_PER_STEP)?;
            (scan.start, scan.left) = (renaming.of(scan.start), renaming.of(scan.left));
        }
        Ok(())
    }
}
