//! The action of a braid group on three strands at a time, with the others forgotten.
//!
//! A point is a set of three places and a point of a projective line, on which the braids of three
//! strands act through PSL₂(p). This sees commutators of pure braids, as Burau's matrices do. It is
//! longer to write down, but takes the checker about a tenth of the time for each letter.

use super::refuter::Refuter;
use crate::algebra::{Letter, Permutation, PrimeField};
use crate::budget::{Budget, Stop};
use crate::model::{Diagram, Goal, Maps};
use dehn_format::v2::Argument;
use itertools::Itertools;
use rustc_hash::FxHashMap;

const PRIMES: [u8; 2] = [3, 5];
const MAX_STRANDS: usize = 32;
const MAX_LETTERS: usize = 1 << 20;
/// Below this product of the length and the cube of the dimension, matrices are checked soon enough.
const MIN_MATRIX_WORK: usize = 5_000_000;
const TICKS_PER_TRIPLE: u64 = 10;
const TICKS_PER_ENTRY: u64 = 20;

/// The images of 0, …, p − 1 and ∞, and then of points that stay fixed.
type LineMap = [u8; 6];
const IDENTITY: LineMap = [0, 1, 2, 3, 4, 5];

pub(super) fn search(
    refuter: &Refuter,
    diagram: &Diagram,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let presentation = refuter.presentation;
    let suits = diagram.is_artin() && (3..MAX_STRANDS).contains(&diagram.orders.len());
    let Some(path) = suits.then(|| diagram.path()).flatten() else { return Ok(()) };
    let places = diagram.nodes().filter_map(|a| path.iter().position(|b| a == *b));
    let places: Vec<usize> = places.collect();
    let refute = |goal: &Goal, budget: &mut Budget| {
        let Goal::Equal(u, v) = goal else { return Ok(None) };
        let [Some(u), Some(v)] = [u, v].map(|side| presentation.spell(side, MAX_LETTERS)) else {
            return Ok(None);
        };
        budget.spend(TICKS_PER_ENTRY * (u.len() + v.len()) as u64)?;
        if (u.len() + v.len()).saturating_mul(places.len().pow(3)) < MIN_MATRIX_WORK {
            return Ok(None);
        }
        for triples in PRIMES.map(|p| Triples::new(&places, p)) {
            if triples.follow(&u, budget)? != triples.follow(&v, budget)? {
                let (points, images) = triples.action(budget)?;
                let maps = Maps::new(presentation, points, images, budget)?;
                return Ok(Some(Argument::Action(maps.store(0, 1.into(), |_, _| 0.into()))));
            }
        }
        Ok(None)
    };
    refuter.refute_each(budget, refute).map(drop)
}

struct Triples<'a> {
    /// For each generator, the first of the two places that it crosses.
    places: &'a [usize],
    line: usize,
    /// The two crossings of three strands, each with its inverse.
    crossings: [[LineMap; 2]; 2],
}

impl<'a> Triples<'a> {
    /// The first crossing adds 1 to x, and the second takes 1 from 1/x.
    fn new(places: &'a [usize], p: u8) -> Self {
        let add = |x: u8, step: u8| if x < p { (x + step) % p } else { x };
        let reciprocal = |x: u8| match x {
            0 => p,
            _ if x < p => PrimeField(p.into()).inverse(x.into()) as u8,
            _ if x == p => 0,
            _ => x,
        };
        let first = [1, p - 1].map(|step| IDENTITY.map(|x| add(x, step)));
        let second = [p - 1, 1].map(|step| IDENTITY.map(|x| reciprocal(add(reciprocal(x), step))));
        Triples { places, line: usize::from(p) + 1, crossings: [first, second] }
    }

    /// What a braid does to the line for each three strands. A letter touches only the triples that
    /// hold both of its strands.
    fn follow(&self, word: &[Letter], budget: &mut Budget) -> Result<Vec<LineMap>, Stop> {
        let count = self.places.len() + 1;
        let mut strands: Vec<usize> = (0..count).collect();
        let mut maps = vec![IDENTITY; count.pow(3)];
        for letter in word {
            budget.spend(TICKS_PER_TRIPLE * count as u64)?;
            let place = self.places[letter.generator()];
            let [a, b] = [strands[place], strands[place + 1]];
            for third in (0..place).chain(place + 2..count) {
                let c = strands[third];
                let [low, high] = [a.min(b).min(c), a.max(b).max(c)];
                let map = &mut maps[(low * count + a + b + c - low - high) * count + high];
                let crossing = &self.crossings[usize::from(third < place)];
                let crossing = &crossing[usize::from(letter.is_inverse())];
                map.iter_mut().for_each(|x| *x = crossing[usize::from(*x)]);
            }
            strands.swap(place, place + 1);
        }
        Ok(maps)
    }

    /// The number of points, and the permutation of each generator.
    fn action(&self, budget: &mut Budget) -> Result<(usize, Vec<Permutation>), Stop> {
        let sets = (0..=self.places.len()).combinations(3);
        let sets: Vec<u32> = sets.map(|set| set.iter().map(|place| 1 << place).sum()).collect();
        let starts: FxHashMap<u32, u32> =
            sets.iter().copied().zip((0..).step_by(self.line)).collect();
        let points = sets.len() * self.line;
        budget.spend(TICKS_PER_ENTRY * (points * self.places.len()) as u64)?;
        budget.hold(size_of::<(u32, dehn_format::v2::Int)>() * points * self.places.len())?;
        let permutation = |place: &usize| {
            let pair = 3 << place;
            let images = sets.iter().flat_map(|&set| {
                let (set, map) = match (set & pair).count_ones() {
                    0 => (set, IDENTITY),
                    1 => (set ^ pair, IDENTITY),
                    _ => (set, self.crossings[usize::from((set ^ pair) < pair)][0]),
                };
                let start = starts[&set];
                map.into_iter().take(self.line).map(move |x| start + u32::from(x))
            });
            Permutation::from(images.collect::<Vec<u32>>())
        };
        Ok((points, self.places.iter().map(permutation).collect()))
    }
}
