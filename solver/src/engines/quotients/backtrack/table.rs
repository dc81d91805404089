//! A partial table whose entries can be taken back, and what one word forces in it.
//!
//! A point is the offset of its row, and 0 is an unknown entry. A *cell* is a point plus a column.

use crate::algebra::Permutation;
use crate::algebra::cycles::Column;

const TICKS_PER_PATH: u64 = 5;
const TICKS_PER_STEP: u64 = 2;

#[derive(Clone)]
pub(super) struct PartialTable<'a> {
    /// The length of a row, which is also the first point.
    pub(super) columns: u32,
    /// For each column, that of the inverse. A monoid has none.
    pub(super) inverse: &'a [Column],
    pub(super) cells: Vec<u32>,
    /// The offset after the last point.
    pub(super) end: u32,
    /// The entries that are set, in order.
    pub(super) trail: Vec<(u32, Column)>,
    /// The work that has not been charged yet.
    pub(super) ticks: u64,
}

impl<'a> PartialTable<'a> {
    /// It has one point, and room for `limit`.
    pub(super) fn new(columns: u32, inverse: &'a [Column], limit: usize) -> Self {
        let cells = vec![0; (limit + 1) * columns as usize];
        PartialTable { columns, inverse, cells, end: 2 * columns, trail: Vec::new(), ticks: 0 }
    }

    pub(super) fn points(&self) -> impl Iterator<Item = u32> + Clone + use<> {
        (self.columns..self.end).step_by(self.columns as usize)
    }

    #[inline]
    pub(super) fn get(&self, point: u32, column: Column) -> u32 {
        self.cells[(point + column.number()) as usize]
    }

    /// Whether the point is in the image of the column, where that has to be one-to-one.
    #[inline]
    pub(super) fn is_taken(&self, point: u32, column: Column) -> bool {
        self.inverse.get(column.index()).is_some_and(|inverse| self.get(point, *inverse) != 0)
    }

    #[inline]
    pub(super) fn set(&mut self, point: u32, column: Column, image: u32) {
        self.cells[(point + column.number()) as usize] = image;
        if let Some(inverse) = self.inverse.get(column.index()) {
            self.cells[(image + inverse.number()) as usize] = point;
        }
        self.trail.push((point, column));
    }

    /// Keeps only the first `entries` of the trail.
    #[inline]
    pub(super) fn undo(&mut self, entries: usize) {
        for (point, column) in &self.trail[entries..] {
            let image = std::mem::take(&mut self.cells[(point + column.number()) as usize]);
            if let Some(inverse) = self.inverse.get(column.index()) {
                self.cells[(image + inverse.number()) as usize] = 0;
            }
        }
        self.trail.truncate(entries);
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
        self.ticks += TICKS_PER_PATH + TICKS_PER_STEP * steps as u64;
        (steps, point)
    }

    /// Makes a word of a group lead from one point to another, as far as that is forced. Gives the
    /// part that is still open, with its two ends, or `None` for a contradiction.
    #[inline(always)]
    pub(super) fn scan<'w>(
        &mut self,
        word: &'w [Column],
        [front, back]: [u32; 2],
    ) -> Option<(&'w [Column], [u32; 2])> {
        let inverse = self.inverse;
        let (steps, front) = self.follow(front, word.iter().copied());
        let rest = &word[steps..];
        let (steps, back) = self.follow(back, rest.iter().rev().map(|x| inverse[*x]));
        let gap = match &rest[..rest.len() - steps] {
            [] if front != back => return None,
            [column] => {
                self.set(front, *column, back);
                &[]
            }
            gap => gap,
        };
        Some((gap, [front, back]))
    }

    /// Makes two words of a monoid agree at a point, as far as that is forced.
    pub(super) fn compare(&mut self, point: u32, [left, right]: &[Vec<Column>; 2]) -> bool {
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

    /// A column of a full table, on the points 0, 1, ….
    pub(super) fn map(&self, column: Column) -> Permutation {
        self.points().map(|point| self.get(point, column) / self.columns - 1).collect()
    }
}
