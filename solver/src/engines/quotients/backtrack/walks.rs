//! The walk of a relator from each point, kept from one node of the search to the next.
//!
//! A long relator has many rotations through each new entry, and scanning them all finds little.
//! A walk waits at the two unknown cells where it stopped, and forces just what those scans would.

use super::lineage::Lineage;
use super::table::PartialTable;
use crate::algebra::cycles::Column;

const TICKS_PER_WALK: u64 = 2;

/// What is still open of a relator at one point.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    /// It is not empty.
    gap: &'a [Column],
    /// The cells that its first letter leaves by, and its last letter arrives by.
    ahead: u32,
    behind: u32,
}

impl<'a> Walk<'a> {
    #[inline]
    fn new(gap: &'a [Column], [front, back]: [u32; 2], table: &PartialTable) -> Self {
        let [first, last] = end_columns(gap, table);
        Walk { gap, ahead: front + first, behind: back + last }
    }

    #[inline]
    fn ends(&self, table: &PartialTable) -> [u32; 2] {
        let [first, last] = end_columns(self.gap, table);
        [self.ahead - first, self.behind - last]
    }
}

#[inline]
fn end_columns(gap: &[Column], table: &PartialTable) -> [u32; 2] {
    [gap[0].number(), table.inverse[gap[gap.len() - 1]].number()]
}

#[derive(Clone)]
pub(super) struct Walks<'a> {
    relators: Vec<&'a [Column]>,
    pub(super) open: Lineage<Walk<'a>>,
}

impl<'a> Walks<'a> {
    pub(super) fn new(relators: Vec<&'a [Column]>) -> Self {
        Walks { relators, open: Lineage::new() }
    }

    pub(super) fn add_point(&mut self, point: u32, table: &PartialTable) {
        self.open.stack.extend(self.relators.iter().map(|word| Walk::new(word, [point; 2], table)));
    }

    /// Takes each walk as far as it goes. False is a contradiction.
    #[inline]
    pub(super) fn advance(&mut self, table: &mut PartialTable) -> bool {
        let mut place = self.open.start;
        table.ticks += TICKS_PER_WALK * (self.open.stack.len() - place) as u64;
        while let Some(walk) = self.open.stack.get_mut(place) {
            if table.cells[walk.ahead as usize] | table.cells[walk.behind as usize] != 0 {
                let Some((gap, ends)) = table.scan(walk.gap, walk.ends(table)) else {
                    return false;
                };
                if gap.is_empty() {
                    self.open.stack.swap_remove(place);
                    continue;
                }
                *walk = Walk::new(gap, ends, table);
            }
            place += 1;
        }
        true
    }

    /// The cell ahead of the walk that is nearest to closing.
    #[inline]
    pub(super) fn most_pressing(&self) -> Option<u32> {
        self.open.stack[self.open.start..]
            .iter()
            .min_by_key(|walk| walk.gap.len())
            .map(|walk| walk.ahead)
    }
}
