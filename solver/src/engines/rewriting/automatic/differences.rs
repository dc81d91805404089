//! The word-difference machine: some elements d, with an edge (a, b) from d to a⁻¹db.
//!
//! If u and v fellow travel, the machine reads them from 1 to u⁻¹v. For cosets, where u·x = h·v with
//! h in the subgroup, it reads them from h to x.

use super::alphabet::{Mask, digits_of};
use crate::algebra::automata::{BLANK, Digit};
use std::cmp::Ordering;

pub(super) type Difference = u16;
pub(super) const IDENTITY: Difference = 0;
/// It stands for a missing edge, and is more than any number of differences.
pub(super) const NONE: Difference = Difference::MAX;

/// How the word v that is being guessed compares with the word u that is being read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Standing {
    Less,
    Same,
    Greater,
    /// It has ended. A least rule shortens by at most two, so only one more digit is read.
    Shorter,
}

/// A candidate for a lesser word that equals a part of u.
pub(super) type Rival = (Difference, Standing);
/// The candidate that starts at each place.
pub(super) const FRESH: Rival = (IDENTITY, Standing::Same);

#[derive(Clone)]
pub(super) struct Differences {
    /// The number of digits.
    width: usize,
    /// A word for each. That of digit x is difference x, and the blank's is the identity.
    pub(super) names: Vec<Vec<Digit>>,
    /// By difference, input and output.
    table: Vec<Difference>,
    /// By difference and input, the outputs that have an edge.
    outputs: Vec<Mask>,
    /// The elements of the subgroup from which the machine may start, besides the identity.
    pub(super) starts: Vec<Difference>,
}

impl Differences {
    pub(super) fn new(width: usize) -> Differences {
        let (table, outputs) = (Vec::new(), Vec::new());
        Differences { width, names: Vec::new(), table, outputs, starts: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.table[..]) + size_of_val(&self.outputs[..]) + 160 * self.len()
    }

    /// Adds one without edges.
    pub(super) fn push(&mut self, name: Vec<Digit>) {
        self.names.push(name);
        self.outputs.resize(self.len() * self.width, 0);
        self.table.resize(self.outputs.len() * self.width, NONE);
    }

    pub(super) fn set(&mut self, from: Difference, a: Digit, b: Digit, to: Difference) {
        let row = self.row(from, a);
        self.table[row * self.width + b as usize] = to;
        self.outputs[row] |= 1 << b;
    }

    #[inline]
    fn row(&self, from: Difference, a: Digit) -> usize {
        from as usize * self.width + a as usize
    }

    #[inline]
    pub(super) fn next(&self, from: Difference, a: Digit, b: Digit) -> Difference {
        self.table[self.row(from, a) * self.width + b as usize]
    }

    #[inline]
    pub(super) fn outputs(&self, from: Difference, a: Digit) -> Mask {
        self.outputs[self.row(from, a)]
    }

    /// Whether it is the identity or a digit.
    #[inline]
    pub(super) fn is_short(&self, difference: Difference) -> bool {
        (difference as usize) < self.width
    }

    /// Lists what a candidate becomes on the input a, with each output. If an output shows u to be
    /// reducible, it stops and gives that.
    #[inline]
    pub(super) fn advance(
        &self,
        (from, standing): Rival,
        a: Digit,
        mut list: impl FnMut(Digit, Rival),
    ) -> Option<Digit> {
        match self.next(from, a, BLANK) {
            IDENTITY => return Some(BLANK),
            _ if standing == Standing::Shorter => return None,
            to if self.is_short(to) => list(BLANK, (to, Standing::Shorter)),
            _ => {}
        }
        for b in digits_of(self.outputs(from, a) & !1) {
            let standing = match (standing, b.cmp(&a)) {
                (Standing::Same, Ordering::Less) => Standing::Less,
                (Standing::Same, Ordering::Greater) => Standing::Greater,
                _ => standing,
            };
            match self.next(from, a, b) {
                IDENTITY if standing == Standing::Less => return Some(b),
                IDENTITY => {}
                to => list(b, (to, standing)),
            }
        }
        None
    }

    /// The candidates before the first digit of a coset's word, besides the fresh one.
    pub(super) fn first_rivals(&self) -> impl Iterator<Item = Rival> {
        self.starts.iter().map(|&start| (start, Standing::Same))
    }
}
