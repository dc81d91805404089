//! Leaf and OrderLeaf: bounds from the arguments that answer a question directly.

use super::bound::Bound;
use super::bounds::Bounds;
use super::{Cited, pair};
use crate::argument::{Asked, verdicts};
use crate::error::{Result, cite, present, unsuited};
use crate::integer::Integer;
use crate::list::List;
use crate::presented::Presented;
use crate::statement::Setting;
use crate::theorem::{Answer, Verdict};
use dehn_format::v2::{Inference, Int, Op};

/// What the argument of a leaf shows. No other inference has one, and none has a bearing on it.
pub fn argue(
    groups: &[Presented],
    lists: &[Cited],
    inference: &Inference,
) -> Result<List<Verdict>> {
    match inference {
        Inference::Leaf { a, b, argument } => {
            let (a, b) = pair(lists, *a, *b)?;
            let asked = List::of(a.expressions.iter().map(|element| match b.expressions {
                [] => Asked::Equal(element, &[Op::Product(0)]),
                subgroup => Asked::Member(element, subgroup),
            }))?;
            verdicts(Setting::Words(a.group), argument, &asked)
        }
        Inference::OrderLeaf { group, argument } => {
            verdicts(Setting::Words(*cite(groups, *group, "group")?), argument, &[Asked::Order])
        }
        _ => Ok(List::new()),
    }
}

pub fn leaf(bounds: &mut Bounds, a: Cited, b: Cited, verdicts: &[Verdict]) -> Result {
    if verdicts.iter().any(|verdict| verdict.answer == Answer::No) {
        bounds.give_low(a.name, b.name, Bound::TWO)
    } else {
        bounds.give_high(a.name, b.name, Bound::ONE)
    }
}

pub fn order_leaf(bounds: &mut Bounds, group: usize, mut verdicts: List<Verdict>) -> Result {
    let order = match present(verdicts.pop())?.answer {
        Answer::Order(order) => Bound::Finite(Integer::new(&Int(order.into()))?),
        Answer::Infinite => Bound::Infinite,
        _ => return unsuited(),
    };
    bounds.give_both(bounds.whole(group)?, bounds.trivial(group)?, order)
}
