//! Replaces a piece of a relator by the rest of another relator that has it.
//!
//! A piece of more than half of a relator holds its first letter or its middle one, so only those
//! are looked for (Havas). An involution matches its inverse.

use super::relators::{Alignment, Move, Relators, Walk};
use crate::algebra::Letter;
use crate::algebra::cycles::squared;
use crate::budget::Stop;
use itertools::Itertools;
use std::cmp::Reverse;

/// With more relators than this, an index says which can shorten which.
const FEW_RELATORS: usize = 64;
const TICKS_PER_PAIR: u64 = 15;
const TICKS_PER_PIECE: u64 = 22;
const TICKS_PER_LETTER: u64 = 2;

/// What two aligned relators start with.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) alignment: Alignment,
    pub(super) length: usize,
    /// The letters that the target loses if the piece is replaced.
    pub(super) gain: isize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// The longest relator first, by whichever other saves the most.
    Steepest,
    /// Whatever saves a letter, as it is found.
    Eager,
}

impl Relators {
    /// The longest common piece through these two places.
    #[inline]
    fn piece(&self, [target, tool]: [usize; 2], places: [usize; 2], inverse: bool) -> Piece {
        let (word, other) = (self.word(target), self.word(tool));
        // A square cannot invert its own letters.
        let is_loose = squared(word).is_none();
        let agree = |[i, j]: [usize; 2]| {
            let (x, y) = (word[i], other[j].inverse_if(inverse));
            x == y || (x == y.inverse() && is_loose && self.squares[x.generator()].is_some())
        };
        let step = |at: usize, length: usize, back: bool| match back {
            true => at.checked_sub(1).unwrap_or(length - 1),
            false if at + 1 == length => 0,
            false => at + 1,
        };
        let next = |[i, j]: [usize; 2], back: bool| {
            [step(i, word.len(), back), step(j, other.len(), back != inverse)]
        };
        let limit = word.len().min(other.len());
        let (mut first, mut end, mut length) = (places, places, 0);
        while length < limit && agree(end) {
            (end, length) = (next(end, false), length + 1);
        }
        while length < limit && agree(next(first, true)) {
            (first, length) = (next(first, true), length + 1);
        }
        let mut lost = 2 * length;
        if length == other.len() {
            let (mut left, mut right) = (step(first[0], word.len(), true), end[0]);
            while lost + 2 <= word.len() + length && word[left] == word[right].inverse() {
                (left, right) = (step(left, word.len(), true), step(right, word.len(), false));
                lost += 2;
            }
        }
        let turn = if inverse { other.len() - 1 - first[1] } else { first[1] };
        let alignment = Alignment { target, start: first[0], tool, inverse, turn };
        Piece { alignment, length, gain: lost as isize - other.len() as isize }
    }

    /// The pieces through two places that have the same generator.
    #[inline]
    pub(super) fn pieces(&self, pair: [usize; 2], at: [usize; 2]) -> impl Iterator<Item = Piece> {
        let (x, y) = (self.word(pair[0])[at[0]], self.word(pair[1])[at[1]]);
        let ways = 1 + usize::from(self.squares[x.generator()].is_some());
        [x != y, x == y].into_iter().take(ways).map(move |inverse| self.piece(pair, at, inverse))
    }
}

fn anchors(word: &[Letter]) -> impl Iterator<Item = usize> + use<> {
    [0, word.len() / 2].into_iter().take(word.len())
}

impl Piece {
    pub(super) fn ticks(&self) -> u64 {
        TICKS_PER_PIECE + TICKS_PER_LETTER * self.length as u64
    }
}

