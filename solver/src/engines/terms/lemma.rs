//! What a completion remembers of each equation that it keeps, so that it can rebuild the proof.

use super::term::{self, FlatTerm, TermCell};

/// A lemma, read in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DirectedLemma {
    pub(super) lemma: u32,
    pub(super) reversed: bool,
}

impl DirectedLemma {
    pub(super) fn forward(lemma: u32) -> Self {
        DirectedLemma { lemma, reversed: false }
    }

    pub(super) fn flipped(self) -> Self {
        DirectedLemma { reversed: !self.reversed, ..self }
    }

    /// The side that is replaced, and the side that replaces it.
    pub(super) fn sides(self, lemmas: &[TermLemma]) -> [&[TermCell]; 2] {
        let [left, right] = &lemmas[self.lemma as usize].sides;
        if self.reversed { [right, left] } else { [left, right] }
    }
}

/// One rewrite. A variable that matching leaves unbound takes the rewriter's filler.
#[derive(Clone, Copy, Debug)]
pub(super) struct RewriteStep {
    pub(super) position: u32,
    pub(super) citation: DirectedLemma,
}

impl RewriteStep {
    pub(super) fn apply(
        self,
        term: &[TermCell],
        lemmas: &[TermLemma],
        filler: Option<TermCell>,
    ) -> FlatTerm {
        let [from, to] = self.citation.sides(lemmas);
        let position = self.position as usize;
        let mut bindings = Vec::new();
        let matched = term::matches(from, term::subterm(term, position), &mut bindings);
        debug_assert!(matched, "a step is replayed on the term that it was made on");
        let filler = filler.as_ref().map(std::slice::from_ref);
        let value = |cell: TermCell| bindings.get(cell.variable()?).copied().flatten().or(filler);
        term::replace(term, position, &term::substitute(to, value))
    }
}

/// Where an equation comes from, before it is simplified.
#[derive(Clone, Copy, Debug)]
pub(super) enum LemmaOrigin {
    Axiom(u32),
    /// A ground term equals the new constant that names it.
    Definition,
    /// The goal of this number in its question, as the equation `goal(left, right) = false`.
    Goal(u32),
    Lemma(u32),
    /// The first side comes from rewriting with `inner`, and the second with `outer`.
    Overlap {
        outer: DirectedLemma,
        inner: DirectedLemma,
        position: u32,
    },
}

pub(super) struct TermLemma {
    pub(super) sides: [FlatTerm; 2],
    pub(super) origin: LemmaOrigin,
    /// The steps that simplified each side of the origin.
    pub(super) steps: [Vec<RewriteStep>; 2],
    /// Whether `sides` are in the opposite order to the origin's.
    pub(super) swapped: bool,
    /// The most overlaps in a line of descent from the axioms.
    pub(super) depth: u32,
}

impl TermLemma {
    pub(super) fn given(left: &[TermCell], right: &[TermCell], origin: LemmaOrigin) -> Self {
        let sides = term::canonical(left, right);
        TermLemma { sides, origin, steps: Default::default(), swapped: false, depth: 0 }
    }

    /// The lemmas that its proof cites.
    pub(super) fn premises(&self) -> impl Iterator<Item = u32> {
        let parents = match self.origin {
            LemmaOrigin::Lemma(lemma) => vec![lemma],
            LemmaOrigin::Overlap { outer, inner, .. } => vec![outer.lemma, inner.lemma],
            LemmaOrigin::Axiom(_) | LemmaOrigin::Definition | LemmaOrigin::Goal(_) => Vec::new(),
        };
        parents.into_iter().chain(self.steps.iter().flatten().map(|step| step.citation.lemma))
    }
}
