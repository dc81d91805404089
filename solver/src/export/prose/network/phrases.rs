//! Bounds on an index, in the words that suit it: an equality, an order, a membership, and so on.

use super::NetworkWriter;
use super::names::{element, without_first_power};
use crate::export::brief;
use crate::export::error::Result;
use crate::export::prose::document::{math, maths};
use crate::footprint::HeapBytes;
use crate::proof::evidence::{Bound, DeductionId, Side, Size};
use crate::proof::{GroupId, ListId};
use crate::syntax::arity;
use dehn_format::v2::{Int, Op};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

/// More elements than this are not named one by one in a statement.
const MAX_NAMED: usize = 3;
/// What printing takes, for each byte of an expression.
const TICKS_PER_BYTE: usize = 4;

/// The u and v of an expression u/v. For any other, v is 1.
pub(super) fn sides(element: &[Op]) -> [&[Op]; 2] {
    const ONE: &[Op] = &[Op::Product(0)];
    let [both @ .., Op::Power(Int(n)), Op::Product(2)] = element else { return [element, ONE] };
    let mut lacking = 1;
    let right = both.iter().rposition(|op| {
        lacking = lacking + arity(op) - 1;
        lacking == 0
    });
    match right.filter(|_| *n == BigInt::from(-1)) {
        Some(right) => both.split_at(right).into(),
        None => [element, ONE],
    }
}

pub(super) fn number(size: &Size) -> String {
    match size {
        Size::Finite(n) => brief::natural(n),
        Size::Infinite => "infinite".into(),
    }
}

/// As the checker prints them.
pub(in crate::export::prose) fn invariants(all: &[BigUint]) -> String {
    if all.is_empty() { "1".into() } else { brief::join(all.iter().map(brief::natural), " ") }
}

/// The abelian group with these invariants.
pub(super) fn abelian_group(invariants: &[BigUint]) -> String {
    let factor = |(count, order): (usize, &BigUint)| match (count, *order == BigUint::ZERO) {
        (1, true) => "Z".to_string(),
        (_, true) => format!("Z^{count}"),
        (1, false) => format!("Z/{}", brief::natural(order)),
        (_, false) => format!("(Z/{})^{count}", brief::natural(order)),
    };
    match invariants {
        [] => "trivial".into(),
        _ => math(brief::join(invariants.iter().dedup_with_count().map(factor), " × ")),
    }
}

/// "a", "a, and b", or "a, b, and c".
pub(super) fn conjunction(clauses: &[String]) -> String {
    match clauses {
        [first @ .., last] if !first.is_empty() => format!("{}, and {last}", first.join(", ")),
        _ => clauses.concat(),
    }
}

impl NetworkWriter<'_, '_> {
    /// "the group" for the stated one, and otherwise its name.
    pub(super) fn group(&mut self, group: GroupId) -> String {
        match group {
            GroupId::STATED => "the group".into(),
            _ => self.group_name(group),
        }
    }

    pub(super) fn group_name(&mut self, group: GroupId) -> String {
        math(self.names.group(&self.evidence, group))
    }

    /// As a formula.
    pub(super) fn subgroup(&mut self, list: ListId) -> String {
        self.names.subgroup(&self.evidence, list)
    }

    pub(super) fn is_one(&self, list: ListId) -> bool {
        self.evidence.elements(list).is_empty()
    }

    fn is_whole(&self, list: ListId) -> bool {
        list == self.evidence.ends(self.evidence.group_of(list))[0]
    }

    /// An element of the list's group, as a formula.
    pub(super) fn written(&self, list: ListId, written: &[Op]) -> String {
        element(&self.evidence.group(self.evidence.group_of(list)).generators, written)
    }

    /// The one element of the list, or else its subgroup.
    pub(super) fn element_or_subgroup(&mut self, list: ListId) -> String {
        math(match self.evidence.elements(list) {
            [only] => self.written(list, only),
            _ => self.subgroup(list),
        })
    }

    /// Pays for printing the elements of these lists.
    pub(super) fn pay_for(&self, lists: &[ListId]) -> Result {
        let elements = lists.iter().flat_map(|list| self.evidence.elements(*list));
        self.allowance.spend(TICKS_PER_BYTE * elements.map(HeapBytes::heap_bytes).sum::<usize>())
    }

    /// The clause, with the group that it is about unless that is the stated one.
    fn within(&mut self, list: ListId, clause: String) -> String {
        match self.evidence.group_of(list) {
            GroupId::STATED => clause,
            group => format!("{clause} in {}", self.group_name(group)),
        }
    }

