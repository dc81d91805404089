//! Unification of flat terms, with the occurs check, and the overlaps that it gives.
//!
//! Two terms are renamed apart without copying: variable v of term number k is called 2v + k.
//! A binding points into one of the terms, and is spelt out only in the bank.

use super::bank::{Bank, Id};
use super::term::{Cell, subterm};

/// A subterm: twice its position, plus the number of its term.
type Place = usize;

const TICKS_PER_CELL: u64 = 7;

#[derive(Clone, Copy, Default)]
struct Variable {
    binding: Option<u32>,
    /// Its instance, once built.
    value: Option<Id>,
    /// The last occurs check that looked into its binding.
    visit: u32,
}

#[derive(Default)]
pub(super) struct Unifier {
    variables: Vec<Variable>,
    pending: Vec<(Place, Place)>,
    visit: u32,
    work: u64,
}

/// The sides of an equation, and one more than its greatest variable.
#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub(super) left: &'a [Cell],
    pub(super) right: &'a [Cell],
    pub(super) variables: usize,
}

/// The left side of `inner`, unified with a subterm of the left side of `outer`.
pub(super) struct Overlap<'a> {
    unifier: &'a mut Unifier,
    outer: Sides<'a>,
    inner: Sides<'a>,
    position: usize,
}

impl Unifier {
    pub(super) fn overlap<'a>(
        &'a mut self,
        bank: &mut Bank,
        outer: Sides<'a>,
        inner: Sides<'a>,
        position: usize,
    ) -> Option<Overlap<'a>> {
        let variables = outer.variables.max(inner.variables);
        let unified = self.unify(bank, [outer.left, inner.left], (2 * position, 1), variables);
        unified.then_some(Overlap { unifier: self, outer, inner, position })
    }

    /// The most general instance of a term in which its two arguments are equal.
    pub(super) fn equate_arguments(&mut self, bank: &mut Bank, term: &[Cell]) -> Option<Id> {
        let places = (2, 2 * (1 + term[1].size as usize));
        let unified = self.unify(bank, [term, &[]], places, super::term::variable_bound(term));
        unified.then(|| self.instance(bank, [term, &[]], term, 0))
    }

    fn unify(
        &mut self,
        bank: &mut Bank,
        terms: [&[Cell]; 2],
        places: (Place, Place),
        variables: usize,
    ) -> bool {
        self.variables.clear();
        self.variables.resize(2 * variables, Variable::default());
        self.pending.clear();
        self.pending.push(places);
        self.visit = 0;
        let mut unified = true;
        while unified && let Some((a, b)) = self.pending.pop() {
            unified = self.unify_places(terms, a, b);
        }
        bank.work += 30 + std::mem::take(&mut self.work);
        unified
    }

    /// Walks two subterms side by side, and puts off what bound variables lead to.
    fn unify_places(&mut self, terms: [&[Cell]; 2], mut a: Place, mut b: Place) -> bool {
        let cell = |place: Place| terms[place % 2][place / 2];
        let end = a + 2 * cell(a).size as usize;
        while a < end {
            self.work += TICKS_PER_CELL;
            let (left, right) = (cell(a), cell(b));
            if left.head >= 0 && right.head >= 0 {
                if left.head != right.head {
                    return false;
                }
                (a, b) = (a + 2, b + 2);
            } else if self.equate(terms, a, b) {
                (a, b) = (a + 2 * left.size as usize, b + 2 * right.size as usize);
            } else {
                return false;
            }
        }
        true
    }

    /// Follows bindings to a free variable or a symbol. Gives that place, and the last variable.
    #[inline]
    fn resolve(&self, terms: [&[Cell]; 2], mut place: Place) -> (Place, Option<usize>, bool) {
        let mut last = None;
        while let Some(number) = terms[place % 2][place / 2].variable() {
            let variable = 2 * number + place % 2;
            last = Some(variable);
            match self.variables[variable].binding {
                Some(next) => place = next as Place,
                None => return (place, last, true),
            }
        }
        (place, last, false)
    }

    /// Equates two subterms, at least one of which is a variable.
    #[inline]
    fn equate(&mut self, terms: [&[Cell]; 2], a: Place, b: Place) -> bool {
        match (self.resolve(terms, a), self.resolve(terms, b)) {
            ((_, x, _), (_, y, _)) if x == y => true,
            ((place, _, free), (_, Some(variable), true))
            | ((_, Some(variable), true), (place, _, free)) => {
                self.visit += 1;
                self.variables[variable].binding = Some(place as u32);
                free || !self.occurs(terms, variable, place)
            }
            ((left, x, _), (right, y, _)) => {
                self.pending.push((left, right));
                // Joining two bound variables keeps shared bindings from being unified again.
                let Some((variable, _)) = x.zip(y) else { return true };
                self.visit += 1;
                self.variables[variable].binding = Some(b as u32);
                !self.occurs(terms, variable, right)
            }
        }
    }

    fn occurs(&mut self, terms: [&[Cell]; 2], sought: usize, place: Place) -> bool {
        let cells = subterm(terms[place % 2], place / 2);
        self.work += 3 * cells.len() as u64;
        cells.iter().filter_map(|cell| cell.variable()).any(|number| {
            let variable = 2 * number + place % 2;
            let Variable { binding, visit, .. } = &mut self.variables[variable];
            let binding = binding.filter(|_| std::mem::replace(visit, self.visit) != self.visit);
            variable == sought || binding.is_some_and(|next| self.occurs(terms, sought, next as _))
        })
    }

    /// The instance of `cells`, whose variables are those of term number `side`.
    fn instance(
        &mut self,
        bank: &mut Bank,
        terms: [&[Cell]; 2],
        cells: &[Cell],
        side: usize,
    ) -> Id {
        bank.instance(cells, |bank, number| {
            let variable = 2 * number + side;
            let value = match self.variables[variable] {
                Variable { value: Some(value), .. } => return value,
                Variable { binding: None, .. } => bank.make_variable(variable),
                Variable { binding: Some(place), .. } => {
                    let (side, position) = (place as usize % 2, place as usize / 2);
                    self.instance(bank, terms, subterm(terms[side], position), side)
                }
            };
            *self.variables[variable].value.insert(value)
        })
    }
}

