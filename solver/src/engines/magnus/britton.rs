//! A word during HNN normalisation, which pinches until Britton's lemma decides (Hughes, 3.6).
//!
//! The word is a list of pieces, each a word of the base at a height, which is the exponent sum of
//! the stable letter before it. Only peaks and valleys are ever rewritten, and of those always the
//! one with the fewest letters outside its associated subgroup (3.6.3, 3.6.4.2), since a cheap
//! pinch often cancels a dear one.

use super::membership::{BrittonPiece, TraceRule};
use super::splitting::{PinchSide, Splitting, heights};
use crate::algebra::magnitude;
use crate::algebra::{Generator, Word};

use crate::proof::{Chain, Consequence};
use num_bigint::BigInt;

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// A piece of more syllables is ranked by its size alone.
const MAX_SCANNED: usize = 256;

/// The element tʰ · word · t⁻ʰ, where h is the height.
#[derive(Default)]
pub(super) struct ProfilePiece {
    pub(super) word: Word,
    pub(super) height: BigInt,
    /// Present during a long run of pinches.
    pub(super) run: Option<Box<PinchCycle>>,
    /// The syllable of the original word at which it starts.
    pub(super) place: usize,
    previous: Option<usize>,
    pub(super) next: Option<usize>,
    /// Counts its changes, to tell stale entries of the queue.
    version: u32,
    /// The judgement that it cannot be pinched.
    pub(super) stuck: Option<usize>,
}

/// Pieces in a linked list. The first and last are at height 0, and neighbours differ in height.
pub(super) struct Profile {
    pub(super) pieces: Vec<ProfilePiece>,
    /// The cost, number and version of each peak and valley that is yet to be tried.
    queue: BinaryHeap<Reverse<(u64, usize, u32)>>,
    /// Each rewriting so far, in order, with the place of its piece.
    pub(super) rewritings: Vec<(usize, Consequence)>,
}

impl Profile {
    pub(super) fn read(word: &Word, splitting: &mut Splitting) -> Profile {
        let mut pieces = vec![ProfilePiece::default()];
        let mut reach = |place: usize, height: BigInt, syllable: Option<(Generator, BigInt)>| {
            let last = pieces.len() - 1;
            if pieces[last].height != height {
                pieces[last].next = Some(last + 1);
                pieces.push(ProfilePiece {
                    height,
                    place,
                    previous: Some(last),
                    ..ProfilePiece::default()
                });
            }
            if let Some(((generator, exponent), piece)) = syllable.zip(pieces.last_mut()) {
                piece.word.push(generator, exponent);
            }
        };
        for (place, height, (generator, exponent)) in heights(word, splitting.stable) {
            reach(
                place,
                height,
                Some((splitting.generator(*generator, BigInt::ZERO), exponent.clone())),
            );
        }
        reach(word.syllables().len(), BigInt::ZERO, None);
        let mut profile = Profile { pieces, queue: BinaryHeap::new(), rewritings: Vec::new() };
        (0..profile.pieces.len()).for_each(|number| profile.enqueue(number, splitting));
        profile
    }

    /// For a peak or valley, its side and how far it is from the nearer neighbour's height.
    fn pinch(&self, number: usize) -> Option<(PinchSide, BigInt)> {
        let piece = &self.pieces[number];
        let [left, right] = [piece.previous?, piece.next?].map(|other| &self.pieces[other].height);
        match (piece.height.cmp(left), piece.height.cmp(right)) {
            (Ordering::Greater, Ordering::Greater) => {
                Some((PinchSide::Peak, &piece.height - left.max(right)))
            }
            (Ordering::Less, Ordering::Less) => {
                Some((PinchSide::Valley, left.min(right) - &piece.height))
            }
            _ => None,
        }
    }

