//! Models of one size, as a SAT problem.
//!
//! Each entry of a table, and each ground term over the elements that an instance of an equation
//! mentions, has a literal for each value. Terms are shared between instances, so a binary symbol
//! costs at most size³ clauses a term, however many variables the equation has.

use crate::budget::{Budget, Stop};
use crate::engines::sat::{Lit, Sat};
use crate::engines::terms::term::{TermCell, arguments, recurse};
use rustc_hash::FxHashMap;

/// A ground term over the elements.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum GroundValue {
    Element(usize),
    /// Where its literals start.
    Open(usize),
}

pub(super) struct ModelEncoding {
    pub(super) sat: Sat,
    size: usize,
    literals: Vec<Lit>,
    /// Where the literals of each symbol's table start, and where the last ends.
    tables: Vec<usize>,
    terms: FxHashMap<(i32, Vec<GroundValue>), GroundValue>,
}

/// Steps to the next tuple of digits, the last varying fastest. Is there one?
pub(super) fn next_tuple(digits: &mut [usize], limit: impl Fn(usize) -> usize) -> bool {
    digits.iter_mut().enumerate().rev().any(|(place, digit)| {
        *digit = if *digit + 1 < limit(place) { *digit + 1 } else { 0 };
        *digit != 0
    })
}

impl ModelEncoding {
    pub(super) fn new(arities: &[u32], size: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let mut encoding = ModelEncoding {
            sat: Sat::new(),
            size,
            literals: Vec::new(),
            tables: vec![0],
            terms: FxHashMap::default(),
        };
        for &arity in arities {
            for _ in 0..size.pow(arity) {
                encoding.fresh();
                encoding.sat.charge(budget)?;
            }
            encoding.tables.push(encoding.literals.len());
        }
        Ok(encoding)
    }

    /// Literals of which exactly one is true.
    fn fresh(&mut self) -> GroundValue {
        let start = self.literals.len();
        for _ in 0..self.size {
            let literal = self.sat.variable();
            self.literals[start..].iter().for_each(|&other| self.sat.add([!literal, !other]));
            self.literals.push(literal);
        }
        self.sat.add(self.literals[start..].iter().copied());
        GroundValue::Open(start)
    }

    /// The literal that says that the term has this value, or else whether it has.
    pub(super) fn is(&self, term: GroundValue, element: usize) -> Result<Lit, bool> {
        match term {
            GroundValue::Element(known) => Err(known == element),
            GroundValue::Open(start) => Ok(self.literals[start + element]),
        }
    }

    /// Adds that if all the premises hold, so does one of the conclusions.
    pub(super) fn imply(
        &mut self,
        premises: &[(GroundValue, usize)],
        conclusions: &[(GroundValue, usize)],
    ) {
        let premises = premises.iter().map(|&(t, e)| self.is(t, e).map(|l| !l).map_err(|b| !b));
        let parts =
            premises.chain(conclusions.iter().map(|&(term, element)| self.is(term, element)));
        if !parts.clone().any(|part| part == Err(true)) {
            let clause: Vec<Lit> = parts.flatten().collect();
            self.sat.add(clause);
        }
    }

    fn entry(&self, head: i32, elements: impl Iterator<Item = usize>) -> GroundValue {
        let index = elements.fold(0, |index, element| index * self.size + element);
        GroundValue::Open(self.tables[head as usize] + index * self.size)
    }

    /// The instance of a term. If it is new, it shares the literals of `equal`.
    pub(super) fn term(
        &mut self,
        term: &[TermCell],
        elements: &[usize],
        equal: Option<GroundValue>,
        budget: &mut Budget,
    ) -> Result<GroundValue, Stop> {
        if let Some(variable) = term[0].variable() {
            return Ok(GroundValue::Element(elements[variable]));
        }
        let inner = arguments(term).map(|argument| {
            recurse(argument.len(), || self.term(argument, elements, None, budget))
        });
        let inner = inner.collect::<Result<Vec<_>, _>>()?;
        self.apply(term[0].head, inner, equal, budget)
    }

    pub(super) fn apply(
        &mut self,
        head: i32,
        inner: Vec<GroundValue>,
        equal: Option<GroundValue>,
        budget: &mut Budget,
    ) -> Result<GroundValue, Stop> {
        budget.spend(100)?;
        let known = |value: &GroundValue| match *value {
            GroundValue::Element(element) => Some(element),
            GroundValue::Open(_) => None,
        };
        if inner.iter().all(|value| known(value).is_some()) {
            return Ok(self.entry(head, inner.iter().filter_map(known)));
        }
        let key = (head, inner);
        if let Some(&value) = self.terms.get(&key) {
            return Ok(value);
        }
        let inner = &key.1;
        let size = self.size;
        let result = equal.unwrap_or_else(|| self.fresh());
        let mut digits = vec![0; inner.len()];
        let mut premises = Vec::new();
        loop {
            let elements = inner.iter().zip(&digits).map(|(v, &digit)| known(v).unwrap_or(digit));
            let entry = self.entry(head, elements.clone());
            premises.clear();
            let open = inner.iter().zip(elements).filter_map(|(&v, e)| self.is(v, e).ok());
            premises.extend(open.map(|literal| !literal));
            self.equate_unless(&premises, entry, result);
            self.sat.charge(budget)?;
            if !next_tuple(&mut digits, |place| known(&inner[place]).map_or(size, |_| 1)) {
                break;
            }
        }
        self.terms.insert(key, result);
        Ok(result)
    }

    /// Adds that the values are equal, or one of the literals holds.
    pub(super) fn equate_unless(&mut self, literals: &[Lit], a: GroundValue, b: GroundValue) {
        for element in (0..self.size).filter(|_| a != b) {
            let literals = literals.iter().copied();
            match (self.is(a, element), self.is(b, element)) {
                // Each has exactly one value, so the converse follows.
                (Ok(a), Ok(b)) => self.sat.add(literals.chain([!a, b])),
                (Ok(open), Err(true)) | (Err(true), Ok(open)) => {
                    self.sat.add(literals.chain([open]))
                }
                (Err(true), Err(false)) => self.sat.add(literals),
                _ => {}
            }
        }
    }

    /// The tables of the solution that has just been found.
    pub(super) fn tables(&self) -> Vec<Vec<u32>> {
        let value =
            |entry: &[Lit]| entry.iter().take_while(|&&l| !self.sat.value(l)).count() as u32;
        let table =
            |ends: &[usize]| self.literals[ends[0]..ends[1]].chunks(self.size).map(value).collect();
        self.tables.windows(2).map(table).collect()
    }
}
