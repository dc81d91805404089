//! One enumeration, and the answers that it gives on the way.
//!
//! A word's path is laid into the table first, so cosets are defined around it. It is proved as
//! soon as the path closes, which may happen even where the index is infinite.

use super::enumerator::{Enumerator, Style};
use super::finished::FinishedTable;
use super::loops::Loops;
use super::replay::Replay;
use super::subgroup::{Subgroup, Walk};
use super::table::CosetTable;
use crate::algebra::cycles::Column;
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::Board;
use crate::model::{Goal, Model};
use crate::plural::counted;
use std::sync::Arc;

/// The paths of longer words would crowd out the cosets that matter in a finite group.
const MAX_LAID: usize = 1 << 12;
/// So would the paths of very many words.
const MAX_LAID_IN_ALL: usize = 1 << 16;
/// A table that can never be finished is abandoned at this many cosets.
const MAX_INFINITE_TABLE: usize = 1 << 21;
/// The least work between two looks at the words.
const MIN_TICKS: u64 = 2000;
const TICKS_PER_LETTER: u64 = 4;

/// A walk, with its letters as columns of the table.
type TablePath = (Walk, Vec<Column>);

pub(super) struct Job<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) loops: &'a Arc<Loops>,
    pub(super) board: &'a dyn Board,
    pub(super) subgroup: Subgroup,
    pub(super) goals: Vec<&'a (usize, Goal)>,
}

impl Job<'_> {
    /// Enumerates until the table is finished or has nothing more to say.
    pub(super) fn run(self, style: Style, budget: &mut Budget) -> Result<(), Stop> {
        let mut paths = self.paths(budget)?;
        let mut enumerator = Enumerator::new(&self.loops.cycles, style);
        self.lay(&paths, &mut enumerator.table, budget)?;
        let letters: u64 = paths.iter().map(|(_, columns)| 1 + columns.len() as u64).sum();
        let start = budget.used();
        let is_whole = matches!(self.subgroup, Subgroup::Cyclic(_));
        let gauge = if is_whole { Gauge::Cosets } else { Gauge::SubgroupCosets };
        let mut reported = 0;
        let mut replay = None;
        let mut waiting: Vec<usize> = self.goals.iter().map(|(question, _)| *question).collect();
        while !waiting.is_empty() {
            // The looks at the words take at most an eighth of the time, and grow rarer.
            let ticks = MIN_TICKS + 8 * TICKS_PER_LETTER * letters + (budget.used() - start) / 32;
            let is_finished = enumerator.advance(ticks, budget)?;
            let table = &mut enumerator.table;
            if table.defined > 2 * reported {
                reported = table.defined;
                budget.report(counted(table.live, "coset"));
                budget.measure(gauge, table.live as u64);
            }
            budget.spend(TICKS_PER_LETTER * letters)?;
            paths.retain(|(walk, _)| self.board.is_open(walk.question));
            let first = table.stride();
            let closed = paths.extract_if(.., |(_, columns)| table.follow(first, columns) == first);
            let closed: Vec<Walk> = closed.map(|(walk, _)| walk).collect();
            if !closed.is_empty() {
                let new = || Replay::new(self.loops.clone(), self.subgroup.generators());
                let replay = replay.get_or_insert_with(new);
                replay.catch_up(&table.moves, table.bytes(), budget)?;
                table.other_bytes = replay.bytes();
                self.board.offer(self.subgroup.prove(
                    closed.iter(),
                    replay,
                    table.bytes(),
                    budget,
                )?);
            }
            if table.live > MAX_INFINITE_TABLE && self.has_infinite_index() {
                return Err(Stop::gave_up("the index is infinite"));
            }
            if is_finished {
                drop(replay);
                return self.conclude(enumerator.table, budget);
            }
            // A word that closed is in the subgroup, so this table has no more to say about it.
            let has_closed =
                |q: &usize| closed.binary_search_by_key(q, |walk| walk.question).is_ok();
            waiting.retain(|question| self.board.is_open(*question) && !has_closed(question));
        }
        Ok(())
    }

    /// True if the relators and the subgroup are too few to kill the abelianisation's free rank.
    fn has_infinite_index(&self) -> bool {
        let rank = match &self.subgroup {
            Subgroup::Cyclic(_) => 0,
            Subgroup::Generated(generators) => generators.len(),
        };
        self.loops.words.len() + rank < self.model.presentation.generators as usize
    }

    fn paths(&self, budget: &mut Budget) -> Result<Vec<TablePath>, Stop> {
        let mut paths = Vec::new();
        let mut letters = 0;
        for goal in self.goals.iter().filter(|(_, goal)| goal.has_words()) {
            if let Some(walk) = Walk::of(self.model, goal, budget)? {
                letters += walk.letters.len();
                budget.hold(2 * letters * size_of::<Column>())?;
                let columns = self.loops.cycles.in_columns(&walk.letters);
                paths.push((walk, columns));
            }
        }
        Ok(paths)
    }

    fn lay(
        &self,
        paths: &[TablePath],
        table: &mut CosetTable,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for generator in self.subgroup.generators() {
            table.fix_subgroup(&self.loops.cycles.in_columns(generator), budget)?;
        }
        for (_, columns) in paths.iter().filter(|(_, columns)| columns.len() <= MAX_LAID) {
            if table.live > MAX_LAID_IN_ALL {
                break;
            }
            let mut coset = table.stride();
            for column in columns {
                coset = table.define(coset, *column, budget)?;
            }
        }
        Ok(())
    }

    /// Draws orders and refutations from the finished table, and keeps it.
    fn conclude(self, table: CosetTable, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(3 * table.bytes())?;
        let mut finished = FinishedTable::new(self.model, self.loops.clone(), self.subgroup, table);
        let is_kept = self.board.has_room(finished.footprint());
        let outcome =
            finished.refute_and_count(self.model, &self.goals, is_kept, budget, self.board);
        if is_kept {
            self.board.learn(Box::new(finished));
        }
        outcome
    }
}
