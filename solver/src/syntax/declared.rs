//! The declaration of generators, unknowns and constants.

use super::alphabet::KEYWORDS;
use super::characters::leading_name;
use super::error::clip;
use super::meter::cost;
use super::scanner::{Parsed, Scanner};
use rustc_hash::FxHashSet;

const NAME_RULE: &str = "a name is a Latin or Greek letter, then letters, digits, `_` and `.`";

/// The most generators that may be declared by their number, or as a range.
const MAX_NUMBERED: usize = 100_000;

/// Names in the order of their declaration, each plain and new.
#[derive(Default)]
pub(super) struct Declared {
    pub(super) names: Vec<String>,
    seen: FxHashSet<String>,
}

impl Declared {
    pub(super) fn after(names: &[String]) -> Self {
        Declared { names: names.to_vec(), seen: names.iter().cloned().collect() }
    }

    /// Reads one name.
    pub(super) fn read(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let start = scanner.place();
        let name =
            scanner.spelling().ok_or_else(|| scanner.expected("a name").with_help(NAME_RULE))?;
        if scanner.plain.text[scanner.at..].starts_with('\'') {
            let error = scanner.error_here("a prime is an inverse, and cannot be part of a name");
            return Err(error.with_help(NAME_RULE));
        }
        charge_for_name(scanner, name)?;
        self.add(name).map_err(|cause| scanner.error_from(start, cause))
    }

    /// Reads names and ranges, with commas or blanks between them, for as long as there are any.
    pub(super) fn read_all(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let mut has_commas = false;
        while !matches!(scanner.peek(), None | Some('|' | ':' | ';' | '>' | ']' | '}' | '\n')) {
            self.read(scanner)?;
            let mut is_separated = scanner.eat(",");
            if self.range(scanner)? {
                is_separated = scanner.eat(",");
            }
            if !is_separated && (scanner.peek_spelling().is_empty() || scanner.after_gap()) {
                break;
            }
            if has_commas && !is_separated && !scanner.after_line_break() {
                let name = clip(scanner.peek_spelling());
                let cause = format!("`{name}` is read as one more generator, and not as a relator");
                scanner.warn(scanner.at, cause);
            }
            has_commas |= is_separated;
        }
        Ok(())
    }

    /// After `g0` or `a`: Regina's `.. g29` or `.. d`, or the `…, x_5` of a paper.
    fn range(&mut self, scanner: &mut Scanner) -> Parsed<bool> {
        let start = scanner.place();
        if !["...", "..", "…"].iter().any(|dots| scanner.eat(dots)) {
            return Ok(false);
        }
        scanner.eat(",");
        let last = scanner.spelling().unwrap_or_default();
        let names = between(&self.names, last).ok_or_else(|| {
            let error = scanner.error_from(start, "it is unclear which names the dots stand for");
            error.with_help("write them out, or as `x_1, …, x_9` with numbers at both ends")
        })?;
        names.iter().try_for_each(|name| charge_for_name(scanner, name))?;
        let added = names.iter().try_for_each(|name| self.add(name));
        added.map(|()| true).map_err(|cause| scanner.error_from(start, cause))
    }

    pub(super) fn add(&mut self, name: &str) -> Result<(), String> {
        let plain = name.strip_prefix('_').unwrap_or(name);
        if plain.is_empty() || leading_name(plain) != plain {
            return Err(format!("`{}` cannot be a name: {NAME_RULE}", clip(name)));
        }
        if KEYWORDS.contains(&name) {
            return Err(format!("`{name}` is a keyword, and cannot be a name"));
        }
        if !self.seen.insert(name.to_string()) {
            return Err(format!("`{}` is declared twice", clip(name)));
        }
        self.names.push(name.to_string());
        Ok(())
    }
}

pub(super) fn charge_for_name(scanner: &Scanner, name: &str) -> Parsed<()> {
    scanner.meter().charge(cost::NAME_TICKS, cost::NAME_BYTES + 2 * name.len())
}

/// `count` names, from `{prefix}{first}`.
pub(super) fn numbered(prefix: &str, first: usize, count: usize) -> Result<Vec<String>, String> {
    if count > MAX_NUMBERED || count.saturating_mul(prefix.len()) > 100 * MAX_NUMBERED {
        return Err(format!("numbered generators are limited to {MAX_NUMBERED}"));
    }
    Ok((first..first + count).map(|number| format!("{prefix}{number}")).collect())
}

/// A name's stem, and the number that it ends in.
pub(super) fn stem_and_number(name: &str) -> Option<(&str, usize)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number: u32 = name[stem.len()..].parse().ok()?;
    (format!("{stem}{number}") == name).then_some((stem, number as usize))
}

/// The names after those that are declared, up to the last, if they go in steps of one.
fn between(declared: &[String], last: &str) -> Option<Vec<String>> {
    let (first, earlier) = declared.split_last()?;
    if let (&[from @ b'a'..=b'z'], &[to @ b'a'..=b'z']) = (first.as_bytes(), last.as_bytes()) {
        return (from < to).then(|| (from + 1..=to).map(|c| char::from(c).to_string()).collect());
    }
    let (stem, from) = stem_and_number(first)?;
    let (last_stem, to) = stem_and_number(last)?;
    let previous = earlier.last().and_then(|name| stem_and_number(name));
    let skips = previous.is_some_and(|(other, number)| other == stem && number + 1 != from);
    if stem != last_stem || from >= to || skips || declared.len() > MAX_NUMBERED {
        return None;
    }
    numbered(stem, from + 1, to - from).ok()
}
