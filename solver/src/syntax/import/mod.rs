//! The files and printouts of programs that have no scripts to interpret.

pub(super) mod ace;
mod fsa;
pub(super) mod kbmag;
mod printouts;

use super::kind::Kind;
use super::meter::ReadingMeter;
use super::presentation::Presented;
use super::scanner::{Parsed, Scanner};
pub(crate) use fsa::Fsa;
pub(crate) use kbmag::{Record, named_inverses, record};
pub(super) use printouts::Printout;

/// A presentation whose words are written with `*`, so that a generator's name is never a product.
pub(super) fn free(names: Vec<String>, kind: Kind, meter: &ReadingMeter) -> Presented {
    let mut presented = Presented::free(names, kind, meter);
    presented.words.starred = true;
    presented
}

/// A string in single or double quotes.
fn string<'a>(scanner: &mut Scanner<'a>) -> Parsed<&'a str> {
    let rest = scanner.rest();
    let quote = scanner.peek().filter(|c| matches!(c, '"' | '\''));
    let length = quote.and_then(|quote| rest[1..].find(quote));
    let length = length.ok_or_else(|| scanner.expected("a string"))?;
    scanner.at += length + 2;
    Ok(&rest[1..=length])
}
