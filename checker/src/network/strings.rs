//! Moves and Pump: if ⟨B⟩ fixes a string, [A : B] is at least the size of its orbit under ⟨A⟩.

use super::bound::Bound;
use super::bounds::Bounds;
use super::{Cited, Representation};
use crate::automata::{BLANK, Walker, without_final_blanks};
use crate::budget::spend;
use crate::error::{At, Result, each, ensure, reject};
use crate::list::List;
use std::iter::repeat_n;
use std::ops::Range;

pub fn moves(
    bounds: &mut Bounds,
    representation: &Representation,
    point: &[u32],
    a: Cited,
    b: Cited,
) -> Result {
    let u = a.only_expression()?;
    let mut walker = fixed_by(representation, point, b)?;
    walker.act(u, |_| Ok(()))?;
    ensure(!is_at(&walker, without_final_blanks(point)?)?, "U11", "the element fixes the point")?;
    bounds.give_low(a.name, b.name, Bound::TWO)
}

pub fn pump(
    bounds: &mut Bounds,
    representation: &Representation,
    point: &[u32],
    a: Cited,
    b: Cited,
    Range { start: from, end: to }: Range<usize>,
) -> Result {
    let [g, w] = a.expressions else {
        return reject("U12", "the list has not exactly two expressions");
    };
    ensure(from < to, "U12", "there is no digit to repeat")?;
    let mut walker = fixed_by(representation, point, b)?;
    walker.act(g, |_| Ok(()))?;

    let mut y = List::copy(walker.point())?;
    y.extend(repeat_n(BLANK, to.saturating_sub(y.len())))?;
    let pumped = List::concat(&[y.at(..to)?, y.at(from..)?])?;
    let pumped = without_final_blanks(&pumped)?;
    ensure(!is_at(&walker, pumped)?, "U14", "repeating the digits changes nothing")?;

    walker.act(w, |walker| {
        let loops = walker.state_after(from)? == walker.state_after(to)?;
        ensure(loops, "U13", "the digits are no loop of the multiplier")
    })?;
    ensure(is_at(&walker, pumped)?, "U14", "the second element does not repeat the digits")?;
    bounds.give_low(a.name, b.name, Bound::Infinite)
}

/// Checks U8 to U10, and gives a walker at the point.
fn fixed_by<'a>(representation: &'a Representation, point: &[u32], b: Cited) -> Result<Walker<'a>> {
    let Representation::Automata(multiplier) = representation else {
        return reject("U8", "the representation is not by automata");
    };
    let point = without_final_blanks(point)?;
    let mut walker = Walker::new(multiplier, point)?;
    each("expression", b.expressions, |expression| {
        walker.act(expression, |_| Ok(()))?;
        ensure(is_at(&walker, point)?, "U10", "it moves the point")
    })?;
    Ok(walker)
}

/// The digits have no final blank.
fn is_at(walker: &Walker, digits: &[u32]) -> Result<bool> {
    spend(digits.len())?;
    Ok(walker.point() == digits)
}
