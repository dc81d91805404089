//! Choosing a reduction order: from the shape of the axioms, and from what the user asks for.

use super::lemma::{Lemma, Origin};
use super::order::Order;
use super::term::{self, Term};
use dehn_format::{Symbol, TermOrder};
use std::cmp::Reverse;

/// Weights up to this one cannot overflow in a term of `MAX_SIZE`.
const MAX_WEIGHT: u32 = 100_000;
/// How many precedences to try besides the first, when the user names none.
const SHUFFLES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    /// The Knuth–Bendix order in which every symbol weighs 1.
    Size,
    /// The same, but the greatest symbol weighs nothing if it is unary, as an inverse should.
    FreeInverse,
    Path,
}

/// The symbols, the least first. Rare ones rank above common ones, so that they get eliminated.
fn ascending(arities: &[u32], given: &[Lemma], family: Family) -> Vec<usize> {
    let (mut uses, mut roles) = (vec![0; arities.len()], vec![Role::Plain; arities.len()]);
    let axioms = given.iter().filter(|lemma| matches!(lemma.origin, Origin::Axiom(_)));
    for cell in axioms.clone().flat_map(|lemma| lemma.sides.iter().flatten()) {
        if let Some(count) = uses.get_mut(cell.head as usize) {
            *count += 1;
        }
    }
    let directions = axioms.flat_map(|Lemma { sides: [a, b], .. }| [(a, b), (b, a)]);
    for (left, right) in directions.filter(|(left, _)| family == Family::Path && left.len() > 1) {
        let known = &mut roles[left[0].head as usize];
        *known = role(left, right).max(*known);
    }
    let mut symbols: Vec<usize> = (0..arities.len()).collect();
    symbols.sort_by_key(|&s| (roles[s], arities[s] > 0, arities[s] == 1, Reverse(uses[s])));
    symbols
}

/// What an axiom says of the symbol at the top of one side. The path order can expand such symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Plain,
    /// As f in f(x, g(y, z)) = g(f(x, y), f(x, z)).
    Distributes,
    /// It is given, on distinct variables, in terms of other symbols.
    Defined,
}

fn role(left: &Term, right: &Term) -> Role {
    let top = left[0].head;
    if term::variables(left).len() + 1 == left.len() && right.iter().all(|cell| cell.head != top) {
        Role::Defined
    } else if (left.len(), right.len()) == (5, 7)
        && term::arguments(left).any(|inner| inner[0].head == right[0].head && inner[0].head != top)
        && term::arguments(right).all(|inner| inner[0].head == top)
    {
        Role::Distributes
    } else {
        Role::Plain
    }
}

fn order(arities: &[u32], ascending: &[usize], family: Family) -> Order {
    let mut ranks = vec![0; arities.len()];
    ascending.iter().zip(0..).for_each(|(&symbol, rank)| ranks[symbol] = rank);
    let mut weights = vec![1; arities.len()];
    let free = |&&top: &&usize| family == Family::FreeInverse && arities[top] == 1;
    if let Some(&top) = ascending.last().filter(free) {
        weights[top] = 0;
    }
    let kind = match family {
        Family::Path => TermOrder::LexicographicPath,
        Family::Size | Family::FreeInverse => TermOrder::KnuthBendix(1, weights),
    };
    Order { kind, ranks }
}

/// The order of this family that is likeliest to suit the equations.
pub(super) fn likely_order(arities: &[u32], given: &[Lemma], family: Family) -> Order {
    order(arities, &ascending(arities, given, family), family)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    KnuthBendix,
    Path,
}

/// What the user has fixed of the order.
#[derive(Default)]
pub(crate) struct Preference {
    pub(crate) kind: Option<Kind>,
    /// Symbols and their weights. The others weigh 1.
    pub(crate) weights: Vec<(usize, u32)>,
    /// Distinct symbols, the least first. The others come below them.
    pub(crate) precedence: Option<Vec<usize>>,
}

impl Preference {
    /// The orders to try, or else the condition that the preference breaks.
    pub(super) fn orders(
        &self,
        symbols: &[Symbol],
        axioms: &[Lemma],
    ) -> Result<Vec<Order>, String> {
        let families: &[Family] = match (self.kind, self.weights.is_empty()) {
            (Some(Kind::Path), false) => return Err("the path order has no weights".into()),
            (Some(Kind::Path), true) => &[Family::Path],
            (_, false) => &[Family::Size],
            (Some(Kind::KnuthBendix), true) => &[Family::FreeInverse, Family::Size],
            (None, true) => &[Family::FreeInverse, Family::Path, Family::Size],
        };
        let arities: Vec<u32> = symbols.iter().map(|&(_, arity)| arity).collect();
        let mut random = fastrand::Rng::with_seed(1970);
        let mut orders = Vec::new();
        for shuffle in 0..=SHUFFLES {
            for &family in families {
                let mut list = ascending(&arities, axioms, family);
                if let Some(listed) = &self.precedence {
                    list.retain(|symbol| !listed.contains(symbol));
                    list.extend(listed);
                } else {
                    if shuffle > 0 {
                        random.shuffle(&mut list);
                    }
                    list.sort_by_key(|&s| {
                        (arities[s] > 0, arities[s] == 1 && self.weights.contains(&(s, 0)))
                    });
                }
                let order = self.weighted(symbols, order(&arities, &list, family))?;
                if !orders.contains(&order) {
                    orders.push(order);
                }
            }
        }
        Ok(orders)
    }

    /// As in the paper, a variable weighs as much as the lightest constant.
    fn weighted(&self, symbols: &[Symbol], mut order: Order) -> Result<Order, String> {
        let TermOrder::KnuthBendix(variable, weights) = &mut order.kind else { return Ok(order) };
        for &(symbol, weight) in &self.weights {
            let (name, arity) = &symbols[symbol];
            let top = order.ranks.iter().position(|&rank| rank as usize + 1 == symbols.len());
            match (weight, arity, top.filter(|&top| top != symbol)) {
                (0, 0, _) => return Err(format!("the constant `{name}` must weigh at least 1")),
                (0, 1, Some(top)) => {
                    return Err(format!(
                        "`{name}` is unary and weighs 0, so it must be the greatest symbol, but `{}` is above it",
                        symbols[top].0
                    ));
                }
                _ if weight > MAX_WEIGHT => {
                    return Err(format!("`{name}` weighs more than {MAX_WEIGHT}"));
                }
                _ => weights[symbol] = weight,
            }
        }
        let constants = symbols.iter().zip(&*weights).filter(|((_, arity), _)| *arity == 0);
        *variable = constants.map(|(_, &weight)| weight).min().unwrap_or(1);
        Ok(order)
    }
}
