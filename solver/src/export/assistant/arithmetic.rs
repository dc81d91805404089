//! Proofs that an exponent equals its normal form.

use super::Speller;
use crate::syntax::symbolic::{Exponent, terms};
use itertools::Itertools;
use num_traits::One;

/// For putting an exponent and its parts in normal form.
pub(super) const TICKS_PER_EXPONENT_BYTE: usize = 2000;
/// The text that cites one equation, and its copies.
const BYTES_PER_CITATION: usize = 32;

pub(super) const IN_LEAN: &str = "(by push_cast <;> ring)";

/// The lines of the proof in Coq, each indented.
pub(super) fn in_coq(speller: &Speller, exponent: &Exponent) -> Vec<String> {
    let mut lines = Vec::new();
    let mut known = Vec::new();
    exponentials(speller, exponent, &mut known);
    let rewrites =
        |count: usize| (0..count).rev().map(|i| format!("rewrite ?exponential_{i}; ")).join("");
    for (i, (equation, normal)) in known.iter().enumerate() {
        let bytes = i * BYTES_PER_CITATION + equation.len() + normal.len();
        let arithmetic = speller.allowance.text(bytes, || format!("{}arithmetic", rewrites(i)));
        lines.push(format!("  assert (exponential_{i} : {equation}%number)"));
        lines.push(format!(
            "    by (apply (by_parts {normal}); [{arithmetic}|{arithmetic}|exponential])."
        ));
    }
    lines.push(format!("  {}arithmetic.", rewrites(known.len())));
    lines
}

/// Coq's `ring` knows no symbolic exponent, so each x^y that is not normal gets an equation of
/// its own, which comes with the normal forms of x and y.
fn exponentials(speller: &Speller, exponent: &Exponent, known: &mut Vec<(String, String)>) {
    let (x, y) = match exponent {
        Exponent::Number(_) | Exponent::Variable(_) => return,
        Exponent::Negative(x) => return exponentials(speller, x, known),
        Exponent::Sum(x, y)
        | Exponent::Difference(x, y)
        | Exponent::Product(x, y)
        | Exponent::Power(x, y) => (x, y),
    };
    [x, y].into_iter().for_each(|part| exponentials(speller, part, known));
    let probe = Exponent::Power(x.clone(), Box::new(Exponent::Variable(String::new())));
    if let (Exponent::Power(..), Some(parts)) = (exponent, terms(y))
        && !matches!(**y, Exponent::Number(_))
        && terms(exponent) != Some(vec![(Some(exponent.clone()), One::one())])
        && let Some((Some(Exponent::Power(base, _)), _)) =
            terms(&probe).and_then(|mut all| all.pop())
    {
        let base = speller.exponent(&base);
        let part = |(monomial, n): &(Option<Exponent>, _)| match monomial
            .as_ref()
            .map(|m| speller.exponent(m))
        {
            Some(m) => (format!("{m} * {n}"), format!("({base} ^ {m}) ^ {n}")),
            None => (format!("{n}"), format!("{base} ^ {n}")),
        };
        let zero = ("0".to_string(), format!("{base} ^ 0"));
        let (sum, product): (Vec<_>, Vec<_>) =
            [zero].into_iter().chain(parts.iter().map(part)).unzip();
        let equation = format!("({} = {})", speller.exponent(exponent), product.join(" * "));
        known.push((equation, format!("{base} ({})", sum.join(" + "))));
    }
}
