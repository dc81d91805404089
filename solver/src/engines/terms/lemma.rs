//! What a completion remembers of each equation that it keeps, so that it can rebuild the proof.

use super::term::{self, Cell, Term};

/// A lemma, read in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Citation {
    pub(super) lemma: u32,
    pub(super) reversed: bool,
}

impl Citation {
    pub(super) fn forward(lemma: u32) -> Self {
        Citation { lemma, reversed: false }
    }

    pub(super) fn flipped(self) -> Self {
        Citation { reversed: !self.reversed, ..self }
    }

    /// The side that is replaced, and the side that replaces it.
    pub(super) fn sides(self, lemmas: &[Lemma]) -> [&[Cell]; 2] {
        let [left, right] = &lemmas[self.lemma as usize].sides;
        if self.reversed { [right, left] } else { [left, right] }
    }
}

/// One rewrite. A variable that matching leaves unbound takes the rewriter's filler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) position: u32,
    pub(super) citation: Citation,
}

impl Step {
    pub(super) fn apply(self, term: &[Cell], lemmas: &[Lemma], filler: Option<Cell>) -> Term {
        let [from, to] = self.citation.sides(lemmas);
        let position = self.position as usize;
        let mut bindings = Vec::new();
        let matched = term::matches(from, term::subterm(term, position), &mut bindings);
        debug_assert!(matched, "a step is replayed on the term that it was made on");
        let filler = filler.as_ref().map(std::slice::from_ref);
        let value = |cell: Cell| bindings.get(cell.variable()?).copied().flatten().or(filler);
        term::replace(term, position, &term::substitute(to, value))
    }
}

/// Where an equation comes from, before it is simplified.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Axiom(u32),
    /// A ground term equals the new constant that names it.
    Definition,
    /// The goal of this number in its question, as the equation `goal(left, right) = false`.
    Goal(u32),
    Lemma(u32),
    /// The first side comes from rewriting with `inner`, and the second with `outer`.
    Overlap {
        outer: Citation,
        inner: Citation,
        position: u32,
    },
}

pub(super) struct Lemma {
    pub(super) sides: [Term; 2],
    pub(super) origin: Origin,
    /// The steps that simplified each side of the origin.
    pub(super) steps: [Vec<Step>; 2],
    /// Whether `sides` are in the opposite order to the origin's.
    pub(super) swapped: bool,
    /// The most overlaps in a line of descent from the axioms.
    pub(super) depth: u32,
}

impl Lemma {
    pub(super) fn given(left: &[Cell], right: &[Cell], origin: Origin) -> Self {
        let sides = term::canonical(left, right);
        Lemma { sides, origin, steps: Default::default(), swapped: false, depth: 0 }
    }

    /// The lemmas that its proof cites.
    pub(super) fn premises(&self) -> impl Iterator<Item = u32> {
        let parents = match self.origin {
            Origin::Lemma(lemma) => vec![lemma],
            Origin::Overlap { outer, inner, .. } => vec![outer.lemma, inner.lemma],
            Origin::Axiom(_) | Origin::Definition | Origin::Goal(_) => Vec::new(),
        };
        parents.into_iter().chain(self.steps.iter().flatten().map(|step| step.citation.lemma))
    }
}
