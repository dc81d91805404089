//! Presentations on either side of C′(1/6), and words that are 1 or come near half a relator.

use super::draft::{Draft, List};
use super::groups::{Group, written};
use crate::forge::word;
use crate::plain::{Letters, core, inverse, power};
use dehn_format::v2::Inference;
use fastrand::Rng;

/// With this many, a random relator of 7 or 13 letters is often C′(1/6).
const GENERATORS: usize = 4;

/// Its relators, and an element that is often 1 or of finite order.
type Plot = (Vec<Letters>, Letters);

/// A cyclically reduced word of just this length.
fn cyclic_word(rng: &mut Rng, length: usize) -> Letters {
    let mut word = Letters::new();
    while word.len() < length {
        let letter = rng.usize(..2 * GENERATORS);
        let closes = word.len() + 1 == length && word.first() == Some(&(letter ^ 1));
        word.extend((word.last() != Some(&(letter ^ 1)) && !closes).then_some(letter));
    }
    word
}

/// A string of R.
fn rotation(rng: &mut Rng, relator: &[usize]) -> Letters {
    let mut rotation = power(relator, if rng.bool() { 1 } else { -1 });
    rotation.rotate_left(rng.usize(..relator.len()));
    rotation
}

/// One relator, which is mostly C′(1/6).
fn one_relator(rng: &mut Rng) -> Plot {
    let relator = match rng.u8(..4) {
        0 | 1 => vec![1, 3, 0, 2, 5, 7, 4, 6],
        choice => cyclic_word(rng, if choice == 2 { 7 } else { 13 }),
    };
    let first = rotation(rng, &relator);
    let element = match rng.u8(..6) {
        0 => Vec::new(),
        1 => first,
        // Two cells that share an edge, so that neither relator is whole in their boundary.
        2 | 3 => {
            let mut others = (0..20).map(|_| rotation(rng, &relator));
            let meets = |other: &Letters| {
                first.last() == Some(&(other[0] ^ 1)) && *other != inverse(&first)
            };
            [first.clone(), others.find(meets).unwrap_or_default()].concat()
        }
        _ => first[..relator.len() / 2 + rng.usize(..3) - 1].to_vec(),
    };
    // A relator that is stated again makes no piece.
    let again = (rng.u8(..4) == 0).then(|| rotation(rng, &relator));
    ([relator].into_iter().chain(again).collect(), element)
}

/// A proper power. Its root has finite order, but is Dehn-reduced.
fn proper_power(rng: &mut Rng) -> Plot {
    let length = rng.usize(1..=3);
    let (root, exponent) = (cyclic_word(rng, length), rng.i32(2..=7));
    let element = power(&rotation(rng, &root), [1, 1, 2, exponent][rng.usize(..4)]);
    (vec![power(&root, exponent)], element)
}

/// Pieces of just a sixth. Seven hexagons have a boundary with only half of each outer one.
fn honeycomb(rng: &mut Rng) -> Plot {
    let length = [1, 1, 2][rng.usize(..3)];
    let side = |direction: usize| vec![[0, 2, 4, 1, 3, 5][direction % 6]; length];
    let boundary = (0..6).flat_map(|corner| corner..corner + 3).flat_map(side).collect();
    // With every rotation stated, the judge's short enumeration fills the boundary.
    ((0..6).map(|start| (start..start + 6).flat_map(side).collect()).collect(), boundary)
}

/// Two relators with a long piece, which may be all of one. The element is what sets them apart.
fn long_piece(rng: &mut Rng) -> Plot {
    let length = rng.usize(3..=13);
    let relator = cyclic_word(rng, length);
    let (piece, rest) = relator.split_at(length - rng.usize(..3));
    let other = word(rng, GENERATORS, 2);
    let element = [inverse(rest), other.clone()].concat();
    let second = core(&[piece, &other].concat());
    let second = if second.is_empty() { second } else { rotation(rng, &second) };
    (vec![relator, second], element)
}

/// Pieces that are short for one relator, and are the whole of the others.
fn short_relators(rng: &mut Rng) -> Plot {
    let mut relators = Vec::from_iter((1..GENERATORS).map(|generator| vec![2 * generator]));
    relators.push(cyclic_word(rng, 7));
    (relators, vec![0])
}

impl Draft<'_> {
    pub fn small_cancellation(&mut self) -> (List, List) {
        let plots = [one_relator, one_relator, proper_power, honeycomb, long_piece, short_relators];
        let (mut relators, element) = plots[self.rng.usize(..plots.len())](self.rng);
        let [by, relator_by] = [0; 2].map(|_| word(self.rng, GENERATORS, 1));
        relators[0] = [&inverse(&relator_by), &relators[0], &relator_by].map(|u| &u[..]).concat();
        self.groups[0] = Group::new(GENERATORS, &relators);
        let element = written(&[inverse(&by), element, by].concat());
        let list = if self.slip() { self.single(&element) } else { List::new(0, [element]) };
        let (a, powers) = (self.cite(&list), self.rng.bool());
        self.infer(Inference::SmallCancellation { a, powers });
        (list, List::new(0, []))
    }
}
