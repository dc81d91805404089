//! HNN normalisation: carries out pinches until Britton's lemma decides (Hughes, section 3.6).
//!
//! The word is a list of pieces, each a word of the base at a height, which is the exponent sum of
//! the stable letter before it. Only peaks and valleys are ever rewritten, and of those always the
//! one with the fewest letters outside its associated subgroup (3.6.3, 3.6.4.2), since a cheap
//! pinch often cancels a dear one.

use super::hierarchy::{self, Generators, Hierarchy, Link, Reason, Verdict};
use super::runs::Run;
use super::splitting::{Side, Splitting, heights};
use super::tally::magnitude;
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// A piece of more syllables is ranked by its size alone.
const SCANNED: usize = 256;

/// The element tʰ · word · t⁻ʰ, where h is the height.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) word: Word,
    pub(super) height: BigInt,
    /// Present during a long run of pinches.
    pub(super) run: Option<Box<Run>>,
    /// The syllable of the original word at which it starts.
    place: usize,
    previous: Option<usize>,
    next: Option<usize>,
    /// Counts its changes, to tell stale entries of the queue.
    version: u32,
    /// The judgement that it cannot be pinched.
    stuck: Option<usize>,
}

/// Pieces in a linked list. The first and last are at height 0, and neighbours differ in height.
struct Profile {
    pieces: Vec<Piece>,
    /// The cost, number and version of each peak and valley that is yet to be tried.
    queue: BinaryHeap<Reverse<(u64, usize, u32)>>,
    /// Each rewriting so far, in order, with the place of its piece.
    rewritings: Vec<(usize, Consequence)>,
}

impl Profile {
    fn read(word: &Word, splitting: &mut Splitting) -> Profile {
        let mut pieces = vec![Piece::default()];
        let mut reach = |place: usize, height: BigInt, syllable: Option<(Generator, BigInt)>| {
            let last = pieces.len() - 1;
            if pieces[last].height != height {
                pieces[last].next = Some(last + 1);
                pieces.push(Piece { height, place, previous: Some(last), ..Piece::default() });
            }
            if let Some(((letter, exponent), piece)) = syllable.zip(pieces.last_mut()) {
                piece.word.push(letter, exponent);
            }
        };
        for (place, height, (letter, exponent)) in heights(word, splitting.stable) {
            reach(place, height, Some((splitting.letter(*letter, BigInt::ZERO), exponent.clone())));
        }
        reach(word.syllables().len(), BigInt::ZERO, None);
        let mut profile = Profile { pieces, queue: BinaryHeap::new(), rewritings: Vec::new() };
        (0..profile.pieces.len()).for_each(|number| profile.enqueue(number, splitting));
        profile
    }

    /// For a peak or valley, its side and how far it is from the nearer neighbour's height.
    fn pinch(&self, number: usize) -> Option<(Side, BigInt)> {
        let piece = &self.pieces[number];
        let [left, right] = [piece.previous?, piece.next?].map(|other| &self.pieces[other].height);
        match (piece.height.cmp(left), piece.height.cmp(right)) {
            (Ordering::Greater, Ordering::Greater) => {
                Some((Side::Peak, &piece.height - left.max(right)))
            }
            (Ordering::Less, Ordering::Less) => {
                Some((Side::Valley, left.min(right) - &piece.height))
            }
            _ => None,
        }
    }

    fn enqueue(&mut self, number: usize, splitting: &Splitting) {
        let Some((side, _)) = self.pinch(number) else { return };
        let piece = &self.pieces[number];
        let syllables = piece.word.syllables();
        let cost = if syllables.len() > SCANNED {
            syllables.len() as u64
        } else {
            let outside = syllables.iter().filter(|(letter, _)| !splitting.moves(*letter, side));
            outside.map(|(_, exponent)| magnitude(exponent)).fold(0, u64::saturating_add)
        };
        self.queue.push(Reverse((cost, number, piece.version)));
    }

