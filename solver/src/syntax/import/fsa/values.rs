//! GAP's records, lists and numbers, each of which is used as it is read and is not kept.

use crate::syntax::error::{SyntaxError, clip};
use crate::syntax::import::string;
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};
use std::fmt::Display;

/// The place where a record starts.
pub(super) struct Opening<'a>(Scanner<'a>);

impl Opening<'_> {
    pub(super) fn error(&self, cause: impl Display) -> SyntaxError {
        self.0.error(self.0.at..self.0.at + "rec".len(), cause)
    }

    pub(super) fn need<T>(&self, value: Option<T>, field: &str) -> Parsed<T> {
        value.ok_or_else(|| self.error(format_args!("this record has no field `{field}`")))
    }
}

/// Reads a record. Given a field's name, `value` reads its value, or tells that it is unknown.
pub(super) fn record<'a>(
    scanner: &mut Scanner<'a>,
    mut value: impl FnMut(&'a str, &mut Scanner<'a>) -> Parsed<bool>,
) -> Parsed<Opening<'a>> {
    let opening = Opening(Scanner { at: scanner.place(), ..*scanner });
    scanner.need("rec")?;
    scanner.need("(")?;
    let mut known = Vec::new();
    while !scanner.eat(")") {
        scanner.meter().charge(cost::NAME_TICKS, 0)?;
        let start = scanner.place();
        let name = scanner.name().ok_or_else(|| scanner.expected("the name of a field"))?;
        if known.contains(&name) {
            let cause = format!("the field `{name}` is given twice");
            return Err(scanner.error_from(start, cause));
        }
        scanner.need(":=")?;
        if value(name, scanner)? {
            known.push(name);
        } else {
            scanner.warn(start, format_args!("the field `{}` is passed over", clip(name)));
            scanner.skip_item();
        }
        if !scanner.eat(",") && scanner.peek() != Some(')') {
            return Err(scanner.expected("`,` or `)`"));
        }
    }
    Ok(opening)
}

/// The value of a field that the next one needs.
pub(super) fn earlier<'v, T>(
    value: &'v Option<T>,
    field: &str,
    scanner: &mut Scanner,
) -> Parsed<&'v T> {
    let cause = format_args!("the field `{field}` must come before this one");
    value.as_ref().ok_or_else(|| scanner.error_here(cause))
}

/// Reads a list, whose items are given their places. It may have holes. Gives its length.
pub(super) fn items<'a>(
    scanner: &mut Scanner<'a>,
    mut item: impl FnMut(&mut Scanner<'a>, usize) -> Parsed<()>,
) -> Parsed<usize> {
    scanner.need("[")?;
    let mut length = 0;
    while !scanner.eat("]") {
        scanner.meter().charge(cost::TOKEN_TICKS, 0)?;
        if !scanner.eat(",") {
            item(scanner, length)?;
            if !scanner.eat(",") && scanner.peek() != Some(']') {
                return Err(scanner.expected("`,` or `]`"));
            }
        }
        length += 1;
    }
    Ok(length)
}

/// Reads a list that gives values to some of the first `size` numbers, which count from 0 here.
/// A dense list has them by their places, and a sparse one has pairs of a number and its value.
pub(super) fn entries<'a>(
    scanner: &mut Scanner<'a>,
    is_dense: bool,
    size: u32,
    mut value: impl FnMut(&mut Scanner<'a>, u32) -> Parsed<()>,
) -> Parsed<usize> {
    items(scanner, |scanner, place| match is_dense {
        true if place < size as usize => value(scanner, place as u32),
        true => Err(scanner.error_here(format_args!("this list has over {size} entries"))),
        false => {
            scanner.need("[")?;
            let key = number(scanner, 1, size)? - 1;
            scanner.need(",")?;
            value(scanner, key)?;
            scanner.need("]")
        }
    })
}

pub(super) fn number(scanner: &mut Scanner, least: u32, most: u32) -> Parsed<u32> {
    let mut before = *scanner;
    let number = scanner.digits().and_then(|digits| digits.parse().ok());
    let number = number.filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| before.expected(format_args!("a number from {least} to {most}")))
}

/// Which of the numbers from 1 to `size` are in a list, or in a range such as `[1..5]`.
pub(super) fn numbers(scanner: &mut Scanner, size: u32) -> Parsed<Vec<bool>> {
    scanner.meter().charge(size as usize, size as usize)?;
    let mut chosen = vec![false; size as usize];
    items(scanner, |scanner, _| {
        let first = number(scanner, 1, size)? as usize;
        let last = if scanner.eat("..") { number(scanner, 0, size)? as usize } else { first };
        let range = chosen.get_mut(first - 1..last).unwrap_or_default();
        range.fill(true);
        scanner.meter().charge(range.len(), 0)
    })?;
    Ok(chosen)
}

/// A string that must be one of these.
pub(super) fn one_of<'a>(scanner: &mut Scanner<'a>, choices: &[&str]) -> Parsed<&'a str> {
    let start = scanner.place();
    let found = string(scanner)?;
    if choices.contains(&found) {
        return Ok(found);
    }
    let cause = format!("expected \"{}\", found \"{}\"", choices.join("\" or \""), clip(found));
    Err(scanner.error_from(start, cause).with_help(super::GIVE))
}
