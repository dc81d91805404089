//! Three classical solutions of a word problem by braid relations alone, which record their moves.
//!
//! In an Artin monoid, a letter that divides a word on the right can be brought to its end
//! (Garside; Brieskorn and Saito). In a Coxeter group, a letter shortens a reduced word just when it
//! can be brought to its end (Tits). A braid word without handles is 1 only if empty (Dehornoy).

use super::moves::Move;
use crate::algebra::{Generator, Symbol, Symbols};
use crate::budget::{Budget, Stop};
use crate::model::Diagram;

const TICKS_PER_STEP: u64 = 4;
const TICKS_PER_MOVE: u64 = 12;
/// What a move takes by the time that it is a rewrite of a certificate.
const BYTES_PER_MOVE: usize = 96;
/// A certificate of more moves would be of no use.
const MAX_MOVES: usize = 1 << 24;
/// The label of two generators that have no relation.
const FREE: u32 = u32::MAX;

/// A letter, and whether it stems from the left side of the question.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) symbol: Symbol,
    pub(super) is_left: bool,
}

enum Task {
    /// Make the word up to `end` end in this letter.
    Bring { letter: Symbol, end: usize },
    /// Apply the braid relation of this length that starts here.
    Braid { start: usize, length: u32 },
}

/// Part of a word, and the moves that have been made on the whole.
pub(super) struct Braiding {
    symbols: Symbols,
    /// A row and a column for each generator.
    labels: Vec<Vec<u32>>,
    /// For each generator of a braid group, the one that crosses the next pair of strands.
    successors: Vec<Option<Generator>>,
    pub(super) cells: Vec<Cell>,
    /// How many letters of the word come before the cells.
    pub(super) start: usize,
    pub(super) moves: Vec<(Move, u32)>,
    tasks: Vec<Task>,
}

impl Braiding {
    pub(super) fn new(diagram: &Diagram, is_group: bool) -> Braiding {
        let label = |a, b| diagram.label(a, b).and_then(|m| u32::try_from(m).ok()).unwrap_or(FREE);
        let row = |a| diagram.nodes().map(|b| label(a, b)).collect();
        let mut successors = vec![None; diagram.orders.len()];
        for pair in diagram.path().unwrap_or_default().windows(2) {
            successors[pair[0]] = Some(pair[1]);
        }
        Braiding {
            symbols: Symbols::of(is_group),
            labels: diagram.nodes().map(row).collect(),
            successors,
            cells: Vec::new(),
            start: 0,
            moves: Vec::new(),
            tasks: Vec::new(),
        }
    }

    fn generator(&self, symbol: Symbol) -> Generator {
        self.symbols.letter(symbol).generator()
    }

    fn label(&self, x: Symbol, y: Symbol) -> u32 {
        self.labels[self.generator(x)][self.generator(y)]
    }

    fn record(&mut self, step: Move, at: usize, budget: &mut Budget) -> Result<(), Stop> {
        if self.moves.len() == self.moves.capacity() {
            if self.moves.len() >= MAX_MOVES {
                return Err(Stop::TooLong);
            }
            budget.hold(2 * BYTES_PER_MOVE * self.moves.len())?;
        }
        self.moves.push((step, (self.start + at) as u32));
        budget.spend(TICKS_PER_MOVE)
    }

    /// Turns an alternating run into the other. Each cell follows its reflection.
    fn braid(&mut self, start: usize, length: u32) {
        let run = &mut self.cells[start..][..length as usize];
        let [x, y] = [run[0].symbol, run[1].symbol];
        run.reverse();
        run.iter_mut().zip([y, x].into_iter().cycle()).for_each(|(cell, to)| cell.symbol = to);
    }

    /// Makes the positive word up to `end` end in this letter, or else leaves it as it was.
    ///
    /// If it ends in another letter, it must end in their least common multiple.
    pub(super) fn bring(
        &mut self,
        letter: Symbol,
        end: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let known = self.moves.len();
        self.tasks.clear();
        self.tasks.push(Task::Bring { letter, end });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Braid { start, length } => {
                    let [x, y] = [start, start + 1].map(|at| self.cells[at].symbol);
                    self.record(Move::Braid(x, y, length), start, budget)?;
                    self.braid(start, length);
                }
                Task::Bring { letter, end } => {
                    let last = self.cells[..end].last().map(|cell| cell.symbol);
                    if last == Some(letter) {
                        continue;
                    }
                    let meeting = last.map(|last| (last, self.label(letter, last)));
                    let Some((last, length)) = meeting.filter(|(_, m)| *m as usize <= end) else {
                        self.undo(known);
                        return Ok(false);
                    };
                    budget.spend(TICKS_PER_STEP * u64::from(length))?;
                    self.tasks.push(Task::Braid { start: end - length as usize, length });
                    self.tasks.extend((1..length as usize).rev().map(|back| Task::Bring {
                        letter: if back % 2 == 1 { letter } else { last },
                        end: end - back,
                    }));
                }
            }
        }
        Ok(true)
    }

    fn undo(&mut self, kept: usize) {
        while self.moves.len() > kept {
            if let Some((Move::Braid(_, _, length), at)) = self.moves.pop() {
                self.braid(at as usize - self.start, length);
            }
        }
    }

    /// In a Coxeter group, appends letters from a stack, and keeps the cells a reduced positive word.
    pub(super) fn exchange(
        &mut self,
        unread: &mut Vec<Cell>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(cell) = unread.pop() {
            let end = self.cells.len();
            let letter = self.symbols.symbol(self.generator(cell.symbol).letter());
            if self.bring(letter, end, budget)? {
                self.cells.pop();
                self.record(Move::Cancel(letter, cell.symbol), end - 1, budget)?;
                continue;
            }
            if cell.symbol != letter {
                self.record(Move::Flip(cell.symbol), end, budget)?;
            }
            self.cells.push(Cell { symbol: letter, ..cell });
        }
        Ok(())
    }

    /// In a braid group or a right-angled Artin group, appends letters from a stack, and keeps the
    /// cells free of handles.
    ///
    /// A *handle* is x·w·x⁻¹, where each letter of w commutes with x or is its successor.
    pub(super) fn reduce_handles(
        &mut self,
        unread: &mut Vec<Cell>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(cell) = unread.pop() {
            let x = cell.symbol.inverse();
            let successor = self.successors[self.generator(x)];
            let blocks = |y: &Cell| {
                self.label(x, y.symbol) != 2 && Some(self.generator(y.symbol)) != successor
            };
            let block = self.cells.iter().rposition(blocks);
            budget
                .spend(TICKS_PER_STEP * (2 + self.cells.len() - block.unwrap_or(0)) as u64 / 2)?;
            let Some(opening) = block.filter(|at| self.cells[*at].symbol == x) else {
                self.cells.push(cell);
                continue;
            };
            // The opening letter travels to the closing one, and what it leaves is read again.
            let waiting = unread.len();
            for inside in opening + 1..self.cells.len() {
                let y = self.cells[inside];
                let at = opening + unread.len() - waiting;
                if self.label(x, y.symbol) == 2 {
                    self.record(Move::Braid(x, y.symbol, 2), at, budget)?;
                    unread.push(y);
                } else {
                    self.record(Move::Pass(x, y.symbol), at, budget)?;
                    unread.extend(Move::conjugate(x, y.symbol).map(|symbol| Cell { symbol, ..y }));
                }
            }
            self.record(Move::Cancel(x, cell.symbol), opening + unread.len() - waiting, budget)?;
            unread[waiting..].reverse();
            self.cells.truncate(opening);
        }
        Ok(())
    }
}
