//! The strategy of Haselgrove, Leech and Trotter: scan every pair at each node in turn, and define
//! whatever that takes.
//!
//! The pairs are compiled so that a prefix which several sides share is followed once.

use super::pairs::{EMPTY, Pairs};
use super::table::{MERGED, Node, ROOT, Table, UNKNOWN};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;

/// The first lookahead comes at this many live nodes.
const FIRST_LOOKAHEAD: usize = 1 << 20;
const TICKS_PER_STEP: u64 = 2;
const TICKS_PER_MOVE: u64 = 40;
const TICKS_PER_DEFINITION: u64 = 20;
const TICKS_PER_TESTED_ENTRY: u64 = 4;

/// A prefix, as a shorter one and a letter. Prefix 0 is empty, and the others follow as they are met.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step {
    prefix: u32,
    letter: u32,
}

/// A pair: how many prefixes there are once it has added its own, and the last step of each side.
struct Scan {
    prefixes: u32,
    ends: [Step; 2],
}

pub(super) struct Hlt {
    steps: Vec<Step>,
    scans: Vec<Scan>,
    /// Where each prefix leads from the node in hand.
    reached: Vec<Node>,
    /// Every pair holds at the nodes before this one.
    next: Node,
    /// The live nodes at which to look ahead.
    ceiling: usize,
    /// The ticks before which a table without a gap is not tested again.
    next_test: u64,
}

impl Hlt {
    pub(super) fn new(pairs: &Pairs) -> Hlt {
        let mut steps = vec![Step { prefix: 0, letter: EMPTY }];
        let mut known = FxHashMap::default();
        let mut scans = Vec::new();
        for pair in &pairs.all {
            let ends = pair.sides.each_ref().map(|side| {
                let (&letter, rest) = side.split_last().unwrap_or((&EMPTY, &[]));
                let prefix = rest.iter().fold(0, |prefix, &letter| {
                    *known.entry(Step { prefix, letter }).or_insert_with(|| {
                        steps.push(Step { prefix, letter });
                        steps.len() as u32 - 1
                    })
                });
                Step { prefix, letter }
            });
            scans.push(Scan { prefixes: steps.len() as u32, ends });
        }
        let reached = vec![ROOT; steps.len()];
        Hlt { steps, scans, reached, next: ROOT, ceiling: FIRST_LOOKAHEAD, next_test: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.scans[..]) + size_of_val(&self.reached[..])
    }

    /// The place before which every node has been scanned.
    pub(super) fn frontier(&self) -> Node {
        self.next
    }

    /// Scans the next node, and tells whether the table is finished.
    pub(super) fn step(&mut self, table: &mut Table, budget: &mut Budget) -> Result<bool, Stop> {
        let node = table.next_live(self.next);
        if node == table.end() {
            return Ok(true);
        }
        let most = self.steps.len() + self.scans.len() + table.generators as usize;
        table.make_room(most, self.bytes(), budget)?;
        let (moves, defined) = (table.moves.len(), table.defined);
        self.scan_all(table, node, budget)?;
        for letter in 0..table.generators {
            if table.entry(node + letter) == UNKNOWN {
                table.define(node, letter);
            }
        }
        self.next = node + table.width;
        let moves = (table.moves.len() - moves) as u64;
        let definitions = (table.defined - defined) as u64 * u64::from(table.width.div_ceil(4));
        let steps = self.steps.len() + self.scans.len();
        budget.spend(
            TICKS_PER_STEP * steps as u64
                + TICKS_PER_MOVE * moves
                + TICKS_PER_DEFINITION * definitions,
        )?;
        if table.live > self.ceiling {
            self.look_ahead(table, budget)?;
            self.ceiling = self.ceiling.max(2 * table.live);
        }
        if table.is_sparse() {
            let next = table.next_live(self.next);
            self.next = table.compact(budget)?.of(next);
        }
        if table.gaps == 0 && budget.used() >= self.next_test {
            return self.is_finished_early(table, budget);
        }
        Ok(false)
    }

