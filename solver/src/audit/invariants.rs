//! A claimed abelian group, as people and programs write it: `2 6 0`, `[0, 2, 2, 3]`, `Z/2 x Z^3`.

use crate::algebra::InvariantFactors;
use crate::budget::{Budget, Stop};
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

/// The most cyclic factors that a claim may have.
const MAX_FACTORS: usize = 1 << 20;
/// The most characters of one number. Reading it takes quadratic time.
const MAX_DIGITS: usize = 100_000;

const RESPELLINGS: [(&str, &str); 11] = [
    (r"\mathbb{Z}", "Z"),
    (r"\mathbb Z", "Z"),
    (r"\Z", "Z"),
    ("ℤ", "Z"),
    (r"\times", "x"),
    (r"\oplus", "x"),
    ("×", "x"),
    ("⊕", "x"),
    ("+", "x"),
    (r"\infty", "∞"),
    ("$", ""),
];

/// Why a text is not read as an abelian group.
#[derive(Debug, PartialEq)]
pub(super) enum Misreading {
    Unrecognised,
    /// The two readings, in words.
    Ambiguous(&'static str),
    TooLarge,
}

/// Orders of cyclic groups, where 0 is Z, each with how often it occurs.
pub(super) struct CyclicFactors(Vec<(BigUint, usize)>);

impl CyclicFactors {
    pub(super) fn read(text: &str) -> Result<CyclicFactors, Misreading> {
        let text = text.trim();
        let factors = if text.eq_ignore_ascii_case("trivial") {
            Vec::new()
        } else if text.contains(['Z', 'C', 'ℤ']) {
            respell(text).split('x').map(factor).collect::<Result<_, _>>()?
        } else {
            list(text)?.into_iter().map(|order| (order, 1)).collect()
        };
        let count = factors.iter().map(|(_, count)| *count).fold(0, usize::saturating_add);
        if count > MAX_FACTORS { Err(Misreading::TooLarge) } else { Ok(CyclicFactors(factors)) }
    }

    /// The same for all spellings of one group.
    pub(super) fn invariants(&self, budget: &mut Budget) -> Result<Vec<BigUint>, Stop> {
        let mut invariants = InvariantFactors::default();
        for (order, count) in &self.0 {
            (0..*count).try_for_each(|_| invariants.add(order, budget))?;
        }
        invariants.into_vec(budget)
    }
}

/// Numbers with spaces or commas between them, perhaps in brackets.
fn list(text: &str) -> Result<Vec<BigUint>, Misreading> {
    if text.contains('^') {
        return Err(Misreading::Ambiguous("a power may be one cyclic group, or several"));
    }
    if text.contains(['x', '×', '*']) {
        return Err(Misreading::Ambiguous("a product may be one cyclic group, or several"));
    }
    let inner = between(text, '[', ']').or(between(text, '(', ')'));
    match inner.unwrap_or(text).trim() {
        "" if inner.is_none() => Err(Misreading::Unrecognised),
        // Python ends a tuple of one with a comma.
        items if items.contains(',') => items.split_terminator(',').map(number).collect(),
        items => items.split_whitespace().map(number).collect(),
    }
}

/// In ASCII, with `x` between the factors.
fn respell(text: &str) -> String {
    let text = RESPELLINGS.iter().fold(text.to_string(), |text, (old, new)| text.replace(old, new));
    let mut plain = String::new();
    let mut last_mark = None;
    for c in text.chars() {
        let digit = |(mark, digits): (char, &str)| {
            Some((mark, char::from_digit(digits.chars().position(|d| d == c)? as u32, 10)?))
        };
        let script = [('^', "⁰¹²³⁴⁵⁶⁷⁸⁹"), ('_', "₀₁₂₃₄₅₆₇₈₉")].into_iter().find_map(digit);
        let mark = script.map(|(mark, _)| mark);
        plain.extend(mark.filter(|_| mark != last_mark));
        plain.push(script.map_or(c, |(_, digit)| digit));
        last_mark = mark;
    }
    plain
}

/// A cyclic group, or a power of one.
fn factor(text: &str) -> Result<(BigUint, usize), Misreading> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let base = base.trim();
    let bracketed = between(base, '(', ')');
    if bracketed.is_none() && base.contains('/') && text.contains('^') {
        return Err(Misreading::Ambiguous("the power may be of the modulus, or of the group"));
    }
    let order = cyclic(bracketed.unwrap_or(base).trim())?;
    let count = grouped_number(exponent)?.to_usize().ok_or(Misreading::TooLarge)?;
    Ok((order, count))
}

