//! The backtracking of the low-index search, up to one degree.
//!
//! The first unknown entry takes each possible value in turn, and the relations fill in what
//! follows. Points are numbered as they first appear, so each action comes up once for each base
//! point; in a group, all but one of those are pruned. A point is the offset of its row, and 0 is
//! an unknown entry.

use super::covers::Images;
use crate::algebra::cycles::{Column, Cycles};
use crate::budget::{Budget, Stop};

const TICKS_PER_NODE: u64 = 30;
const TICKS_PER_SCAN: u64 = 10;
const TICKS_PER_STEP: u64 = 2;

pub(super) enum Constraints {
    /// The relators, and the generators of a subgroup that has to fix the first point.
    Group(Cycles, Vec<Vec<Column>>),
    Monoid(Vec<[Vec<Column>; 2]>),
}

/// An entry, the last value that it took, and the state to go back to before the next.
struct Choice {
    point: u32,
    column: Column,
    value: u32,
    trail: usize,
    end: u32,
}

pub(super) struct Backtrack<'a> {
    laws: &'a Constraints,
    /// The length of a row, which is also the first point.
    columns: u32,
    cells: Vec<u32>,
    /// The offset after the last point.
    end: u32,
    /// The entries that are set, in order.
    trail: Vec<(u32, Column)>,
    choices: Vec<Choice>,
    /// Whether a larger table would have led further.
    pub(super) met_limit: bool,
    /// Room for renumbering the points: the new name of each, and the points by their new names.
    names: Vec<u32>,
    renamed: Vec<u32>,
    ticks: u64,
}

impl<'a> Backtrack<'a> {
    pub(super) fn new(
        laws: &'a Constraints,
        generators: u32,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let columns = match laws {
            Constraints::Group(cycles, _) => cycles.columns() as u32,
            Constraints::Monoid(_) => generators,
        };
        let cells = (limit + 1) * columns as usize;
        budget.hold((16 + size_of::<Choice>()) * cells)?;
        budget.spend(cells as u64)?;
        Ok(Backtrack {
            laws,
            columns,
            cells: vec![0; cells],
            end: 2 * columns,
            trail: Vec::new(),
            choices: vec![Choice {
                point: columns,
                column: Column::new(0),
                value: 0,
                trail: 0,
                end: 2 * columns,
            }],
            met_limit: false,
            names: vec![0; cells],
            renamed: Vec::new(),
            ticks: 0,
        })
    }

    pub(super) fn is_running(&self) -> bool {
        !self.choices.is_empty()
    }

