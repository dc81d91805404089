//! Terms as flat lists of nodes in prefix order, so that nothing recurses on their depth.

use crate::budget::{ALLOCATION, spend};
use crate::error::{At, Result, cite, ensure, narrow, reject};
use crate::list::List;
use crate::table::Table;
use dehn_format::{Equation, Node, Symbol};

pub type Term = List<Node>;

/// The values of some variables.
pub type Bindings<'a> = Table<u32, &'a [Node]>;

pub struct Match<'a> {
    pub bindings: Bindings<'a>,
    /// The node after the matched subterm.
    pub end: usize,
}

/// An equational theory, whose statement has been checked.
#[derive(Clone, Copy)]
pub struct Theory<'a> {
    pub symbols: &'a [Symbol],
    pub axioms: &'a [Equation],
}

/// An equation whose variables have consecutive numbers.
pub struct Renumbered {
    /// The two sides in a row. A term shows where it ends, so they need no mark between them.
    pub sides: Term,
    pub variables: usize,
}

/// Numbers the variables from `first` on, in the order in which they occur.
pub fn renumber(left: &[Node], right: &[Node], first: usize) -> Result<Renumbered> {
    let mut sides = List::concat(&[left, right])?;
    let mut numbers = Table::new();
    for node in sides.iter_mut() {
        if let Node::Variable(variable) = node {
            let fresh = narrow(first + numbers.len())?;
            *variable = *numbers.or_insert(*variable, fresh)?;
        }
    }
    Ok(Renumbered { sides, variables: numbers.len() })
}

/// The term with each variable that has a value replaced by it.
pub fn instance<'a>(
    term: &[Node],
    value_of: impl Fn(u32) -> Result<Option<&'a [Node]>>,
) -> Result<Term> {
    let mut instance = List::with_room(term.len())?;
    for node in term {
        if let Node::Variable(variable) = node
            && let Some(value) = value_of(*variable)?
        {
            instance.extend_from_slice(value)?;
        } else {
            instance.push(*node)?;
        }
    }
    Ok(instance)
}

impl Match<'_> {
    pub fn instance(&self, term: &[Node]) -> Result<Term> {
        instance(term, |variable| Ok(self.bindings.find(&variable)?.copied()))
    }
}

impl Theory<'_> {
    #[inline(always)]
    pub fn arity(self, node: Node) -> Result<usize> {
        let Node::Symbol(symbol) = node else { return Ok(0) };
        let (_, arity) = cite(self.symbols, symbol, "symbol")?;
        Ok(*arity as usize)
    }

    /// Checks that stored nodes are one whole term.
    pub fn whole(self, term: &[Node]) -> Result<&[Node]> {
        ensure(self.subterm(term, 0)?.len() == term.len(), "S7", "nodes follow the end of a term")?;
        Ok(term)
    }

    /// The subterm that starts at this node.
    pub fn subterm(self, term: &[Node], start: usize) -> Result<&[Node]> {
        let mut end = start;
        let mut missing_terms = 1;
        while missing_terms > 0 {
            spend(1)?;
            let Some(node) = term.get(end) else { return reject("S7", "a term is cut short") };
            missing_terms = self.arity(*node)?.saturating_add(missing_terms - 1);
            end += 1;
        }
        term.at(start..end)
    }

    /// Matches a pattern against the subterm that starts at a node.
    pub fn matching<'t>(
        self,
        pattern: &[Node],
        term: &'t [Node],
        start: usize,
    ) -> Result<Option<Match<'t>>> {
        spend(ALLOCATION)?;
        let mut bindings = Bindings::new();
        let mut end = start;
        for node in pattern {
            spend(1)?;
            match node {
                Node::Symbol(_) if term.get(end) == Some(node) => end += 1,
                Node::Symbol(_) => return Ok(None),
                Node::Variable(variable) => {
                    let subterm = self.subterm(term, end)?;
                    let bound_before = bindings.len();
                    let value = *bindings.or_insert(*variable, subterm)?;
                    if bindings.len() == bound_before && value != subterm {
                        return Ok(None);
                    }
                    end += subterm.len();
                }
            }
        }
        Ok(Some(Match { bindings, end }))
    }
}
