//! The elements of a permutation group, listed breadth first, and its multiplication table.

use super::{Permutation, square_and_multiply};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::convert::Infallible;

const TICKS_PER_EDGE: u64 = 100;
const TICKS_PER_POINT: u64 = 4;
/// Beside its two copies, for the lists and the table that hold them.
const BYTES_PER_ELEMENT: usize = 100;

/// The ball about the identity, which is element 0.
pub(crate) struct CayleyGraph {
    generators: Vec<Permutation>,
    pub(crate) elements: Vec<Permutation>,
    numbers: FxHashMap<Permutation, usize>,
    /// For each element that has been expanded, its product with each generator.
    pub(crate) edges: Vec<Vec<usize>>,
    /// For each later element, the element and the generator by which it was first reached.
    tree: Vec<(usize, usize)>,
}

impl CayleyGraph {
    pub(crate) fn new(points: usize, generators: Vec<Permutation>) -> CayleyGraph {
        let one = Permutation::identity(points);
        let numbers = FxHashMap::from_iter([(one.clone(), 0)]);
        CayleyGraph { generators, elements: vec![one], numbers, edges: vec![], tree: vec![] }
    }

    /// Lists elements until there are more than that many. Tells whether the list is whole.
    pub(crate) fn grow(&mut self, limit: usize, budget: &mut Budget) -> Result<bool, Stop> {
        while self.edges.len() < self.elements.len() && self.elements.len() <= limit {
            let from = self.edges.len();
            let points = self.elements[from].len();
            let ticks = TICKS_PER_EDGE + TICKS_PER_POINT * points as u64;
            budget.spend(ticks * self.generators.len() as u64)?;
            if from.is_multiple_of(64) {
                let edges = size_of::<usize>() * self.generators.len();
                let bytes = BYTES_PER_ELEMENT + edges + 2 * size_of::<u32>() * points;
                budget.hold(bytes * self.elements.len())?;
            }
            let mut edges = Vec::with_capacity(self.generators.len());
            for (number, generator) in self.generators.iter().enumerate() {
                let product = self.elements[from].then(generator);
                edges.push(*self.numbers.entry(product).or_insert_with_key(|product| {
                    self.elements.push(product.clone());
                    self.tree.push((from, number));
                    self.tree.len()
                }));
            }
            self.edges.push(edges);
        }
        Ok(self.edges.len() == self.elements.len())
    }

    pub(crate) fn number(&self, element: &Permutation) -> Option<usize> {
        self.numbers.get(element).copied()
    }

    /// The numbers of the generators in the element's least word.
    pub(crate) fn path(&self, mut element: usize) -> Vec<usize> {
        let mut path = Vec::new();
        while let Some(place) = element.checked_sub(1) {
            let (parent, generator) = self.tree[place];
            path.push(generator);
            element = parent;
        }
        path.reverse();
        path
    }

    /// Whether the element's least word and then this generator is a least word.
    pub(crate) fn is_in_tree(&self, element: usize, generator: usize) -> bool {
        let place = self.edges[element][generator].checked_sub(1);
        place.is_some_and(|place| self.tree[place] == (element, generator))
    }
}

/// A number below the group's order. The identity is 0.
pub(crate) type TableElement = u16;

pub(crate) struct TabulatedGroup {
    pub(crate) permutations: Vec<Permutation>,
    /// Row y holds x·y for each x.
    table: Vec<TableElement>,
}

impl TabulatedGroup {
    /// The group that these generate, unless it has more elements than the limit.
    pub(crate) fn new(
        generators: Vec<Permutation>,
        limit: TableElement,
        budget: &mut Budget,
    ) -> Result<Option<TabulatedGroup>, Stop> {
        let mut graph = CayleyGraph::new(generators.first().map_or(0, |x| x.len()), generators);
        if !graph.grow(limit.into(), budget)? {
            return Ok(None);
        }
        let order = graph.elements.len();
        let mut table = Vec::from_iter(0..order as TableElement);
        for &(parent, generator) in &graph.tree {
            budget.spend(2 * order as u64)?;
            for x in 0..order {
                let product = graph.edges[table[parent * order + x] as usize][generator];
                table.push(product as TableElement);
            }
        }
        Ok(Some(TabulatedGroup { permutations: graph.elements, table }))
    }

    pub(crate) fn order(&self) -> usize {
        self.permutations.len()
    }

    pub(crate) fn product(&self, x: TableElement, y: TableElement) -> TableElement {
        self.table[y as usize * self.order() + x as usize]
    }

    /// The exponent modulo the group's order.
    pub(crate) fn residue(&self, exponent: &BigInt) -> usize {
        exponent.mod_floor(&self.order().into()).to_usize().unwrap_or(0)
    }

    pub(crate) fn power(&self, x: TableElement, exponent: usize) -> TableElement {
        if exponent == 0 {
            return 0;
        }
        let product =
            |x: &TableElement, y: &TableElement| Ok::<_, Infallible>(self.product(*x, *y));
        let Ok(power) = square_and_multiply(x, &x, &exponent.into(), product);
        power
    }

    /// The elements of the subgroup that these generate.
    pub(crate) fn subgroup(&self, generators: &[TableElement]) -> Vec<TableElement> {
        let mut elements = vec![0];
        let mut known = vec![false; self.order()];
        let mut next = 0;
        known[0] = true;
        while let Some(&x) = elements.get(next) {
            let products = generators.iter().map(|&generator| self.product(x, generator));
            elements.extend(products.filter(|&y| !std::mem::replace(&mut known[y as usize], true)));
            next += 1;
        }
        elements
    }
}
