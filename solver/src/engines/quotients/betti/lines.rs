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
/// The ticks of one call of `advance`, and the same for each field where several have a core each.
const STEP: u64 = 50_000;
const SHARED_STEP: u64 = 3_000_000;
/// Smaller fields are not worth a thread.
const SHARED_FROM: u32 = 32;
const TICKS_PER_TABLE_ENTRY: u64 = 10;

pub(super) struct Lines<'a> {
    plan: &'a Plan,
    generators: usize,
    /// That of the last field that was begun.
    size: u32,
    fields: Vec<Field<'a>>,
}

/// The search over one field, and what is left for it.
struct Field<'a> {
    search: TraceSearch<'a>,
    ticks: u64,
    homomorphisms: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(plan: &'a Plan, generators: u32) -> Lines<'a> {
        Lines { plan, generators: generators as usize, size: FIRST_FIELD - 1, fields: Vec::new() }
    }

    pub(super) fn is_running(&self) -> bool {
        self.plan.seeds.len() >= 2 && (!self.fields.is_empty() || self.size < MAX_POWER)
    }

    /// Searches for a while, and gives the actions of the irreducible homomorphisms that it meets.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<Vec<Monomial>, Stop> {
        let cores = if self.size < SHARED_FROM { 1 } else { budget.cores() };
        while self.fields.len() < cores && self.size < MAX_POWER {
            self.size += 1;
            let q = u64::from(self.size);
            if characteristic(self.size).is_some() {
                budget.report(format!("PSL2({q})"));
                budget.spend(TICKS_PER_TABLE_ENTRY * q * q)?;
                self.fields.push(Field {
                    search: TraceSearch::generic(self.plan, self.size),
                    ticks: MIN_TICKS + TICKS_PER_CUBE * q * q * q,
                    homomorphisms: MAX_FOUND,
                });
            }
        }
        let (generators, step) = (self.generators, if cores == 1 { STEP } else { SHARED_STEP });
        let fields = self.fields.iter_mut().take(cores).collect();
        let found = budget.map(fields, |field, budget| field.advance(generators, step, budget))?;
        self.fields.retain(|it| it.search.is_running() && it.ticks > 0 && it.homomorphisms > 0);
        Ok(found.into_iter().flatten().collect())
    }
}

impl Field<'_> {
    fn advance(
        &mut self,
        generators: usize,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Vec<Monomial>, Stop> {
        let (search, start) = (&mut self.search, budget.used());
        let mut actions = Vec::new();
        while self.homomorphisms > 0 && search.advance(start.saturating_add(ticks), budget)? {
            if search.is_irreducible() {
                let images = Vec::from_iter(search.letters().take(generators));
                actions.extend(Monomial::on_rows(&search.group, &images));
                self.homomorphisms -= 1;
            }
        }
        self.ticks = self.ticks.saturating_sub(budget.used() - start);
        Ok(actions)
    }
}
