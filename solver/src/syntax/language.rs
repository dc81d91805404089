//! Which language a text is in. That is decided first, and then its own rules read all of it.

use super::characters::is_name_part;
use super::import::{Printout, ace};
use super::scanner::Scanner;
use super::script::Program;
use crate::problem::StructureKind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// A presentation as people type it, in any markup.
    Typed,
    Theory,
    Script(Program),
    Printout(Printout),
    Kbmag,
    Ace,
}

/// The language of the text that is left, which has no comments.
pub(super) fn recognise(mut scanner: Scanner) -> Language {
    let text = scanner.rest();
    let calls = |name: &str| has(text, name, "(");
    // A problem file starts with its bracket or a heading, whatever its generators are called.
    let first = text.find(['=', '|']).map(|at| &text[at..=at]);
    if let Some(printout) = Printout::recognise(scanner) {
        return Language::Printout(printout);
    }
    if ace::recognises(text, scanner.meter()) {
        return Language::Ace;
    }
    let is_theory = scanner.plain.source.presumed == StructureKind::Theory;
    match (scanner.name().unwrap_or_default(), scanner.peek()) {
        ("", Some('<')) if is_theory => Language::Theory,
        (name, _) if name.eq_ignore_ascii_case("theory") => Language::Theory,
        ("" | "group" | "monoid" | "semigroup", Some('<')) => Language::Typed,
        _ if first == Some("=") && calls("rec") && text.contains("generatorOrder") => {
            Language::Kbmag
        }
        _ if first == Some("|") && !has(text, "quo", "<") => Language::Typed,
        _ => program(text).map_or(Language::Typed, Language::Script),
    }
}

/// The program whose script this is, as the way that it makes its group tells.
fn program(text: &str) -> Option<Program> {
    let calls = |names: &[&str]| names.iter().any(|name| has(text, name, "("));
    let constructs = |names: &[&str]| names.iter().any(|name| has(text, name, "<"));
    let assigns = text.contains(":=");
    let is_sympy = calls(&["FpGroup", "xfree_group", "vfree_group"]) || text.contains("sympy");
    if !calls(&["FreeGroup", "FreeMonoid", "FreeSemigroup"]) {
        // SymPy's `free_group` gives the generators too, so it is assigned to several names.
        let mut before_calls = text.match_indices("free_group").map(|(at, _)| &text[..at]);
        let is_unpacked =
            |before: &str| before.rsplit('\n').next().is_some_and(|line| line.contains(','));
        return match calls(&["free_group", "xfree_group", "vfree_group"]) {
            true if is_sympy || before_calls.next().is_some_and(is_unpacked) => {
                Some(Program::SymPy)
            }
            true => Some(Program::Oscar),
            false => {
                let kinds = ["Group", "FPGroup", "Monoid", "FPMonoid", "Semigroup", "FPSemigroup"];
                (assigns && constructs(&kinds)).then_some(Program::Magma)
            }
        };
    }
    let names_generators =
        text.match_indices(":=").any(|(at, _)| text[..at].trim_end().ends_with('>'));
    Some(match () {
        _ if text.contains("gap>") => Program::Gap,
        _ if text.contains("sage:") || text.contains(".<") => Program::Sage,
        _ if names_generators || constructs(&["quo", "sub", "ncl", "Group"]) => Program::Magma,
        _ if assigns || text.contains(";;") || calls(&["GeneratorsOfGroup", "Size"]) => {
            Program::Gap
        }
        _ if is_sympy => Program::SymPy,
        _ => Program::Sage,
    })
}

/// Whether the text has this name, whole and not as a method, with this bracket after it.
fn has(text: &str, name: &str, bracket: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(|c| is_name_part(c) || c == '.')
            && text[at + name.len()..].trim_start().starts_with(bracket)
    })
}
