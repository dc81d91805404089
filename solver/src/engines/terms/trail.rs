//! A sequence of rewrite steps with all its terms spelt out, as proofs are rebuilt.

use super::lemma::{Citation, Step};
use super::term::{self, Cell, Term};

/// Step k takes term k to term k + 1.
pub(super) struct Trail {
    pub(super) terms: Vec<Term>,
    pub(super) steps: Vec<Step>,
}

impl Trail {
    pub(super) fn at(term: Term) -> Self {
        Trail { terms: vec![term], steps: Vec::new() }
    }

    /// One step, at the top.
    pub(super) fn of(citation: Citation, from: &[Cell], to: &[Cell]) -> Self {
        Trail::at(from.to_vec()).then(Step { position: 0, citation }, to.to_vec())
    }

    pub(super) fn first(&self) -> &[Cell] {
        &self.terms[0]
    }

    pub(super) fn last(&self) -> &[Cell] {
        &self.terms[self.steps.len()]
    }

    pub(super) fn then(mut self, step: Step, term: Term) -> Self {
        self.steps.push(step);
        self.terms.push(term);
        self
    }

    /// Followed by a trail that starts where this one ends.
    pub(super) fn join(mut self, next: Trail) -> Self {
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
    pub(super) fn substituted<'a>(mut self, image: impl Fn(Cell) -> Option<&'a [Cell]>) -> Self {
        for (step, term) in self.steps.iter_mut().zip(&self.terms) {
            let before = term[..step.position as usize].iter();
            step.position = before.map(|&cell| image(cell).map_or(1, <[_]>::len) as u32).sum();
        }
        self.terms.iter_mut().for_each(|term| *term = term::substitute(term, &image));
        self
    }

    /// What happens in one argument, given that no step is at the top.
    pub(super) fn within_argument(&self, index: usize) -> Trail {
        let start = |term: &[Cell]| 1 + term::arguments(term).take(index).flatten().count();
        let argument = |term: &[Cell]| term::subterm(term, start(term)).to_vec();
        let mut trail = Trail::at(argument(self.first()));
        for (step, next) in self.steps.iter().zip(&self.terms[1..]) {
            let position = (step.position as usize).checked_sub(start(next));
            if let Some(position) = position.filter(|&position| position < trail.last().len())
                && argument(next) != trail.last()
            {
                trail = trail.then(Step { position: position as u32, ..*step }, argument(next));
            }
        }
        trail
    }
}
