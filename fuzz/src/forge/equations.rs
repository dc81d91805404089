//! Forged solutions of, and obstructions to, an equation in which a solution has been planted.

use super::{Forgery, map, presentation, rarely, word};
use crate::plain::{self, Letters, substitute};
use dehn_format::v2::{Argument, Int, Obstruction, Question, Structure, Substitution};
use fastrand::Rng;

pub(super) fn proof(rng: &mut Rng) -> Forgery {
    let left = word(rng, 4, 5);
    let values: [Letters; 4] = [vec![0], vec![2], word(rng, 2, 2), word(rng, 2, 2)];
    let right = substitute(&left, &values);
    let substitution = |_| Substitution {
        unknown: rng.u32(..4),
        left: plain::word(&word(rng, 4, 1)),
        right: plain::word(&word(rng, 4, 1)),
    };
    let substitutions = [()].map(substitution).into_iter().filter(|_| rarely(rng)).collect();
    let obstruction = match rng.u8(..4) {
        0 => Obstruction::Abelian(rng.u32(..2), Int(rng.u8(..4).into())),
        1 => Obstruction::Root,
        2 => Obstruction::Quotient(vec![map(rng, 3), map(rng, 3)]),
        _ => Obstruction::Gluing(vec![0; rng.usize(..3)]),
    };
    let guesses = [&values[2], &word(rng, 2, 1)].map(|value| plain::word(value)).to_vec();
    let argument = if rarely(rng) {
        Argument::Solution(guesses)
    } else {
        Argument::Unsolvable(substitutions, obstruction)
    };
    let unknowns = vec!["X".into(), "Y".into()];
    (
        Structure::Group(presentation(2, &[])),
        Question::Exists(unknowns, plain::expression(&left), plain::expression(&right)),
        argument,
    )
}
