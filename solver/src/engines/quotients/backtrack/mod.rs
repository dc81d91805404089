//! The backtracking of the low-index search, up to one degree.
//!
//! An unknown entry takes each possible value in turn, and the relations fill in what follows.
//! Points are numbered as they first appear, so each action comes up once for each base point; in a
//! group, all but one of those are pruned.

mod branches;
mod lineage;
mod rivals;
mod table;
mod walks;

use crate::algebra::Permutation;
use crate::algebra::cycles::{Column, Cycles, Rotation};
use crate::algebra::rotations::period;
use crate::budget::{Budget, Stop};
pub(super) use branches::Branches;
use rivals::Rivals;
use rustc_hash::FxHashSet;
use std::ops::Range;
use table::PartialTable;
use walks::Walks;

const TICKS_PER_NODE: u64 = 40;
const TICKS_PER_ROTATION: u64 = 10;
/// With fewer rotations, a relator is quicker to scan than to walk.
const MIN_WALKED_PERIOD: usize = 8;
/// One scan costs about as much as keeping this many walks.
const WALKS_PER_SCAN: usize = 16;
/// The most relators that are walked only to guide the search, and the most walks of theirs.
const MAX_GUIDES: usize = 128;
const MAX_GUIDING_WALKS: usize = 4096;

pub(crate) enum Constraints {
    /// The relators, and the generators of a subgroup that has to fix the first point.
    Group(Cycles, Vec<Vec<Column>>),
    Monoid(Vec<[Vec<Column>; 2]>),
}

/// Which unknown entry is tried next.
#[derive(Clone, Copy)]
pub(crate) enum Branching<'a> {
    /// The first, so that the tables come in lexicographic order.
    InOrder,
    /// One of the relator that is nearest to closing, so that a wrong value soon shows.
    AlongRelators,
    /// The first in these columns, from which the others should follow.
    Among(&'a [Column]),
}

/// An entry, the last value that it took, and the state to go back to before the next.
#[derive(Clone)]
struct Choice {
    point: u32,
    column: Column,
    value: u32,
    end: u32,
    /// Whether its further values have gone to another search.
    is_given_away: bool,
    trail: usize,
    walks: Range<usize>,
    rivals: Range<usize>,
}

impl Choice {
    /// A new point is the last value of all.
    fn adds_point(&self) -> bool {
        self.value == self.end
    }
}

#[derive(Clone)]
pub(crate) struct Backtrack<'a> {
    laws: &'a Constraints,
    branching: Branching<'a>,
    table: PartialTable<'a>,
    choices: Vec<Choice>,
    /// For each column, the rotations to scan at the start of a new entry, and those at its end.
    scanned: Vec<[Vec<&'a [Column]>; 2]>,
    walks: Walks<'a>,
    /// There are none where the first point is special.
    rivals: Option<Rivals>,
    /// Whether a larger table would have led further.
    pub(crate) met_limit: bool,
    /// The bytes that do not grow, and those that have been declared for the two stacks.
    fixed_bytes: usize,
    stack_bytes: usize,
}

