//! The homomorphisms to PSL₂(q), by a depth-first search over the seeds of a plan.
//!
//! An irreducible pair of matrices is fixed up to conjugacy by the traces of A, B and AB (Fricke;
//! Macbeath), so two seeds take only q³/4 trials. A last seed with an equation is solved for, and
//! any other runs through the whole group.

use super::plan::{Equation, Instruction, Plan};
use super::unimodular::{IDENTITY, SpecialLinear, TICKS_PER_PRODUCT, Unimodular, is_central};
use crate::budget::{Budget, Stop};

pub(super) const TICKS_PER_TRIAL: u64 = 30;

pub(super) struct TraceSearch<'a> {
    plan: &'a Plan,
    pub(super) group: SpecialLinear,
    values: Vec<Unimodular>,
    /// For each seed down to the current one, the number of its next value.
    trials: Vec<u32>,
    /// The values of the last seed, if `is_solved`.
    solutions: Vec<Unimodular>,
    is_solved: bool,
    is_thorough: bool,
}

impl<'a> TraceSearch<'a> {
    /// The plan has two seeds or more.
    pub(super) fn new(plan: &'a Plan, size: u32) -> TraceSearch<'a> {
        TraceSearch {
            plan,
            group: SpecialLinear::new(size),
            values: vec![IDENTITY; plan.program.len()],
            trials: vec![0],
            solutions: Vec::new(),
            is_solved: false,
            is_thorough: true,
        }
    }

    /// Leaves out the first two seeds where they are reducible, or make the equation say nothing.
    /// Those few pairs would take most of the time.
    pub(super) fn generic(plan: &'a Plan, size: u32) -> TraceSearch<'a> {
        TraceSearch { is_thorough: false, ..TraceSearch::new(plan, size) }
    }

    pub(super) fn is_running(&self) -> bool {
        !self.trials.is_empty()
    }

    /// The matrix of each generator and root, in the homomorphism just found.
    pub(super) fn letters(&self) -> impl Iterator<Item = Unimodular> + Clone {
        self.plan.letters.iter().map(|register| self.values[*register])
    }

    /// Goes on to the next homomorphism, unless the search or its share of the work ends first.
    pub(super) fn advance(&mut self, until: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let q = self.group.field.size;
        // Changing the sign of a seed changes nothing, so half of the traces are enough.
        let traces = self.group.half.len() as u32;
        let counts = [traces, traces * q, self.group.order()];
        while budget.used() < until
            && let Some(trial) = self.trials.pop()
        {
            let depth = self.trials.len();
            let is_solved = self.is_solved && depth + 1 == self.plan.seeds.len();
            let count = if is_solved { self.solutions.len() as u32 } else { counts[depth.min(2)] };
            if trial == count {
                continue;
            }
            self.trials.push(trial + 1);
            let SpecialLinear { field, half } = &self.group;
            let first_trace = self.values[self.plan.seeds[0]][0];
            let seed = match depth {
                0 => Some([half[trial as usize], field.negative(1), 1, 0])
                    .filter(|seed| field.is_least_conjugate(seed[0])),
                1 => self.group.with_traces(first_trace, half[(trial / q) as usize], trial % q),
                _ if is_solved => Some(self.solutions[trial as usize]),
                _ => Some(self.group.element(trial)),
            };
            let Some(seed) = seed else { continue };
            let start = self.plan.seeds[depth];
            self.values[start] = seed;
            let end = self.run(start + 1);
            budget.spend(TICKS_PER_TRIAL + TICKS_PER_PRODUCT * (end - start) as u64)?;
            match self.plan.program.get(end) {
                None => return Ok(true),
                Some(Instruction::Seed) => self.descend(),
                Some(_) => {}
            }
        }
        Ok(false)
    }

    /// Goes on to the next seed.
    fn descend(&mut self) {
        let is_last = self.trials.len() + 1 == self.plan.seeds.len();
        if let Some(equation) = self.plan.equation.filter(|_| is_last) {
            let (group, values, solutions) = (&self.group, &self.values, &mut self.solutions);
            solutions.clear();
            self.is_solved = match equation {
                Equation::Conjugator(u, w) => group.conjugators(&values[u], &values[w], solutions),
                Equation::Root(u, w) => group.roots(&values[u], &values[w], solutions),
            };
            let has_values = if self.is_solved { !solutions.is_empty() } else { self.is_thorough };
            if !has_values {
                return;
            }
        }
        if self.is_thorough || self.trials.len() < 2 || self.is_irreducible() {
            self.trials.push(0);
        }
    }

    /// Runs the program to its end, the next seed or a check that fails, and says where that is.
    fn run(&mut self, start: usize) -> usize {
        let values = &mut self.values[..];
        let group = &self.group;
        for (place, instruction) in self.plan.program.iter().enumerate().skip(start) {
            match *instruction {
                Instruction::Product(x, y) => values[place] = group.times(&values[x], &values[y]),
                Instruction::Inverse(x) => values[place] = group.invert(values[x]),
                Instruction::Check(x) if is_central(values[x]) => {}
                _ => return place,
            }
        }
        self.plan.program.len()
    }

    /// The first two seeds are reducible just if their commutator has trace 2.
    pub(super) fn is_irreducible(&self) -> bool {
        let group = &self.group;
        let [a, b] = [0, 1].map(|seed| self.values[self.plan.seeds[seed]]);
        let commutator = group.times(&group.times(&a, &b), &group.invert(group.times(&b, &a)));
        group.trace(&commutator) != group.trace(&IDENTITY)
    }
}
