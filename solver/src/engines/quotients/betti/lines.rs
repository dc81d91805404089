//! Actions on projective lines, over one field after another.

use super::monomial::Monomial;
use crate::budget::{Budget, Stop};
use crate::engines::quotients::field::{MAX_POWER, characteristic};
use crate::engines::quotients::plan::Plan;
use crate::engines::quotients::traces::TraceSearch;

/// PSL₂(4) is PSL₂(5), and the smaller ones are solvable.
const FIRST_FIELD: u32 = 5;
/// A field of q elements is left after this times q³ ticks, and `MIN_TICKS` more. That is more than
/// it takes, unless a seed has to run through the whole group.
const TICKS_PER_CUBE: u64 = 300;
const MIN_TICKS: u64 = 3_000_000;
/// It is also left after this many homomorphisms, since a curve of them would never end.
const MAX_FOUND: usize = 32;
/// The ticks of one call of `advance`.
const STEP: u64 = 50_000;
const TICKS_PER_TABLE_ENTRY: u64 = 10;

pub(super) struct Lines<'a> {
    plan: &'a Plan,
    generators: usize,
    size: u32,
    search: Option<TraceSearch<'a>>,
    /// What is left for the present field.
    ticks: u64,
    homomorphisms: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(plan: &'a Plan, generators: u32) -> Lines<'a> {
        let generators = generators as usize;
        Lines { plan, generators, size: FIRST_FIELD - 1, search: None, ticks: 0, homomorphisms: 0 }
    }

    pub(super) fn is_running(&self) -> bool {
        self.plan.seeds.len() >= 2 && (self.search.is_some() || self.size < MAX_POWER)
    }

    /// Searches for a while, and gives the action of an irreducible homomorphism if it meets one.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<Option<Monomial>, Stop> {
        let Some(search) = &mut self.search else {
            self.size += 1;
            let q = u64::from(self.size);
            if characteristic(self.size).is_some() {
                budget.report(format!("PSL2({q})"));
                budget.spend(TICKS_PER_TABLE_ENTRY * q * q)?;
                self.search = Some(TraceSearch::generic(self.plan, self.size));
                (self.ticks, self.homomorphisms) = (MIN_TICKS + TICKS_PER_CUBE * q * q * q, 0);
            }
            return Ok(None);
        };
        let start = budget.used();
        let mut action = None;
        if search.advance(start.saturating_add(STEP), budget)? && search.is_irreducible() {
            let generators = Vec::from_iter(search.letters().take(self.generators));
            action = Monomial::on_rows(&search.group, &generators);
            self.homomorphisms += 1;
        }
        self.ticks = self.ticks.saturating_sub(budget.used() - start);
        if !search.is_running() || self.ticks == 0 || self.homomorphisms == MAX_FOUND {
            self.search = None;
        }
        Ok(action)
    }
}
