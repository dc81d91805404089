//! Unification of flat terms, with the occurs check, and the overlaps that it gives.
//!
//! Two terms are renamed apart without copying: variable v of term number k is called 2v + k.
//! A binding points into one of the terms, and is spelt out only in the bank.

use super::bank::{TermBank, TermId};
use super::term::{TermCell, recurse, subterm};

/// A subterm: twice its position, plus the number of its term.
type SubtermPlace = usize;

const TICKS_PER_CELL: u64 = 7;

#[derive(Clone, Copy, Default)]
struct VariableSlot {
    binding: Option<u32>,
    /// Its instance, once built.
    value: Option<TermId>,
    /// The last occurs check that looked into its binding.
    visit: u32,
}

/// Where a subterm's bindings lead.
#[derive(Clone, Copy)]
struct Resolved {
    place: SubtermPlace,
    /// The last variable on the way.
    variable: Option<usize>,
    /// Whether `place` holds that variable, unbound. If not, it holds a symbol.
    is_free: bool,
}

#[derive(Default)]
pub(super) struct Unifier {
    variables: Vec<VariableSlot>,
    pending: Vec<(SubtermPlace, SubtermPlace)>,
    visit: u32,
    work: u64,
}

/// The sides of an equation, and one more than its greatest variable.
#[derive(Clone, Copy)]
pub(super) struct FlatSides<'a> {
    pub(super) left: &'a [TermCell],
    pub(super) right: &'a [TermCell],
    pub(super) variables: usize,
}

/// The left side of `inner`, unified with a subterm of the left side of `outer`.
pub(super) struct TermOverlap<'a> {
    unifier: &'a mut Unifier,
    outer: FlatSides<'a>,
    inner: FlatSides<'a>,
    position: usize,
}

