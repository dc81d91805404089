//! Keeps one table of each conjugacy class: the one that the search comes to first.
//!
//! Each other point is a *rival* base. Its points are named as the search would have named them
//! from there. While its values agree with those of the search's choices it would have been offered
//! the same entries, whatever the rule that picks them, so only the choices need comparing.

use super::Choice;
use super::lineage::Lineage;
use super::table::PartialTable;
use std::cmp::Ordering;

/// Each rival needs names for all points, so later ones are tried only on a full table.
const MAX_FOLLOWED: usize = 256;
const TICKS_PER_RIVAL: u64 = 2;
const TICKS_PER_CHOICE: u64 = 8;

/// A base that has agreed with the search so far.
#[derive(Clone, Copy)]
pub(super) struct Rival {
    /// The choice that it has come to, and the cell that holds its own value for that.
    choice: u32,
    cell: u32,
    /// What is added to a point to find its place in the `Renamings`.
    shift: u32,
}

/// For each rival the name of each point, and the point of each name. A name counts only if it is
/// in use at the rival's choice and leads back to its point, so nothing is ever undone.
#[derive(Clone)]
struct Renamings {
    names: Vec<u32>,
    points: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Rivals {
    renamings: Renamings,
    pub(super) open: Lineage<Rival>,
}

impl Rivals {
    /// The length of a renaming. Points are a row apart, so as many rivals as there are columns
    /// share the room of one table.
    pub(super) fn room(columns: usize, limit: usize) -> usize {
        (limit.min(MAX_FOLLOWED) / columns + 1) * (limit + 1) * columns
    }

    pub(super) fn new(room: usize) -> Rivals {
        let renamings = Renamings { names: vec![0; room], points: vec![0; room] };
        Rivals { renamings, open: Lineage::new() }
    }

    /// Goes to the node that the last choice has made. False if a rival is sure to come first.
    #[inline]
    pub(super) fn allow(&mut self, choices: &[Choice], table: &mut PartialTable) -> bool {
        let Some(last) = choices.last() else { return true };
        self.open.inherit(last.rivals.clone());
        if last.adds_point() && last.value <= MAX_FOLLOWED as u32 * table.columns {
            self.open.stack.push(self.renamings.start(
                last.value,
                last.value / table.columns,
                table,
            ));
        }
        let mut place = self.open.start;
        table.ticks += TICKS_PER_RIVAL * (self.open.stack.len() - place) as u64;
        while let Some(rival) = self.open.stack.get_mut(place) {
            match self.renamings.compare(rival, choices, table) {
                Ordering::Less => return false,
                Ordering::Equal => place += 1,
                Ordering::Greater => _ = self.open.stack.swap_remove(place),
            }
        }
        true
    }

    /// The same for the points that have not been followed, once the table is full.
    pub(super) fn allow_full(&mut self, choices: &[Choice], table: &mut PartialTable) -> bool {
        table.points().skip(MAX_FOLLOWED).all(|base| {
            let mut rival = self.renamings.start(base, 0, table);
            self.renamings.compare(&mut rival, choices, table).is_ge()
        })
    }
}

impl Renamings {
    /// The first choice is always for the first column of the base.
    fn start(&mut self, base: u32, slot: u32, table: &PartialTable) -> Rival {
        let shift = slot / table.columns * table.cells.len() as u32 + slot % table.columns;
        self.names[(shift + base) as usize] = table.columns;
        self.points[(shift + table.columns) as usize] = base;
        Rival { choice: 0, cell: base, shift }
    }

    /// How the rival's values compare with the search's, as far as both are known.
    #[inline(always)]
    fn compare(
        &mut self,
        rival: &mut Rival,
        choices: &[Choice],
        table: &mut PartialTable,
    ) -> Ordering {
        let place = |point: u32| (rival.shift + point) as usize;
        while let image @ 1.. = table.cells[rival.cell as usize] {
            table.ticks += TICKS_PER_CHOICE;
            let choice = &choices[rival.choice as usize];
            let mut name = self.names[place(image)];
            if name >= choice.end || self.points[place(name)] != image {
                name = choice.end;
                self.names[place(image)] = name;
                self.points[place(name)] = image;
            }
            if name != choice.value {
                return name.cmp(&choice.value);
            }
            let Some(next) = choices.get(rival.choice as usize + 1) else { break };
            rival.choice += 1;
            rival.cell = self.points[place(next.point)] + next.column.number();
        }
        Ordering::Equal
    }
}