    /// Tests a table that has no gap, if that is cheaper than to scan the rest of it. The pairs hold
    /// at the identity, and multiplication on the left carries them to every other node.
    fn is_finished_early(&mut self, table: &mut Table, budget: &mut Budget) -> Result<bool, Stop> {
        let unscanned = u64::from((table.end() - self.next) / table.width);
        let scanning = TICKS_PER_STEP * unscanned * (self.steps.len() + self.scans.len()) as u64;
        let testing = TICKS_PER_TESTED_ENTRY * u64::from(table.end()) * u64::from(table.width);
        self.next_test = budget.used().saturating_add(2 * testing);
        if testing >= scanning {
            return Ok(false);
        }
        for generator in 0..table.generators {
            if !multiplies_on_the_left(table, generator, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn scan_all(&mut self, table: &mut Table, node: Node, budget: &mut Budget) -> Result<(), Stop> {
        let Hlt { steps, scans, reached, .. } = self;
        reached[0] = node;
        let mut done = 1;
        for (pair, scan) in (0..).zip(&*scans) {
            let defined = table.defined;
            while done < scan.prefixes as usize {
                let Step { prefix, letter } = steps[done];
                let mut entry = table.entry(reached[prefix as usize] + letter);
                if entry >= MERGED {
                    let from = mend(table, steps, reached, prefix);
                    entry = table.entry(from + letter);
                }
                if entry >= UNKNOWN {
                    entry = table.extend(reached[prefix as usize], letter);
                }
                reached[done] = entry;
                done += 1;
            }
            let [u, v] = scan.ends;
            let left = table.entry(reached[u.prefix as usize] + u.letter);
            let from = reached[v.prefix as usize];
            let right = if v.letter == EMPTY { from } else { table.entry(from + v.letter) };
            if left != right || left >= UNKNOWN {
                let ends = [u, v].map(|end| (mend(table, steps, reached, end.prefix), end.letter));
                let has_changed = table.join(ends, budget)?.unwrap_or_else(|| {
                    let [(a, x), (b, y)] = ends;
                    let new = table.extend(a, x);
                    if (a, x) != (b, y) {
                        table.set(b, y, new);
                    }
                    true
                });
                if has_changed || table.defined != defined {
                    table.log_scan(node, pair);
                }
                if !table.is_live(node) {
                    // The survivor is older, so every pair holds there.
                    break;
                }
            } else if table.defined != defined {
                table.log_scan(node, pair);
            }
        }
        Ok(())
    }

    /// Scans the nodes that have not had their turn, as far as that defines nothing.
    fn look_ahead(&mut self, table: &mut Table, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = self.bytes();
        let Hlt { steps, scans, reached, .. } = self;
        for node in (self.next..table.end()).step_by(table.width as usize) {
            if !table.is_live(node) {
                continue;
            }
            budget.spend(TICKS_PER_STEP * (steps.len() + scans.len()) as u64)?;
            table.make_room(0, bytes, budget)?;
            reached[0] = node;
            for (place, &Step { prefix, letter }) in steps.iter().enumerate().skip(1) {
                let from = Some(reached[prefix as usize]).filter(|from| *from != UNKNOWN);
                reached[place] =
                    from.and_then(|from| table.target(from, letter)).unwrap_or(UNKNOWN);
            }
            for (pair, scan) in (0..).zip(&*scans) {
                if scan.ends.iter().all(|end| reached[end.prefix as usize] != UNKNOWN) {
                    let end = |end: Step| (table.find(reached[end.prefix as usize]), end.letter);
                    let ends = scan.ends.map(end);
                    if table.join(ends, budget)? == Some(true) {
                        table.log_scan(node, pair);
                    }
                }
            }
        }
        Ok(())
    }
}

/// Whether some map f of the nodes has f(1) = g, and f(c·x) = f(c)·x everywhere.
fn multiplies_on_the_left(table: &mut Table, g: u32, budget: &mut Budget) -> Result<bool, Stop> {
    let width = table.width;
    let row = |node: Node| (node / width) as usize;
    let mut images = vec![UNKNOWN; row(table.end())];
    images[0] = table.target(ROOT, g).unwrap_or(UNKNOWN);
    for node in (ROOT..table.end()).step_by(width as usize) {
        budget.spend(TICKS_PER_TESTED_ENTRY * u64::from(width))?;
        // An older node leads to each live one, so just those have an image by now.
        let image = images[row(node)];
        for letter in (0..table.generators).filter(|_| image != UNKNOWN) {
            let Some((to, wanted)) = table.target(node, letter).zip(table.target(image, letter))
            else {
                return Ok(false);
            };
            if ![UNKNOWN, wanted].contains(&std::mem::replace(&mut images[row(to)], wanted)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The live node that a prefix leads to. The edge by which it came is mended.
#[inline]
fn mend(table: &mut Table, steps: &[Step], reached: &mut [Node], prefix: u32) -> Node {
    let node = reached[prefix as usize];
    if table.is_live(node) {
        return node;
    }
    if prefix != 0 {
        let last = steps[prefix as usize];
        table.target(reached[last.prefix as usize], last.letter);
    }
    reached[prefix as usize] = table.find(node);
    reached[prefix as usize]
}
