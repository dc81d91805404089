//! Terms as a certificate holds them: lists of nodes in prefix order.

use dehn_format::v2::{Equation, Node, Symbol, Term};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The values of some variables.
pub(crate) type Bindings<'a> = Vec<(u32, &'a [Node])>;

pub(crate) fn arity(symbols: &[Symbol], node: Node) -> usize {
    symbol_of(node).map_or(0, |symbol| symbols[symbol as usize].1 as usize)
}

pub(crate) fn symbol_of(node: Node) -> Option<u32> {
    match node {
        Node::Symbol(symbol) => Some(symbol),
        Node::Variable(_) => None,
    }
}

pub(crate) fn nodes((left, right): &Equation) -> impl Iterator<Item = Node> {
    left.iter().chain(right).copied()
}

/// In the order in which they first occur.
pub(crate) fn variables(nodes: impl IntoIterator<Item = Node>) -> Vec<u32> {
    let variable = |node| match node {
        Node::Variable(variable) => Some(variable),
        Node::Symbol(_) => None,
    };
    nodes.into_iter().filter_map(variable).unique().collect()
}

/// The term at the start of these nodes.
pub(crate) fn first<'a>(symbols: &[Symbol], nodes: &'a [Node]) -> &'a [Node] {
    let (mut end, mut missing) = (0, 1);
    while missing > 0 {
        missing = missing + arity(symbols, nodes[end]) - 1;
        end += 1;
    }
    &nodes[..end]
}

/// Matches a pattern against the term at the start of these nodes, and gives that term's length.
pub(crate) fn bind<'a>(
    symbols: &[Symbol],
    pattern: &[Node],
    nodes: &'a [Node],
    bindings: &mut Bindings<'a>,
) -> Option<usize> {
    let mut end = 0;
    for &node in pattern {
        let Node::Variable(variable) = node else {
            (nodes[end] == node).then_some(())?;
            end += 1;
            continue;
        };
        let subterm = first(symbols, &nodes[end..]);
        match value(bindings, variable) {
            Some(bound) => (bound == subterm).then_some(())?,
            None => bindings.push((variable, subterm)),
        }
        end += subterm.len();
    }
    Some(end)
}

fn value<'a>(bindings: &Bindings<'a>, variable: u32) -> Option<&'a [Node]> {
    bindings.iter().find(|(bound, _)| *bound == variable).map(|(_, value)| *value)
}

pub(crate) fn substitute(term: &[Node], bindings: &Bindings) -> Term {
    let mut instance = Vec::with_capacity(term.len());
    for node in term {
        let value = if let Node::Variable(x) = node { value(bindings, *x) } else { None };
        instance.extend_from_slice(value.unwrap_or(std::slice::from_ref(node)));
    }
    instance
}

/// What a replacement of `from` by `to` has to state: the values of the variables that only `to` has.
pub(crate) fn new_values(from: &[Node], to: &[Node], bindings: &Bindings) -> Vec<Term> {
    let new = variables(to.iter().copied()).into_iter().map(Node::Variable);
    new.filter(|node| !from.contains(node)).map(|node| substitute(&[node], bindings)).collect()
}

/// Whether the two equations differ only in the names of their variables.
pub(crate) fn are_variants(one: [&[Node]; 2], other: [&[Node]; 2]) -> bool {
    let canonical = |sides: [&[Node]; 2]| {
        let names = variables(sides.concat());
        let renamed = |node: Node| match names.iter().position(|x| Node::Variable(*x) == node) {
            Some(place) => Node::Variable(place as u32),
            None => node,
        };
        sides.concat().into_iter().map(renamed).collect_vec()
    };
    one.map(<[Node]>::len) == other.map(<[Node]>::len) && canonical(one) == canonical(other)
}

/// A theory's symbols, and after them constants that stand for variables and have their names.
/// That is how a goal is stated for all values, since its variables would be existential.
pub(crate) struct Grounding {
    pub(crate) symbols: Vec<Symbol>,
    numbers: FxHashMap<Symbol, u32>,
}

impl Grounding {
    pub(crate) fn new(symbols: &[Symbol]) -> Grounding {
        Grounding { symbols: symbols.to_vec(), numbers: symbols.iter().cloned().zip(0..).collect() }
    }

    /// The number of the constant with each name, which is added if there is none.
    pub(crate) fn constants(&mut self, names: &[String]) -> Vec<u32> {
        let number = |name: &String| {
            *self.numbers.entry((name.clone(), 0)).or_insert_with_key(|symbol| {
                self.symbols.push(symbol.clone());
                self.symbols.len() as u32 - 1
            })
        };
        names.iter().map(number).collect()
    }
}
