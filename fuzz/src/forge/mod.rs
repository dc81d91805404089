//! Forged certificates: a small proof is drawn with no regard for the side conditions, and the
//! statement is made to fit it. Only those conditions then keep a false theorem out.
//!
//! Mutation rarely gets this far, because a proof and its statement would have to change together.

mod cayley;
mod equations;
mod groups;
mod network;
mod strings;
mod terms;
mod trace;

use crate::plain::{self, Letters};
use dehn_format::v2::{Argument, Certificate, Presentation, Proof, Question, Structure};
use fastrand::Rng;

type Forgery = (Structure, Question, Argument);

pub fn certificate(rng: &mut Rng) -> Certificate {
    whole(match rng.u8(..40) {
        0 if rarely(rng) => strings::cyclic(rng),
        0 => strings::path(rng),
        1..=3 => strings::system(rng),
        4 | 5 => terms::proof(rng),
        6 => equations::proof(rng),
        7..=9 => groups::proof(rng),
        10..=16 => trace::trace(rng),
        17 | 18 => cayley::cayley_graph(rng),
        _ => network::network(rng),
    })
}

fn whole((structure, question, argument): Forgery) -> Certificate {
    Certificate::new(structure, vec![question], vec![Proof::new(vec![0], argument)])
}

/// True one time in five. What must be right for a proof to get through is rarely made wrong.
fn rarely(rng: &mut Rng) -> bool {
    rng.u8(..5) == 0
}

/// A word in that many generators and their inverses.
fn word(rng: &mut Rng, generators: usize, longest: usize) -> Letters {
    (0..rng.usize(..=longest)).map(|_| rng.usize(..2 * generators)).collect()
}

/// A map of that many points, which is rarely not a permutation.
fn map(rng: &mut Rng, points: u32) -> Vec<u32> {
    let mut images: Vec<u32> = (0..points).collect();
    if points > 0 && rarely(rng) {
        images[0] = rng.u32(..points);
    }
    rng.shuffle(&mut images);
    images
}

fn presentation(generators: usize, relations: &[(Letters, Letters)]) -> Presentation {
    let sides = |(u, v): &(Letters, Letters)| (plain::expression(u), Some(plain::expression(v)));
    Presentation {
        generators: ('a'..).take(generators).map(String::from).collect(),
        relations: relations.iter().map(sides).collect(),
    }
}

fn equal(left: &[usize], right: &[usize]) -> Question {
    Question::Equal(plain::expression(left), plain::expression(right))
}
