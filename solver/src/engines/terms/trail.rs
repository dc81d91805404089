//! A sequence of rewrite steps with all its terms spelt out, as proofs are rebuilt.

use super::lemma::{DirectedLemma, RewriteStep};
use super::term::{self, FlatTerm, TermCell};
use crate::budget::{Budget, Stop};

/// A trail of up to this many cells is too small and too quickly made to trouble the budget with.
const MAX_UNDECLARED_CELLS: usize = 1 << 16;

/// Asks for the time and the memory to go on with a trail that has this many cells so far.
pub(super) fn declare(cells: usize, budget: &mut Budget) -> Result<(), Stop> {
    if cells > MAX_UNDECLARED_CELLS {
        budget.poll()?;
        // The other side's trail, or a copy, is alive at the same time.
        budget.hold(2 * cells * size_of::<TermCell>())?;
    }
    Ok(())
}

/// Step k takes term k to term k + 1.
pub(super) struct TermTrail {
    pub(super) terms: Vec<FlatTerm>,
    pub(super) steps: Vec<RewriteStep>,
}

impl TermTrail {
    pub(super) fn at(term: FlatTerm) -> Self {
        TermTrail { terms: vec![term], steps: Vec::new() }
    }

    /// One step, at the top.
    pub(super) fn of(citation: DirectedLemma, from: &[TermCell], to: &[TermCell]) -> Self {
        TermTrail::at(from.to_vec()).then(RewriteStep { position: 0, citation }, to.to_vec())
    }

    pub(super) fn first(&self) -> &[TermCell] {
        &self.terms[0]
    }

    pub(super) fn last(&self) -> &[TermCell] {
        &self.terms[self.steps.len()]
    }

    pub(super) fn then(mut self, step: RewriteStep, term: FlatTerm) -> Self {
        self.steps.push(step);
        self.terms.push(term);
        self
    }

    /// Followed by a trail that starts where this one ends.
    pub(super) fn join(mut self, next: TermTrail) -> Self {
        debug_assert_eq!(self.last(), next.first());
        self.steps.extend(next.steps);
        self.terms.extend(next.terms.into_iter().skip(1));
        self
    }

    pub(super) fn reversed(mut self) -> Self {
        self.terms.reverse();
        self.steps.reverse();
        self.steps.iter_mut().for_each(|step| step.citation = step.citation.flipped());
        self
    }

    /// With a term put for each leaf that has an image.
    pub(super) fn substituted<'a>(
        mut self,
        image: impl Fn(TermCell) -> Option<&'a [TermCell]>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let size = |cells: &[TermCell]| -> usize {
            cells.iter().map(|&cell| image(cell).map_or(1, <[_]>::len)).sum()
        };
        let mut cells = 0;
        for (number, term) in self.terms.iter_mut().enumerate() {
            cells += size(term);
            declare(cells, budget)?;
            if let Some(step) = self.steps.get_mut(number) {
                step.position = size(&term[..step.position as usize]) as u32;
            }
            *term = term::substitute(term, &image);
        }
        Ok(self)
    }

    /// What happens in one argument, given that no step is at the top.
    pub(super) fn within_argument(&self, index: usize, budget: &Budget) -> Result<TermTrail, Stop> {
        let start = |term: &[TermCell]| 1 + term::arguments(term).take(index).flatten().count();
        let argument = |term: &[TermCell]| term::subterm(term, start(term)).to_vec();
        let mut trail = TermTrail::at(argument(self.first()));
        for (step, next) in self.steps.iter().zip(&self.terms[1..]) {
            budget.poll()?;
            let position = (step.position as usize).checked_sub(start(next));
            if let Some(position) = position.filter(|&position| position < trail.last().len())
                && argument(next) != trail.last()
            {
                trail =
                    trail.then(RewriteStep { position: position as u32, ..*step }, argument(next));
            }
        }
        Ok(trail)
    }
}
