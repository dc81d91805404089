//! The descent to a local minimum, and the random moves that lead away from one.

use super::relators::{Move, Role, Walk};
use super::substrings::{Manner, Piece};
use crate::algebra::cycles::squared;
use crate::algebra::{Generator, Letter};
use crate::budget::Stop;
use itertools::Itertools;

/// Each Nielsen move is a pass over everything, so a descent makes none with more generators.
const MAX_NIELSEN_GENERATORS: usize = 200;
const MAX_DEFINED_PIECE: usize = 6;

#[derive(Clone, Copy)]
enum Kick {
    Corridor,
    Consequences,
    Nielsen,
    Whitehead,
    Definition,
    Elimination,
}

/// Each with its share.
const KICKS: [(Kick, usize); 6] = [
    (Kick::Corridor, 40),
    (Kick::Consequences, 12),
    (Kick::Nielsen, 22),
    (Kick::Whitehead, 4),
    (Kick::Definition, 14),
    (Kick::Elimination, 8),
];

impl Walk<'_> {
    /// Makes moves that save a letter or a generator, until there is none.
    pub(super) fn descend(&mut self, manner: Manner) -> Result<(), Stop> {
        loop {
            self.sweep(manner)?;
            if !self.eliminate_within(0)? && !self.change_generators()? {
                return Ok(());
            }
        }
    }

    /// Makes Nielsen moves for as long as they save, and says whether there was any.
    pub(super) fn change_generators(&mut self) -> Result<bool, Stop> {
        let before = self.moves.len();
        while self.relators.generators <= MAX_NIELSEN_GENERATORS && self.shorten_by_nielsen()? {}
        Ok(self.moves.len() > before)
    }

    /// Makes a few related moves that may lengthen the relators.
    pub(super) fn kick(&mut self, max_generators: usize) -> Result<(), Stop> {
        let mut ticket = self.random.usize(..KICKS.iter().map(|(_, share)| share).sum::<usize>());
        let drawn = KICKS.iter().find(|(_, share)| {
            let is_drawn = ticket < *share;
            ticket = ticket.saturating_sub(*share);
            is_drawn
        });
        let (Some((kick, _)), Some((relator, place))) = (drawn, self.random_place()?) else {
            return Ok(());
        };
        match kick {
            Kick::Corridor => self.corridor(relator, place),
            Kick::Consequences => self.add_consequences(),
            Kick::Nielsen => self.absorb_neighbour(relator, place),
            Kick::Whitehead => {
                let letter = self.relators.word(relator)[place].inverse_if(self.random.bool());
                self.shorten_by_whitehead(letter)
            }
            Kick::Definition if self.relators.generators < max_generators => {
                self.define(relator, place)
            }
            Kick::Definition | Kick::Elimination => self.eliminate_any(),
        }
    }

    /// Some letter of some relator.
    fn random_place(&mut self) -> Result<Option<(usize, usize)>, Stop> {
        self.budget.spend(20 + 2 * self.relators.all.len() as u64)?;
        let mut place = self.random.usize(..self.relators.length.max(1));
        for (relator, word) in self.relators.live() {
            if place < word.len() {
                return Ok(Some((relator, place)));
            }
            place -= word.len();
        }
        Ok(None)
    }

    /// A piece through this place that costs little to replace. One that `continues` also has the
    /// letter before.
    fn cheap_piece(
        &mut self,
        target: usize,
        place: usize,
        continues: bool,
    ) -> Result<Option<Piece>, Stop> {
        self.charge_pass(1)?;
        let word = self.relators.word(target);
        let generator = word[place].generator();
        let noise = 2 << self.random.u32(..4);
        let mut best: Option<(isize, Piece)> = None;
        for (tool, other) in self.relators.live() {
            if tool == target || squared(other).is_some() {
                continue;
            }
            for at in other.iter().positions(|letter| letter.generator() == generator) {
                for piece in self.relators.pieces([target, tool], [place, at]) {
                    self.budget.spend(piece.ticks())?;
                    let merit = 2 * piece.gain + self.random.isize(0..noise);
                    let is_copy = piece.length == word.len() && piece.length == other.len();
                    let suits = piece.length > 0 && !(continues && piece.alignment.start == place);
                    if suits && !is_copy && best.is_none_or(|(most, _)| merit > most) {
                        best = Some((merit, piece));
                    }
                }
            }
        }
        Ok(best.map(|(_, piece)| piece))
    }

    /// Replaces a row of pieces, each of which overlaps what replaced the last. That is how a letter
    /// is moved past those that it commutes with.
    fn corridor(&mut self, target: usize, mut place: usize) -> Result<(), Stop> {
        let start = self.relators.word(target).len();
        let mut last = None;
        while let Some(piece) = self.cheap_piece(target, place, last.is_some())? {
            let patience = if piece.gain < 0 { 2 } else { 24 };
            if last.is_some() && self.random.u32(..patience) == 0 {
                break;
            }
            self.replace(piece)?;
            last = Some(piece.alignment.tool);
            place = self.relators.word(piece.alignment.tool).len() - piece.length;
            let length = self.relators.word(target).len();
            if length < start || place >= length {
                break;
            }
        }
        match last {
            Some(tool) if self.random.bool() => self.exploit(target, tool),
            _ => Ok(()),
        }
    }

    /// Uses a changed relator before the descent can undo the change that this tool made.
    fn exploit(&mut self, changed: usize, tool: usize) -> Result<(), Stop> {
        let others = self.relators.live().map(|(place, _)| place).filter(|place| *place != tool);
        let mut others = others.collect_vec();
        self.random.shuffle(&mut others);
        self.shorten(changed, &others)?;
        others.iter().try_for_each(|&other| self.shorten(other, &[changed]))?;
        if self.random.u32(..3) == 0 {
            self.change_generators()?;
        }
        Ok(())
    }

    /// Adds some products of overlapping relators, as completion would.
    fn add_consequences(&mut self) -> Result<(), Stop> {
        for _ in 0..self.random.u32(1..4) {
            let Some((source, place)) = self.random_place()? else { break };
            let relator = self.relators.vacancy();
            self.make(Move::Copy { relator, source })?;
            self.corridor(relator, place)?;
            let mut tools = self.relators.live().map(|(place, _)| place).collect_vec();
            self.random.shuffle(&mut tools);
            self.shorten(relator, &tools)?;
        }
        Ok(())
    }

    /// Makes the Nielsen move that cancels the letter beside this one.
    fn absorb_neighbour(&mut self, relator: usize, place: usize) -> Result<(), Stop> {
        let word = self.relators.word(relator);
        let [x, y]: [Letter; 2] = [word[place], word[(place + 1) % word.len()]];
        let (letter, by) = if self.random.bool() { (x, y.inverse()) } else { (y.inverse(), x) };
        if x.generator() == y.generator() || self.relators.roles[letter.generator()] != Role::Free {
            return Ok(());
        }
        self.make(Move::Nielsen { letter, by })
    }

    /// Gives a piece a generator, and writes that for it wherever it occurs.
    fn define(&mut self, source: usize, start: usize) -> Result<(), Stop> {
        let longest = 2 + self.random.usize(..MAX_DEFINED_PIECE - 1);
        let length = self.random.usize(2..=longest);
        if length > self.relators.word(source).len() {
            return Ok(());
        }
        let roles = &self.relators.roles;
        let unused = roles.iter().position(|role| *role == Role::Gone).unwrap_or(roles.len());
        let (generator, relator) = (Generator::at(unused), self.relators.vacancy());
        self.make(Move::Define { generator, relator, source, start, length })?;
        (0..self.relators.all.len()).try_for_each(|target| self.shorten(target, &[relator]))?;
        if self.random.bool() { self.eliminate_any() } else { Ok(()) }
    }

    /// Makes some elimination, most likely a cheap one.
    fn eliminate_any(&mut self) -> Result<(), Stop> {
        let all = self.eliminations(2 * self.relators.length as isize + 20)?;
        if all.is_empty() {
            return Ok(());
        }
        let among = self.random.usize(1..=all.len());
        let chosen = all[self.random.usize(..among)];
        self.eliminate(&[chosen], 0)
    }
}