    pub(super) fn statement(&mut self, Bound { lists, side, size }: &Bound) -> Result<String> {
        let lists @ [a, b] = *lists;
        self.pay_for(&lists)?;
        let is_single = self.evidence.elements(a).len() == 1;
        if *side != Side::AtLeast && size.is(1) {
            return self.inclusion(lists);
        }
        if *side == Side::AtLeast && size.is(2) && is_single {
            return self.exclusion(lists);
        }
        let amount = match (side, size) {
            (Side::AtLeast, Size::Finite(_)) => format!("at least {}", number(size)),
            (Side::AtMost, _) => format!("at most {}", number(size)),
            _ => number(size),
        };
        let group = self.evidence.group_of(a);
        let clause = match (self.is_whole(a) && !(is_single && self.is_one(b)), self.is_one(b)) {
            (true, true) => return Ok(format!("the order of {} is {amount}", self.group(group))),
            (true, false) => {
                let subgroup = math(self.subgroup(b));
                let index = self.within(a, format!("the index of {subgroup}"));
                return Ok(format!("{index} is {amount}"));
            }
            (false, true) => {
                let order = format!("the order of {}", self.element_or_subgroup(a));
                return Ok(format!("{} is {amount}", self.within(a, order)));
            }
            (false, false) => {
                let amount =
                    if *size == Size::Infinite { "infinitely many".into() } else { amount };
                format!(
                    "{} meets {amount} cosets of {}",
                    math(self.subgroup(a)),
                    math(self.subgroup(b))
                )
            }
        };
        Ok(self.within(a, clause))
    }

    /// That A lies in B.
    fn inclusion(&mut self, lists @ [a, b]: [ListId; 2]) -> Result<String> {
        let group = self.evidence.group_of(a);
        let mut places = self.outline.unevident(&self.evidence, lists, self.allowance)?;
        if places.is_empty() {
            places = (0..self.evidence.elements(a).len()).collect();
        }
        let clause = match (self.is_one(b), places.len()) {
            (true, 0 | 2..) if self.is_whole(a) => {
                return Ok(format!("{} is trivial", self.group(group)));
            }
            (false, _) if self.is_whole(a) => {
                return Ok(format!("{} is all of {}", math(self.subgroup(b)), self.group(group)));
            }
            (true, 1..=MAX_NAMED) => {
                maths(places.iter().map(|place| self.equation(a, *place, "=")), " and ")
            }
            (true, _) => format!("{} is trivial", math(self.subgroup(a))),
            (false, _) => {
                format!("{} lies in {}", self.element_or_subgroup(a), math(self.subgroup(b)))
            }
        };
        Ok(self.within(a, clause))
    }

    /// That the one element of A is not in B.
    pub(super) fn exclusion(&mut self, [a, b]: [ListId; 2]) -> Result<String> {
        self.pay_for(&[a, b])?;
        let clause = match self.is_one(b) {
            true => math(self.equation(a, 0, "≠")),
            false => {
                format!("{} is outside {}", self.element_or_subgroup(a), math(self.subgroup(b)))
            }
        };
        Ok(self.within(a, clause))
    }

    fn equation(&self, list: ListId, place: usize, sign: &str) -> String {
        let [u, v] = sides(without_first_power(&self.evidence.elements(list)[place]))
            .map(|side| self.written(list, side));
        format!("{u} {sign} {v}")
    }

    /// What these bounds say, each with its steps. The two ends of one interval are one clause.
    pub(super) fn clauses(&mut self, premises: &[DeductionId]) -> Result<String> {
        let mut bounds: Vec<(Bound, Vec<DeductionId>)> = Vec::new();
        for (id, bound) in premises.iter().filter_map(|id| Some((*id, self.evidence.bound(*id)?))) {
            let meets = |other: &Bound| (other.lists, &other.size) == (bound.lists, &bound.size);
            match bounds.iter_mut().find(|(other, _)| meets(other)) {
                Some((other, ids)) => {
                    other.side = if other.side == bound.side { bound.side } else { Side::Exactly };
                    ids.push(id);
                }
                None => bounds.push((bound.clone(), vec![id])),
            }
        }
        let clause =
            |(bound, ids): &(Bound, Vec<_>)| Ok(self.statement(bound)? + &self.citation(ids));
        Ok(conjunction(&bounds.iter().map(clause).collect::<Result<Vec<_>>>()?))
    }
}
