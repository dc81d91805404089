//! The one coset table that stands for a conjugacy class of subgroups, however it was found.
//!
//! A table is *standard* if its points first appear in order, reading row by row. There is one for
//! each base point, and the least is taken.

use crate::algebra::Permutation;
use crate::algebra::cycles::{Column, Cycles};
use crate::budget::{Budget, Stop};
use std::cmp::Ordering;

const UNNAMED: u32 = u32::MAX;
const TICKS_PER_BASE: u64 = 30;
const TICKS_PER_ENTRY: u64 = 4;

/// They are ordered by the index first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StandardTable {
    pub(crate) points: u32,
    cells: Box<[u32]>,
    columns: u32,
    /// The number of subgroups in the class.
    pub(crate) conjugates: u32,
}

impl StandardTable {
    /// Of a transitive action, given the permutation of each letter.
    pub(super) fn new(
        letters: &[Permutation],
        cycles: &Cycles,
        budget: &mut Budget,
    ) -> Result<StandardTable, Stop> {
        let points = letters.first().map_or(1, |map| map.len());
        let maps: Vec<&[u32]> = cycles.letter.iter().map(|letter| &*letters[*letter]).collect();
        let mut least = vec![UNNAMED; points * maps.len()].into_boxed_slice();
        let mut names = vec![UNNAMED; points];
        let mut named = Vec::with_capacity(points);
        // The bases that give the least table are the cosets of the subgroup in its normaliser.
        let mut ties = 0;
        for base in 0..points as u32 {
            names[base as usize] = 0;
            named.push(base);
            let mut order = Ordering::Equal;
            let mut entries = least.iter_mut();
            let mut row = 0;
            while let Some(&point) = named.get(row).filter(|_| order.is_le()) {
                row += 1;
                for (map, entry) in maps.iter().zip(&mut entries) {
                    let image = map[point as usize];
                    let name = &mut names[image as usize];
                    if *name == UNNAMED {
                        *name = named.len() as u32;
                        named.push(image);
                    }
                    order = order.then((*name).cmp(entry));
                    if order.is_lt() {
                        *entry = *name;
                    }
                }
            }
            ties = if order.is_lt() { 1 } else { ties + u32::from(order.is_eq()) };
            budget.spend(TICKS_PER_BASE + TICKS_PER_ENTRY * (row * maps.len()) as u64)?;
            named.drain(..).for_each(|point| names[point as usize] = UNNAMED);
        }
        let points = points as u32;
        Ok(StandardTable {
            points,
            cells: least,
            columns: maps.len() as u32,
            conjugates: points / ties,
        })
    }

    #[inline]
    pub(super) fn cell(&self, point: u32, column: Column) -> usize {
        (point * self.columns + column.number()) as usize
    }

    pub(super) fn cells(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(super) fn get(&self, point: u32, column: Column) -> u32 {
        self.cells[self.cell(point, column)]
    }

    /// The image of each point.
    pub(crate) fn map(&self, column: Column) -> impl ExactSizeIterator<Item = u32> {
        (0..self.points).map(move |point| self.get(point, column))
    }
}
