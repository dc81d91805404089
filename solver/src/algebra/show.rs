//! Words as text.

use super::{Generator, Word};
use num_traits::One;
use std::fmt::Display;

/// The word in the syntax of problem files, such as `a^-2*b`, given a name for each generator.
pub(crate) fn show(word: &Word, names: &[impl AsRef<str>]) -> String {
    show_syllables(word.syllables().iter().cloned(), names)
}

/// Likewise for syllables that need not be freely reduced.
pub(crate) fn show_syllables(
    syllables: impl Iterator<Item = (Generator, impl Display + One + PartialEq)>,
    names: &[impl AsRef<str>],
) -> String {
    let mut text = String::new();
    for (generator, exponent) in syllables {
        text.extend([if text.is_empty() { "" } else { "*" }, names[generator].as_ref()]);
        if !exponent.is_one() {
            text.extend(["^", &exponent.to_string()]);
        }
    }
    if text.is_empty() { "1".to_string() } else { text }
}
