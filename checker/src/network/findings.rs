//! Findings: how the answer to each question is read from what the inferences have shown.
//!
//! The lists are built here from the statement, so no finding can be about anything else.

use super::bound::{Bound, Interval};
use super::bounds::Bounds;
use super::distinct::distinct;
use super::formula::Formula;
use super::presents::Copies;
use super::{Parts, Representation, Shown};
use crate::budget::spend;
use crate::error::{At, Result, ensure, in_range, reject, unsuited};
use crate::evaluate::Monoid;
use crate::integer::Integer;
use crate::list::List;
use crate::statement::check_expression;
use crate::theorem::Answer;
use dehn_format::v2::{Finding, Op, Presentation, Question};

/// The number of the statement's group.
const STATED: usize = 0;

pub fn answer(
    parts: &Parts,
    shown: &mut Shown,
    copies: &Copies,
    question: &Question,
    finding: &Finding,
) -> Result<Answer> {
    match (question, finding) {
        (_, Finding::Bounds) => by_bounds(&mut shown.bounds, question),
        (Question::AbelianInvariants, Finding::Invariants) => invariants(shown),
        (Question::Conjugate(u, v), Finding::Conjugator(g)) => {
            check_expression(*parts.groups.at(STATED)?, g)?;
            conjugator(&shown.bounds, u, v, g)
        }
        (Question::Conjugate(u, v), &Finding::Classes { representation, point, swapped }) => {
            let (u, v) = if swapped { (v, u) } else { (u, v) };
            classes(parts, representation, point, u, v)
        }
        (
            Question::Isomorphic(other) | Question::SubgroupIsomorphic(_, other),
            Finding::Isomorphic { group },
        ) => {
            let group = presented_by(parts, *group, other)?;
            let copy = is_copy(shown, copies, question, group)?;
            ensure(copy, "J10", "the groups are not known to be isomorphic")?;
            Ok(Answer::Yes)
        }
        (
            Question::Isomorphic(other) | Question::SubgroupIsomorphic(_, other),
            Finding::Distinct { group, left, right, invariant },
        ) => {
            let group = presented_by(parts, *group, other)?;
            let (left, right) = (parts.group(*left)?, parts.group(*right)?);
            let copy = is_copy(shown, copies, question, left)?;
            ensure(copy, "J11", "the left group is not known to be the one that is asked about")?;
            let joined = shown.classes.are_joined(right, group)?;
            ensure(joined, "J11", "the right group is not known to be the question's")?;
            distinct(parts, shown, left, right, invariant)?;
            Ok(Answer::No)
        }
        _ => unsuited(),
    }
}

/// Whether the group is known to be isomorphic to the group or subgroup that is asked about.
fn is_copy(shown: &mut Shown, copies: &Copies, question: &Question, group: usize) -> Result<bool> {
    match question {
        Question::Isomorphic(_) => shown.classes.are_joined(group, STATED),
        Question::SubgroupIsomorphic(subgroup, _) => {
            let subgroup = shown.bounds.list(STATED, Formula::each_of(subgroup))?;
            copies.has(&mut shown.classes, subgroup, group)
        }
        _ => unsuited(),
    }
}

fn by_bounds(bounds: &mut Bounds, question: &Question) -> Result<Answer> {
    let whole = bounds.whole(STATED)?;
    match question {
        Question::Order => number(bounds.order(whole)?),
        Question::OrderAtLeast(n) => at_least(bounds.order(whole)?, Integer::new(n)?),
        Question::Index(subgroup) => {
            let subgroup = bounds.list(STATED, Formula::each_of(subgroup))?;
            number(bounds.interval(whole, subgroup)?)
        }
        Question::ElementOrder(u) => number(order_of(bounds, Formula::of(u)?)?),
        Question::SubgroupOrder(subgroup) => {
            let subgroup = bounds.list(STATED, Formula::each_of(subgroup))?;
            number(bounds.order(subgroup)?)
        }
        Question::Equal(u, v) => is_one(order_of(bounds, Formula::of(u)?.over(&Formula::of(v)?)?)?),
        Question::Member(w, subgroup) => {
            let w = bounds.single(STATED, Formula::of(w)?)?;
            let subgroup = bounds.list(STATED, Formula::each_of(subgroup))?;
            is_one(bounds.interval(w, subgroup)?)
        }
        Question::Conjugate(u, v) => {
            let (u, v) = (order_of(bounds, Formula::of(u)?)?, order_of(bounds, Formula::of(v)?)?);
            ensure(u.is_disjoint_from(&v)?, "J5", "the orders are not known to differ")?;
            Ok(Answer::No)
        }
        _ => unsuited(),
    }
}

