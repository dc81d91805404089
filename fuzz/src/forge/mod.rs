//! Forged certificates: a small proof is drawn with no regard for the side conditions, and the
//! statement is made to fit it. Only those conditions then keep a false theorem out.
//!
//! Mutation rarely gets this far, because a proof and its statement would have to change together.

mod equations;
mod groups;
mod strings;
mod terms;
mod trace;

use crate::plain::{self, Letters};
use dehn_format::{Argument, Certificate, Presentation, Proof, Question, Structure};
use fastrand::Rng;

type Forgery = (Structure, Question, Argument);

pub fn certificate(rng: &mut Rng) -> Certificate {
    let (structure, question, argument) = match rng.u8(..16) {
        0 => strings::path(rng),
        1 | 2 => strings::system(rng),
        3 | 4 => terms::proof(rng),
        5 => equations::proof(rng),
        6..=8 => groups::proof(rng),
        _ => trace::trace(rng),
    };
    let proofs = vec![Proof { questions: vec![0], argument }];
    Certificate { structure, questions: vec![question], proofs, annotations: Vec::new() }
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
