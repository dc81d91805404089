//! The Knuth–Bendix order and the lexicographic path order on terms, without recursion.

use crate::budget::spend;
use crate::error::{At, Result, ensure, one_each};
use crate::list::List;
use crate::table::{Table, distinct};
use crate::term::Theory;
use dehn_format::{Completion, Node, TermOrder};

/// A reduction order.
pub struct Order<'a> {
    theory: Theory<'a>,
    kind: &'a TermOrder,
    ranks: &'a [u32],
}

/// How one term compares with another.
#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    Greater,
    Equal,
    Neither,
}

impl<'a> Order<'a> {
    /// Checks K1 to K3.
    pub fn new(theory: Theory<'a>, completion: &'a Completion) -> Result<Order<'a>> {
        let Completion { order: kind, ranks, .. } = completion;
        one_each(ranks, theory.symbols.len(), "ranks")?;
        ensure(distinct(ranks)?, "K1", "two ranks are equal")?;
        if let TermOrder::KnuthBendix(variable_weight, weights) = kind {
            one_each(weights, theory.symbols.len(), "weights")?;
            ensure(*variable_weight >= 1, "K2", "a variable weighs nothing")?;
            let greatest = ranks.iter().max();
            for (((_, arity), weight), rank) in theory.symbols.iter().zip(weights).zip(ranks) {
                if *arity == 0 {
                    ensure(weight >= variable_weight, "K2", "a constant is too light")?;
                }
                if *arity == 1 && *weight == 0 {
                    ensure(
                        Some(rank) == greatest,
                        "K3",
                        "a unary symbol of weight 0 is not the greatest",
                    )?;
                }
            }
        }
        Ok(Order { theory, kind, ranks })
    }

    /// Whether s > t. Both are whole terms.
    pub fn greater(&self, s: &[Node], t: &[Node]) -> Result<bool> {
        match self.kind {
            TermOrder::KnuthBendix(variable_weight, weights) => {
                self.knuth_bendix(*variable_weight, weights, s, t)
            }
            TermOrder::LexicographicPath => self.lexicographic_path(s, t),
        }
    }

    /// A variable has no rank, and `None` compares below every rank.
    fn rank(&self, node: &Node) -> Option<&u32> {
        match node {
            Node::Symbol(symbol) => self.ranks.get(*symbol as usize),
            Node::Variable(_) => None,
        }
    }

    fn knuth_bendix(
        &self,
        variable_weight: u32,
        weights: &[u32],
        s: &[Node],
        t: &[Node],
    ) -> Result<bool> {
        // Up to the first node that differs, the subterms of s and t start at the same nodes. Those
        // that differ are s and t, their first arguments that differ, and so on.
        for start in 0..s.len() {
            let s = self.theory.subterm(s, start)?;
            let t = self.theory.subterm(t, start)?;
            // How much more s has than t: of weight, and of each variable.
            let mut excess_weight: i128 = 0;
            let mut excess_counts = Table::new();
            for (term, sign) in [(s, 1), (t, -1)] {
                for node in term {
                    spend(1)?;
                    let weight = match node {
                        Node::Symbol(symbol) => *weights.at(*symbol as usize)?,
                        Node::Variable(variable) => {
                            *excess_counts.or_insert(*variable, 0)? += sign;
                            variable_weight
                        }
                    };
                    excess_weight += i128::from(sign * i64::from(weight));
                }
            }
            if excess_counts.values().any(|excess: &i64| *excess < 0) {
                return Ok(false);
            }
            if excess_weight != 0 {
                return Ok(excess_weight > 0);
            }
            let s_head = s.at(0)?;
            let t_head = t.at(0)?;
            if s_head != t_head {
                return Ok(self.rank(s_head) > self.rank(t_head));
            }
        }
        Ok(false)
    }

    /// Where the arguments of the subterm at this node start.
    fn arguments(&self, term: &[Node], node: usize) -> Result<List<usize>> {
        let arity = self.theory.arity(*term.at(node)?)?;
        let mut starts = List::with_room(arity)?;
        let mut next = node + 1;
        for _ in 0..arity {
            starts.push(next)?;
            next += self.theory.subterm(term, next)?.len();
        }
        Ok(starts)
    }

    /// Compares every subterm of s with every subterm of t, arguments before their symbols.
    fn lexicographic_path(&self, s: &[Node], t: &[Node]) -> Result<bool> {
        use Comparison::{Equal, Greater, Neither};
        // A row for each node i of s, with a column for each node j of t.
        let mut table = List::filled(Neither, s.len().saturating_mul(t.len()))?;
        let t_arguments = List::collect((0..t.len()).map(|j| self.arguments(t, j)))?;
        for (i, s_head) in s.iter().enumerate().rev() {
            let s_args = self.arguments(s, i)?;
            for (j, (t_head, t_args)) in t.iter().zip(t_arguments.iter()).enumerate().rev() {
                spend(1 + s_args.len() + t_args.len())?;
                let known = |i: usize, j: usize| *table.get(i * t.len() + j).unwrap_or(&Neither);
                let by_heads = if s_head == t_head {
                    // The first arguments that differ decide.
                    let mut pairs = s_args.iter().zip(t_args.iter()).map(|(a, b)| known(*a, *b));
                    pairs.find(|pair| *pair != Equal).unwrap_or(Equal)
                } else if matches!(t_head, Node::Symbol(_)) && self.rank(s_head) > self.rank(t_head)
                {
                    Greater
                } else {
                    Neither
                };
                let comparison = if s_args.iter().any(|a| known(*a, j) != Neither) {
                    // Some sᵢ ≥ t.
                    Greater
                } else if by_heads == Greater && t_args.iter().any(|b| known(i, *b) != Greater) {
                    // The heads count only if s > tⱼ for every j.
                    Neither
                } else {
                    by_heads
                };
                *table.at_mut(i * t.len() + j)? = comparison;
            }
        }
        Ok(*table.at(0)? == Greater)
    }
}