/// The order of `Z`, `Z/n`, `Z/nZ`, `Zn`, `Z_n`, `Cn` or `C_n`.
fn cyclic(text: &str) -> Result<BigUint, Misreading> {
    match text {
        "Z" | "C∞" | "C_∞" | "C_{∞}" => return Ok(BigUint::zero()),
        "1" => return Ok(BigUint::one()),
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
            return Err(Misreading::Ambiguous("a number may count factors, or be an order"));
        }
        _ => {}
    }
    let quotient = text.strip_prefix('Z').and_then(|rest| rest.trim_start().strip_prefix('/'));
    if let Some(modulus) = quotient {
        return grouped_number(modulus.strip_suffix('Z').unwrap_or(modulus));
    }
    let order = text.strip_prefix(['Z', 'C']).ok_or(Misreading::Unrecognised)?;
    grouped_number(order.strip_prefix('_').unwrap_or(order))
}

fn grouped_number(text: &str) -> Result<BigUint, Misreading> {
    let text = text.trim();
    number(between(text, '{', '}').or(between(text, '(', ')')).unwrap_or(text))
}

fn number(text: &str) -> Result<BigUint, Misreading> {
    match text.trim().as_bytes() {
        digits if !digits.iter().all(u8::is_ascii_digit) => Err(Misreading::Unrecognised),
        [b'0', _, ..] => {
            Err(Misreading::Ambiguous("digits in groups may be one number, or several"))
        }
        digits if digits.len() > MAX_DIGITS => Err(Misreading::TooLarge),
        digits => BigUint::parse_bytes(digits, 10).ok_or(Misreading::Unrecognised),
    }
}

fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Answer;

    fn read(text: &str) -> Result<String, Misreading> {
        let invariants = CyclicFactors::read(text)?.invariants(&mut Budget::unlimited());
        Ok(Answer::Invariants(invariants.unwrap()).to_string())
    }

    #[test]
    fn spellings_of_one_group_agree() {
        let groups = [
            ("2 6 0", "2 6 0; [ 0, 2, 2, 3 ]; (6, 2, 0); 2,6,0; Z/2 x Z/6 x Z; Z/2Z + Z/(6) + Z"),
            ("2 6 0", r"C0 x C2^2 x C3; ℤ₂²⊕ℤ₃⊕ℤ; $\mathbb{Z}_2 \times Z_{6} \times C_\infty$"),
            ("2 2 2 0 0", "(Z/2)^3 x Z^2; ZxZxZ2^{3}"),
            ("2 12 360", "8 4 2 9 3 5; 360 4 6 1"),
            ("12", "(12,); [3, 4]; ℤ₁₂; C4 x 1 x C3 x Z^0"),
            ("1", "1; []; [ ]; (); trivial; C1; [1, 1]"),
            ("0", "0; Z; [0]"),
        ];
        for (invariants, spellings) in groups {
            for text in spellings.split(';') {
                assert_eq!(read(text).as_deref(), Ok(invariants), "{text}");
            }
        }
    }

    #[test]
    fn nothing_is_guessed() {
        for text in ["2^3", "2 x 6", "2*3", "Z/2^3", "Z/2Z^3", "2 Z", "Z x 0", "1,000", "1 000"] {
            assert!(matches!(read(text), Err(Misreading::Ambiguous(_))), "{text}");
        }
        for text in
            ["", "C", "Z * Z", "Z^∞", "Z x", "-2", "+2", "[2, 3", "2,,3", "2 3, 4", "infinite"]
        {
            assert_eq!(read(text), Err(Misreading::Unrecognised), "{text}");
        }
        assert_eq!(read("Z^99999999999999999999999"), Err(Misreading::TooLarge));
    }
}