impl<'a> Backtrack<'a> {
    /// There has to be a generator.
    pub(crate) fn new(
        laws: &'a Constraints,
        generators: u32,
        limit: usize,
        branching: Branching<'a>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (columns, inverse, has_rivals) = match laws {
            Constraints::Group(cycles, subgroup) => {
                (cycles.columns(), &cycles.inverse[..], subgroup.is_empty())
            }
            Constraints::Monoid(_) => (generators as usize, &[][..], false),
        };
        let cells = (limit + 1) * columns;
        let names = if has_rivals { Rivals::room(columns, limit) } else { 0 };
        u32::try_from(cells.max(names)).map_err(|_| Stop::Memory)?;
        let fixed_bytes = (12 + size_of::<Choice>()) * cells + 8 * names;
        budget.hold(fixed_bytes)?;
        budget.spend((cells + names) as u64)?;
        let (scanned, walked) = match laws {
            Constraints::Group(cycles, _) => divide(cycles, limit, branching, budget)?,
            Constraints::Monoid(_) => Default::default(),
        };
        let mut search = Backtrack {
            laws,
            branching,
            table: PartialTable::new(columns as u32, inverse, limit),
            choices: Vec::new(),
            scanned,
            walks: Walks::new(walked),
            rivals: has_rivals.then(|| Rivals::new(names)),
            met_limit: false,
            fixed_bytes,
            stack_bytes: 0,
        };
        search.walks.add_point(columns as u32, &search.table);
        search.open(columns as u32, budget)?;
        Ok(search)
    }

    pub(crate) fn is_running(&self) -> bool {
        !self.choices.is_empty()
    }

    /// Searches for a while, and gives the generators' maps if it comes to a full table.
    pub(crate) fn next(&mut self, budget: &mut Budget) -> Result<Option<Vec<Permutation>>, Stop> {
        for _ in 0..256 {
            budget.spend(TICKS_PER_NODE + std::mem::take(&mut self.table.ticks))?;
            let Some(choice) = self.choose() else { break };
            if !self.propagate(&choice)
                || self.rivals.as_mut().is_some_and(|it| !it.allow(&self.choices, &mut self.table))
            {
                continue;
            }
            if let Some(cell) = self.unknown_cell(&choice) {
                self.open(cell, budget)?;
            } else if self
                .rivals
                .as_mut()
                .is_none_or(|it| it.allow_full(&self.choices, &mut self.table))
            {
                return Ok(Some(self.images()));
            }
        }
        Ok(None)
    }

    /// Hands over the values that are left of the earliest choice that may have any.
    /// Call `next` between two splits, or they may be passed on for ever.
    pub(crate) fn split(&mut self) -> Option<Backtrack<'a>> {
        let has_more = |choice: &Choice| !choice.is_given_away && !choice.adds_point();
        let depth = self.choices.iter().position(has_more)?;
        let mut other = (self.choices[depth].value != 0).then(|| self.clone())?;
        other.choices.truncate(depth + 1);
        self.choices[depth].is_given_away = true;
        Some(other)
    }

    fn open(&mut self, cell: u32, budget: &mut Budget) -> Result<(), Stop> {
        let column = Column::new(cell % self.table.columns);
        self.choices.push(Choice {
            point: cell - column.number(),
            column,
            value: 0,
            end: self.table.end,
            is_given_away: false,
            trail: self.table.trail.len(),
            walks: self.walks.open.present(),
            rivals: self.rivals.as_ref().map_or(0..0, |it| it.open.present()),
        });
        let stacks = self.walks.open.bytes() + self.rivals.as_ref().map_or(0, |it| it.open.bytes());
        if 2 * stacks > self.stack_bytes {
            self.stack_bytes = 4 * stacks;
            budget.hold(self.fixed_bytes + self.stack_bytes)?;
        }
        Ok(())
    }

    /// Backtracks to an entry that has another value, and sets it.
    #[inline]
    fn choose(&mut self) -> Option<Choice> {
        let table = &mut self.table;
        loop {
            let choice = self.choices.last_mut()?;
            if !choice.is_given_away && !choice.adds_point() {
                table.undo(choice.trail);
                choice.value += table.columns;
                while choice.value < choice.end && table.is_taken(choice.value, choice.column) {
                    choice.value += table.columns;
                }
                if (choice.value as usize) < table.cells.len() {
                    table.end = choice.end.max(choice.value + table.columns);
                    table.set(choice.point, choice.column, choice.value);
                    return Some(choice.clone());
                }
                self.met_limit = true;
            }
            self.choices.pop();
        }
    }

    /// Draws the consequences of a choice. False is a contradiction.
    #[inline]
    fn propagate(&mut self, choice: &Choice) -> bool {
        let table = &mut self.table;
        let mut done = choice.trail;
        let subgroup = match self.laws {
            Constraints::Group(_, subgroup) => subgroup,
            Constraints::Monoid(relations) => {
                while done < table.trail.len() {
                    done = table.trail.len();
                    if !relations
                        .iter()
                        .all(|sides| table.points().all(|p| table.compare(p, sides)))
                    {
                        return false;
                    }
                }
                return true;
            }
        };
        self.walks.open.inherit(choice.walks.clone());
        if choice.adds_point() {
            self.walks.add_point(choice.value, table);
        }
        while done < table.trail.len() {
            while let Some(&(point, column)) = table.trail.get(done) {
                done += 1;
                let [leaving, returning] = &self.scanned[column];
                let (image, first) = (table.get(point, column), table.columns);
                let mut fixes = |word: &[Column], point| table.scan(word, [point; 2]).is_some();
                let consistent = leaving.iter().all(|word| fixes(word, point))
                    && returning.iter().all(|word| fixes(word, image))
                    && subgroup.iter().all(|word| fixes(word, first));
                if !consistent {
                    return false;
                }
            }
            if !self.walks.advance(table) {
                return false;
            }
        }
        true
    }

    /// The entry to try after this choice, unless the table is full.
    #[inline]
    fn unknown_cell(&self, choice: &Choice) -> Option<u32> {
        let first_from =
            |cell| (cell..self.table.end).find(|cell| self.table.cells[*cell as usize] == 0);
        match self.branching {
            Branching::InOrder => first_from(choice.point + choice.column.number()),
            Branching::AlongRelators => {
                self.walks.most_pressing().or_else(|| first_from(self.table.columns))
            }
            Branching::Among(columns) => {
                let row = |point: u32| columns.iter().map(move |column| point + column.number());
                let mut cells = self.table.points().flat_map(row);
                let found = cells.find(|cell: &u32| self.table.cells[*cell as usize] == 0);
                found.or_else(|| first_from(self.table.columns))
            }
        }
    }

    fn images(&self) -> Vec<Permutation> {
        let map = |column| self.table.map(column);
        match self.laws {
            Constraints::Group(cycles, _) => cycles.of_generators().map(map).collect(),
            Constraints::Monoid(_) => Column::first(self.table.columns).map(map).collect(),
        }
    }
}

