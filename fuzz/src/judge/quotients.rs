//! Homomorphisms from a group to the symmetric group on four points, whose elements are numbered.

use super::monoid::Monoid;
use crate::plain::{Letters, tuples};
use std::sync::LazyLock;

const ORDER: usize = 24;
const MOST_SAMPLED: usize = 800;
const MOST_COUNTED: usize = ORDER.pow(3);

/// The multiplication table. The identity is 0.
static PRODUCTS: LazyLock<Vec<Vec<usize>>> = LazyLock::new(|| {
    let permutes = |map: &Vec<usize>| (0..4).all(|point| map.contains(&point));
    let mut all: Vec<_> = tuples(4, 4, usize::MAX).filter(permutes).collect();
    all.sort();
    let product = |x: &[usize], y: &[usize]| {
        all.binary_search(&x.iter().map(|&point| y[point]).collect()).unwrap()
    };
    all.iter().map(|x| all.iter().map(|y| product(x, y)).collect()).collect()
});

static INVERSES: LazyLock<Vec<usize>> = LazyLock::new(|| {
    PRODUCTS.iter().map(|row| row.iter().position(|product| *product == 0).unwrap()).collect()
});

/// The image of each generator.
pub struct Quotient(Vec<usize>);

/// Some of the homomorphisms.
pub fn sample(group: &Monoid) -> impl Iterator<Item = Quotient> {
    homomorphisms(group, MOST_SAMPLED)
}

/// The number of all homomorphisms, if there are few generators.
pub fn count(group: &Monoid) -> Option<usize> {
    (ORDER.pow(group.generators as u32) <= MOST_COUNTED)
        .then(|| homomorphisms(group, MOST_COUNTED).count())
}

fn homomorphisms(group: &Monoid, most: usize) -> impl Iterator<Item = Quotient> {
    let holds = |map: &Quotient| group.relators.iter().all(|relator| map.value(relator) == 0);
    tuples(ORDER, group.generators, most).map(Quotient).filter(holds)
}

impl Quotient {
    fn value(&self, word: &[usize]) -> usize {
        let (products, inverses) = (&*PRODUCTS, &*INVERSES);
        word.iter().fold(0, |value, letter| {
            let image = self.0[letter / 2];
            products[value][if letter % 2 == 0 { image } else { inverses[image] }]
        })
    }

    /// [A : B] among the images.
    pub fn index(&self, a: &[Letters], b: &[Letters]) -> u128 {
        let [a, b] = [a, b].map(|words| span(&Vec::from_iter(words.iter().map(|w| self.value(w)))));
        (a.count_ones() / (a & b).count_ones()).into()
    }

    /// Whether the images are conjugate in the image of the group.
    pub fn conjugates(&self, u: &[usize], v: &[usize]) -> bool {
        let (u, v, image) = (self.value(u), self.value(v), span(&self.0));
        (0..ORDER).any(|g| image >> g & 1 == 1 && PRODUCTS[u][g] == PRODUCTS[g][v])
    }
}

/// The subgroup that the elements generate, as a set of bits.
fn span(generators: &[usize]) -> u32 {
    let (mut found, mut done) = (1u32, 0);
    while found != done {
        let element = (found & !done).trailing_zeros() as usize;
        done |= 1 << element;
        let row = &PRODUCTS[element];
        found = generators.iter().fold(found, |found, &g| found | 1 << row[g]);
    }
    found
}