    fn enqueue(&mut self, number: usize, splitting: &Splitting) {
        let Some((side, _)) = self.pinch(number) else { return };
        let piece = &self.pieces[number];
        let syllables = piece.word.syllables();
        let cost = if syllables.len() > MAX_SCANNED {
            syllables.len() as u64
        } else {
            let outside =
                syllables.iter().filter(|(generator, _)| !splitting.moves(*generator, side));
            outside.map(|(_, exponent)| magnitude(exponent)).fold(0, u64::saturating_add)
        };
        self.queue.push(Reverse((cost, number, piece.version)));
    }

    pub(super) fn pop(&mut self) -> Option<(usize, PinchSide, BigInt)> {
        loop {
            let Reverse((_, number, version)) = self.queue.pop()?;
            if self.pieces[number].version == version
                && let Some((side, steps)) = self.pinch(number)
            {
                return Some((number, side, steps));
            }
        }
    }

    /// Joins a piece that has changed to its neighbours at the same height. Gives the work done.
    pub(super) fn merge(&mut self, mut number: usize, splitting: &Splitting) -> usize {
        let mut work = self.absorb_next(number);
        if let Some(previous) = self.pieces[number].previous
            && self.pieces[previous].height == self.pieces[number].height
        {
            work += self.absorb_next(previous);
            number = previous;
        }
        self.pieces[number].version += 1;
        self.pieces[number].stuck = None;
        self.enqueue(number, splitting);
        work
    }

    fn absorb_next(&mut self, number: usize) -> usize {
        let level = |next: &usize| self.pieces[*next].height == self.pieces[number].height;
        let Some(next) = self.pieces[number].next.filter(level) else { return 0 };
        let absorbed = std::mem::take(&mut self.pieces[next]);
        if let Some(after) = absorbed.next {
            self.pieces[after].previous = Some(number);
        }
        let piece = &mut self.pieces[number];
        piece.word.append(&absorbed.word);
        piece.next = absorbed.next;
        piece.run = None;
        absorbed.word.syllables().len()
    }

    /// The original word with the rewritings inserted, the latest first at each place.
    pub(super) fn chain(&mut self, word: &Word, stable: Generator) -> Chain {
        self.rewritings.sort_by_key(|(place, _)| Reverse(*place));
        let mut chain = Chain::default();
        let mut height = BigInt::ZERO;
        for (place, (generator, exponent)) in word.syllables().iter().enumerate() {
            let end = self.rewritings.partition_point(|(other, _)| *other > place);
            for (_, proof) in self.rewritings.drain(end..).rev() {
                chain.insert(&proof.left_conjugate(&Word::syllable(stable, -&height)));
            }
            chain.syllable(*generator, exponent.clone());
            if *generator == stable {
                height += exponent;
            }
        }
        chain
    }

    /// Britton's lemma for pieces that allow no pinch.
    pub(super) fn refutation(mut self, splitting: usize) -> TraceRule {
        let first = std::mem::take(&mut self.pieces[0]);
        let mut rest = Vec::new();
        let mut next = first.next;
        let mut height = first.height;
        while let Some(number) = next {
            let piece = std::mem::take(&mut self.pieces[number]);
            let cited = piece.stuck.map_or(BrittonPiece::Word(piece.word), BrittonPiece::Premise);
            rest.push((&piece.height - height, cited));
            next = piece.next;
            height = piece.height;
        }
        TraceRule::Britton { splitting, first: BrittonPiece::Word(first.word), rest }
    }
}

pub(super) fn median(word: &Word, stable: Generator) -> BigInt {
    let mut all: Vec<BigInt> = heights(word, stable).map(|(_, height, _)| height).collect();
    let middle = all.len() / 2;
    if all.is_empty() { BigInt::ZERO } else { all.select_nth_unstable(middle).1.clone() }
}

/// Where a piece last stood, for Brent's cycle detection, and the rewritings since.
pub(super) struct PinchCycle {
    pub(super) word: Word,
    pub(super) height: BigInt,
    pub(super) rewritings: Vec<Consequence>,
    /// After this many rewritings the mark moves on.
    pub(super) patience: usize,
}

impl PinchCycle {
    pub(super) fn record(&mut self, rewriting: Consequence) {
        self.rewritings.push(rewriting);
    }
}