/// The rotations to scan, as `Backtrack` holds them, and the relators that are walked instead.
type Division<'a> = (Vec<[Vec<&'a [Column]>; 2]>, Vec<&'a [Column]>);

fn divide<'a>(
    cycles: &'a Cycles,
    limit: usize,
    branching: Branching,
    budget: &mut Budget,
) -> Result<Division<'a>, Stop> {
    let guides = match branching {
        Branching::InOrder | Branching::Among(_) => 0,
        Branching::AlongRelators => MAX_GUIDES.min(MAX_GUIDING_WALKS / limit),
    };
    let min_period = MIN_WALKED_PERIOD.max(limit * cycles.columns() / WALKS_PER_SCAN);
    let mut walked = Vec::new();
    let mut is_walked = FxHashSet::default();
    for (place, relator) in cycles.relators.iter().enumerate() {
        let word = cycles.word(relator);
        budget.spend(TICKS_PER_ROTATION * word.len() as u64)?;
        if place < guides || period(word) >= min_period {
            walked.push(word);
            is_walked.insert(relator.relator);
        }
    }
    let words = |rotations: &'a [Rotation]| {
        let scanned = rotations.iter().filter(|rotation| !is_walked.contains(&rotation.relator));
        scanned.map(|rotation| cycles.word(rotation)).collect()
    };
    let at_both_ends = |column: Column| {
        [words(&cycles.leaving[column]), words(&cycles.returning[cycles.inverse[column]])]
    };
    Ok((Column::first(cycles.columns() as u32).map(at_both_ends).collect(), walked))
}
