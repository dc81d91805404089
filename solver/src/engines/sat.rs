//! A SAT solver that works within a `Budget`.
//!
//! The solver is batsat, a port of MiniSat. It has no notion of our ticks, so a `SatMeter` poses as a
//! theory: it is called before each decision, charges for the literals set since the last one, and
//! raises a flag that stops the search when the budget says so.

use crate::budget::{Budget, Stop};
pub(crate) use batsat::Lit;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};
use std::cell::Cell;
use std::rc::Rc;

const TICKS_PER_VARIABLE: u64 = 80;
const TICKS_PER_CLAUSE: u64 = 70;
const TICKS_PER_LITERAL: u64 = 12;
const TICKS_PER_ASSIGNMENT: u64 = 60;
const TICKS_PER_WATCH: u64 = 6;
const TICKS_PER_CONFLICT: u64 = 3000;
const BYTES_PER_VARIABLE: usize = 120;
const BYTES_PER_CLAUSE: usize = 48;
const BYTES_PER_LEARNT_CLAUSE: usize = 200;

/// A growing set of clauses. `!literal` is the negation of a literal.
pub(crate) struct Sat {
    solver: Solver<StopFlag>,
    clause: Vec<Lit>,
    /// Work done in adding variables and clauses, and not yet charged.
    owed: u64,
    bytes: usize,
}

impl Sat {
    pub(crate) fn new() -> Self {
        let solver = Solver::new(SolverOpts::default(), StopFlag::default());
        Sat { solver, clause: Vec::new(), owed: 0, bytes: 0 }
    }

    /// The positive literal of a new variable.
    pub(crate) fn variable(&mut self) -> Lit {
        self.owed += TICKS_PER_VARIABLE;
        self.bytes += BYTES_PER_VARIABLE;
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(clause);
        self.owed += TICKS_PER_CLAUSE + TICKS_PER_LITERAL * self.clause.len() as u64;
        self.bytes += BYTES_PER_CLAUSE + size_of_val(self.clause.as_slice());
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Charges for the time and memory of what has been added. Call it often while encoding.
    pub(crate) fn charge(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(self.bytes)?;
        budget.spend(std::mem::take(&mut self.owed))
    }

    /// Can the clauses and assumptions all hold? After a stop, a later call keeps what was learnt.
    pub(crate) fn solve(&mut self, assumptions: &[Lit], budget: &mut Budget) -> Result<bool, Stop> {
        self.charge(budget)?;
        let flag = self.solver.cb().clone();
        flag.0.set(false);
        let watches = self.solver.num_clauses() / u64::from(self.solver.num_vars().max(1));
        let rate = TICKS_PER_ASSIGNMENT + TICKS_PER_WATCH * watches;
        let bytes = self.bytes;
        let mut meter = SatMeter {
            budget,
            flag,
            stop: None,
            rate,
            bytes,
            levels: Vec::new(),
            set: 0,
            conflicts: 0,
        };
        let verdict = self.solver.solve_limited_th(&mut meter, assumptions);
        match meter.stop {
            Some(stop) => Err(stop),
            None => Ok(verdict == lbool::TRUE),
        }
    }

    /// The literal's value in the solution that `solve` has just found.
    pub(crate) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}

#[derive(Clone, Default)]
struct StopFlag(Rc<Cell<bool>>);

impl Callbacks for StopFlag {
    fn stop(&self) -> bool {
        self.0.get()
    }
}

struct SatMeter<'a> {
    budget: &'a mut Budget,
    flag: StopFlag,
    stop: Option<Stop>,
    /// Ticks for each literal that is set.
    rate: u64,
    bytes: usize,
    /// How many literals were set when each decision level began.
    levels: Vec<usize>,
    /// How many of the literals now set have been charged for.
    set: usize,
    conflicts: usize,
}

impl SatMeter<'_> {
    fn stop_on_error(&mut self, outcome: Result<(), Stop>) {
        if let Err(stop) = outcome {
            self.stop.get_or_insert(stop);
            self.flag.0.set(true);
        }
    }
}

impl Theory for SatMeter<'_> {
    fn partial_check(&mut self, state: &mut TheoryArg) {
        let fresh = state.model().len().saturating_sub(self.set);
        self.set = state.model().len();
        let outcome = self.budget.spend(self.rate * (1 + fresh as u64));
        self.stop_on_error(outcome);
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels.push(self.set);
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len().saturating_sub(count);
        self.set = self.levels.get(kept).copied().unwrap_or(self.set);
        self.levels.truncate(kept);
        self.conflicts += 1;
        // The literals that led to the conflict were never shown to `partial_check`.
        let outcome = self.budget.spend(TICKS_PER_CONFLICT + 20 * self.rate);
        self.stop_on_error(outcome);
        if self.conflicts.is_multiple_of(1024) {
            // MiniSat keeps a shrinking share of its learnt clauses.
            let learnt = 100 * self.conflicts.isqrt();
            let outcome = self.budget.hold(self.bytes + BYTES_PER_LEARNT_CLAUSE * learnt);
            self.stop_on_error(outcome);
        }
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each pigeon has a hole of its own.
    fn pigeons(pigeons: usize, holes: usize) -> (Sat, Vec<Vec<Lit>>) {
        let mut sat = Sat::new();
        let sits: Vec<Vec<Lit>> =
            (0..pigeons).map(|_| (0..holes).map(|_| sat.variable()).collect()).collect();
        for (number, row) in sits.iter().enumerate() {
            sat.add(row.iter().copied());
            for other in &sits[..number] {
                row.iter().zip(other).for_each(|(&a, &b)| sat.add([!a, !b]));
            }
        }
        (sat, sits)
    }

    #[test]
    fn assumptions_hold_for_one_call() {
        let (mut sat, sits) = pigeons(2, 2);
        let budget = &mut Budget::unlimited();
        assert_eq!(sat.solve(&[sits[0][0], sits[1][0]], budget), Ok(false));
        assert_eq!(sat.solve(&[sits[0][1]], budget), Ok(true));
        assert!(sat.value(sits[1][0]) && !sat.value(sits[1][1]));
    }

    #[test]
    fn a_search_stops_with_its_budget_and_resumes() {
        let (mut sat, _) = pigeons(7, 6);
        let budget = &mut Budget::unlimited();
        assert_eq!(budget.within(100_000, |budget| sat.solve(&[], budget)), Ok(None));
        assert_eq!(sat.solve(&[], budget), Ok(false));
    }
}
