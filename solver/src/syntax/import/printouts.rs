//! What GAP's `Display`, SnapPy and Magma print for a group.

use super::free;
use crate::syntax::alphabet::Declared;
use crate::syntax::presentation::Presented;
use crate::syntax::scanner::{Parsed, Scanner, is_letter, leading_name};

/// `generators = [ a, b ]`, then `relators = [ … ]`.
pub(super) fn gap(scanner: &mut Scanner) -> Parsed<Presented> {
    let list = |scanner: &mut Scanner, name| {
        scanner.next_line();
        scanner.need(name)?;
        scanner.need("=")?;
        scanner.need_open("[")
    };
    let mut generators = Declared::default();
    list(scanner, "generators")?;
    scanner.list("]", |scanner| generators.read(scanner))?;
    let mut presented = free(generators.names, false);
    list(scanner, "relators")?;
    scanner.list("]", |scanner| match scanner.eat("<identity ...>") {
        true => Ok(()),
        false => presented.relation(scanner),
    })?;
    scanner.end().map(|()| presented)
}

/// `Generators:` and a list, then `Relators:` and one on each line.
pub(super) fn snappy(scanner: &mut Scanner) -> Parsed<Presented> {
    scanner.name();
    scanner.need(":")?;
    scanner.next_line();
    let mut generators = Declared::default();
    if !scanner.at_keyword("Relators") {
        generators.read_all(scanner)?;
        scanner.next_line();
    }
    scanner.need("Relators")?;
    scanner.need(":")?;
    relation_lines(scanner, Presented::free(generators.names, false))
}

/// `Finitely presented group G on 2 generators`, then `Relations` and one on each line.
pub(super) fn magma(scanner: &mut Scanner) -> Parsed<Presented> {
    let start = scanner.place();
    let heading = scanner.rest().lines().next().unwrap_or_default();
    let count = heading.split(" on ").nth(1).and_then(|end| end.split(' ').next()?.parse().ok());
    scanner.at += heading.len();
    let mut names = names_used(scanner.rest());
    if !heading.contains(" group ") || count != Some(names.len()) {
        let error = scanner.error_from(start, "the relations do not name each of these generators");
        return Err(error.help("write the group as `Group<a, b | a^2, b^3>`"));
    }
    names.sort_by_key(|name| (name.len(), *name));
    let mut generators = Declared::default();
    for name in names {
        generators.add(name).map_err(|cause| scanner.error_from(start, cause))?;
    }
    scanner.next_line();
    scanner.keyword("Relations");
    relation_lines(scanner, free(generators.names, false))
}

/// The distinct names in Magma's relations, which are not listed anywhere else.
fn names_used(relations: &str) -> Vec<&str> {
    let mut rest = relations.trim_start().trim_start_matches("Relations");
    let mut names = Vec::new();
    while let Some(start) = rest.find(is_letter) {
        let name = leading_name(&rest[start..]);
        rest = &rest[start + name.len()..];
        match name {
            "Id" => rest = rest.split_once(')').map_or("", |(_, after)| after),
            _ => names.push(name),
        }
    }
    names.sort_unstable();
    names.dedup();
    names
}

fn relation_lines(scanner: &mut Scanner, mut presented: Presented) -> Parsed<Presented> {
    while scanner.next_line() {
        presented.relation(scanner)?;
        scanner.end_line()?;
    }
    Ok(presented)
}
