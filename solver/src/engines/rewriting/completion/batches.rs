//! Which critical pairs are taken up together.
//!
//! Most pairs join. So in a large system the pairs of many rules are sifted at once, on all cores,
//! and only the rest are taken one by one.

use super::{Completion, Parked};
use crate::budget::{Budget, Stop};
use crate::engines::rewriting::pairs::{Judge, Overlap};
use std::cmp::Reverse;

/// The rules that are activated at once are at most one in this many of those that have been, so
/// that few pairs are sifted which a new rule would have made needless.
const BATCH_PARTS: usize = 24;
/// How many rules, and how many parked overlaps, make one task for a core.
const RULES_PER_TASK: usize = 8;
const OVERLAPS_PER_TASK: usize = 256;
/// The tasks of one batch: fewer are not worth a thread, and more would hold up the caller.
const MIN_TASKS: usize = 4;
const TASKS_PER_CORE: usize = 32;
/// With fewer rules the index fits in a cache, and a thread alone gains nothing by sifting.
const MANY_RULES: usize = 8000;

impl Completion {
    /// Takes up the work that has waited for the present cap.
    pub(super) fn resume(&mut self, parked: Parked, budget: &mut Budget) -> Result<(), Stop> {
        for rule in parked.equations {
            self.restore(rule, budget)?;
            self.orient_waiting(budget)?;
        }
        self.parked_count -= parked.overlaps.len();
        let mut rest = &parked.overlaps[..];
        while !rest.is_empty() {
            let tasks = self.tasks(rest.len() / OVERLAPS_PER_TASK, budget);
            let (batch, later) = rest.split_at(rest.len().min(tasks.max(1) * OVERLAPS_PER_TASK));
            rest = later;
            if tasks == 0 {
                batch.iter().try_for_each(|&overlap| self.resolve(overlap, budget))?;
            } else {
                let tasks = batch.chunks(OVERLAPS_PER_TASK).collect();
                self.sift(tasks, budget, |judge, overlaps, budget| judge.sift(overlaps, budget))?;
            }
        }
        Ok(())
    }

    /// How many of so many tasks to sift at once. With none, the pairs are taken one by one.
    fn tasks(&self, available: usize, budget: &Budget) -> usize {
        let tasks = available.min(self.activated as usize / BATCH_PARTS / RULES_PER_TASK);
        match if tasks < MIN_TASKS { 1 } else { budget.cores() } {
            1 => {
                tasks.min((self.rules.count() >= MANY_RULES && self.order.never_lengthens()).into())
            }
            cores => tasks.min(cores * TASKS_PER_CORE),
        }
    }

    /// Makes the shortest passive rule active, or many of about that size.
    pub(super) fn activate(&mut self, size: usize, budget: &mut Budget) -> Result<(), Stop> {
        let tasks = self.tasks(self.waiting / RULES_PER_TASK, budget);
        let mut batch = Vec::new();
        while batch.len() < (tasks * RULES_PER_TASK).max(1)
            && let Some(&Reverse((next, number))) = self.passive.peek()
            && next as usize <= size + 1
        {
            self.passive.pop();
            if self.rules.is_live(number) {
                self.seniority[number as usize] = self.activated;
                self.activated += 1;
                self.waiting -= 1;
                self.freshen(number, budget)?;
                batch.push(number);
            }
        }
        let list = |judge: Judge, numbers: &[u32], budget: &mut Budget| {
            let mut overlaps = Vec::new();
            numbers.iter().try_for_each(|&number| judge.list(number, &mut overlaps, budget))?;
            Ok(overlaps)
        };
        if tasks == 0 {
            let overlaps = list(self.judge().0, &batch, budget)?;
            return overlaps.into_iter().try_for_each(|overlap| self.resolve(overlap, budget));
        }
        self.sift(batch.chunks(RULES_PER_TASK).collect(), budget, |judge, numbers, budget| {
            judge.sift(&list(judge, numbers, budget)?, budget)
        })
    }

    /// Has the cores sift the overlaps of these tasks, and takes up what is left.
    fn sift<T: Send>(
        &mut self,
        tasks: Vec<T>,
        budget: &mut Budget,
        sift: impl Fn(Judge, T, &mut Budget) -> Result<Vec<(Overlap, Option<usize>)>, Stop> + Sync,
    ) -> Result<(), Stop> {
        let (judge, _) = self.judge();
        let are_many = tasks.len() >= MIN_TASKS;
        let left = budget.map_if(are_many, tasks, |task, budget| sift(judge, task, budget))?;
        left.into_iter().flatten().try_for_each(|(overlap, until)| match until {
            Some(until) => self.park(until, overlap, budget),
            None => self.resolve(overlap, budget),
        })
    }
}
