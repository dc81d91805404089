//! The search for a model of one size.
//!
//! Equations with few instances are encoded whole. The others are added an instance at a time,
//! where a candidate model breaks them.

use super::encoding::{GroundValue, ModelEncoding, next_tuple};
use crate::budget::{Budget, Stop};
use crate::engines::terms::term::{self, FlatTerm, TermCell};
use dehn_format::v2::Model;
use std::collections::BinaryHeap;

/// A constraint is encoded whole if that takes at most this many clauses.
const MAX_EAGER_CLAUSES: usize = 10_000;
/// How many broken instances to add for each candidate model.
const INSTANCES_PER_ROUND: usize = 10;
/// How many ground terms take part in breaking symmetry, for each element.
const ORDERED_TERMS: usize = 3;
const TICKS_PER_CELL: u64 = 7;

/// An axiom, which must hold under every assignment, or a goal, which must fail under every one.
pub(super) struct Constraint<'a> {
    sides: &'a [FlatTerm; 2],
    equal: bool,
    pub(super) variables: usize,
}

impl<'a> Constraint<'a> {
    pub(super) fn new(sides: &'a [FlatTerm; 2], equal: bool) -> Self {
        let variables = term::variable_bound(&sides[0]).max(term::variable_bound(&sides[1]));
        Constraint { sides, equal, variables }
    }

    /// Whether all its instances together take few clauses.
    fn is_small(&self, size: usize, budget: &Budget) -> Result<bool, Stop> {
        let mut clauses = 0usize;
        for side in self.sides {
            for subterm in (0..side.len()).map(|position| term::subterm(side, position)) {
                budget.poll()?;
                let open = term::arguments(subterm).filter(|inner| inner[0].head >= 0).count();
                let dimensions = term::variables(subterm).len() + open + 1;
                clauses = clauses.saturating_add(size.saturating_pow(dimensions as u32));
            }
        }
        Ok(clauses <= MAX_EAGER_CLAUSES)
    }
}

pub(super) enum SizeVerdict {
    Found(Model),
    Impossible,
    Unfinished,
}

pub(super) struct SizeSearch<'a> {
    arities: &'a [u32],
    pub(super) size: usize,
    encoding: ModelEncoding,
    /// The constraints that are not encoded whole.
    lazy: Vec<usize>,
    /// The ticks that it has had.
    pub(super) spent: u64,
    random: fastrand::Rng,
}

impl<'a> SizeSearch<'a> {
    pub(super) fn new(
        arities: &'a [u32],
        constraints: &[Constraint],
        size: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let start = budget.used();
        let encoding = ModelEncoding::new(arities, size, budget)?;
        let random = fastrand::Rng::with_seed(1970);
        let mut attempt =
            SizeSearch { arities, size, encoding, lazy: Vec::new(), spent: 0, random };
        for (number, constraint) in constraints.iter().enumerate() {
            if constraint.variables > 0 && !constraint.is_small(size, budget)? {
                attempt.lazy.push(number);
                continue;
            }
            let mut elements = vec![0; constraint.variables];
            attempt.add(constraint, &elements, budget)?;
            while next_tuple(&mut elements, |_| size) {
                attempt.add(constraint, &elements, budget)?;
            }
        }
        attempt.break_symmetry(constraints, budget)?;
        attempt.spent = budget.used() - start;
        Ok(attempt)
    }

    pub(super) fn bytes(&self) -> usize {
        self.encoding.sat.bytes()
    }

    fn add(
        &mut self,
        constraint: &Constraint,
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let [a, b] = constraint.sides;
        let (small, large) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let encoding = &mut self.encoding;
        let first = encoding.term(small, elements, None, budget)?;
        let second = encoding.term(large, elements, constraint.equal.then_some(first), budget)?;
        if constraint.equal {
            encoding.equate_unless(&[], first, second);
        } else {
            (0..self.size)
                .for_each(|value| encoding.imply(&[(first, value), (second, value)], &[]));
        }
        Ok(())
    }

