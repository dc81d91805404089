//! What GAP's `Display`, Magma, SnapPy and Regina print for a group.

use super::free;
use crate::syntax::characters::{is_letter, leading_name};
use crate::syntax::declared::{Declared, numbered, stem_and_number};
use crate::syntax::kind::Kind;
use crate::syntax::meter::{ReadingMeter, cost};
use crate::syntax::presentation::Presented;
use crate::syntax::scanner::{Parsed, Scanner};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Printout {
    Gap,
    Magma,
    /// SnapPy's, and Regina's in detail.
    Lines,
    /// Regina's in one line, inside the brackets of a Python object.
    Regina,
}

const REGINA: &str = "<regina.GroupPresentation:";

impl Printout {
    pub(in crate::syntax) fn recognise(mut scanner: Scanner) -> Option<Printout> {
        let line = scanner.line();
        match (scanner.name().unwrap_or_default(), scanner.peek()) {
            ("generators", Some('=')) => Some(Printout::Gap),
            ("Generators", Some(':')) => Some(Printout::Lines),
            ("Finitely", _) if line.contains(" on ") => Some(Printout::Magma),
            _ => line.starts_with(REGINA).then_some(Printout::Regina),
        }
    }

    pub(in crate::syntax) fn read(self, scanner: &mut Scanner) -> Parsed<Presented> {
        let presented = match self {
            Printout::Gap => gap(scanner)?,
            Printout::Magma => magma(scanner)?,
            Printout::Lines => lines(scanner)?,
            Printout::Regina => {
                scanner.need(REGINA)?;
                let presented = Presented::read(scanner)?;
                scanner.need(">").map(|()| presented)?
            }
        };
        scanner.end().map(|()| presented)
    }
}

/// `generators = [ a, b ]`, then `relators = [ … ]`.
fn gap(scanner: &mut Scanner) -> Parsed<Presented> {
    let list = |scanner: &mut Scanner, name| {
        scanner.next_line();
        scanner.need(name)?;
        scanner.need("=")?;
        scanner.need_open("[")
    };
    let mut generators = Declared::default();
    list(scanner, "generators")?;
    scanner.list("]", |scanner| generators.read(scanner))?;
    let mut presented = free(generators.names, Kind::Group, scanner.meter());
    list(scanner, "relators")?;
    scanner.list("]", |scanner| match scanner.eat("<identity ...>") {
        true => Ok(()),
        false => presented.relation(scanner),
    })?;
    Ok(presented)
}

/// `Generators:` and a list, then `Relators:` or `Relations:` and one on each line.
fn lines(scanner: &mut Scanner) -> Parsed<Presented> {
    const NONE: &str = "(none)";
    scanner.name();
    scanner.need(":")?;
    scanner.next_line();
    let mut generators = Declared::default();
    if !(scanner.eat(NONE) || scanner.at_keyword("Relators")) {
        generators.read_all(scanner)?;
    }
    scanner.next_line();
    if !scanner.keyword("Relations") {
        scanner.need("Relators")?;
    }
    scanner.need(":")?;
    let presented = Presented::free(generators.names, Kind::Group, scanner.meter());
    if scanner.next_line() && scanner.eat(NONE) {
        return Ok(presented);
    }
    relation_lines(scanner, presented)
}

/// `Finitely presented group G on 2 generators`, then `Relations` and one on each line.
fn magma(scanner: &mut Scanner) -> Parsed<Presented> {
    let start = scanner.place();
    ["Finitely", "presented", "group"].iter().try_for_each(|word| scanner.need(word))?;
    let label = if scanner.at_keyword("on") { None } else { scanner.name() };
    scanner.need("on")?;
    let count = scanner.digits().and_then(|digits| digits.parse().ok());
    let count = count.ok_or_else(|| scanner.expected("the number of generators"))?;
    if !scanner.keyword("generators") {
        scanner.need("generator")?;
    }
    scanner.eat("(free)");
    let names = magma_names(scanner.rest(), label.unwrap_or("G"), count, scanner.meter())
        .ok_or_else(|| {
            let error =
                scanner.error_from(start, "the relations do not name each of these generators");
            error.with_help("write the group as `Group<a, b | a^2, b^3>`")
        })?;
    let mut generators = Declared::default();
    for name in &names {
        generators.add(name).map_err(|cause| scanner.error_from(start, cause))?;
    }
    scanner.next_line();
    scanner.keyword("Relations");
    let mut presented = free(generators.names, Kind::Group, scanner.meter());
    presented.labels.extend(label.map(String::from));
    relation_lines(scanner, presented)
}

/// The generators, which Magma lists nowhere: `G.1`, `G.2` and so on, or the names that are used.
fn magma_names(
    relations: &str,
    label: &str,
    count: usize,
    meter: &ReadingMeter,
) -> Option<Vec<String>> {
    let mut rest = relations.trim_start().trim_start_matches("Relations");
    let mut names = FxHashSet::default();
    while let Some(start) = rest.find(is_letter) {
        let name = leading_name(&rest[start..]);
        rest = &rest[start + name.len()..];
        match name {
            "Id" => rest = rest.split_once(')').map_or("", |(_, after)| after),
            _ => _ = names.insert(name),
        }
        meter.afford(cost::TOKEN_TICKS, names.len() * cost::NAME_BYTES).ok()?;
    }
    let stem = format!("{label}.");
    if names.iter().all(|name| stem_and_number(name).is_some_and(|(other, _)| other == stem)) {
        return numbered(&stem, 1, count).ok();
    }
    let mut names = Vec::from_iter(names);
    names.sort_unstable_by_key(|name| (name.len(), *name));
    (names.len() == count).then(|| names.into_iter().map(String::from).collect())
}

fn relation_lines(scanner: &mut Scanner, mut presented: Presented) -> Parsed<Presented> {
    while scanner.next_line() {
        presented.relation(scanner)?;
        scanner.end_line()?;
    }
    Ok(presented)
}
