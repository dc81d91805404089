//! Relations as the user wrote them. A smaller problem copies those, so that it has the same roots.

use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::model::sides;
use dehn_format::v2::{Expression, Op};

pub(super) const TICKS_PER_OPERATION: u64 = 10;
pub(super) const TICKS_TO_COPY: u64 = 40;

pub(super) type WrittenRelation = (Expression, Option<Expression>);

pub(super) fn generators_of<'a>(
    expressions: impl Iterator<Item = &'a Expression>,
) -> impl Iterator<Item = Generator> {
    expressions.flatten().filter_map(|op| match op {
        Op::Letter(generator) => Some(Generator::new(*generator)),
        _ => None,
    })
}

pub(super) fn operations(relation: &WrittenRelation) -> u64 {
    sides(relation).map(|side| side.len() as u64).sum()
}

pub(super) fn is_within(relation: &WrittenRelation, is_kept: &[bool]) -> bool {
    generators_of(sides(relation)).all(|generator| is_kept[generator])
}

/// Whether the two sides are the same word once the other generators are 1.
pub(super) fn vanishes(
    (left, right): &WrittenRelation,
    is_kept: &[bool],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let image =
        |generator| if is_kept[generator] { Word::generator(generator) } else { Word::one() };
    let mut read = |side| Reader::plain().read_within(side, image, budget);
    let compared = read(left)
        .and_then(|left| Ok(left == right.as_ref().map(read).transpose()?.unwrap_or_default()));
    match compared {
        Err(stop) if stop.is_local() => Ok(false),
        compared => compared,
    }
}