    /// Searches for a while, and gives the generators' maps if it comes to a full table.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<Images>, Stop> {
        for _ in 0..256 {
            budget.spend(TICKS_PER_NODE + std::mem::take(&mut self.ticks))?;
            let Some((point, column)) = self.choose() else { break };
            if !self.propagate(self.trail.len() - 1) || !self.is_first_of_class() {
                continue;
            }
            let Some(place) =
                (point + column.number()..self.end).find(|p| self.cells[*p as usize] == 0)
            else {
                return Ok(Some(self.images()));
            };
            let column = Column::new(place % self.columns);
            let trail = self.trail.len();
            let end = self.end;
            self.choices.push(Choice {
                point: place - column.number(),
                column,
                value: 0,
                trail,
                end,
            });
        }
        Ok(None)
    }

    /// Backtracks to an entry that has another value, and sets it.
    fn choose(&mut self) -> Option<(u32, Column)> {
        loop {
            let mut choice = self.choices.pop()?;
            while self.trail.len() > choice.trail {
                let (point, column) = self.trail.pop()?;
                let image = std::mem::take(&mut self.cells[(point + column.number()) as usize]);
                if let Some(inverse) = self.inverse(column) {
                    self.cells[(image + inverse.number()) as usize] = 0;
                }
            }
            let taken =
                |value| self.inverse(choice.column).is_some_and(|x| self.get(value, x) != 0);
            choice.value += self.columns;
            while choice.value < choice.end && taken(choice.value) {
                choice.value += self.columns;
            }
            if choice.value > choice.end {
                continue;
            }
            if choice.value as usize == self.cells.len() {
                self.met_limit = true;
                continue;
            }
            self.end = choice.end.max(choice.value + self.columns);
            let entry = (choice.point, choice.column);
            self.set(choice.point, choice.column, choice.value);
            self.choices.push(choice);
            return Some(entry);
        }
    }

    #[inline]
    fn get(&self, point: u32, column: Column) -> u32 {
        self.cells[(point + column.number()) as usize]
    }

    #[inline]
    fn inverse(&self, column: Column) -> Option<Column> {
        match self.laws {
            Constraints::Group(cycles, _) => Some(cycles.inverse[column]),
            Constraints::Monoid(_) => None,
        }
    }

    fn set(&mut self, point: u32, column: Column, image: u32) {
        self.cells[(point + column.number()) as usize] = image;
        if let Some(inverse) = self.inverse(column) {
            self.cells[(image + inverse.number()) as usize] = point;
        }
        self.trail.push((point, column));
    }

    /// Draws the consequences of the entries on the trail from `done` on. False is a contradiction.
    fn propagate(&mut self, mut done: usize) -> bool {
        while let Some(&(point, column)) = self.trail.get(done) {
            done += 1;
            let consistent = match self.laws {
                Constraints::Group(cycles, subgroup) => {
                    let image = self.get(point, column);
                    let returning = &cycles.returning[cycles.inverse[column]];
                    let leaving = &cycles.leaving[column];
                    leaving.iter().all(|r| self.scan(point, cycles.word(r), cycles))
                        && returning.iter().all(|r| self.scan(image, cycles.word(r), cycles))
                        && subgroup.iter().all(|h| self.scan(self.columns, h, cycles))
                }
                Constraints::Monoid(relations) => {
                    done = self.trail.len();
                    let points = (self.columns..self.end).step_by(self.columns as usize);
                    relations.iter().all(|sides| points.clone().all(|p| self.compare(p, sides)))
                }
            };
            if !consistent {
                return false;
            }
        }
        true
    }

    /// How far the columns lead from a point, and the point reached.
    #[inline]
    fn follow(&mut self, mut point: u32, columns: impl Iterator<Item = Column>) -> (usize, u32) {
        let mut steps = 0;
        for column in columns {
            match self.get(point, column) {
                0 => break,
                next => (steps, point) = (steps + 1, next),
            }
        }
        self.ticks += TICKS_PER_SCAN / 2 + TICKS_PER_STEP * steps as u64;
        (steps, point)
    }

    /// Makes a word fix a point, as far as that is forced.
    #[inline]
    fn scan(&mut self, point: u32, word: &[Column], cycles: &Cycles) -> bool {
        let (steps, front) = self.follow(point, word.iter().copied());
        let rest = &word[steps..];
        let (back_steps, back) = self.follow(point, rest.iter().rev().map(|x| cycles.inverse[*x]));
        match rest.len() - back_steps {
            0 => return front == back,
            1 => self.set(front, rest[0], back),
            _ => {}
        }
        true
    }

    /// Makes two words agree at a point, as far as that is forced.
    fn compare(&mut self, point: u32, [left, right]: &[Vec<Column>; 2]) -> bool {
        let (steps, p) = self.follow(point, left.iter().copied());
        if steps + 1 < left.len() {
            return true;
        }
        let (other_steps, q) = self.follow(point, right.iter().copied());
        match (&left[steps..], &right[other_steps..]) {
            ([], []) => return p == q,
            ([last], []) => self.set(p, *last, q),
            ([], [last]) => self.set(q, *last, p),
            _ => {}
        }
        true
    }

    /// False if numbering from another base point is sure to give an earlier table.
    fn is_first_of_class(&mut self) -> bool {
        let has_base = !matches!(self.laws, Constraints::Group(_, subgroup) if subgroup.is_empty());
        let mut bases = (2 * self.columns..self.end).step_by(self.columns as usize);
        has_base
            || bases.all(|base| {
                let earlier = self.is_earlier_from(base);
                self.ticks +=
                    u64::from(self.columns) * TICKS_PER_SCAN * self.renamed.len() as u64 / 4;
                self.renamed.drain(..).for_each(|point| self.names[point as usize] = 0);
                !earlier
            })
    }

    fn is_earlier_from(&mut self, base: u32) -> bool {
        self.renamed.push(base);
        self.names[base as usize] = self.columns;
        let mut row = 0;
        while let Some(&point) = self.renamed.get(row) {
            row += 1;
            for column in Column::first(self.columns) {
                let old = self.get(row as u32 * self.columns, column);
                let image = self.get(point, column);
                if old == 0 || image == 0 {
                    return false;
                }
                if self.names[image as usize] == 0 {
                    self.renamed.push(image);
                    self.names[image as usize] = self.renamed.len() as u32 * self.columns;
                }
                if self.names[image as usize] != old {
                    return self.names[image as usize] < old;
                }
            }
        }
        false
    }

    fn images(&self) -> Images {
        let points = (self.columns..self.end).step_by(self.columns as usize);
        let map = |column| points.clone().map(|p| self.get(p, column) / self.columns - 1).collect();
        match self.laws {
            Constraints::Group(cycles, _) => cycles.of_generators().map(map).collect(),
            Constraints::Monoid(_) => Column::first(self.columns).map(map).collect(),
        }
    }
}
