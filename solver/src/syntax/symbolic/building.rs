//! Trees made from other trees: products, powers and substitution.
//!
//! Proof assistants recompute these, and compare them up to associativity and the laws of
//! exponents. So factors that are 1 are dropped, and nothing is ever freely reduced.

use super::{Claim, Exponent, Tree};
use itertools::Itertools;
use num_traits::{ToPrimitive, Zero};

/// A power of numbers with more bits is left as it is written.
const MAX_BITS: u64 = 1 << 12;

impl Tree {
    pub(crate) const ONE: Tree = Tree::Product(Vec::new());

    /// A single factor stands for itself.
    pub(crate) fn product(mut factors: Vec<Tree>) -> Tree {
        if factors.len() == 1 { factors.remove(0) } else { Tree::Product(factors) }
    }

    /// What is no product is its own only factor.
    pub(crate) fn factors(&self) -> &[Tree] {
        if let Tree::Product(factors) = self { factors } else { std::slice::from_ref(self) }
    }

    pub(crate) fn times(&self, other: &Tree) -> Tree {
        Tree::product([self.factors(), other.factors()].concat())
    }

    pub(crate) fn power(&self, exponent: &Exponent) -> Tree {
        if *self == Tree::ONE { Tree::ONE } else { self.clone().raised(exponent.clone()) }
    }

    /// Calls `visit` on this tree, and then on each tree within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Tree)) {
        visit(self);
        match self {
            Tree::Letter(_) => {}
            Tree::Product(factors) => factors.iter().for_each(|factor| factor.walk(visit)),
            Tree::Power(base, _) => base.walk(visit),
            Tree::Conjugate(u, v) | Tree::Commutator(u, v) => {
                u.walk(visit);
                v.walk(visit);
            }
        }
    }

    /// The names in its exponents.
    pub(crate) fn variables(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.walk(&mut |tree| {
            if let Tree::Power(_, exponent) = tree {
                let mut own = Vec::new();
                exponent.variables(&mut own);
                names.append(&mut own);
            }
        });
        names.into_iter().unique().collect()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.variables().is_empty()
    }

    pub(crate) fn mentions(&self, variable: &str) -> bool {
        self.variables().iter().any(|name| name == variable)
    }

    /// With the value in place of the variable. What does not mention it keeps its shape, and so
    /// keeps its atoms.
    pub(crate) fn with(&self, variable: &str, value: &Exponent) -> Tree {
        let with = |tree: &Tree| tree.with(variable, value);
        match self {
            Tree::Letter(_) => self.clone(),
            Tree::Product(factors) => {
                let kept = |old: &Tree| Some(with(old)).filter(|x| *x != Tree::ONE || x == old);
                let new: Vec<_> = factors.iter().filter_map(kept).collect();
                if new.len() < factors.len() { Tree::product(new) } else { Tree::Product(new) }
            }
            Tree::Power(base, old) => match old.with(variable, value) {
                new if new != *old && new == Exponent::Number(0.into()) => Tree::ONE,
                new => with(base).raised(new),
            },
            Tree::Conjugate(u, v) => Tree::Conjugate(Box::new(with(u)), Box::new(with(v))),
            Tree::Commutator(u, v) => Tree::Commutator(Box::new(with(u)), Box::new(with(v))),
        }
    }
}

impl Claim {
    pub(crate) fn words(&self) -> Vec<&Tree> {
        match self {
            Claim::Equal(left, right) => vec![left, right],
            Claim::Member(word, subgroup) => [word].into_iter().chain(subgroup).collect(),
        }
    }

    /// The same question about the images of its words.
    pub(crate) fn map(&self, image: impl Fn(&Tree) -> Tree) -> Claim {
        match self {
            Claim::Equal(left, right) => Claim::Equal(image(left), image(right)),
            Claim::Member(word, subgroup) => {
                Claim::Member(image(word), subgroup.iter().map(&image).collect())
            }
        }
    }
}

impl Exponent {
    /// With the value in place of the variable. Whatever then holds no name is worked out.
    fn with(&self, variable: &str, value: &Exponent) -> Exponent {
        let (node, x, y): (fn(_, _) -> _, _, _) = match self {
            Exponent::Variable(name) if name == variable => return value.clone(),
            Exponent::Number(_) | Exponent::Variable(_) => return self.clone(),
            Exponent::Negative(x) => return x.with(variable, value).negated(),
            Exponent::Sum(x, y) => (Exponent::Sum, x, y),
            Exponent::Difference(x, y) => (Exponent::Difference, x, y),
            Exponent::Product(x, y) => (Exponent::Product, x, y),
            Exponent::Power(x, y) => (Exponent::Power, x, y),
        };
        let new = node(Box::new(x.with(variable, value)), Box::new(y.with(variable, value)));
        if new == *self { new } else { new.worked_out().unwrap_or(new) }
    }

    /// The value of one operation on two numbers.
    fn worked_out(&self) -> Option<Exponent> {
        let [Exponent::Number(x), Exponent::Number(y)] = self.operands()[..] else { return None };
        Some(Exponent::Number(match self {
            Exponent::Sum(..) => x + y,
            Exponent::Difference(..) => x - y,
            Exponent::Product(..) if x.bits() + y.bits() <= MAX_BITS => x * y,
            Exponent::Power(..) if y.is_zero() => 1.into(),
            Exponent::Power(..) => {
                x.pow(y.to_u32().filter(|y| x.bits() * u64::from(*y) <= MAX_BITS)?)
            }
            _ => return None,
        }))
    }
}
