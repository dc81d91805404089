//! Presentations to simplify: those of knots, and familiar ones after random Tietze moves.

use fastrand::Rng;
use itertools::Itertools;
use std::fmt;

/// Generator i is the number i from 1, and its inverse is −i.
type Letters = Vec<i32>;

#[derive(Clone)]
pub struct Presentation {
    pub generators: usize,
    relators: Vec<Letters>,
}

fn inverse(word: &[i32]) -> Letters {
    word.iter().rev().map(|x| -x).collect()
}

impl Presentation {
    /// From words in a, b, c, …, where a capital is an inverse.
    pub fn read(generators: usize, relators: &str) -> Presentation {
        let letter = |x: u8| if x >= b'a' { i32::from(x - b'`') } else { -i32::from(x - b'@') };
        let relators = relators.split_whitespace().map(|word| word.bytes().map(letter).collect());
        Presentation { generators, relators: relators.collect() }
    }

    /// Wirtinger's, for the closure of a random alternating braid that is a knot.
    pub fn of_knot(crossings: usize, random: &mut Rng) -> Presentation {
        let mut strands = 2 + crossings.isqrt() / 2 + usize::from(crossings > 20);
        strands -= usize::from(strands % 2 == crossings % 2);
        loop {
            let places = (0..crossings).map(|_| random.usize(..strands.max(2) - 1)).collect_vec();
            let mut ends = (0..strands.max(2)).collect_vec();
            places.iter().for_each(|&place| ends.swap(place, place + 1));
            let cycle = std::iter::successors(Some(ends[0]), |&at| (at != 0).then(|| ends[at]));
            if cycle.count() == ends.len() && places.iter().counts().values().all(|n| *n > 1) {
                return Presentation::of_braid(ends.len(), &places);
            }
        }
    }

    fn of_braid(strands: usize, places: &[usize]) -> Presentation {
        // Each crossing starts an arc. The first time round only finds the arcs at the top.
        let (mut arcs, mut relators) = (vec![0; strands], Vec::new());
        for _ in 0..strands {
            relators.clear();
            for (new, &place) in (1..).zip(places) {
                let (over, under, sign) =
                    if place % 2 == 0 { (place, place + 1, 1) } else { (place + 1, place, -1) };
                relators.push(vec![sign * arcs[over], arcs[under], -sign * arcs[over], -new]);
                (arcs[under], arcs[over]) = (arcs[over], new);
            }
        }
        Presentation { generators: places.len(), relators }
    }

    pub fn length(&self) -> usize {
        self.relators.iter().map(Vec::len).sum()
    }

    pub fn disguised(&self, moves: usize, random: &mut Rng) -> Presentation {
        (0..moves).fold(self.clone(), |group, _| {
            Some(group.moved(random)).filter(|next| next.length() < 500).unwrap_or(group)
        })
    }

    fn moved(&self, random: &mut Rng) -> Presentation {
        let Presentation { mut generators, mut relators } = self.clone();
        let last = generators as i32;
        let mut letter = || random.i32(1..=last) * if random.bool() { 1 } else { -1 };
        let word = [letter(), letter(), letter()];
        let [one, other] = [(); 2].map(|()| random.usize(..relators.len().max(1)));
        let conjugate = |relator: &[i32]| [&word, relator, &inverse(&word)].concat();
        match random.u8(..4) {
            0 if one != other => {
                let factor = conjugate(&relators[other]);
                relators[one].extend(factor);
            }
            1 if one != other => {
                relators.push([&relators[one][..], &conjugate(&relators[other])].concat())
            }
            2 if word[0].abs() != word[1].abs() => {
                let image = |&x: &i32| match x {
                    _ if x == word[0] => word[..2].to_vec(),
                    _ if x == -word[0] => inverse(&word[..2]),
                    _ => vec![x],
                };
                relators = relators.iter().map(|it| it.iter().flat_map(image).collect()).collect();
            }
            _ => {
                generators += 1;
                relators.push([&[-last - 1][..], &word].concat());
            }
        }
        Presentation { generators, relators }
    }
}

impl fmt::Display for Presentation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letter = |x: &i32| format!("g{}{}", x.abs(), if *x < 0 { "^-1" } else { "" });
        let relators =
            self.relators.iter().map(|word| word.iter().map(letter).join("*")).join(", ");
        write!(f, "<{} | {relators}>", (1..=self.generators).map(|x| format!("g{x}")).join(", "))
    }
}
