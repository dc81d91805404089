//! Text for people. Each function stops once it has more than will be shown.

use crate::algebra::{Syllable, Word};
use crate::text::clip;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

/// The most characters of a formula, beyond which it is clipped.
pub(super) const MAX_FORMULA: usize = 4000;
/// The bytes that are sure to hold more characters than that.
const MAX_FORMULA_BYTES: usize = 4 * (MAX_FORMULA + 1);
/// A longer number would take milliseconds to put in decimal, only to be clipped.
const MAX_BITS: u64 = 1 << 16;
/// An area is quoted once for a question, so it may take longer.
const MAX_AREA_BITS: u64 = 1 << 20;
const MAX_AREA_DIGITS: usize = 50;

/// The items with a separator between them, and `…` for those that come after `max_bytes`.
pub(super) fn join_within(
    items: impl IntoIterator<Item = impl AsRef<str>>,
    separator: &str,
    max_bytes: usize,
) -> String {
    let mut text = String::new();
    for (place, item) in items.into_iter().enumerate() {
        text += if place == 0 { "" } else { separator };
        if text.len() > max_bytes {
            return text + "…";
        }
        text += item.as_ref();
    }
    text
}

/// The same, for the parts of one formula.
pub(super) fn join(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    join_within(items, separator, MAX_FORMULA_BYTES)
}

pub(super) fn natural(n: &BigUint) -> String {
    match n.bits() {
        ..=MAX_BITS => n.to_string(),
        bits => format!("(a number of {bits} bits)"),
    }
}

pub(super) fn integer(n: &BigInt) -> String {
    format!("{}{}", if n.is_negative() { "-" } else { "" }, natural(n.magnitude()))
}

/// An area, or its size if it is too long to quote.
pub(super) fn area(area: &BigUint) -> String {
    let digits = if area.bits() > MAX_AREA_BITS { return natural(area) } else { area.to_string() };
    match digits.len() {
        ..=MAX_AREA_DIGITS => digits,
        count => format!("{} ({count} digits)", clip(&digits, 12)),
    }
}

pub(super) fn word(word: &Word, names: &[String]) -> String {
    syllables(word.syllables().iter().cloned(), names)
}

/// Syllables that need not be freely reduced. A letter with no name is one that a proof defines.
pub(super) fn syllables(syllables: impl Iterator<Item = Syllable>, names: &[String]) -> String {
    let power = |(letter, exponent): Syllable| {
        let name = names.get(letter.index()).map_or("?", String::as_str);
        if exponent.is_one() { name.to_string() } else { format!("{name}^{}", integer(&exponent)) }
    };
    let text = join(syllables.map(power), "*");
    if text.is_empty() { "1".to_string() } else { text }
}
