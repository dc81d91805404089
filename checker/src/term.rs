//! Terms as flat lists of nodes in prefix order, so that nothing recurses on their depth.

use crate::prelude::*;

pub type Term = List<Node>;

/// The values of some variables.
pub type Bindings<'a> = BTreeMap<u32, &'a [Node]>;

/// The bindings of a successful match, and where the subterm ends.
type Match<'a> = Option<(Bindings<'a>, usize)>;

/// An equational theory, whose statement has been checked.
#[derive(Clone, Copy)]
pub struct Theory<'a> {
    pub symbols: &'a [Symbol],
    pub axioms: &'a [Equation],
}

/// The variables of some terms, numbered in the order in which they first occur.
pub fn variables(terms: &[&[Node]]) -> Result<BTreeMap<u32, usize>> {
    let mut numbers = BTreeMap::new();
    for node in terms.iter().copied().flatten() {
        spend(1)?;
        if let Node::Variable(variable) = node {
            let fresh = numbers.len();
            numbers.entry(*variable).or_insert(fresh);
        }
    }
    Ok(numbers)
}

/// The term with each bound variable replaced by its value.
pub fn instance(term: &[Node], bindings: &Bindings) -> Result<Term> {
    let mut instance = List::new();
    instance.reserve(term.len())?;
    for node in term {
        let value = if let Node::Variable(x) = node { bindings.get(x).copied() } else { None };
        instance.extend(value.unwrap_or(std::slice::from_ref(node)))?;
    }
    Ok(instance)
}

impl Theory<'_> {
    pub fn arity(self, node: Node) -> usize {
        let Node::Symbol(symbol) = node else { return 0 };
        self.symbols.get(symbol as usize).map_or(0, |(_, arity)| *arity as usize)
    }

    /// Checks that stored nodes are one whole term.
    pub fn whole(self, term: &[Node]) -> Result<&[Node]> {
        spend(term.len())?;
        let mut missing = 1usize;
        for node in term {
            if let Node::Symbol(symbol) = node {
                in_range(*symbol, self.symbols.len(), "symbol")?;
            }
            ensure(missing > 0, "S7", "nodes follow the end of a term")?;
            missing = (missing - 1).saturating_add(self.arity(*node));
        }
        ensure(missing == 0, "S7", "a term is cut short")?;
        Ok(term)
    }

    /// The subterm that starts at this node.
    pub fn subterm(self, term: &[Node], start: usize) -> Result<&[Node]> {
        let (mut end, mut missing) = (start, 1);
        while missing > 0 {
            missing = missing - 1 + self.arity(*present(term.get(end))?);
            end += 1;
        }
        spend(end - start)?;
        present(term.get(start..end))
    }

    /// Matches a pattern against the subterm at a node.
    pub fn matching<'t>(self, pattern: &[Node], term: &'t [Node], at: usize) -> Result<Match<'t>> {
        spend(pattern.len() + ALLOCATION)?;
        let (mut bindings, mut end) = (Bindings::new(), at);
        for node in pattern {
            if let Node::Variable(variable) = node {
                let value = self.subterm(term, end)?;
                if *bindings.entry(*variable).or_insert(value) != value {
                    return Ok(None);
                }
                end += value.len();
            } else if term.get(end) == Some(node) {
                end += 1;
            } else {
                return Ok(None);
            }
        }
        Ok(Some((bindings, end)))
    }
}
