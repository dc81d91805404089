//! Expressions, built operation for operation as the rules of a network build them.

use super::Generator;
use dehn_format::v2::{Expression, Int, Op};
use num_bigint::BigInt;

pub(crate) fn one() -> Expression {
    vec![Op::Product(0)]
}

/// Each of that many generators.
pub(crate) fn generators(count: usize) -> Vec<Expression> {
    Generator::first(count as u32).map(|generator| vec![Op::Letter(generator.number())]).collect()
}

pub(crate) fn power(base: &[Op], exponent: impl Into<BigInt>) -> Expression {
    [base, &[Op::Power(Int(exponent.into()))]].concat()
}

/// by⁻¹ · element · by
pub(crate) fn conjugate(element: &[Op], by: &[Op]) -> Expression {
    [element, by, &[Op::Conjugate]].concat()
}

pub(crate) fn commutator(left: &[Op], right: &[Op]) -> Expression {
    [left, right, &[Op::Commutator]].concat()
}

/// left · right⁻¹
pub(crate) fn over(left: &[Op], right: &[Op]) -> Expression {
    [left, &power(right, -1), &[Op::Product(2)]].concat()
}

pub(crate) fn relator((left, right): &(Expression, Option<Expression>)) -> Expression {
    right.as_ref().map_or_else(|| left.clone(), |right| over(left, right))
}