    fn pop(&mut self) -> Option<(usize, Side, BigInt)> {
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
    fn settle(&mut self, mut number: usize, splitting: &Splitting) -> usize {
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
        (piece.next, piece.run) = (absorbed.next, None);
        absorbed.word.syllables().len()
    }

    /// The original word with the rewritings inserted, the latest first at each place.
    fn chain(&mut self, word: &Word, stable: Generator) -> Chain {
        self.rewritings.sort_by_key(|(place, _)| Reverse(*place));
        let (mut chain, mut height) = (Chain::default(), BigInt::ZERO);
        for (place, (letter, exponent)) in word.syllables().iter().enumerate() {
            let end = self.rewritings.partition_point(|(other, _)| *other > place);
            for (_, proof) in self.rewritings.drain(end..).rev() {
                chain.insert(&proof.left_conjugate(&Word::syllable(stable, -&height)));
            }
            chain.syllable(*letter, exponent.clone());
            if *letter == stable {
                height += exponent;
            }
        }
        chain
    }

    /// Britton's lemma for pieces that allow no pinch.
    fn refutation(mut self, splitting: usize) -> Reason {
        let first = std::mem::take(&mut self.pieces[0]);
        let (mut rest, mut next, mut height) = (Vec::new(), first.next, first.height);
        while let Some(number) = next {
            let piece = std::mem::take(&mut self.pieces[number]);
            let cited =
                piece.stuck.map_or(hierarchy::Piece::Word(piece.word), hierarchy::Piece::Premise);
            rest.push((&piece.height - height, cited));
            (next, height) = (piece.next, piece.height);
        }
        Reason::Britton { splitting, first: hierarchy::Piece::Word(first.word), rest }
    }
}

impl Hierarchy<'_, '_> {
    /// The stable letter has exponent sum 0 in the relator, and in the word unless it is a member.
    pub(super) fn split(
        &mut self,
        subgroup: usize,
        word: &Word,
        stable: Generator,
    ) -> Result<Verdict, Stop> {
        let free = self.has(subgroup, stable) || self.is_trivial(subgroup);
        let middle =
            if free && self.variation.centres() { median(word, stable) } else { BigInt::ZERO };
        let right = Word::syllable(stable, word.exponent_sum(stable) - &middle);
        let left = Word::syllable(stable, middle);
        let inner = (&left.inverse() * word).over(&right);
        let verdict = self.normalise(subgroup, &inner, stable)?;
        if self.has(subgroup, stable) {
            self.flanked(subgroup, left, verdict, right)
        } else {
            self.conjugated(subgroup, word, &left, verdict)
        }
    }

    fn normalise(
        &mut self,
        subgroup: usize,
        word: &Word,
        stable: Generator,
    ) -> Result<Verdict, Stop> {
        let splitting = self.find_splitting(subgroup, stable)?;
        self.meter.spend(4 * word.syllables().len())?;
        let mut profile = Profile::read(word, &mut self.splittings[splitting]);
        while let Some((number, side, steps)) = profile.pop() {
            let piece = &mut profile.pieces[number];
            match self.pinch(splitting, piece, side, steps)? {
                Err(judgement) => piece.stuck = Some(judgement),
                Ok(proof) => {
                    if !proof.is_empty() {
                        profile.rewritings.push((piece.place, proof));
                    }
                    self.meter.spend(4 + profile.settle(number, &self.splittings[splitting]))?;
                }
            }
        }
        let Splitting { level, base, .. } = self.splittings[splitting];
        let proof = self.lemmas[level].close(profile.chain(word, stable), self.meter)?;
        let verdict = if profile.pieces[0].next.is_some() {
            Verdict::Outside(self.judge(subgroup, profile.refutation(splitting)))
        } else {
            let within = self.subgroup(base, Generators::Within(splitting, subgroup));
            let last = std::mem::take(&mut profile.pieces[0].word);
            drop(profile);
            match self.decide(within, &last)? {
                Verdict::Member { word, proof } => Verdict::Member {
                    word: self.splittings[splitting].expand(&word),
                    proof: self.lift(Link::Splitting(splitting), &proof)?,
                },
                Verdict::Outside(premise) => {
                    let first = hierarchy::Piece::Premise(premise);
                    let reason = Reason::Britton { splitting, first, rest: Vec::new() };
                    Verdict::Outside(self.judge(subgroup, reason))
                }
            }
        };
        self.rewritten(subgroup, proof, verdict)
    }

    /// Moves a piece by at least one and at most `steps` heights, and gives the rewriting of the
    /// level that this takes, or else the judgement that it cannot move.
    fn pinch(
        &mut self,
        number: usize,
        piece: &mut Piece,
        side: Side,
        steps: BigInt,
    ) -> Result<Result<Consequence, usize>, Stop> {
        self.meter.pass(&piece.word)?;
        let mut free = self.splittings[number].free_steps(&piece.word, side, &steps);
        let mut proof = Consequence::default();
        if free.is_zero() {
            if let Some(proof) = self.leap(number, piece, side, &steps)? {
                return Ok(Ok(proof));
            }
            let edge = self.subgroup(self.splittings[number].base, Generators::Edge(number, side));
            match self.decide(edge, &piece.word)? {
                Verdict::Outside(judgement) => return Ok(Err(judgement)),
                Verdict::Member { word, proof: below } => {
                    let up = self.splittings[number].stable_power(piece.height.clone());
                    proof = self.lift(Link::Splitting(number), &below)?.left_conjugate(&up);
                    piece.word = word;
                }
            }
            if let Some(run) = &mut piece.run {
                run.record(proof.clone());
            }
            free = self.splittings[number].free_steps(&piece.word, side, &steps);
        }
        debug_assert!(free.is_positive());
        let shift = side.signed(free);
        self.meter.pass(&piece.word)?;
        piece.word = self.splittings[number].shift(&piece.word, &shift);
        piece.height -= shift;
        Ok(Ok(proof))
    }
}

fn median(word: &Word, stable: Generator) -> BigInt {
    let mut all: Vec<BigInt> = heights(word, stable).map(|(_, height, _)| height).collect();
    let middle = all.len() / 2;
    if all.is_empty() { BigInt::ZERO } else { all.select_nth_unstable(middle).1.clone() }
}
