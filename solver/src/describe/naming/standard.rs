//! The standard presentation that each name stands for. A name says no more than this.

use super::name::{GroupName, Metacyclic, Product};
use crate::algebra::expressions::{commutator, conjugate, generators, power};
use dehn_format::v2::{Expression, Op};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Zero};

type Relation = (Expression, Option<Expression>);

impl GroupName {
    /// How many generators the presentation has.
    pub(crate) fn rank(&self) -> usize {
        match self {
            GroupName::Cyclic(_) => 1,
            GroupName::Alternating(n @ 6..) => *n as usize - 2,
            GroupName::Symmetric(n) | GroupName::Braid(n) => *n as usize - 1,
            GroupName::Surface(genus) => 2 * *genus as usize,
            GroupName::NonorientableSurface(genus) => *genus as usize,
            GroupName::ReflectionTriangle(_) => 3,
            GroupName::Product(_, factors) => factors.iter().map(GroupName::rank).sum(),
            _ => 2,
        }
    }

    pub(super) fn relations(&self) -> Vec<Relation> {
        self.relations_on(&generators(self.rank()))
    }

    fn relations_on(&self, all: &[Expression]) -> Vec<Relation> {
        let pairs = || all.iter().enumerate().tuple_combinations();
        let pairs = || pairs().map(|((i, x), (j, y))| (x, y, j == i + 1));
        let squares = || all.iter().map(|x| order(x, 2));
        match (self, all) {
            (GroupName::Cyclic(n), [x]) => {
                Vec::from_iter((!n.is_zero()).then(|| order(x, n.clone())))
            }
            (GroupName::Dihedral(m), [x, y]) => triangle(x, y, [m.clone(), 2.into(), 2.into()]),
            (GroupName::Dicyclic(m), [x, y]) => metacyclic(
                x,
                y,
                &Metacyclic { m: m.clone(), n: 2.into(), r: (-1).into(), s: m / 2 },
            ),
            (GroupName::Semidihedral(m), [x, y]) => metacyclic(
                x,
                y,
                &Metacyclic { m: m.clone(), n: 2.into(), r: m / 2 - 1, s: 0.into() },
            ),
            (GroupName::Metacyclic(numbers), [x, y]) => metacyclic(x, y, numbers),
            (GroupName::Alternating(4), [x, y]) => triangle(x, y, [2, 3, 3].map(BigInt::from)),
            (GroupName::Alternating(5), [x, y]) => triangle(x, y, [2, 3, 5].map(BigInt::from)),
            // Carmichael's, on the cycles (1 2 i).
            (GroupName::Alternating(_), _) => {
                let cubes = all.iter().map(|x| order(x, 3));
                cubes.chain(pairs().map(|(x, y, _)| order(&product([x, y]), 2))).collect()
            }
            // Moore's, on the transpositions (i i+1).
            (GroupName::Symmetric(_), _) => {
                let coxeter =
                    |(x, y, is_next)| order(&product([x, y]), if is_next { 3 } else { 2 });
                squares().chain(pairs().map(coxeter)).collect()
            }
            (GroupName::ProjectiveSpecialLinear(p), [x, y]) => linear(x, y, *p, None),
            (GroupName::SpecialLinear(p), [x, y]) => linear(x, y, *p, Some(power(y, 2))),
            (GroupName::Surface(_), _) => {
                let handles = all.iter().tuples().map(|(x, y)| commutator(x, y)).collect_vec();
                vec![(product(&handles), None)]
            }
            (GroupName::NonorientableSurface(_), _) => {
                vec![(product(&squares().map(|(square, _)| square).collect_vec()), None)]
            }
            (GroupName::Triangle(orders), [x, y]) => triangle(x, y, orders.clone()),
            (GroupName::ReflectionTriangle(orders), _) => {
                let angle = |((x, y, _), n): (_, &BigInt)| order(&product([x, y]), n.clone());
                squares().chain(pairs().zip(orders).map(angle)).collect()
            }
            (GroupName::BaumslagSolitar(m, n), [x, y]) => {
                vec![(product([&power(y, -1), &raised(x, m), y]), Some(raised(x, n)))]
            }
            (GroupName::Braid(_), _) => {
                let artin = |(x, y, is_next)| match is_next {
                    true => (product([x, y, x]), Some(product([y, x, y]))),
                    false => (product([x, y]), Some(product([y, x]))),
                };
                pairs().map(artin).collect()
            }
            (GroupName::TorusKnot(p, q), [x, y]) => vec![(raised(x, p), Some(raised(y, q)))],
            (GroupName::Product(kind, factors), _) => of_product(*kind, factors, all),
            _ => unreachable!("a name has as many generators as its rank"),
        }
    }
}

fn of_product(kind: Product, factors: &[GroupName], mut all: &[Expression]) -> Vec<Relation> {
    let [mut own, mut commuting] = [Vec::new(), Vec::new()];
    for factor in factors {
        let generators;
        (generators, all) = all.split_at(factor.rank());
        own.extend(factor.relations_on(generators));
        if kind == Product::Direct {
            let pairs = generators.iter().cartesian_product(all);
            commuting.extend(pairs.map(|(x, y)| (commutator(x, y), None)));
        }
    }
    [own, commuting].concat()
}

fn triangle(x: &Expression, y: &Expression, [p, q, r]: [BigInt; 3]) -> Vec<Relation> {
    vec![order(x, p), order(y, q), order(&product([x, y]), r)]
}

fn metacyclic(
    x: &Expression,
    y: &Expression,
    Metacyclic { m, n, r, s }: &Metacyclic,
) -> Vec<Relation> {
    let first = (!m.is_zero()).then(|| order(x, m.clone()));
    let second = (!n.is_zero()).then(|| (raised(y, n), (!s.is_zero()).then(|| raised(x, s))));
    first.into_iter().chain(second).chain([(conjugate(x, y), Some(raised(x, r)))]).collect()
}

/// Sunday's presentation of PSL₂(p), where x is z ↦ z + 1 and y is z ↦ −1/z. In SL₂(p), two of its
/// relators are the central involution instead.
fn linear(x: &Expression, y: &Expression, p: u32, centre: Option<Expression>) -> Vec<Relation> {
    let long = product([&power(x, 4), y, &power(x, p.div_ceil(2)), y]);
    vec![
        order(x, p),
        order(y, if centre.is_some() { 4 } else { 2 }),
        (power(&product([x, y]), 3), centre.clone()),
        (power(&long, 2), centre),
    ]
}

fn order(element: &[Op], n: impl Into<BigInt>) -> Relation {
    (power(element, n), None)
}

fn raised(base: &Expression, exponent: &BigInt) -> Expression {
    if exponent.is_one() { base.clone() } else { power(base, exponent.clone()) }
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Expression>) -> Expression {
    let factors = factors.into_iter().collect_vec();
    factors.iter().copied().flatten().cloned().chain([Op::Product(factors.len() as u32)]).collect()
}
