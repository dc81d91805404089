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

/// The two sides in a row, with their variables renumbered from `first` on; and how many those are.
pub fn renumbered((left, right): &Equation, first: usize) -> Result<(Term, usize)> {
    let (mut nodes, mut numbers) = (List::concat(&[left, right])?, BTreeMap::new());
    for node in nodes.iter_mut() {
        if let Node::Variable(variable) = node {
            let fresh = present(u32::try_from(first + numbers.len()).ok())?;
            *variable = *numbers.entry(*variable).or_insert(fresh);
        }
    }
    Ok((nodes, numbers.len()))
}

/// The term with each bound variable replaced by its value.
pub fn instance(term: &[Node], bindings: &Bindings) -> Result<Term> {
    let mut instance = List::with_room(term.len())?;
    for node in term {
        let value = if let Node::Variable(x) = node { bindings.get(x).copied() } else { None };
        instance.extend(value.unwrap_or(std::slice::from_ref(node)).iter().copied())?;
    }
    Ok(instance)
}

impl Theory<'_> {
    pub fn arity(self, node: Node) -> Result<usize> {
        let Node::Symbol(symbol) = node else { return Ok(0) };
        cite(self.symbols, symbol, "symbol").map(|(_, arity)| *arity as usize)
    }

    /// Checks that stored nodes are one whole term.
    pub fn whole(self, term: &[Node]) -> Result<&[Node]> {
        ensure(self.subterm(term, 0)? == term, "S7", "nodes follow the end of a term")?;
        Ok(term)
    }

    /// The subterm that starts at this node.
    pub fn subterm(self, term: &[Node], start: usize) -> Result<&[Node]> {
        let (mut end, mut missing) = (start, 1);
        while missing > 0 {
            let Some(node) = term.get(end) else { return reject("S7", "a term is cut short") };
            (end, missing) = (end + 1, self.arity(*node)?.saturating_add(missing - 1));
        }
        spend(end - start)?;
        term.at(start..end)
    }

    /// Matches a pattern against the subterm at a node.
    pub fn matching<'t>(self, pattern: &[Node], term: &'t [Node], at: usize) -> Result<Match<'t>> {
        spend(pattern.len() + ALLOCATION)?;
        let (mut bindings, mut end) = (Bindings::new(), at);
        for node in pattern {
            let expected = match node {
                Node::Variable(x) => *bindings.entry(*x).or_insert(self.subterm(term, end)?),
                Node::Symbol(_) => std::slice::from_ref(node),
            };
            // No whole term begins another, so a value that starts here is the subterm.
            if !term.at(end..)?.starts_with(expected) {
                return Ok(None);
            }
            end += expected.len();
        }
        Ok(Some((bindings, end)))
    }
}
