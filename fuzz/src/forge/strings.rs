//! Forged proofs about strings: rewriting systems, and paths in a monoid.

use super::{Forgery, equal, map, presentation, rarely, word};
use crate::plain::{self, Letters, inverse, reduce};
use dehn_format::v2::{
    Argument, Conclusion, Derivation, Int, Op, Question, Rewrite, Step, StringOrder, Structure,
    System,
};
use fastrand::Rng;

/// A word of a monoid.
pub(super) fn string(rng: &mut Rng, generators: usize, longest: usize) -> Letters {
    word(rng, generators, longest).iter().map(|letter| letter & !1).collect()
}

/// A monoid, or a semigroup whose empty sides are spelt in each way that there is.
pub(super) fn monoid(
    rng: &mut Rng,
    generators: usize,
    relations: &[(Letters, Letters)],
) -> Structure {
    let mut presentation = presentation(generators, relations);
    if rng.bool() {
        return Structure::Monoid(presentation);
    }
    let (one, power) = (vec![Op::Product(0)], vec![Op::Letter(0), Op::Power(Int::default())]);
    for (_, right) in presentation.relations.iter_mut().filter(|(_, r)| *r == Some(one.clone())) {
        *right = rng.choice([None, Some(one.clone()), Some(power.clone())]).flatten();
    }
    Structure::Semigroup(presentation)
}

/// One rewrite, done as a group would do it.
pub(super) fn path(rng: &mut Rng) -> Forgery {
    let [from, to, start] = [2, 3, 2].map(|longest| string(rng, 2, longest));
    let offset = rng.usize(..=start.len());
    let end = reduce(&[&start[..offset], &to, &inverse(&from), &start[offset..]].concat());
    let rewrite = Rewrite { offset: offset as i32, fact: 1, rotation: 0, inverse: false };
    let steps = vec![Step::Path(plain::word(&start), vec![rewrite])];
    let derivation = Derivation { roots: Vec::new(), steps };
    (
        monoid(rng, 2, &[(from, to)]),
        equal(&start, &end),
        Argument::Facts(derivation, vec![Conclusion::Equal(2)]),
    )
}

/// The order of ⟨a | aⁿ = aᵏ⟩, where only S8 keeps a semigroup from having k = 0.
pub(super) fn cyclic(rng: &mut Rng) -> Forgery {
    let (n, k) = (rng.usize(2..=4), rng.usize(..2));
    let system = System {
        order: StringOrder::Shortlex,
        ranks: vec![0],
        rules: vec![(vec![0; n], vec![0; k])],
        facts: Some((Derivation::default(), vec![1])),
    };
    (monoid(rng, 1, &[(vec![0; n], vec![0; k])]), Question::Order, Argument::Rewriting(system))
}

/// Rules drawn by chance, for the presentation that they nearly always are.
pub(super) fn system(rng: &mut Rng) -> Forgery {
    let (group, generators) = (rng.bool(), rng.usize(1..=2));
    let draw = if group { word } else { string };
    let pair = |rng: &mut Rng| (draw(rng, generators, 3), draw(rng, generators, 2));
    let mut rules: Vec<_> = (0..rng.usize(1..=2)).map(|_| pair(rng)).collect();
    let mut relations = rules.clone();
    let mut cited: Vec<u32> = (1..=rules.len() as u32).collect();
    if rarely(rng) {
        relations[0] = pair(rng);
    }
    for letter in (0..2 * generators).filter(|_| group && !rarely(rng)) {
        rules.push((vec![letter, letter ^ 1], Vec::new()));
        cited.push(0);
    }
    let question = match (rng.u8(..4), pair(rng)) {
        (0, _) => Question::Order,
        (1, _) => Question::Convergent,
        (_, (left, right)) => equal(&left, &right),
    };
    let width = if group { 2 } else { 1 };
    let symbols = |side: &Letters| side.iter().map(|x| (x * width / 2) as u32).collect();
    let system = System {
        order: if rng.bool() { StringOrder::Shortlex } else { StringOrder::Recursive },
        ranks: map(rng, (generators * width) as u32),
        rules: rules.iter().map(|(left, right)| (symbols(left), symbols(right))).collect(),
        facts: (!rarely(rng)).then(|| (Derivation::default(), cited)),
    };
    let structure = match group {
        true => Structure::Group(presentation(generators, &relations)),
        false => monoid(rng, generators, &relations),
    };
    (structure, question, Argument::Rewriting(system))
}
