//! Presentations as other programs write them, told apart by their content.

mod kbmag;
mod printouts;
mod script;

use super::presentation::Presented;
use super::scanner::{Parsed, Scanner};
pub(crate) use kbmag::{Record, record};

/// Reads the whole text, if it is another program's.
pub(super) fn read(scanner: &mut Scanner) -> Option<Parsed<Presented>> {
    let text = scanner.rest();
    let mut ahead = *scanner;
    let (first, second) = (ahead.name().unwrap_or_default(), ahead.peek());
    let calls = |name: &str| {
        let mut after =
            text.match_indices(name).map(|(at, _)| text[at + name.len()..].trim_start());
        after.any(|after| after.starts_with('('))
    };
    // A problem file starts with its bracket or a heading, whatever its generators are called.
    let assigns = text.find(['=', '|']).is_some_and(|at| text[at..].starts_with('='));
    let reader = match (first, second) {
        ("generators", Some('=')) => printouts::gap,
        ("Generators", Some(':')) => printouts::snappy,
        ("Finitely", _) if text.lines().next()?.contains(" on ") => printouts::magma,
        ("group" | "monoid", Some('<')) | ("", Some('<')) => return None,
        _ if assigns && calls("rec") && text.contains("generatorOrder") => kbmag::presentation,
        _ if assigns && (calls("FreeGroup") || calls("FreeMonoid")) => script::read,
        _ => return None,
    };
    let presented = reader(scanner);
    scanner.at = scanner.plain.text.len();
    Some(presented)
}

/// A presentation whose words are written with `*`, so that a generator's name is never a product.
fn free(names: Vec<String>, is_monoid: bool) -> Presented {
    let mut presented = Presented::free(names, is_monoid);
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
