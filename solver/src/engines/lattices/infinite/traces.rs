//! Finds an element of a subgroup whose trace shows it to be infinite, and writes the network.
//!
//! An integer matrix of infinite order has a power with such a trace: either an eigenvalue is
//! outside the unit circle, or all are roots of unity (Kronecker).

use crate::algebra::{Generator, IntegerMatrices, IntegerMatrix, Monoid, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::model::reading::Reader;
use crate::proof::{Builder, Fact, GroupId, ListId, NetworkBuilder};
use dehn_format::v2::{
    Argument, Conclusion, Expression, Finding, Inference, Int, Matrices, Op, Representation,
};
use num_traits::Zero;

/// The greatest power that is tried. The proof spells it as a product.
const MAX_POWER: usize = 1000;
/// Random products of a subgroup's generators are tried, one of each length up to this.
const MAX_FACTORS: usize = 40;

/// A network, and a list that it has shown to generate an infinite subgroup.
pub(super) struct Infinite {
    network: NetworkBuilder,
    list: ListId,
}

impl Infinite {
    pub(super) fn by_trace(generators: usize, matrices: Matrices, element: &[Op]) -> Infinite {
        let mut network = NetworkBuilder::new(generators);
        let matrices = network.representation(GroupId::STATED, Representation::Matrices(matrices));
        let list = network.element(GroupId::STATED, element);
        network
            .infer(Inference::MatrixTrace { representation: matrices.number(), a: list.number() });
        Infinite { network, list }
    }

    /// Goes on to a list whose index in the present one has a finite bound by now.
    fn pass_to(&mut self, next: ListId) {
        if next != self.list {
            let one = self.network.one(GroupId::STATED);
            self.network.triangle(self.list, next, one);
            self.list = next;
        }
    }

    /// The argument for a subgroup that has the present list among its generators.
    pub(super) fn finish(mut self, subgroup: &[Expression]) -> Argument {
        let subgroup = self.network.list(GroupId::STATED, subgroup.to_vec());
        self.pass_to(subgroup);
        self.network.finish(vec![Finding::Bounds])
    }
}

/// That the subgroup is infinite, given the matrix of each letter.
pub(super) fn search(
    presentation: &WordPresentation,
    ring: IntegerMatrices,
    letters: &[IntegerMatrix],
    subgroup: &[Expression],
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut values = letters.to_vec();
    presentation.add_roots(&ring, &mut values, budget)?;
    let reader = Reader::new(presentation.generators, presentation.roots.clone());
    let search = Search { presentation, reader, ring, values };
    for element in subgroup {
        // The matrix of a huge power could not be written down, so its base stands in for it.
        let (base, exponent) = match &element[..] {
            [base @ .., Op::Power(Int(n))] if !n.is_zero() => (base, Some(n)),
            whole => (whole, None),
        };
        if let Some(mut proof) = search.among(&[base.to_vec()], [vec![0]], budget)? {
            if let Some(exponent) = exponent {
                let power = proof.network.power(proof.list, exponent.clone());
                proof.pass_to(power);
            }
            return Ok(Some(proof.finish(subgroup)));
        }
    }
    if subgroup.len() < 2 {
        return Ok(None);
    }
    let mut random = fastrand::Rng::with_seed(0);
    let product = |length| (0..length).map(|_| random.usize(..subgroup.len())).collect();
    // In an infinite Coxeter group the product of all the generators has infinite order (Howlett).
    let products =
        [(0..subgroup.len()).collect()].into_iter().chain((2..=MAX_FACTORS).map(product));
    Ok(search.among(subgroup, products, budget)?.map(|proof| proof.finish(subgroup)))
}

struct Search<'a> {
    presentation: &'a WordPresentation,
    reader: Reader,
    ring: IntegerMatrices,
    /// The matrix of each letter, those of the roots included.
    values: Vec<IntegerMatrix>,
}

impl Search<'_> {
    /// Tries these products of the subgroup's generators, each given by the places of its factors.
    fn among(
        &self,
        subgroup: &[Expression],
        products: impl IntoIterator<Item = Vec<usize>>,
        budget: &mut Budget,
    ) -> Result<Option<Infinite>, Stop> {
        let mut matrices = Vec::new();
        for element in subgroup {
            let word = self.reader.read_within(element, Word::generator, budget)?;
            matrices.push(self.ring.evaluate_word(&word, &self.values, budget)?);
            budget.hold(matrices.iter().chain(&self.values).map(|m| self.ring.bytes(m)).sum())?;
        }
        for factors in products {
            let mut product = self.ring.one();
            for factor in &factors {
                self.append(&mut product, &matrices[*factor], budget)?;
            }
            if let Some(power) = self.telling_power(&product, budget)? {
                return self.prove(subgroup, &factors.repeat(power)).map(Some);
            }
        }
        Ok(None)
    }

    fn append(
        &self,
        x: &mut IntegerMatrix,
        y: &IntegerMatrix,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.spend(self.ring.ticks(x).max(self.ring.ticks(y)))?;
        self.ring.admit(self.ring.bytes(x) + self.ring.bytes(y), budget)?;
        self.ring.append(x, y);
        Ok(())
    }

    /// The least power whose trace is at least the dimension, unless that power is 1.
    fn telling_power(
        &self,
        matrix: &IntegerMatrix,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let mut power = matrix.clone();
        for exponent in 1..=MAX_POWER {
            if self.ring.trace(&power) >= self.ring.dimension.into() {
                return Ok((power != self.ring.one()).then_some(exponent));
            }
            self.append(&mut power, matrix, budget)?;
        }
        Ok(None)
    }

    /// The subgroup is infinite, since the product of these of its generators has such a trace.
    fn prove(&self, subgroup: &[Expression], factors: &[usize]) -> Result<Infinite, Stop> {
        let WordPresentation { generators, relations, roots, .. } = self.presentation;
        let matrices = self.ring.store(&self.values[..2 * *generators as usize]);
        // A root could fold a power, and then it would not be the word that the link gives.
        let mut product: Expression = factors.iter().flat_map(|f| &subgroup[*f]).cloned().collect();
        if factors.len() > 1 {
            product.push(Op::Product(factors.len() as u32));
        }
        let mut proof = Infinite::by_trace(*generators as usize, matrices, &product);
        let subgroup = proof.network.list(GroupId::STATED, subgroup.to_vec());
        if factors.len() > 1 {
            let link: Word = factors.iter().map(|f| (Generator::at(*f), 1.into())).collect();
            let derivation = Builder::new(*generators, relations.len(), roots).into_derivation();
            let conclusion = Conclusion::Member(vec![(Fact::EMPTY.number(), link.store())]);
            let argument = Argument::Facts(derivation, vec![conclusion]);
            proof.network.leaf([proof.list, subgroup], argument)?;
        }
        proof.pass_to(subgroup);
        Ok(proof)
    }
}
