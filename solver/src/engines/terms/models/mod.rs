//! The search for a finite model in which every goal fails.
//!
//! Each size is a SAT problem, in the manner of McCune's Mace. Equations with few instances are
//! encoded whole. The others are added an instance at a time, where a candidate model breaks them.
//! All sizes take turns, so that one that is hard to rule out does not hide a larger model.

mod encoding;

use super::term::{self, Cell, Term};
use super::theory::Theory;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, each_question};
use dehn_format::{Argument, Model};
use encoding::{Encoding, Value, next_tuple};
use std::collections::BinaryHeap;

/// No size is tried whose tables, or whose instances of one equation, outnumber these.
const MAX_ENTRIES: usize = 1 << 16;
const MAX_INSTANCES: usize = 1 << 26;
const MAX_ELEMENTS: usize = 64;
const FIRST_TURN: u64 = 4_000_000;
/// A size is begun when the smaller ones have had about this many ticks, times its fifth power.
const ENTRY_TICKS: u64 = 1000;
/// A constraint is encoded whole if that takes at most this many clauses.
const EAGER_CLAUSES: usize = 10_000;
/// How many broken instances to add for each candidate model.
const INSTANCES_PER_ROUND: usize = 10;
/// How many ground terms take part in breaking symmetry, for each element.
const ORDERED_TERMS: usize = 3;
const TICKS_PER_CELL: u64 = 7;

/// An axiom, which must hold under every assignment, or a goal, which must fail under every one.
struct Constraint<'a> {
    sides: &'a [Term; 2],
    equal: bool,
    variables: usize,
}

pub(super) fn search(theory: &Theory, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let questions = (0..theory.questions.len()).filter(|&q| theory.questions[q].is_some());
    each_question(questions, budget, board, |question, budget| {
        let axioms = theory.axioms.iter().map(|sides| (sides, true));
        let all = axioms.chain(theory.goals(question).iter().map(|sides| (sides, false)));
        let constraints = all.map(|(sides, equal)| Constraint {
            sides,
            equal,
            variables: term::variable_bound(&sides.concat()),
        });
        let constraints: Vec<Constraint> = constraints.collect();
        let arities = &theory.signature.arities[..theory.signature.own];
        let open = || board.is_open(question);
        if let Some(model) = term::with_stack(|| any_size(arities, &constraints, budget, open))? {
            board.answer(question, Argument::Model(model));
        }
        Ok(())
    })
}

fn any_size(
    arities: &[u32],
    constraints: &[Constraint],
    budget: &mut Budget,
    is_open: impl Fn() -> bool,
) -> Result<Option<Model>, Stop> {
    let feasible = |&size: &usize| {
        arities.iter().all(|&arity| size.saturating_pow(arity) <= MAX_ENTRIES)
            && constraints.iter().all(|c| size.saturating_pow(c.variables as u32) <= MAX_INSTANCES)
    };
    let mut sizes = (1..=MAX_ELEMENTS).take_while(feasible).peekable();
    let mut attempts: Vec<Attempt> = Vec::new();
    // What each size has had decides who goes next. Larger sizes count their ticks dearer.
    while is_open() {
        let due = |place: usize| attempts[place].spent << place;
        let next = (0..attempts.len()).min_by_key(|&place| due(place));
        let entry = |size: usize| (size as u64).pow(5) * ENTRY_TICKS;
        let ripe =
            |&size: &usize| next.is_none_or(|place| due(place) >> attempts.len() > entry(size));
        if let Some(size) = sizes.next_if(ripe) {
            let before = budget.used();
            let attempt = Attempt::new(arities, constraints, size, budget)?;
            attempts.push(Attempt { spent: budget.used() - before, ..attempt });
            budget.report(format!("no model of size below {}", attempts[0].size));
            continue;
        }
        let Some(place) = next else {
            return Err(Stop::gave_up("there is no model of any size within reach"));
        };
        let (attempt, before) = (&mut attempts[place], budget.used());
        match attempt.run(constraints, FIRST_TURN + attempt.spent / 2, budget)? {
            Turn::Found(model) => return Ok(Some(model)),
            Turn::Impossible => drop(attempts.remove(place)),
            Turn::Unfinished => attempt.spent += budget.used() - before,
        }
    }
    Ok(None)
}

enum Turn {
    Found(Model),
    Impossible,
    Unfinished,
}

/// The search at one size.
struct Attempt<'a> {
    arities: &'a [u32],
    size: usize,
    encoding: Encoding,
    /// The constraints that are not encoded whole.
    lazy: Vec<usize>,
    spent: u64,
    random: fastrand::Rng,
}

impl<'a> Attempt<'a> {
    fn new(
        arities: &'a [u32],
        constraints: &[Constraint],
        size: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let encoding = Encoding::new(arities, size, budget)?;
        let random = fastrand::Rng::with_seed(1970);
        let mut attempt = Attempt { arities, size, encoding, lazy: Vec::new(), spent: 0, random };
        for (number, constraint) in constraints.iter().enumerate() {
            if constraint.variables > 0 && clauses(constraint, size) > EAGER_CLAUSES {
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
        Ok(attempt)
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
        let mut terms: Vec<Term> = Vec::new();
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
        let mut values = values.collect::<Result<Vec<Value>, Stop>>()?;
        let pairs = (0..most).flat_map(|high| {
            (0..high).flat_map(move |low| [[low, high], [high, low]]).chain([[high, high]])
        });
        for [a, b] in pairs {
            for (&arity, head) in self.arities.iter().zip(0..) {
                if values.len() < most
                    && a.max(b) < values.len()
                    && (arity == 2 || arity == 1 && a == b)
                {
                    let inner = [values[a], values[b]][..arity as usize].to_vec();
                    let value = self.encoding.apply(head, inner, None, budget)?;
                    values.extend(Some(value).filter(|value| !values.contains(value)));
                }
            }
        }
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
    fn run(
        &mut self,
        constraints: &[Constraint],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Turn, Stop> {
        let end = budget.used() + ticks;
        while let Some(left) = end.checked_sub(budget.used()) {
            match budget.within(left, |budget| self.encoding.sat.solve(&[], budget))? {
                None => break,
                Some(false) => return Ok(Turn::Impossible),
                Some(true) => {}
            }
            let model = Model { size: self.size as u32, tables: self.encoding.tables() };
            if !self.refine(constraints, &model, budget)? {
                return Ok(Turn::Found(model));
            }
        }
        Ok(Turn::Unfinished)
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
        let (mut elements, mut stack) = (vec![0; constraint.variables], Vec::new());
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
        term: &[Cell],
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

/// About how many clauses all the instances of a constraint take.
fn clauses(constraint: &Constraint, size: usize) -> usize {
    let cost = |term: &[Cell]| {
        let open = term::arguments(term).filter(|inner| inner[0].head >= 0).count();
        size.saturating_pow((term::variables(term).len() + open + 1) as u32)
    };
    let all =
        constraint.sides.iter().flat_map(|side| (0..side.len()).map(|at| term::subterm(side, at)));
    all.map(cost).fold(0, usize::saturating_add)
}
