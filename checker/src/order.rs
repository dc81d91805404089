//! The Knuth–Bendix order and the lexicographic path order on terms, without recursion.

use crate::prelude::*;

/// A reduction order: its conditions K1 to K3 have been checked.
pub struct Order<'a> {
    theory: Theory<'a>,
    kind: &'a TermOrder,
    ranks: &'a [u32],
}

#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    Greater,
    Equal,
    Neither,
}

impl<'a> Order<'a> {
    pub fn new(theory: Theory<'a>, kind: &'a TermOrder, ranks: &'a [u32]) -> Result<Order<'a>> {
        one_each(ranks, theory.symbols.len(), "ranks")?;
        ensure(distinct(ranks), "K1", "two ranks are equal")?;
        if let TermOrder::KnuthBendix(variable, weights) = kind {
            one_each(weights, theory.symbols.len(), "weights")?;
            ensure(*variable >= 1, "K2", "a variable weighs nothing")?;
            let greatest = ranks.iter().max();
            for (((_, arity), weight), rank) in theory.symbols.iter().zip(weights).zip(ranks) {
                ensure(*arity > 0 || weight >= variable, "K2", "a constant is too light")?;
                let admissible = (*arity, *weight) != (1, 0) || Some(rank) == greatest;
                ensure(admissible, "K3", "a unary symbol of weight 0 is not the greatest")?;
            }
        }
        Ok(Order { theory, kind, ranks })
    }

    pub fn greater(&self, s: &[Node], t: &[Node]) -> Result<bool> {
        match self.kind {
            TermOrder::KnuthBendix(least, weights) => self.knuth_bendix(*least, weights, s, t),
            TermOrder::LexicographicPath => self.lexicographic_path(s, t),
        }
    }

    fn outranks(&self, f: u32, g: u32) -> Result<bool> {
        Ok(self.ranks.at(f as usize)? > self.ranks.at(g as usize)?)
    }

    /// Where the arguments of the subterm at this node start.
    fn arguments(&self, term: &[Node], node: usize) -> Result<List<usize>> {
        let (mut starts, mut next) = (List::new(), node + 1);
        for _ in 0..self.theory.arity(*term.at(node)?) {
            starts.push(next)?;
            next += self.theory.subterm(term, next)?.len();
        }
        Ok(starts)
    }

    fn knuth_bendix(&self, variable: u32, weights: &[u32], s: &[Node], t: &[Node]) -> Result<bool> {
        let (mut s, mut t) = (s, t);
        'arguments: loop {
            spend(s.len() + t.len())?;
            // How much more s has than t: of weight, and of each variable.
            let (mut weight, mut counts) = (0i128, BTreeMap::new());
            for (node, sign) in s.iter().map(|node| (node, 1)).chain(t.iter().map(|n| (n, -1))) {
                match node {
                    Node::Symbol(f) => weight += sign * i128::from(*weights.at(*f as usize)?),
                    Node::Variable(x) => *counts.entry(x).or_insert(0) += sign,
                }
            }
            weight += i128::from(variable) * counts.values().sum::<i128>();
            match (s.at(0)?, t.at(0)?) {
                _ if counts.values().any(|count| *count < 0) => return Ok(false),
                _ if weight != 0 => return Ok(weight > 0),
                (Node::Variable(_), _) => return Ok(false),
                (_, Node::Variable(_)) => return Ok(true),
                (Node::Symbol(f), Node::Symbol(g)) if f != g => return self.outranks(*f, *g),
                _ => {}
            }
            // Up to the first that differ, the arguments of s and t start at the same nodes.
            for start in self.arguments(s, 0)?.iter() {
                let pair = (self.theory.subterm(s, *start)?, self.theory.subterm(t, *start)?);
                if pair.0 != pair.1 {
                    (s, t) = pair;
                    continue 'arguments;
                }
            }
            return Ok(false);
        }
    }

    /// Compares every subterm of s with every subterm of t, arguments before their symbols.
    fn lexicographic_path(&self, s: &[Node], t: &[Node]) -> Result<bool> {
        use Comparison::{Equal, Greater, Neither};
        let mut table = List::collect((0..s.len().saturating_mul(t.len())).map(|_| Ok(Neither)))?;
        let t_arguments = List::collect((0..t.len()).map(|j| self.arguments(t, j)))?;
        for (i, s_head) in s.iter().enumerate().rev() {
            let s_args = self.arguments(s, i)?;
            for (j, (t_head, t_args)) in t.iter().zip(t_arguments.iter()).enumerate().rev() {
                spend(1 + s_args.len() + t_args.len())?;
                let known = |i: usize, j: usize| *table.get(i * t.len() + j).unwrap_or(&Neither);
                let mut pairs = s_args.iter().zip(t_args.iter()).map(|(a, b)| known(*a, *b));
                let by_heads = match (s_head, t_head) {
                    _ if s_head == t_head => pairs.find(|pair| *pair != Equal).unwrap_or(Equal),
                    (Node::Symbol(f), Node::Symbol(g)) if self.outranks(*f, *g)? => Greater,
                    _ => Neither,
                };
                let dominates = t_args.iter().all(|b| known(i, *b) == Greater);
                *table.at_mut(i * t.len() + j)? = match by_heads {
                    _ if s_args.iter().any(|a| known(*a, j) != Neither) => Greater,
                    Greater if !dominates => Neither,
                    _ => by_heads,
                };
            }
        }
        Ok(*table.at(0)? == Greater)
    }
}
