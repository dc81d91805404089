//! Writes a relator as people do: as a power, a commutator, or a product of commutators.

use crate::algebra::rotations::period;
use crate::algebra::{Syllable, Word, expressions};
use dehn_format::v2::{Expression, Op};
use itertools::Itertools;
use num_traits::Signed;

/// The most syllables in which commutators are looked for, and whose rotations are all compared.
pub(super) const MAX_STUDIED: usize = 48;

/// An expression whose reduced word is this one.
pub(crate) fn expression(word: &Word) -> Expression {
    let syllables = word.syllables();
    let root = &syllables[..period(syllables)];
    let base = commutators(root).unwrap_or_else(|| collect(root).expression());
    if root.len() == syllables.len() {
        base
    } else {
        expressions::power(&base, syllables.len() / root.len())
    }
}

/// The less the more pleasant.
pub(super) fn blemishes(word: &Word) -> [usize; 3] {
    let ops = expression(word);
    let letters = ops.iter().filter(|op| matches!(op, Op::Letter(_))).count();
    let is_inverse = |op: &&Op| matches!(op, Op::Power(n) if n.0.is_negative());
    // A relation such as a·b·a = b·a·b reads best with its sides apart.
    let signs = word.syllables().iter().map(|(_, exponent)| exponent.is_negative());
    [
        letters,
        ops.iter().filter(is_inverse).count(),
        [false].into_iter().chain(signs).dedup().count(),
    ]
}

fn collect(syllables: &[Syllable]) -> Word {
    syllables.iter().cloned().collect()
}

fn commutators(syllables: &[Syllable]) -> Option<Expression> {
    if syllables.len() <= MAX_STUDIED
        && let Some(whole) = commutator(syllables)
    {
        return Some(whole);
    }
    let factors: Vec<Expression> = syllables.chunks(4).map(commutator).collect::<Option<_>>()?;
    let product = vec![Op::Product(factors.len() as u32)];
    Some([factors.concat(), product].concat())
}

/// [u, v], if the syllables are those of u⁻¹, v⁻¹, u and v.
fn commutator(syllables: &[Syllable]) -> Option<Expression> {
    let (inverses, rest) = syllables.split_at(syllables.len() / 2);
    let undoes = |one: &[Syllable], other: &[Syllable]| {
        let is_opposite = |((x, m), (y, n)): (&Syllable, &Syllable)| x == y && *m == -n;
        one.len() == other.len() && one.iter().rev().zip(other).all(is_opposite)
    };
    let cut = (1..inverses.len()).find(|&cut| {
        undoes(&inverses[..cut], &rest[..cut]) && undoes(&inverses[cut..], &rest[cut..])
    })?;
    let [u, v] = [&rest[..cut], &rest[cut..]].map(|side| expression(&collect(side)));
    Some(expressions::commutator(&u, &v))
}
