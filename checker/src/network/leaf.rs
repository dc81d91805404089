//! Leaf and OrderLeaf: bounds from the arguments that answer a question directly.

use super::Cited;
use super::bound::Bound;
use super::bounds::Bounds;
use crate::argument::{Asked, verdicts};
use crate::error::{Result, present, unsuited};
use crate::integer::Integer;
use crate::list::List;
use crate::presented::Presented;
use crate::statement::Setting;
use crate::theorem::Answer;
use dehn_format::{Argument, Int, Op};

pub fn leaf(bounds: &mut Bounds, a: Cited, b: Cited, argument: &Argument) -> Result {
    let asked = List::of(a.expressions.iter().map(|element| match b.expressions {
        [] => Asked::Equal(element, &[Op::Product(0)]),
        subgroup => Asked::Member(element, subgroup),
    }))?;
    let verdicts = verdicts(Setting::Words(a.group), argument, &asked)?;
    if verdicts.iter().any(|verdict| verdict.answer == Answer::No) {
        bounds.give_low(a.name, b.name, Bound::TWO)
    } else {
        bounds.give_high(a.name, b.name, Bound::ONE)
    }
}

pub fn order_leaf(
    bounds: &mut Bounds,
    group: usize,
    presented: Presented,
    argument: &Argument,
) -> Result {
    let mut verdicts = verdicts(Setting::Words(presented), argument, &[Asked::Order])?;
    let order = match present(verdicts.pop())?.answer {
        Answer::Order(order) => Bound::Finite(Integer::new(&Int(order.into()))?),
        Answer::Infinite => Bound::Infinite,
        _ => return unsuited(),
    };
    bounds.give_both(bounds.whole(group)?, bounds.trivial(group)?, order)
}
