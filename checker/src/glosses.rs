//! Words that keep a true statement from being misread. No verdict depends on them.

use crate::statement::is_name_character;
use crate::theorem::Answer;
use dehn_format::v2::Question;
use std::collections::HashSet;
use std::hash::{Hash, Hasher};

/// The Greek letters that pass for Latin ones in some font, and those Latin ones.
const GREEK: &str = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧαγικνορυχ";
const LATIN: &str = "ABEZHIKMNOPTYXayikvopux";

/// One pair of look-alikes is enough to distrust a text, so only a few are named.
const MOST_WARNINGS: usize = 10;

/// A goal is printed negated, so a bare yes would seem to affirm the disequation.
pub fn meaning(question: &Question, answer: &Answer) -> Option<&'static str> {
    let Question::Follows(goals) = question else { return None };
    Some(if goals.is_empty() {
        "there is no goal, so none follows; this shows only that the axioms are satisfiable"
    } else if *answer == Answer::Yes {
        "the axioms make the two sides of a negated_conjecture equal, for some values of any \
         variables in it; so the clauses are unsatisfiable"
    } else {
        "in some model of the axioms, the two sides of each negated_conjecture always differ; \
         so the clauses are satisfiable"
    })
}

/// A name, which equals any other that looks like it.
struct Look<'a>(&'a str);

impl Look<'_> {
    fn letters(&self) -> impl Iterator<Item = char> {
        self.0.chars().map(latin)
    }
}

impl PartialEq for Look<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.letters().eq(other.letters())
    }
}

impl Eq for Look<'_> {}

impl Hash for Look<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for letter in self.letters() {
            letter.hash(hasher);
        }
    }
}

/// A warning for each name in the text that differs from an earlier one only by look-alikes.
pub fn look_alikes(text: &str) -> Vec<String> {
    let mut warnings = Vec::new();
    if text.is_ascii() {
        return warnings;
    }
    let mut first_by_look = HashSet::new();
    let mut warned = Vec::new();
    for name in text.split(|c| !is_name_character(c)).filter(|name| !name.is_empty()) {
        let Some(Look(earlier)) = first_by_look.get(&Look(name)) else {
            first_by_look.insert(Look(name));
            continue;
        };
        if *earlier == name || warned.contains(&name) {
            continue;
        }
        warned.push(name);
        warnings.extend(warning(earlier, name));
        if warnings.len() == MOST_WARNINGS {
            break;
        }
    }
    warnings
}

fn warning(earlier: &str, name: &str) -> Option<String> {
    let (x, y) = earlier.chars().zip(name.chars()).find(|(x, y)| x != y)?;
    let greek = x.max(y);
    Some(format!(
        "`{earlier}` and `{name}` look alike, but are different names: one has the Greek \
         letter U+{:04X} where the other has the Latin {}",
        u32::from(greek),
        latin(greek)
    ))
}

fn latin(letter: char) -> char {
    if letter.is_ascii() {
        return letter;
    }
    let mut pairs = GREEK.chars().zip(LATIN.chars());
    pairs.find(|(greek, _)| *greek == letter).map_or(letter, |(_, latin)| latin)
}
