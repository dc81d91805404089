//! Names that are safe in both Coq and Lean.
//!
//! A user's name is kept only if it is one letter with digits; any other gets a prime. The files'
//! own names have neither shape, and nor has any keyword.

use crate::export::allowance::Allowance;
use crate::export::error::Result;
use rustc_hash::FxHashMap;

const OPERATORS: [(&str, &str); 5] =
    [("*", "mul"), ("+", "add"), ("/", "div"), ("^-1", "inv"), ("-", "minus")];
/// The files' names for the group, the subgroup and the model.
const RESERVED: [&str; 3] = ["G", "H", "M"];

/// Distinct identifiers, as close to these names as is safe.
pub(super) fn identifiers<'a>(
    names: impl Iterator<Item = &'a String>,
    allowance: &Allowance,
) -> Result<Vec<String>> {
    // For each stem that is taken, the primes that its next name needs.
    let mut next: FxHashMap<String, usize> =
        RESERVED.map(|name| (name.into(), 1)).into_iter().collect();
    let identifier = |name: &String| {
        let stem = stem(name);
        let is_plain = stem.chars().skip(1).all(|c| c.is_ascii_digit());
        let primes = next.entry(stem.clone()).or_insert(usize::from(!is_plain));
        allowance.build(2 * (size_of::<String>() + stem.len()) + *primes)?;
        let identifier = stem + &"'".repeat(*primes);
        *primes += 1;
        Ok(identifier)
    };
    names.map(identifier).collect()
}

fn stem(name: &str) -> String {
    let is_letter = |c: char| c.is_alphabetic() && !"λΠΣ".contains(c);
    let name = OPERATORS.iter().find(|(sign, _)| *sign == name).map_or(name, |(_, word)| word);
    let safe = name.replace(|c: char| !is_letter(c) && !c.is_ascii_digit(), "_");
    if safe.starts_with(is_letter) { safe } else { format!("op{safe}") }
}
