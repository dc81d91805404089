//! Right actions on points × Z/m, which separate words, show non-membership, or show infinity.

use crate::argument::Asked;
use crate::error::{Result, ensure, in_range, one_each, unsuited};
use crate::evaluate::{Equality, Monoid};
use crate::integer::{Integer, ONE};
use crate::list::List;
use crate::maps::{Map, Maps, is_permutation};
use crate::presented::Presented;
use crate::theorem::Answer;
use crate::word::Word;
use dehn_format::v2::{Action, Expression, Int, Op};

/// Checks A1 to A3, and gives the action and its witness.
pub fn read(presented: Presented, action: &Action) -> Result<(Maps, Word)> {
    let points = action.points as usize;
    let modulus = Integer::new(&action.modulus)?;
    ensure(points > 0, "A1", "there is no point")?;
    ensure(!modulus.is_negative(), "A1", "the modulus is negative")?;
    one_each(&action.images, presented.generators(), "lists of images")?;
    let generators = List::from_each("generator", &action.images, |entries| {
        let map = read_map(entries, points, &modulus)?;
        let permutes = !presented.group || is_permutation(&map.images)?;
        ensure(permutes, "A2", "the points are not permuted")?;
        Ok(map)
    })?;
    let witness = presented.read(&action.witness)?;
    let maps = Maps::new(points, modulus, generators)?;
    maps.satisfies(presented, "A3")?;
    Ok((maps, witness))
}

pub fn action(presented: Presented, action: &Action, asked: &[Asked]) -> Result<List<Answer>> {
    let (maps, witness) = read(presented, action)?;
    let mut witness_checked = false;
    List::from_each("claim", asked, |question| match question {
        Asked::Equal(left, right) => maps.separates(left, right, "A4"),
        Asked::Member(element, subgroup) => non_member(&maps, element, subgroup),
        Asked::Order => {
            if !witness_checked {
                check_witness(&maps, &witness)?;
                witness_checked = true;
            }
            Ok(Answer::Infinite)
        }
        _ => unsuited(),
    })
}

fn read_map(entries: &[(u32, Int)], points: usize, modulus: &Integer) -> Result<Map> {
    one_each(entries, points, "images")?;
    let mut map = Map::of_points(List::with_room(points)?);
    for (image, _) in entries {
        in_range(*image, points, "point")?;
        map.images.push(*image)?;
    }
    if *modulus != ONE {
        map.shifts =
            List::collect(entries.iter().map(|(_, shift)| Integer::new(shift)?.modulo(modulus)))?;
    }
    Ok(map)
}

/// Whether an expression fixes (point, 0).
pub fn fixes(maps: &Maps, expression: &[Op], point: usize) -> Result<bool> {
    Ok(maps.evaluate(expression)?.shift_if_fixed(point)?.is_some_and(|shift| shift.is_zero()))
}

/// The stabiliser of (0, 0) holds the subgroup, and not the element.
fn non_member(maps: &Maps, element: &[Op], subgroup: &[Expression]) -> Result<Answer> {
    for generator in subgroup {
        ensure(fixes(maps, generator, 0)?, "A5", "a generator of the subgroup moves (0, 0)")?;
    }
    ensure(!fixes(maps, element, 0)?, "A6", "the element fixes (0, 0)")?;
    Ok(Answer::No)
}

/// The powers of the witness send (0, 0) to distinct places.
fn check_witness(maps: &Maps, witness: &Word) -> Result {
    ensure(maps.modulus.is_zero(), "A7", "the modulus is not 0")?;
    let shift = maps.word(witness)?.shift_if_fixed(0)?;
    ensure(shift.is_some_and(|shift| !shift.is_zero()), "A7", "the witness does not shift point 0")
}