impl Overlap<'_> {
    fn instance(&mut self, bank: &mut Bank, cells: &[Cell], side: usize) -> Id {
        self.unifier.instance(bank, [self.outer.left, self.inner.left], cells, side)
    }

    /// The subterm that the inner equation rewrites.
    pub(super) fn redex(&mut self, bank: &mut Bank) -> Id {
        self.instance(bank, self.inner.left, 1)
    }

    /// What the inner equation rewrites it to.
    pub(super) fn contractum(&mut self, bank: &mut Bank) -> Id {
        self.instance(bank, self.inner.right, 1)
    }

    /// What the outer equation rewrites the peak to.
    pub(super) fn outer_result(&mut self, bank: &mut Bank) -> Id {
        self.instance(bank, self.outer.right, 0)
    }

    /// The instance of the outer left side, with `filling` at the position of the overlap.
    pub(super) fn around(&mut self, bank: &mut Bank, filling: Id) -> Id {
        let left = self.outer.left;
        let end = self.position + left[self.position].size as usize;
        self.push(bank, &left[end..]);
        bank.stack.push(filling);
        self.push(bank, &left[..self.position]);
        bank.stack.pop().unwrap_or(filling)
    }

    fn push(&mut self, bank: &mut Bank, cells: &[Cell]) {
        for cell in cells.iter().rev() {
            let made = match cell.variable() {
                Some(_) => self.instance(bank, std::slice::from_ref(cell), 0),
                None => bank.make(cell.head),
            };
            bank.stack.push(made);
        }
    }
}
