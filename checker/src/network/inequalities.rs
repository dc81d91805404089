//! Triangle, Power, Period, Normalises and Centralises: the rules that rest only on other bounds.

use super::Cited;
use super::bound::Bound;
use super::bounds::Bounds;
use super::formula::Formula;
use super::lists::Name;
use crate::budget::spend;
use crate::error::{Result, each, ensure};
use crate::integer::{DIVISION, Integer};
use crate::list::List;
use dehn_format::Expression;

/// [A : C] ≤ [A : B]·[B : C], with equality if the subgroups are nested.
pub fn triangle(bounds: &mut Bounds, a: Name, b: Name, c: Name) -> Result {
    let ab = bounds.interval(a, b)?;
    let bc = bounds.interval(b, c)?;
    let ac = bounds.interval(a, c)?;
    let nested = bounds.lies_in(b, a)? && bounds.lies_in(c, b)?;

    bounds.give_high(a, c, ab.high.times(&bc.high)?)?;
    bounds.give_low(a, b, ac.low.low_quotient(&bc.high)?)?;
    bounds.give_low(b, c, ac.low.low_quotient(&ab.high)?)?;
    if nested {
        bounds.give_low(a, c, ab.low.times(&bc.low)?)?;
        bounds.give_high(a, b, ac.high.high_quotient(&bc.low)?)?;
        bounds.give_high(b, c, ac.high.high_quotient(&ab.low)?)?;
    }
    Ok(())
}

/// The list [uⁿ], where A = [u].
pub fn power_of(bounds: &mut Bounds, a: Cited, n: &Integer) -> Result<Name> {
    bounds.single(a.name.group(), Formula::of(a.only_expression()?)?.power(n)?)
}

pub fn power(bounds: &mut Bounds, a: Cited, n: &Integer) -> Result {
    let power = power_of(bounds, a, n)?;
    ensure(!n.is_zero(), "I1", "the exponent is 0")?;
    bounds.give_high(a.name, power, Bound::Finite(n.abs()?))
}

/// The period is the least k > 0 with uᵏ in ⟨B⟩.
pub fn period(bounds: &mut Bounds, a: Cited, b: Name, period: u32) -> Result {
    let n = Integer::Small(period.into());
    let power = power_of(bounds, a, &n)?;
    ensure(period != 0, "I1", "the period is 0")?;
    ensure(bounds.lies_in(power, b)?, "I2", "that power is not known in the subgroup")?;
    for prime in prime_divisors(period)? {
        let lower = power_of(bounds, a, &Integer::Small((period / prime).into()))?;
        let outside = bounds.interval(lower, b)?.excludes_one();
        ensure(outside, "I3", "a lower power is not known to be outside the subgroup")?;
    }
    bounds.give_both(a.name, b, Bound::Finite(n))
}

/// By trial division, which takes fewer than 2¹⁶ trials.
fn prime_divisors(mut rest: u32) -> Result<List<u32>> {
    let mut primes = List::new();
    let mut trial = 2;
    while trial <= rest / trial {
        spend(2 * DIVISION)?;
        if rest.is_multiple_of(trial) {
            primes.push(trial)?;
        }
        while rest.is_multiple_of(trial) {
            rest /= trial;
        }
        trial += 1;
    }
    if rest > 1 {
        primes.push(rest)?;
    }
    Ok(primes)
}

/// ⟨A⟩ normalises ⟨B⟩ if [A : B] is finite, and ⟨C⟩ is in their product.
pub fn normalises(bounds: &mut Bounds, a: Cited, b: Cited, c: Cited) -> Result {
    let elements = List::collect(Formula::each_of(b.expressions))?;
    each("conjugator", a.expressions, |conjugator| {
        let conjugator = Formula::of(conjugator)?;
        each("element", elements.iter(), |element| {
            let known = bounds.is_known(&element.conjugate(&conjugator)?, b.name)?;
            ensure(known, "I4", "the conjugate is not known in the subgroup")
        })
    })?;
    each("expression", bounds.lists().items(c.name)?, |item| {
        let covered = bounds.lists().has(a.name, *item)? || bounds.is_item_known(*item, b.name)?;
        ensure(covered, "I5", "it is neither in the first list, nor known in the second")
    })?;
    let high = bounds.interval(a.name, b.name)?.high;
    bounds.give_high(c.name, b.name, high)
}

/// What commutes with each expression of B commutes with all of ⟨B⟩.
pub fn centralises(bounds: &mut Bounds, a: Cited, b: Cited, c: Cited) -> Result {
    let (group, u) = (c.name.group(), Formula::of(c.only_expression()?)?);
    let commutator = |element: &Expression| u.commutator(&Formula::of(element)?);
    ensure(bounds.lies_in(a.name, b.name)?, "I6", "the first list does not lie in the second")?;
    each("element", b.expressions, |element| {
        let known = bounds.is_known_trivial(group, &commutator(element)?)?;
        ensure(known, "I7", "the commutator is not known to be 1")
    })?;
    let commutators = bounds.list(group, a.expressions.iter().map(commutator))?;
    bounds.give_high(commutators, bounds.trivial(group)?, Bound::ONE)
}
