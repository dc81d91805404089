//! Pieces of relators as rules, and the reduction of other relators by them.

use super::log::{Log, Relator};
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Rewrite;
use rustc_hash::FxHashMap;
use std::ops::Range;

const TICKS_PER_NODE: u64 = 12;
const TICKS_PER_PASS: u64 = 40;
const TICKS_PER_REWRITE: u64 = 40;
const TICKS_PER_LETTER: u64 = 3;
const BYTES_PER_NODE: usize = 48;
/// An edge with this bit leads to a rule, and not to a node.
const RULE: u32 = 1 << 31;
const NONE: u32 = 0;

struct Rule {
    rewrite: Rewrite,
    left: usize,
    right: Range<usize>,
}

/// A trie of the left sides, each read from its end.
pub(super) struct Rules {
    /// The root's edges, by letter.
    last_letters: Vec<u32>,
    edges: FxHashMap<(u32, Letter), u32>,
    nodes: u32,
    rules: Vec<Rule>,
    /// The inverse of each relator, twice over. The right sides are pieces of it.
    text: Vec<Letter>,
    /// The word that is being reduced, as two stacks that meet where it is read.
    read: Vec<Letter>,
    unread: Vec<Letter>,
}

impl Rules {
    pub(super) fn new(generators: u32) -> Rules {
        Rules {
            last_letters: vec![NONE; 2 * generators as usize],
            edges: FxHashMap::default(),
            nodes: 0,
            rules: Vec::new(),
            text: Vec::new(),
            read: Vec::new(),
            unread: Vec::new(),
        }
    }

    pub(super) fn nodes(&self) -> usize {
        self.nodes as usize
    }

    pub(super) fn bytes(&self) -> usize {
        BYTES_PER_NODE * (self.nodes() + self.rules.len())
    }

    /// For each piece of the cyclic word, given by its start and length, adds the rule that
    /// replaces it by the inverse of the rest.
    pub(super) fn add(
        &mut self,
        relator: &Relator,
        pieces: impl Iterator<Item = (usize, usize)>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let length = relator.word.len();
        let base = self.text.len();
        self.text.extend(letters::inverse(&relator.word).repeat(2));
        for (start, left) in pieces {
            budget.spend(TICKS_PER_REWRITE + 2 * TICKS_PER_NODE * left as u64)?;
            let backwards = (start..start + left).rev().map(|at| relator.word[at % length]);
            if self.insert(backwards) {
                let right = base + length - start..base + 2 * length - start - left;
                self.rules.push(Rule { rewrite: relator.cancellation(start, left), left, right });
            }
        }
        Ok(())
    }

    /// Makes the way lead to the next rule, unless it meets another.
    fn insert(&mut self, backwards: impl ExactSizeIterator<Item = Letter>) -> bool {
        let last = backwards.len() - 1;
        let mut node = NONE;
        for (depth, letter) in backwards.enumerate() {
            let edge = match depth {
                0 => &mut self.last_letters[letter],
                _ => self.edges.entry((node, letter)).or_insert(NONE),
            };
            if *edge & RULE != 0 {
                return false;
            } else if depth == last {
                *edge = RULE | self.rules.len() as u32;
            } else if *edge == NONE {
                self.nodes += 1;
                *edge = self.nodes;
            }
            node = *edge;
        }
        true
    }

    /// The rule whose left side has just been read, if any.
    #[inline]
    fn matching(&self, steps: &mut u64) -> Option<usize> {
        let mut backwards = self.read.iter().rev();
        let mut edge = self.last_letters[*backwards.next()?];
        while edge != NONE && edge & RULE == 0 {
            *steps += 1;
            edge = *self.edges.get(&(edge, *backwards.next()?))?;
        }
        (edge != NONE).then_some((edge & !RULE) as usize)
    }

    /// Rewrites the cyclic word until two halfway rotations of it are left alone.
    pub(super) fn reduce(
        &mut self,
        mut relator: Relator,
        log: &mut Log,
        budget: &mut Budget,
    ) -> Result<Relator, Stop> {
        if let Some(reduced) = self.pass(&relator, 0, log, budget)? {
            relator = reduced;
        }
        // Rules that keep the length could chase each other round the cycle.
        let mut length = usize::MAX;
        while relator.word.len() < length {
            length = relator.word.len();
            let Some(reduced) = self.pass(&relator, length / 2, log, budget)? else { break };
            relator = reduced;
        }
        Ok(relator)
    }

    /// Reduces one rotation as a string, and gives nothing if no rule applies to it.
    pub(super) fn pass(
        &mut self,
        relator: &Relator,
        turn: usize,
        log: &mut Log,
        budget: &mut Budget,
    ) -> Result<Option<Relator>, Stop> {
        let (head, tail) = relator.word.split_at(turn);
        budget.spend(TICKS_PER_PASS + TICKS_PER_LETTER * relator.word.len() as u64)?;
        self.read.clear();
        self.unread.clear();
        self.unread.extend(head.iter().rev().chain(tail.iter().rev()));
        let mut cursor = None;
        while let Some(letter) = self.unread.pop() {
            self.read.push(letter);
            let mut steps = 0;
            if let Some(rule) = self.matching(&mut steps) {
                let resting = cursor.unwrap_or_else(|| {
                    log.rewrites.push(relator.insertion(turn));
                    relator.word.len()
                });
                let offset = self.read.len() as i32 - resting as i32;
                log.rewrites.push(Rewrite { offset, ..self.rules[rule].rewrite });
                let right = self.rules[rule].right.len() as u64;
                budget.spend(TICKS_PER_REWRITE + 2 * TICKS_PER_LETTER * right)?;
                cursor = Some(self.apply(rule));
            }
            budget.spend(TICKS_PER_NODE * steps)?;
        }
        Ok(cursor.map(|_| log.close(&self.read)))
    }

    /// Puts the right side back to be read, and gives where the path's cursor rests.
    #[inline]
    fn apply(&mut self, rule: usize) -> usize {
        let Rules { read, unread, text, rules, .. } = self;
        read.truncate(read.len() - rules[rule].left);
        let mut untouched = read.len();
        for letter in &text[rules[rule].right.clone()] {
            letters::push(read, *letter);
            untouched = untouched.min(read.len());
        }
        while read.last().zip(unread.last()).is_some_and(|(x, y)| *x == y.inverse()) {
            read.pop();
            unread.pop();
        }
        let cursor = read.len();
        unread.extend(read.drain(untouched.min(cursor)..).rev());
        cursor
    }
}
