//! The Knuth–Bendix order and the lexicographic path order on terms, without recursion.

use crate::prelude::*;

/// Checks K1 to K3, which make the order a reduction order.
pub fn admissible(theory: Theory, Completion { order, ranks, .. }: &Completion) -> Result {
    one_each(ranks, theory.symbols.len(), "ranks")?;
    ensure(distinct(ranks), "K1", "two ranks are equal")?;
    let TermOrder::KnuthBendix(variable, weights) = order else { return Ok(()) };
    one_each(weights, theory.symbols.len(), "weights")?;
    ensure(*variable >= 1, "K2", "a variable weighs nothing")?;
    let greatest = ranks.iter().max();
    for (((_, arity), weight), rank) in theory.symbols.iter().zip(weights).zip(ranks) {
        ensure(*arity > 0 || weight >= variable, "K2", "a constant is too light")?;
        let admissible = (*arity, *weight) != (1, 0) || Some(rank) == greatest;
        ensure(admissible, "K3", "a unary symbol of weight 0 is not the greatest")?;
    }
    Ok(())
}

/// A variable has no rank, and compares below every symbol.
fn rank<'a>(ranks: &'a [u32], node: &Node) -> Option<&'a u32> {
    if let Node::Symbol(symbol) = node { ranks.get(*symbol as usize) } else { None }
}

/// Whether s is greater than t. The Knuth–Bendix order is here, and the other one below.
pub fn greater(theory: Theory, completion: &Completion, s: &[Node], t: &[Node]) -> Result<bool> {
    let TermOrder::KnuthBendix(variable, weights) = &completion.order else {
        return lexicographic_path(theory, &completion.ranks, s, t);
    };
    // Up to the first node that differs, the subterms of s and t start at the same nodes. Those
    // that differ are s and t, their first arguments that differ, and so on.
    for start in 0..s.len() {
        let (s, t) = (theory.subterm(s, start)?, theory.subterm(t, start)?);
        // How much more s has than t: of weight, and of each variable.
        let (mut weight, mut counts) = (0i128, BTreeMap::new());
        for (node, sign) in s.iter().map(|node| (node, 1)).chain(t.iter().map(|node| (node, -1))) {
            match node {
                Node::Symbol(f) => weight += sign * i128::from(*weights.at(*f as usize)?),
                Node::Variable(x) => *counts.entry(x).or_insert(0) += sign,
            }
        }
        weight += i128::from(*variable) * counts.values().sum::<i128>();
        match (s.at(0)?, t.at(0)?) {
            _ if counts.values().any(|count| *count < 0) => return Ok(false),
            _ if weight != 0 => return Ok(weight > 0),
            (f, g) if f != g => return Ok(rank(&completion.ranks, f) > rank(&completion.ranks, g)),
            _ => {}
        }
    }
    Ok(false)
}

/// Where the arguments of the subterm at this node start.
fn arguments(theory: Theory, term: &[Node], node: usize) -> Result<List<usize>> {
    let (mut starts, mut next) = (List::new(), node + 1);
    for _ in 0..theory.arity(*term.at(node)?)? {
        starts.push(next)?;
        next += theory.subterm(term, next)?.len();
    }
    Ok(starts)
}

/// Compares every subterm of s with every subterm of t, arguments before their symbols.
fn lexicographic_path(theory: Theory, ranks: &[u32], s: &[Node], t: &[Node]) -> Result<bool> {
    use std::cmp::Ordering::{Equal, Greater, Less as Neither};
    let mut table = List::collect((0..s.len().saturating_mul(t.len())).map(|_| Ok(Neither)))?;
    let t_arguments = List::collect((0..t.len()).map(|j| arguments(theory, t, j)))?;
    for (i, s_head) in s.iter().enumerate().rev() {
        let s_args = arguments(theory, s, i)?;
        for (j, (t_head, t_args)) in t.iter().zip(t_arguments.iter()).enumerate().rev() {
            spend(1 + s_args.len() + t_args.len())?;
            let known = |i: usize, j: usize| *table.get(i * t.len() + j).unwrap_or(&Neither);
            let mut pairs = s_args.iter().zip(t_args.iter()).map(|(a, b)| known(*a, *b));
            let by_heads = match (s_head, t_head) {
                _ if s_head == t_head => pairs.find(|pair| *pair != Equal).unwrap_or(Equal),
                (f, g @ Node::Symbol(_)) if rank(ranks, f) > rank(ranks, g) => Greater,
                _ => Neither,
            };
            *table.at_mut(i * t.len() + j)? = match by_heads {
                _ if s_args.iter().any(|a| known(*a, j) != Neither) => Greater,
                Greater if t_args.iter().any(|b| known(i, *b) != Greater) => Neither,
                _ => by_heads,
            };
        }
    }
    Ok(*table.at(0)? == Greater)
}