impl Walk<'_> {
    /// The piece of the tool that shortens the target most, if any does.
    fn best_piece(&mut self, target: usize, tool: usize) -> Result<Option<Piece>, Stop> {
        let (word, other) = (self.relators.word(target), self.relators.word(tool));
        self.budget.spend(TICKS_PER_PAIR)?;
        let mut best: Option<Piece> = None;
        if 2 * word.len() <= other.len() {
            return Ok(None);
        }
        for anchor in anchors(other) {
            self.budget.spend(word.len() as u64)?;
            let generator = other[anchor].generator();
            for place in word.iter().positions(|letter| letter.generator() == generator) {
                for piece in self.relators.pieces([target, tool], [place, anchor]) {
                    self.budget.spend(piece.ticks())?;
                    if piece.length == word.len().min(other.len()) && piece.gain > 0 {
                        return Ok(Some(piece));
                    } else if piece.gain > best.map_or(0, |best| best.gain) {
                        best = Some(piece);
                    }
                }
            }
        }
        Ok(best)
    }

    /// Replaces the piece, unless the target gets shorter while its involutions are made to agree.
    pub(super) fn replace(&mut self, piece: Piece) -> Result<(), Stop> {
        let Alignment { target, start, tool, inverse, turn } = piece.alignment;
        let [length, other] = [target, tool].map(|relator| self.relators.word(relator).len());
        for offset in 0..piece.length {
            let (place, at) = ((start + offset) % length, (turn + offset) % other);
            let wanted = self.relators.word(tool)[if inverse { other - 1 - at } else { at }];
            if self.relators.word(target)[place] != wanted.inverse_if(inverse)
                && let Some(square) = self.relators.squares[wanted.generator()]
            {
                self.make(Move::Flip { target, place, square })?;
                if self.relators.word(target).len() < length {
                    return Ok(());
                }
            }
        }
        self.make(Move::Divide(piece.alignment))
    }

    /// Uses each tool in turn, for as long as it shortens the target.
    pub(super) fn shorten(&mut self, target: usize, tools: &[usize]) -> Result<(), Stop> {
        for &tool in tools.iter().filter(|tool| **tool != target) {
            while let Some(piece) = self.best_piece(target, tool)? {
                self.replace(piece)?;
            }
        }
        Ok(())
    }

    /// Shortens relators by each other, until none can be.
    pub(super) fn sweep(&mut self, manner: Manner) -> Result<(), Stop> {
        let (mut targets, mut tools) = (Vec::<usize>::new(), Vec::<usize>::new());
        loop {
            self.budget.spend(TICKS_PER_PAIR * (4 + self.relators.all.len() as u64))?;
            self.relators.find_squares();
            targets.clear();
            targets.extend(self.relators.live().map(|(place, _)| place));
            targets.sort_by_key(|target| Reverse(self.relators.word(*target).len()));
            let index = (targets.len() > FEW_RELATORS).then(|| self.anchor_index());
            let now = self.relators.clock;
            for &target in &targets {
                tools.clear();
                match &index {
                    Some(index) => {
                        let held = self.relators.word(target).iter().map(|x| x.generator());
                        tools.extend(held.sorted_unstable().dedup().flat_map(|x| &index[x]));
                    }
                    None => tools.extend(&targets),
                }
                self.budget.spend(TICKS_PER_PAIR + 3 * tools.len() as u64)?;
                let all = &mut self.relators.all;
                let checked = std::mem::replace(&mut all[target].checked, now);
                let changed = all[target].changed;
                tools.retain(|&tool| tool != target && changed.max(all[tool].changed) > checked);
                if index.is_some() {
                    self.budget.spend(2 * TICKS_PER_PAIR * tools.len() as u64)?;
                    tools.sort_unstable_by_key(|&tool| (all[tool].word.len(), tool));
                    tools.dedup();
                } else if manner == Manner::Eager {
                    self.random.shuffle(&mut tools);
                } else if self.shorten_most(target, &tools)? {
                    break;
                } else {
                    continue;
                }
                self.shorten(target, &tools)?;
            }
            if self.relators.clock == now {
                return Ok(());
            }
        }
    }

    /// Makes the one best replacement in the target, and says whether there was any.
    fn shorten_most(&mut self, target: usize, tools: &[usize]) -> Result<bool, Stop> {
        let mut best: Option<Piece> = None;
        for &tool in tools {
            let found = self.best_piece(target, tool)?;
            best = best.into_iter().chain(found).max_by_key(|piece| piece.gain);
        }
        best.map_or(Ok(false), |piece| self.replace(piece).map(|()| true))
    }

    /// For each generator, the relators that have it first or in the middle.
    fn anchor_index(&self) -> Vec<Vec<usize>> {
        let mut index = vec![Vec::new(); self.relators.roles.len()];
        for (place, word) in self.relators.live() {
            anchors(word).for_each(|anchor| index[word[anchor].generator()].push(place));
        }
        index
    }
}
