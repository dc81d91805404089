//! Counts the homomorphisms to a permutation group, by trying every assignment.

use crate::algebra::{CayleyGraph, Generator, Monoid, Permutation, Symmetric, expressions};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Expression, Presentation};

const TICKS_PER_OPERATION: u64 = 30;

/// A permutation group, as the list of its elements.
pub(crate) struct ListedGroup {
    symmetric: Symmetric,
    elements: Vec<Permutation>,
}

impl ListedGroup {
    pub(crate) fn generated(generators: &[Vec<u32>], budget: &mut Budget) -> Result<Self, Stop> {
        let symmetric = Symmetric(generators.first().map_or(0, Vec::len));
        let generators = generators.iter().cloned().map(Into::into).collect();
        let mut graph = CayleyGraph::new(symmetric.0, generators);
        graph.grow(usize::MAX, budget)?;
        Ok(ListedGroup { symmetric, elements: graph.elements })
    }

    pub(crate) fn homomorphisms_from(
        &self,
        group: &Presentation,
        budget: &mut Budget,
    ) -> Result<u64, Stop> {
        let relators: Vec<Expression> = group.relations.iter().map(expressions::relator).collect();
        let mut choices = vec![0; group.generators.len()];
        let mut count = 0;
        loop {
            count += u64::from(self.satisfy(&relators, &choices, budget)?);
            let Some(place) = choices.iter().position(|n| n + 1 < self.elements.len()) else {
                return Ok(count);
            };
            choices[..place].fill(0);
            choices[place] += 1;
        }
    }

    fn satisfy(
        &self,
        relators: &[Expression],
        choices: &[usize],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let image = |generator: Generator| self.elements[choices[generator]].clone();
        let one = &self.elements[0];
        budget.spend(TICKS_PER_OPERATION)?;
        for relator in relators {
            budget.spend(self.symmetric.ticks(one) + TICKS_PER_OPERATION * relator.len() as u64)?;
            if self.symmetric.evaluate(relator, image, budget)? != *one {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
