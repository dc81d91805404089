//! Comparing words by syllables, and choosing the two sides of an equation.

use crate::algebra::Word;
use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

/// A relator of more syllables is cut in the middle, without a search.
const MAX_BALANCED: usize = 24;

fn common_prefix(u: &Word, v: &Word) -> Word {
    let mut prefix = Word::one();
    for ((x, m), (y, n)) in u.syllables().iter().zip(v.syllables()) {
        if x == y && m.sign() == n.sign() {
            prefix.push(*x, if m.magnitude() < n.magnitude() { m } else { n }.clone());
        }
        if (x, m) != (y, n) {
            break;
        }
    }
    prefix
}

/// The least (p, x, y, s) with u = p·x·s and v = p·y·s, so that x·y⁻¹ is cyclically reduced.
pub(super) fn difference(u: &Word, v: &Word) -> (Word, Word, Word, Word) {
    let prefix = common_prefix(u, v);
    let [x, y] = [u, v].map(|word| &prefix.inverse() * word);
    let suffix = common_prefix(&x.inverse(), &y.inverse()).inverse();
    let [x, y] = [x, y].map(|word| word.over(&suffix));
    if !x.is_one() && !y.is_one() {
        return (prefix, x, y, suffix);
    }
    let (c, x) = x.core();
    let (d, y) = y.core();
    let stem = &c * &d;
    (&prefix * &stem, x, y, &stem.inverse() * &suffix)
}

/// A word t with x = t·y·t⁻¹, if there is one.
pub(in crate::export) fn conjugator(x: &Word, y: &Word) -> Option<Word> {
    let (c, x) = x.cyclic_form();
    let (d, y) = y.cyclic_form();
    let [x, y] = [&x, &y].map(Word::syllables);
    let is_turn = |turn: &usize| y[*turn..].iter().chain(&y[..*turn]).eq(x);
    let turned: Word = y[..(0..=y.len()).find(is_turn)?].iter().cloned().collect();
    Some(c.over(&turned).over(&d))
}

/// An equation left = right, where left·right⁻¹ is by·relator^±1·by⁻¹.
pub(super) struct EquationSides {
    pub(super) left: Word,
    pub(super) right: Word,
    pub(super) by: Word,
    pub(super) inverse: bool,
}

/// The equation with this right side, without what the two sides share.
pub(super) fn with_right(relator: &Word, right: &Word) -> EquationSides {
    let (prefix, left, right, _) = difference(&(relator * right), right);
    EquationSides { left, right, by: prefix.inverse(), inverse: false }
}

/// About the ticks that `balanced` takes.
pub(super) fn balancing_ticks(relator: &Word) -> usize {
    let n = relator.cyclic_form().1.syllables().len();
    let cuts = if n <= MAX_BALANCED { 2 * n * n } else { 0 };
    60 * (1 + cuts) * relator.size()
}

/// The equation with few inverses and sides of like length, the longer one on the left.
pub(super) fn balanced(relator: &Word) -> EquationSides {
    let (stem, core) = relator.cyclic_form();
    let n = core.syllables().len();
    let cut = |(inverse, turn, length): (bool, usize, usize)| {
        let word = core.inverse_if(inverse);
        let part = |skip, take| -> Word {
            word.syllables().iter().cycle().skip(skip).take(take).cloned().collect()
        };
        let left = part(turn, length);
        let right = part(turn + length, n - length).inverse();
        EquationSides { left, right, by: (&stem * &part(0, turn)).inverse(), inverse }
    };
    let turns = if n <= MAX_BALANCED { 0..n } else { 0..0 };
    let cuts = turns.flat_map(|turn| (1..=n).map(move |length| (turn, length)));
    let cuts = cuts.flat_map(|(turn, length)| [(false, turn, length), (true, turn, length)]);
    cuts.map(cut).min_by_key(imbalance).unwrap_or_else(|| cut((false, 0, n.div_ceil(2))))
}

fn imbalance(sides: &EquationSides) -> (BigUint, bool) {
    let [left, right] = [&sides.left, &sides.right].map(Word::length);
    let exponents = sides.left.syllables().iter().chain(sides.right.syllables()).map(|s| &s.1);
    let inverses: BigUint = exponents.filter(|n| n.is_negative()).map(BigInt::magnitude).sum();
    let (less, more) = if left < right { (&left, &right) } else { (&right, &left) };
    (inverses * 3u8 + more - less, sides.left.syllables().len() < sides.right.syllables().len())
}
