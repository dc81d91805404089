//! Forged proofs about a group with short relators: quotients, enumerations and members.

use super::{Forgery, equal, map, presentation, rarely, word};
use crate::plain::{self, Letters, power, substitute};
use dehn_format::v2::{
    Action, Argument, Conclusion, Derivation, Enumeration, Int, Matrices, Question, Structure,
};
use fastrand::Rng;

pub(super) fn proof(rng: &mut Rng) -> Forgery {
    let third = if rarely(rng) { word(rng, 2, 2) } else { Vec::new() };
    let relators = [power(&[0], rng.i32(1..=4)), word(rng, 2, 3), third];
    let (u, v) = (word(rng, 2, 2), word(rng, 2, 2));
    let subgroup = Vec::from_iter((!rarely(rng)).then(|| plain::expression(&v)));
    let member = |w: &Letters| Question::Member(plain::expression(w), subgroup.clone());
    let (question, argument) = match rng.u8(..8) {
        0 => (equal(&u, &v), action(rng)),
        1 => (member(&u), action(rng)),
        2 => (Question::Order, action(rng)),
        3 | 4 => (equal(&u, &v), matrices(rng)),
        5 => {
            let link = word(rng, 1, 2);
            let element = [substitute(&link, std::slice::from_ref(&v)), word(rng, 2, 1)].concat();
            let links = Conclusion::Member(vec![(rng.u32(..3), plain::word(&link))]);
            (member(&element), Argument::Facts(Derivation::default(), vec![links]))
        }
        _ => (Question::Order, cosets(rng)),
    };
    let relations = relators.map(|relator| (relator, Vec::new()));
    (Structure::Group(presentation(2, &relations)), question, argument)
}

fn small(rng: &mut Rng) -> Int {
    Int([0, 0, 1, 1, -1, 2, 3][rng.usize(..7)].into())
}

fn action(rng: &mut Rng) -> Argument {
    let points = rng.u32(0..=3);
    let mut images = || map(rng, points).into_iter().map(|point| (point, small(rng))).collect();
    let images = vec![images(), images()];
    let witness = plain::word(&word(rng, 2, 2));
    Argument::Action(Action { points, modulus: small(rng), images, witness })
}

fn matrices(rng: &mut Rng) -> Argument {
    let images = (0..4).map(|_| vec![small(rng)]).collect();
    Argument::Matrices(Matrices { dimension: 1, modulus: small(rng), images })
}

/// Scans the first two relators at each of a few cosets, which sometimes fills the table.
fn cosets(rng: &mut Rng) -> Argument {
    let mut moves: Vec<_> = (0..rng.i32(1..=3)).flat_map(|c| [(c.min(1), 4), (0, 5)]).collect();
    if rarely(rng) {
        moves.push((0, rng.u32(..4)));
    }
    let (h, power) = if rarely(rng) { (word(rng, 2, 1), rng.u32(..3)) } else { (Vec::new(), 0) };
    let (derivation, subgroup) = (Derivation::default(), plain::word(&h));
    Argument::Cosets(Enumeration { derivation, loops: vec![1, 2], subgroup, power, moves })
}
