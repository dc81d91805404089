//! Words as text.

use super::Word;
use num_traits::One;

/// The word in the syntax of problem files, such as `a^-2*b`, given a name for each letter.
pub(crate) fn show(word: &Word, names: &[impl AsRef<str>]) -> String {
    let syllables = word.syllables().iter().map(|(letter, exponent)| {
        let name = names[*letter as usize].as_ref();
        if exponent.is_one() { name.to_string() } else { format!("{name}^{exponent}") }
    });
    if word.is_one() { "1".to_string() } else { syllables.collect::<Vec<_>>().join("*") }
}
