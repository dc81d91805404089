//! Words with symbolic exponents, as trees of small depth, and their text.

use super::TREE_BYTES;
use crate::syntax::error::SyntaxError;
use crate::syntax::exponent::Exponent;
use crate::syntax::meter::{ReadingMeter, cost};
use crate::syntax::scanner::Parsed;
use crate::syntax::words::arity;
use dehn_format::v2::{Expression, Op};
use num_traits::Signed;
use std::fmt;

/// The greatest depth of a tree, which lets plain recursion walk it.
const DEPTH: usize = 50;

/// A word as it was written, except that (x^p)^q is x^(p·q) where p or q is symbolic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tree {
    Letter(u32),
    /// The empty product is 1.
    Product(Vec<Tree>),
    Power(Box<Tree>, Exponent),
    Conjugate(Box<Tree>, Box<Tree>),
    Commutator(Box<Tree>, Box<Tree>),
}

/// A question that may have symbolic exponents.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Claim {
    Equal(Tree, Tree),
    Member(Tree, Vec<Tree>),
}

impl Tree {
    /// The tree of an expression whose placeholders stand for these exponents.
    pub(crate) fn new(expression: &Expression, exponents: &[Exponent]) -> Parsed<Tree> {
        let mut stack: Vec<(Tree, usize)> = Vec::new();
        for op in expression {
            let (operands, depths): (Vec<_>, Vec<_>) =
                stack.drain(stack.len() - arity(op)..).unzip();
            let depth = 1 + depths.into_iter().max().unwrap_or(0);
            if depth > DEPTH {
                let cause =
                    format!("with symbolic exponents, nesting is limited to {DEPTH} levels");
                return Err(SyntaxError::plain(cause));
            }
            stack.push((Tree::apply(op, operands, exponents), depth));
        }
        Ok(stack.remove(0).0)
    }

    /// As `new`, once it is paid for.
    pub(super) fn metered(
        expression: &Expression,
        exponents: &[Exponent],
        meter: &ReadingMeter,
    ) -> Parsed<Tree> {
        meter.charge(expression.len() * cost::TOKEN_TICKS, expression.len() * TREE_BYTES)?;
        Tree::new(expression, exponents)
    }

    fn apply(op: &Op, mut operands: Vec<Tree>, exponents: &[Exponent]) -> Tree {
        let symbolic = match operands.last() {
            Some(Tree::Letter(letter)) => exponents.get((u32::MAX - letter) as usize),
            _ => None,
        };
        let mut next = || Box::new(operands.remove(0));
        match (op, symbolic) {
            (Op::Letter(letter), _) => Tree::Letter(*letter),
            (Op::Product(_), _) => Tree::Product(operands),
            (Op::Power(n), _) => next().raised(Exponent::Number(n.0.clone())),
            (Op::Conjugate, Some(exponent)) => next().raised(exponent.clone()),
            (Op::Conjugate, None) => Tree::Conjugate(next(), next()),
            (Op::Commutator, _) => Tree::Commutator(next(), next()),
        }
    }

    pub(crate) fn raised(self, outer: Exponent) -> Tree {
        let minus_one = Exponent::Number((-1).into());
        match (self, outer) {
            (tree @ Tree::Power(_, Exponent::Number(_)), outer @ Exponent::Number(_)) => {
                Tree::Power(Box::new(tree), outer)
            }
            (Tree::Power(base, inner), outer) if inner == minus_one => base.raised(outer.negated()),
            (Tree::Power(base, inner), outer) if outer == minus_one => base.raised(inner.negated()),
            (Tree::Power(base, inner), outer) => {
                base.raised(Exponent::Product(Box::new(inner), Box::new(outer)))
            }
            (tree, outer) => Tree::Power(Box::new(tree), outer),
        }
    }

    /// In the notation of problem files.
    pub(crate) fn show(&self, names: &[String]) -> String {
        let tight = |tree: &Tree| match tree {
            Tree::Letter(_) | Tree::Commutator(..) => tree.show(names),
            _ => format!("({})", tree.show(names)),
        };
        let factor = |tree: &Tree| match tree {
            Tree::Product(_) => tight(tree),
            _ => tree.show(names),
        };
        match self {
            Tree::Letter(letter) => names[*letter as usize].clone(),
            Tree::Product(factors) if factors.is_empty() => "1".to_string(),
            Tree::Product(factors) => factors.iter().map(factor).collect::<Vec<_>>().join("*"),
            Tree::Power(base, exponent) => format!("{}^{}", tight(base), exponent.raised()),
            Tree::Conjugate(u, v) => format!("{}^{}", tight(u), tight(v)),
            Tree::Commutator(u, v) => format!("[{}, {}]", u.show(names), v.show(names)),
        }
    }
}

impl Claim {
    /// In the notation of problem files.
    pub(crate) fn show(&self, names: &[String]) -> String {
        match self {
            Claim::Equal(left, right) => format!("{} = {}", left.show(names), right.show(names)),
            Claim::Member(word, subgroup) => {
                let subgroup: Vec<_> = subgroup.iter().map(|tree| tree.show(names)).collect();
                format!("{} in <{}>", word.show(names), subgroup.join(", "))
            }
        }
    }
}

impl Exponent {
    /// As it is written after a word's `^`. A longer name could be misread as running into letters.
    fn raised(&self) -> String {
        let is_letter = |x: &Exponent| matches!(x, Exponent::Variable(n) if n.chars().count() == 1);
        match self {
            Exponent::Number(_) => self.to_string(),
            Exponent::Negative(x) if is_letter(x) => self.to_string(),
            _ if is_letter(self) => self.to_string(),
            _ => format!("({self})"),
        }
    }

    /// How tightly the outermost operation binds.
    fn level(&self) -> u8 {
        match self {
            Exponent::Sum(..) | Exponent::Difference(..) => 0,
            Exponent::Product(..) => 1,
            Exponent::Negative(_) => 2,
            Exponent::Number(n) if n.is_negative() => 2,
            Exponent::Power(..) => 3,
            Exponent::Number(_) | Exponent::Variable(_) => 4,
        }
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let at = |level, x: &Self| if x.level() < level { format!("({x})") } else { x.to_string() };
        match self {
            Exponent::Number(n) => write!(f, "{n}"),
            Exponent::Variable(name) => f.write_str(name),
            Exponent::Negative(x) => write!(f, "-{}", at(3, x)),
            Exponent::Sum(x, y) => write!(f, "{x} + {}", at(1, y)),
            Exponent::Difference(x, y) => write!(f, "{x} - {}", at(1, y)),
            Exponent::Product(x, y) => write!(f, "{}*{}", at(1, x), at(3, y)),
            Exponent::Power(x, y) => write!(f, "{}^{}", at(4, x), at(4, y)),
        }
    }
}
