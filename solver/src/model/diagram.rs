//! The Coxeter diagram of a presentation, whatever the order and the spelling of its relations.

use super::WordPresentation;
use crate::algebra::{Generator, Syllable};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::BTreeMap;

/// What the relators of the forms aⁿ, abab… and aba… = bab… say.
pub(crate) struct Diagram {
    /// For a < b, the length of each side of their braid relation, if they have one.
    pub(crate) labels: BTreeMap<(Generator, Generator), u64>,
    /// For each generator, the power of it that is 1, or 0.
    pub(crate) orders: Vec<u64>,
    /// Whether every relator has one of those forms.
    is_whole: bool,
    /// Whether every label comes from a braid relation as it is, without the help of involutions.
    is_braided: bool,
}

impl Diagram {
    /// This takes time linear in the syllables and the generators.
    pub(crate) fn of(presentation: &WordPresentation) -> Diagram {
        let mut diagram = Diagram {
            labels: BTreeMap::new(),
            orders: vec![0; presentation.generators as usize],
            is_whole: true,
            is_braided: true,
        };
        for (left, right) in &presentation.relations {
            let core = left.over(right).core().1;
            diagram.is_whole &=
                core.is_within(presentation.generators) && diagram.note(core.syllables()).is_some();
        }
        diagram
    }

    fn note(&mut self, relator: &[Syllable]) -> Option<()> {
        match relator {
            [] => {}
            [(a, n)] => self.orders[*a] = n.magnitude().to_u64()?.gcd(&self.orders[*a]),
            [(a, _), (b, _), _, ..] if relator.len().is_even() => {
                let alternates = |(x, n): &Syllable| (x == a || x == b) && n.magnitude().is_one();
                relator.iter().all(alternates).then_some(())?;
                let length = relator.len() as u64 / 2;
                let label = self.labels.entry((*a.min(b), *a.max(b))).or_insert(length);
                self.is_braided &= *label == length && is_braid_relator(relator);
                *label = length.gcd(label);
            }
            _ => return None,
        }
        Some(())
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Generator> + Clone + use<> {
        Generator::first(self.orders.len() as u32)
    }

    pub(crate) fn label(&self, a: Generator, b: Generator) -> Option<u64> {
        self.labels.get(&(a.min(b), a.max(b))).copied()
    }

    /// Whether it presents the Coxeter group of the diagram.
    pub(crate) fn is_coxeter(&self) -> bool {
        self.is_whole
            && self.orders.iter().all(|order| *order == 2)
            && self.labels.values().all(|label| *label > 1)
    }

    /// Whether it presents the Artin group of the diagram.
    pub(crate) fn is_artin(&self) -> bool {
        self.is_whole && self.is_braided && self.orders.iter().all(|order| *order == 0)
    }

    /// All the generators in a row, if each has the label 3 with the next and 2 with the later ones.
    pub(crate) fn path(&self) -> Option<Vec<Generator>> {
        let count = self.orders.len();
        let edges = self.labels.values().filter(|label| **label != 2).count();
        if edges + 1 != count || 2 * self.labels.len() != count * edges {
            return None;
        }
        let neighbours = |a| self.nodes().filter(move |b| self.label(a, *b) == Some(3));
        let mut path = vec![self.nodes().find(|a| neighbours(*a).count() == 1)?];
        while let Some(next) = neighbours(*path.last()?).find(|b| !path.contains(b)) {
            path.push(next);
        }
        (path.len() == count).then_some(path)
    }
}

/// Whether some rotation of an alternating word is positive in one half, and negative in the other.
fn is_braid_relator(relator: &[Syllable]) -> bool {
    let (front, back) = relator.split_at(relator.len() / 2);
    front.iter().zip(back).all(|(x, y)| x.1.is_negative() != y.1.is_negative())
        && front.chunk_by(|x, y| x.1 == y.1).count() <= 2
}
