//! An equality as a product of conjugates of relators, which GAP confirms in a free group.

use super::{LONGEST_QUOTE, Subject, clip, join};
use crate::algebra::{Word, show};
use crate::budget::Stop;
use crate::proof::Consequence;
use num_bigint::BigUint;

const MOST_CONJUGATES: usize = 100_000;
/// GAP spells words out.
const MOST_LETTERS: u32 = 50_000_000;

pub(super) fn write(subject: &Subject) -> Result<String, Stop> {
    let mut lines = Vec::new();
    for flat in subject.flat("gap", MOST_CONJUGATES, "conjugates")? {
        let flat = flat?;
        let words = flat.factors.iter().map(|factor| &factor.by).chain(&flat.relators);
        let letters: BigUint = words.chain([&flat.left, &flat.right]).map(Word::length).sum();
        if letters > MOST_LETTERS.into() {
            return Err(Stop::gave_up(format!(
                "the gap format is limited to {MOST_LETTERS} letters"
            )));
        }
        let generators = &flat.group.generators;
        let names: Vec<String> = (1..).zip(generators).map(|(i, name)| variable(i, name)).collect();
        let word = |word: &Word| if word.is_one() { "One(F)".into() } else { show(word, &names) };
        if lines.is_empty() {
            let strings = join(generators.iter().map(|name| format!("\"{name}\"")), ", ");
            let free = if generators.is_empty() { "0" } else { &strings };
            lines.push(format!("F := FreeGroup({free});;"));
            let own = (1..).zip(&names).filter(|(_, name)| !name.starts_with("F."));
            lines.extend(own.map(|(i, name)| format!("{name} := F.{i};;")));
            lines.push(format!("relators := [{}];;", join(flat.relators.iter().map(word), ", ")));
        }
        let factors = flat.factors.iter().map(|Consequence { by, fact, inverse }| {
            let relator =
                format!("relators[{}]{}", fact.number(), if *inverse { "^-1" } else { "" });
            match (by.is_one(), inverse) {
                (true, _) => format!("\n  {relator}"),
                (false, false) => format!("\n  {relator}^({})", word(&by.inverse())),
                (false, true) => format!("\n  ({relator})^({})", word(&by.inverse())),
            }
        });
        let (number, question) = (flat.question + 1, subject.question(flat.question));
        lines.push(format!("\n# Question {number}: {}", clip(question, LONGEST_QUOTE)));
        lines.push(format!("left := {};;\nright := {};;", word(&flat.left), word(&flat.right)));
        lines.push(format!("conjugates := [{}];;", join(factors, ",")));
        lines.push(r#"Print(left = Product(conjugates, One(F)) * right, "\n");"#.to_string());
    }
    Ok(lines.join("\n"))
}

/// Only a small letter with digits is sure to be neither a keyword nor a read-only name.
fn variable(number: usize, name: &str) -> String {
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes();
    if matches!(letter, [b'a'..=b'z']) { name.to_string() } else { format!("F.{number}") }
}
