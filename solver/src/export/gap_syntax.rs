//! Free groups and their words, as GAP reads them.

use crate::algebra::{Word, show};
use itertools::Itertools;

/// A free group that a script holds in a variable.
pub(crate) struct GapFreeGroup<'a> {
    variable: &'a str,
    generators: &'a [String],
    /// How the script writes each generator.
    pub(super) names: Vec<String>,
}

impl<'a> GapFreeGroup<'a> {
    /// The generators have plain names, which need no escapes in a string.
    pub(crate) fn new(variable: &'a str, generators: &'a [String]) -> Self {
        let name = |(number, name): (usize, &String)| {
            if is_safe(name) { name.clone() } else { format!("{variable}.{number}") }
        };
        GapFreeGroup { variable, generators, names: (1..).zip(generators).map(name).collect() }
    }

    /// The lines that define it and its generators. A later group with the same names takes them.
    pub(crate) fn declaration(&self) -> Vec<String> {
        let variable = self.variable;
        let strings = self.generators.iter().map(|name| format!("\"{name}\"")).join(", ");
        let free = if self.generators.is_empty() { "0" } else { &strings };
        let own = (1..).zip(self.generators).filter(|(_, name)| is_safe(name));
        let own = own.map(|(number, name)| format!("{name} := {variable}.{number};;"));
        [format!("{variable} := FreeGroup({free});;")].into_iter().chain(own).collect()
    }

    pub(crate) fn word(&self, word: &Word) -> String {
        if word.is_one() { format!("One({})", self.variable) } else { show(word, &self.names) }
    }
}

/// Only a small letter with digits is sure to be neither a keyword nor a read-only name.
fn is_safe(name: &str) -> bool {
    matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'a'..=b'z'])
}
