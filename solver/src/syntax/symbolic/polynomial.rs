//! The normal form of an exponent: a polynomial in variables and exponentials.
//!
//! Products are distributed, and x^(p + q) becomes x^p · x^q. So 2^(n + 1) is 2 · 2ⁿ, and
//! 2^(2n) is 2ⁿ · 2ⁿ. An exponential's base is not factorised.

use crate::syntax::exponent::Exponent;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The most terms of a polynomial, and the most factors of a monomial.
const MOST: usize = 64;

/// The most bits of a coefficient.
const BITS: u64 = 1 << 16;

/// Variables and exponentials, sorted, each as often as it is a factor.
type Monomial = Vec<Exponent>;

/// No coefficient is 0. Operations fail where their result would pass the limits.
#[derive(Clone, Default)]
pub(super) struct Polynomial(BTreeMap<Monomial, BigInt>);

impl Polynomial {
    pub(super) fn new(exponent: &Exponent) -> Option<Polynomial> {
        let negative = |x| Polynomial::constant(-1)?.times(&Polynomial::new(x)?);
        match exponent {
            Exponent::Number(n) => Polynomial::constant(n.clone()),
            Exponent::Variable(_) => Polynomial::factor(exponent.clone()),
            Exponent::Negative(x) => negative(x),
            Exponent::Sum(x, y) => Polynomial::new(x)?.plus(Polynomial::new(y)?.0),
            Exponent::Difference(x, y) => Polynomial::new(x)?.plus(negative(y)?.0),
            Exponent::Product(x, y) => Polynomial::new(x)?.times(&Polynomial::new(y)?),
            Exponent::Power(x, y) => Polynomial::new(x)?.raised(&Polynomial::new(y)?),
        }
    }

    /// Each monomial, with `None` first for 1, and its coefficient.
    pub(super) fn terms(&self) -> Vec<(Option<Exponent>, BigInt)> {
        let product = |factors: &Monomial| join(factors.iter().cloned(), Exponent::Product);
        self.0
            .iter()
            .map(|(factors, coefficient)| (product(factors), coefficient.clone()))
            .collect()
    }

    fn constant(n: impl Into<BigInt>) -> Option<Polynomial> {
        Polynomial::default().plus([(Monomial::new(), n.into())])
    }

    fn factor(factor: Exponent) -> Option<Polynomial> {
        Polynomial::default().plus([(vec![factor], BigInt::one())])
    }

    fn plus(mut self, terms: impl IntoIterator<Item = (Monomial, BigInt)>) -> Option<Polynomial> {
        for (monomial, coefficient) in terms {
            let size: usize = monomial.iter().map(Exponent::size).sum();
            if monomial.len() > MOST || size > 8 * MOST || coefficient.bits() > BITS {
                return None;
            }
            *self.0.entry(monomial).or_default() += coefficient;
        }
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        (self.0.len() <= MOST).then_some(self)
    }

    fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let products = self.0.iter().flat_map(|(left, x)| {
            other.0.iter().map(move |(right, y)| {
                let mut monomial = [&left[..], right].concat();
                monomial.sort();
                (monomial, x * y)
            })
        });
        Polynomial::default().plus(products)
    }

    fn power(&self, n: &BigInt) -> Option<Polynomial> {
        let n = n.to_u32()?;
        (0..u32::BITS - n.leading_zeros()).rev().try_fold(Polynomial::constant(1)?, |power, bit| {
            let square = power.times(&power)?;
            if n >> bit & 1 == 1 { square.times(self) } else { Some(square) }
        })
    }

    /// The exponent's coefficients are not negative.
    fn raised(&self, exponent: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::constant(1)?;
        for (monomial, coefficient) in exponent.terms() {
            let exponential = |m| Exponent::Power(Box::new(self.written()), Box::new(m));
            let factor = monomial.map_or(Some(self.clone()), |m| Self::factor(exponential(m)))?;
            product = product.times(&factor.power(&coefficient)?)?;
        }
        Some(product)
    }

    fn written(&self) -> Exponent {
        let term = |(monomial, coefficient): (Option<Exponent>, BigInt)| {
            let coefficient = (!coefficient.is_one()).then_some(Exponent::Number(coefficient));
            let factors = coefficient.into_iter().chain(monomial);
            join(factors, Exponent::Product).unwrap_or(Exponent::Number(BigInt::one()))
        };
        let terms = self.terms().into_iter().map(term);
        join(terms, Exponent::Sum).unwrap_or(Exponent::Number(BigInt::zero()))
    }
}

fn join(
    operands: impl Iterator<Item = Exponent>,
    operation: fn(Box<Exponent>, Box<Exponent>) -> Exponent,
) -> Option<Exponent> {
    operands.reduce(|x, y| operation(Box::new(x), Box::new(y)))
}