/// The interval of [[u] : 1].
fn order_of(bounds: &mut Bounds, u: Formula) -> Result<Interval> {
    let list = bounds.single(STATED, u)?;
    bounds.order(list)
}

/// If low is ∞, then so is high.
fn number(Interval { low, high }: Interval) -> Result<Answer> {
    ensure(low == high, "N3", "the bounds do not meet")?;
    match low {
        Bound::Finite(number) => Ok(Answer::Order(number.printable()?)),
        Bound::Infinite => Ok(Answer::Infinite),
    }
}

fn is_one(interval: Interval) -> Result<Answer> {
    let yes = interval.high.is_one();
    ensure(yes != interval.excludes_one(), "N3", "the bounds leave the answer open")?;
    Ok(if yes { Answer::Yes } else { Answer::No })
}

fn at_least(Interval { low, high }: Interval, n: Integer) -> Result<Answer> {
    let n = Bound::Finite(n);
    if !low.is_less_than(&n)? {
        return Ok(Answer::Yes);
    }
    ensure(high.is_less_than(&n)?, "N3", "the bounds leave the answer open")?;
    Ok(Answer::No)
}

fn invariants(shown: &mut Shown) -> Result<Answer> {
    for (group, known) in shown.invariants.iter().enumerate() {
        spend(1)?;
        let Some(invariants) = known else { continue };
        if shown.classes.are_joined(group, STATED)? {
            let invariants = List::collect(invariants.iter().map(|order| order.printable()))?;
            return Ok(Answer::Invariants(invariants.into_vec()));
        }
    }
    reject("J3", "the invariants are not known")
}

fn conjugator(bounds: &Bounds, u: &[Op], v: &[Op], g: &[Op]) -> Result<Answer> {
    let quotient = Formula::of(u)?.conjugate(&Formula::of(g)?)?.over(&Formula::of(v)?)?;
    let conjugates = bounds.is_known_trivial(STATED, &quotient)?;
    ensure(conjugates, "J4", "it is not known to take the one element to the other")?;
    Ok(Answer::Yes)
}

/// A conjugate of u fixes some point with the same shift as u does, and v fixes none so.
fn classes(parts: &Parts, representation: u32, point: u32, u: &[Op], v: &[Op]) -> Result<Answer> {
    let (group, representation) = parts.representation(representation)?;
    ensure(group == STATED, "J6", "the representation is of another group")?;
    let Representation::Action(action) = representation else {
        return reject("J6", "the representation is not an action");
    };
    let z = in_range(point, action.points, "point")?;
    let (image, s) = action.evaluate(u)?.apply(z)?;
    ensure(image == z, "J7", "the first element moves the point")?;
    let v = action.evaluate(v)?;
    for p in 0..action.points {
        spend(s.size())?;
        let alike = v.shift_if_fixed(p)?.is_some_and(|shift| shift == s);
        ensure(!alike, "J8", "the second element fixes a point with the same shift")?;
    }
    Ok(Answer::No)
}

/// Checks J9. The comparison is no longer than the question, whose printing has been paid for.
fn presented_by(parts: &Parts, number: u32, asked: &Presentation) -> Result<usize> {
    let number = parts.group(number)?;
    let group = parts.groups.at(number)?;
    let same = group.names == asked.generators && group.relations == asked.relations;
    ensure(same, "J9", "the group's presentation is not the question's")?;
    Ok(number)
}
