//! Draws the consequences of new entries, by scanning every cycle through each.

use super::CosetTable;
use super::entry::{Cycle, Entry, SHORT};
use super::preferred::Preferred;
use super::sieve::{LEAP, Sieve};
use crate::algebra::cycles::{Column, Cycles};
use crate::budget::{Budget, Stop};

/// Fewer long cycles than this gain nothing from the sieve.
const MIN_SIFTED: usize = 4;
/// A sieve that most cycles pass only adds work, so it is then left out this many times.
const UNSIFTED: u32 = 8;
/// Fewer waiting deductions than this are never dropped.
const MIN_DROPPED: usize = 1 << 10;
const TICKS_PER_DEDUCTION: u64 = 10;
const TICKS_PER_SHORT_CYCLE: u64 = 2;
const TICKS_TO_LIST_CYCLE: u64 = 10;

/// The cycles through an entry of one column.
struct Through<'a> {
    short: Vec<Cycle<'a>>,
    long: Vec<Cycle<'a>>,
    /// Whether every cycle goes on from the entry by another one.
    is_reduced: bool,
    /// The cost of a deduction, apart from its long cycles.
    ticks: u64,
    /// How many more deductions go without the sieve.
    unsifted: u32,
}

impl<'a> Through<'a> {
    fn new(cycles: &'a Cycles, column: Column) -> Through<'a> {
        let inverse = cycles.inverse[column];
        let leaving = cycles.leaving[column].iter().map(|it| Cycle::leaving(cycles, it));
        let returning = cycles.returning[inverse].iter().map(|it| Cycle::returning(cycles, it));
        let (short, long): (Vec<_>, Vec<_>) =
            leaving.chain(returning).partition(|cycle| cycle.ahead.len() < SHORT);
        let goes_on = |cycle: &Cycle| cycle.ahead.first().is_some_and(|next| *next != inverse);
        let ticks = short.iter().map(|cycle| TICKS_PER_SHORT_CYCLE + cycle.ahead.len() as u64);
        Through {
            is_reduced: short.iter().chain(&long).all(goes_on),
            ticks: TICKS_PER_DEDUCTION + ticks.sum::<u64>(),
            unsifted: 0,
            short,
            long,
        }
    }
}

pub(in super::super) struct Deducer<'a> {
    through: Vec<Through<'a>>,
    cycles_per_entry: usize,
    sieve: Sieve<'a>,
    pub(in super::super) preferred: Preferred,
}

impl<'a> Deducer<'a> {
    pub(in super::super) fn new(
        table: &mut CosetTable<'a>,
        budget: &mut Budget,
    ) -> Result<Deducer<'a>, Stop> {
        let cycles = table.cycles;
        let count: usize = cycles.leaving.iter().chain(&cycles.returning).map(Vec::len).sum();
        table.deducer_bytes = count * size_of::<Cycle>();
        budget.hold(table.other_bytes + table.bytes())?;
        budget.spend(TICKS_TO_LIST_CYCLE * count as u64)?;
        Ok(Deducer {
            through: Column::first(table.columns).map(|x| Through::new(cycles, x)).collect(),
            cycles_per_entry: count / cycles.columns().max(1),
            sieve: Sieve::default(),
            preferred: Preferred::new(),
        })
    }

    /// Goes on until no deduction is waiting, and says whether it drew them all. It drops them when
    /// a collapse leaves so many that scanning the whole table costs less.
    pub(in super::super) fn deduce(
        &mut self,
        table: &mut CosetTable,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        while let Some(waiting) = &mut table.deductions
            && let Some((from, column)) = waiting.pop()
        {
            if waiting.len() >= MIN_DROPPED
                && waiting.len() * self.cycles_per_entry
                    > 2 * table.live * table.cycles.relators.len()
            {
                waiting.clear();
                return Ok(false);
            }
            // The entries of a dead coset that were new to the survivor are deductions again.
            if !table.is_live(from) {
                continue;
            }
            let to = table.get(from, column);
            let Through { short, long, is_reduced, ticks, unsifted } = &mut self.through[column];
            let is_leaf = *is_reduced && to == table.leaf;
            budget.spend(if is_leaf { *ticks * 3 / 4 } else { *ticks })?;
            let mut entry = Entry { table, preferred: &mut self.preferred, from, column, to };
            if is_leaf {
                entry.scan_short::<true>(short, budget)?;
            } else {
                entry.scan_short::<false>(short, budget)?;
            }
            if long.len() < MIN_SIFTED || *unsifted > 0 {
                *unsifted = unsifted.saturating_sub(1);
                long.iter().try_for_each(|cycle| entry.scan(cycle, budget))?;
            } else if entry.table.is_live(from) {
                load(&mut self.sieve, long, &entry, is_leaf);
                let passed = self.sieve.sift(entry.table, budget)?;
                if 2 * passed.len() > long.len() {
                    *unsifted = UNSIFTED;
                }
                for place in passed {
                    entry.scan(&long[*place as usize], budget)?;
                }
            }
        }
        Ok(true)
    }
}

/// Gives the sieve walks of which one must pass if a cycle has a gap of at most two letters.
#[inline]
fn load<'a>(sieve: &mut Sieve<'a>, cycles: &[Cycle<'a>], entry: &Entry, is_leaf: bool) {
    let (from, to) = (entry.from, entry.to);
    if is_leaf {
        sieve.extend(from, cycles.iter().map(|cycle| &cycle.behind[..cycle.behind.len() - 2]));
    } else {
        let half = |word: &[Column]| word.len() / (2 * LEAP) * LEAP;
        let rest = |word: &[Column]| word.len() - 1 - half(word);
        sieve.extend(from, cycles.iter().map(|cycle| &cycle.behind[..rest(cycle.behind)]));
        sieve.extend(to, cycles.iter().map(|cycle| &cycle.ahead[..half(cycle.ahead)]));
    }
}