impl Unifier {
    pub(super) fn overlap<'a>(
        &'a mut self,
        bank: &mut TermBank,
        outer: FlatSides<'a>,
        inner: FlatSides<'a>,
        position: usize,
    ) -> Option<TermOverlap<'a>> {
        let variables = outer.variables.max(inner.variables);
        let unified = self.unify(bank, [outer.left, inner.left], (2 * position, 1), variables);
        unified.then_some(TermOverlap { unifier: self, outer, inner, position })
    }

    /// The most general instance of a term in which its two arguments are equal.
    pub(super) fn equate_arguments(
        &mut self,
        bank: &mut TermBank,
        term: &[TermCell],
    ) -> Option<TermId> {
        let places = (2, 2 * (1 + term[1].size as usize));
        let unified = self.unify(bank, [term, &[]], places, super::term::variable_bound(term));
        unified.then(|| self.instance(bank, [term, &[]], term, 0))
    }

    fn unify(
        &mut self,
        bank: &mut TermBank,
        terms: [&[TermCell]; 2],
        places: (SubtermPlace, SubtermPlace),
        variables: usize,
    ) -> bool {
        self.variables.clear();
        self.variables.resize(2 * variables, VariableSlot::default());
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
    fn unify_places(
        &mut self,
        terms: [&[TermCell]; 2],
        mut a: SubtermPlace,
        mut b: SubtermPlace,
    ) -> bool {
        let cell = |place: SubtermPlace| terms[place % 2][place / 2];
        let end = a + 2 * cell(a).size as usize;
        while a < end {
            self.work += TICKS_PER_CELL;
            let left = cell(a);
            let right = cell(b);
            if left.head >= 0 && right.head >= 0 {
                if left.head != right.head {
                    return false;
                }
                a += 2;
                b += 2;
            } else if self.equate(terms, a, b) {
                a += 2 * left.size as usize;
                b += 2 * right.size as usize;
            } else {
                return false;
            }
        }
        true
    }

    /// Follows bindings to a free variable or a symbol.
    #[inline]
    fn resolve(&self, terms: [&[TermCell]; 2], mut place: SubtermPlace) -> Resolved {
        let mut last = None;
        while let Some(number) = terms[place % 2][place / 2].variable() {
            let variable = 2 * number + place % 2;
            last = Some(variable);
            match self.variables[variable].binding {
                Some(next) => place = next as SubtermPlace,
                None => return Resolved { place, variable: last, is_free: true },
            }
        }
        Resolved { place, variable: last, is_free: false }
    }

    /// Equates two subterms, at least one of which is a variable.
    #[inline]
    fn equate(&mut self, terms: [&[TermCell]; 2], a: SubtermPlace, b: SubtermPlace) -> bool {
        let left = self.resolve(terms, a);
        let right = self.resolve(terms, b);
        if left.variable == right.variable {
            return true;
        }
        for (side, other) in [(right, left), (left, right)] {
            if let Some(variable) = side.variable.filter(|_| side.is_free) {
                self.bind(variable, other.place);
                return other.is_free || !self.occurs(terms, variable, other.place);
            }
        }
        // Both lead to symbols.
        self.pending.push((left.place, right.place));
        let (Some(variable), Some(_)) = (left.variable, right.variable) else { return true };
        // Joining two bound variables keeps shared bindings from being unified again.
        self.bind(variable, b);
        !self.occurs(terms, variable, right.place)
    }

    /// Also starts a new occurs check.
    #[inline]
    fn bind(&mut self, variable: usize, place: SubtermPlace) {
        self.visit += 1;
        self.variables[variable].binding = Some(place as u32);
    }

    fn occurs(&mut self, terms: [&[TermCell]; 2], sought: usize, place: SubtermPlace) -> bool {
        let cells = subterm(terms[place % 2], place / 2);
        self.work += 3 * cells.len() as u64;
        cells.iter().filter_map(|cell| cell.variable()).any(|number| {
            let variable = 2 * number + place % 2;
            if variable == sought {
                return true;
            }
            // Each binding is searched once, or shared ones would take exponential time.
            let slot = &mut self.variables[variable];
            let Some(next) = slot.binding.filter(|_| slot.visit != self.visit) else {
                return false;
            };
            slot.visit = self.visit;
            recurse(self.variables.len(), || self.occurs(terms, sought, next as SubtermPlace))
        })
    }

    /// The instance of `cells`, whose variables are those of term number `side`.
    fn instance(
        &mut self,
        bank: &mut TermBank,
        terms: [&[TermCell]; 2],
        cells: &[TermCell],
        side: usize,
    ) -> TermId {
        bank.instance(cells, |bank, number| {
            let variable = 2 * number + side;
            let value = match self.variables[variable] {
                VariableSlot { value: Some(value), .. } => return value,
                VariableSlot { binding: None, .. } => bank.make_variable(variable),
                VariableSlot { binding: Some(place), .. } => {
                    let side = place as usize % 2;
                    let bound = subterm(terms[side], place as usize / 2);
                    recurse(self.variables.len(), || self.instance(bank, terms, bound, side))
                }
            };
            *self.variables[variable].value.insert(value)
        })
    }
}

impl TermOverlap<'_> {
    fn instance(&mut self, bank: &mut TermBank, cells: &[TermCell], side: usize) -> TermId {
        self.unifier.instance(bank, [self.outer.left, self.inner.left], cells, side)
    }

    /// The subterm that the inner equation rewrites.
    pub(super) fn redex(&mut self, bank: &mut TermBank) -> TermId {
        self.instance(bank, self.inner.left, 1)
    }

    /// What the inner equation rewrites it to.
    pub(super) fn contractum(&mut self, bank: &mut TermBank) -> TermId {
        self.instance(bank, self.inner.right, 1)
    }

    /// What the outer equation rewrites the peak to.
    pub(super) fn outer_result(&mut self, bank: &mut TermBank) -> TermId {
        self.instance(bank, self.outer.right, 0)
    }

    /// The instance of the outer left side, with `filling` at the position of the overlap.
    pub(super) fn around(&mut self, bank: &mut TermBank, filling: TermId) -> TermId {
        let left = self.outer.left;
        let end = self.position + left[self.position].size as usize;
        self.push(bank, &left[end..]);
        bank.stack.push(filling);
        self.push(bank, &left[..self.position]);
        bank.stack.pop().unwrap_or(filling)
    }

    fn push(&mut self, bank: &mut TermBank, cells: &[TermCell]) {
        for cell in cells.iter().rev() {
            let made = match cell.variable() {
                Some(_) => self.instance(bank, std::slice::from_ref(cell), 0),
                None => bank.make(cell.head),
            };
            bank.stack.push(made);
        }
    }
}
