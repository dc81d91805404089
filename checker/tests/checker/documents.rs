//! Keeps the documents and the manifests true. The files are read at run time, as they are not
//! part of the package.

use crate::support::*;
use std::collections::BTreeSet;
use std::path::Path;

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The text of a file, or of all the files under a directory.
fn sources(path: impl AsRef<Path>) -> String {
    match Path::new(env!("CARGO_MANIFEST_DIR")).join(&path).read_dir() {
        Ok(entries) => entries.map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => read(path),
    }
}

/// The names of conditions that stand between two of these marks.
fn conditions<'a>(text: &'a str, mark: &str) -> BTreeSet<&'a str> {
    let named = |name: &&str| {
        name.starts_with(|c: char| c.is_ascii_uppercase())
            && name[1..].parse::<u8>().is_ok_and(|n| n > 0)
    };
    text.split(mark).filter(named).collect()
}

#[test]
fn every_condition_is_checked_and_has_a_near_miss() {
    let (format, checker, tests) = (
        read("../docs/format.md"),
        sources("src") + &sources("../format/src"),
        sources("tests/checker"),
    );
    assert!(conditions(&format, "**").len() > 80);
    assert_eq!(conditions(&format, "**"), conditions(&checker, "\""));
    assert_eq!(conditions(&format, "**"), conditions(&tests, "\""));
}

#[test]
fn the_example_has_the_bytes_that_are_explained() {
    let format = read("../docs/format.md");
    let (_, section) = format.split_once("## An example").unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let bytes: Vec<u8> = cells
        .flat_map(str::split_whitespace)
        .map(|hex| u8::from_str_radix(hex, 16).unwrap())
        .collect();
    assert_eq!(bytes, encode(&crate::statements::small()));
    assert!(section.contains(&check(&bytes, modest()).unwrap()[0].statement));
}

#[test]
fn the_checker_does_not_depend_on_the_solver() {
    let lock = read("../Cargo.lock");
    let dependencies = |name: &str| -> Vec<&str> {
        let packages =
            lock.split("[[package]]").filter(|p| p.contains(&format!("name = \"{name}\"\n")));
        let lines = packages.flat_map(str::lines);
        lines.filter_map(|line| line.strip_prefix(" \"")?.split([' ', '"']).next()).collect()
    };
    let (mut reached, mut pending) = (BTreeSet::new(), vec!["dehn-check"]);
    while let Some(name) = pending.pop() {
        if reached.insert(name) {
            pending.extend(dependencies(name));
        }
    }
    assert!(reached.contains("bincode") && !reached.contains("dehn"));
    let code = sources("src") + &sources("../format/src");
    assert!(!code.contains("#[path") && !code.contains("include!"));
}