    /// Numbers the elements in the order in which a list of ground terms first takes them as
    /// values: the constants, the ground subterms of the constraints, then products of those.
    fn break_symmetry(
        &mut self,
        constraints: &[Constraint],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let most = ORDERED_TERMS * self.size;
        let mut terms: Vec<FlatTerm> = Vec::new();
        for side in constraints.iter().rev().flat_map(|constraint| constraint.sides) {
            budget.spend(TICKS_PER_CELL * (side.len() * side.len().min(most)) as u64)?;
            let all = (0..side.len()).rev().map(|position| term::subterm(side, position));
            for ground in all.filter(|term| term.len() <= most && term::variable_bound(term) == 0) {
                if terms.len() < 4 * most && terms.iter().all(|known| known != ground) {
                    terms.push(ground.to_vec());
                }
            }
        }
        terms.sort_by_key(Vec::len);
        let values =
            terms.iter().take(most).map(|term| self.encoding.term(term, &[], None, budget));
        let mut values = values.collect::<Result<Vec<GroundValue>, Stop>>()?;
        let pairs = (0..most).flat_map(|high| {
            (0..high).flat_map(move |low| [[low, high], [high, low]]).chain([[high, high]])
        });
        for [a, b] in pairs {
            if values.len() >= most || a.max(b) >= values.len() {
                continue;
            }
            budget.poll()?;
            for (&arity, head) in self.arities.iter().zip(0..) {
                if values.len() < most && (arity == 2 || arity == 1 && a == b) {
                    let inner = [values[a], values[b]][..arity as usize].to_vec();
                    let value = self.encoding.apply(head, inner, None, budget)?;
                    values.extend(Some(value).filter(|value| !values.contains(value)));
                }
            }
        }
        // A term takes an element only if an earlier term has taken the element before it.
        for (place, &value) in values.iter().enumerate() {
            for element in 1..self.size {
                let earlier = values[..place].iter().skip(element - 1);
                let earlier: Vec<_> = earlier.map(|&other| (other, element - 1)).collect();
                self.encoding.imply(&[(value, element)], &earlier);
            }
        }
        Ok(())
    }

    /// Goes on for about that many ticks.
    pub(super) fn run(
        &mut self,
        constraints: &[Constraint],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<SizeVerdict, Stop> {
        let start = budget.used();
        let end = start + ticks;
        while let Some(left) = end.checked_sub(budget.used()) {
            match budget.within(left, |budget| self.encoding.sat.solve(&[], budget))? {
                None => break,
                Some(false) => return Ok(SizeVerdict::Impossible),
                Some(true) => {}
            }
            let model = Model { size: self.size as u32, tables: self.encoding.tables() };
            if !self.refine(constraints, &model, budget)? {
                return Ok(SizeVerdict::Found(model));
            }
        }
        self.spent += budget.used() - start;
        Ok(SizeVerdict::Unfinished)
    }

    /// Adds instances of the first constraint that the model breaks. Is there one?
    fn refine(
        &mut self,
        constraints: &[Constraint],
        model: &Model,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        for constraint in self.lazy.clone().into_iter().map(|number| &constraints[number]) {
            let broken = self.violations(constraint, model, budget)?;
            broken.iter().try_for_each(|elements| self.add(constraint, elements, budget))?;
            if !broken.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Some of the assignments under which the model breaks the constraint, if there are any.
    /// Low elements are preferred, since they are the values of the goal's terms.
    fn violations(
        &mut self,
        constraint: &Constraint,
        model: &Model,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let [left, right] = constraint.sides;
        let mut best = BinaryHeap::new();
        let mut elements = vec![0; constraint.variables];
        let mut stack = Vec::new();
        loop {
            budget.spend(TICKS_PER_CELL * (left.len() + right.len()) as u64)?;
            let [a, b] =
                [left, right].map(|side| self.evaluate(side, &elements, model, &mut stack));
            if (a == b) != constraint.equal {
                best.push((elements.iter().max().copied(), self.random.u32(..), elements.clone()));
                if best.len() > INSTANCES_PER_ROUND {
                    best.pop();
                }
            }
            if !next_tuple(&mut elements, |_| self.size) {
                return Ok(best
                    .into_sorted_vec()
                    .into_iter()
                    .map(|(.., elements)| elements)
                    .collect());
            }
        }
    }

    fn evaluate(
        &self,
        term: &[TermCell],
        elements: &[usize],
        model: &Model,
        stack: &mut Vec<usize>,
    ) -> usize {
        for cell in term.iter().rev() {
            let value = cell.variable().map(|variable| elements[variable]).unwrap_or_else(|| {
                let inner = stack.drain(stack.len() - self.arities[cell.head as usize] as usize..);
                let index = inner.rev().fold(0, |index, element| index * self.size + element);
                model.tables[cell.head as usize][index] as usize
            });
            stack.push(value);
        }
        stack.pop().unwrap_or(0)
    }
}
