//! Maps of short strings and of unary ones, as lists of patterns. Not all of them are actions.

use super::relations::{Pair, Subsets};
use crate::plain::Letters;
use dehn_format::v2::Automata;
use fastrand::Rng;

/// Without blanks at its end.
pub type Digits = Vec<u32>;

/// Stands for the relation of the points, where a symbol would.
const POINTS: usize = usize::MAX;
const SHORT_STRINGS: [&[u32]; 7] = [&[], &[1], &[2], &[0, 1], &[1, 1], &[1, 2], &[7, 0, u32::MAX]];
/// No true relator is longer.
const LONGEST_RELATOR: usize = 9;

/// One pair any number of times, then some others, and then blanks.
struct Pattern {
    symbol: usize,
    repeated: Option<Pair>,
    pairs: Vec<Pair>,
}

pub struct Patterns {
    pub generators: usize,
    /// Enough strings to tell whether a word acts trivially.
    pub samples: Vec<Digits>,
    patterns: Vec<Pattern>,
}

fn trimmed(mut string: Digits) -> Digits {
    while string.pop_if(|last| *last == 0).is_some() {}
    string
}

impl Patterns {
    /// These are the points, and nothing moves them yet.
    fn on(generators: usize, samples: Vec<Digits>) -> Patterns {
        let mut all = Patterns { generators, samples: samples.clone(), patterns: Vec::new() };
        samples.iter().for_each(|point| all.send(POINTS, None, point, point));
        all
    }

    /// The points are all the strings 1ⁿ and 2ⁿ.
    fn on_unary(generators: usize, longest_sample: usize) -> Patterns {
        let samples = (0..=longest_sample).flat_map(|n| [vec![1; n], vec![2; n]]).collect();
        let mut all = Patterns { generators, samples, patterns: Vec::new() };
        [1, 2].into_iter().for_each(|d| all.send(POINTS, Some((d, d)), &[], &[]));
        all
    }

    fn send(&mut self, symbol: usize, repeated: Option<Pair>, u: &[u32], v: &[u32]) {
        let digit = |string: &[u32], place| string.get(place).copied().unwrap_or(0);
        let pairs = (0..u.len().max(v.len())).map(|i| (digit(u, i), digit(v, i))).collect();
        self.patterns.push(Pattern { symbol, repeated, pairs });
    }

    /// The generator takes u to v, and its inverse takes v to u.
    fn link(&mut self, generator: usize, repeated: Option<Pair>, u: &[u32], v: &[u32]) {
        self.send(2 * generator, repeated, u, v);
        self.send(2 * generator + 1, repeated.map(|(x, y)| (y, x)), v, u);
    }

    pub fn permutations(rng: &mut Rng, generators: usize) -> Patterns {
        let count = rng.usize(2..=4);
        let mut points = rng.choose_multiple(SHORT_STRINGS.iter().map(|s| s.to_vec()), count);
        if rng.u8(..3) == 0 {
            // Then no two of them differ in their last digit.
            points = (0..count as u32).map(|first| vec![first, 1]).collect();
        }
        let mut all = Patterns::on(generators, points.clone());
        for generator in 0..generators {
            let mut images = points.clone();
            rng.shuffle(&mut images);
            points.iter().zip(&images).for_each(|(u, v)| all.link(generator, None, u, v));
        }
        all
    }

    /// Z/n on the strings of fewer than n ones. A step looks like a pump, but the automaton counts.
    pub fn counter(n: usize) -> Patterns {
        let mut all = Patterns::on(1, (0..n).map(|k| vec![1; k]).collect());
        (0..n).for_each(|k| all.link(0, None, &vec![1; k], &vec![1; (k + 1) % n]));
        all
    }

    /// Here a counts modulo n in twos, and b exchanges ones and twos. So in b·a·b only the middle
    /// letter has no loop.
    pub fn masked_counter(n: usize) -> Patterns {
        let mut all = Patterns::on_unary(2, n + 1);
        (1..=n).for_each(|k| all.link(0, None, &vec![2; k], &vec![2; k % n + 1]));
        all.link(0, Some((2, 2)), &vec![2; n + 1], &vec![2; n + 1]);
        all.link(0, Some((1, 1)), &[], &[]);
        [(1, 2), (2, 1)].into_iter().for_each(|pair| all.link(1, Some(pair), &[], &[]));
        all
    }

    /// Z on …, 22, 2, the empty string, 1, 11, ….
    pub fn line() -> Patterns {
        let mut all = Patterns::on_unary(1, 3);
        all.link(0, Some((1, 1)), &[], &[1]);
        all.link(0, Some((2, 2)), &[2], &[]);
        all
    }

    /// Both generators add a one. Their inverses take one away or fix the empty string, so they
    /// are inverses on just one side.
    pub fn ray() -> Patterns {
        let mut all = Patterns { generators: 2, samples: vec![Vec::new()], patterns: Vec::new() };
        all.send(POINTS, Some((1, 1)), &[], &[]);
        for generator in 0..2 {
            all.link(generator, Some((1, 1)), &[], &[1]);
            all.send(2 * generator + 1, None, &[], &[]);
        }
        all
    }

    /// A path of three strings, on which a³ and a⁴ are nowhere defined. The two at its ends lack
    /// an image, and may be left out of the points.
    pub fn path(rng: &mut Rng, has_ends: bool) -> Patterns {
        let mut strings = rng.choose_multiple(SHORT_STRINGS.iter().map(|s| s.to_vec()), 3);
        rng.shuffle(&mut strings);
        let mut all = Patterns::on(1, strings[if has_ends { 0..3 } else { 1..2 }].to_vec());
        strings.windows(2).for_each(|pair| all.link(0, None, &pair[0], &pair[1]));
        all
    }

    /// Gives the inverse of the first generator a permutation of its own.
    pub fn spoil_inverse(&mut self, rng: &mut Rng) {
        self.patterns.retain(|pattern| pattern.symbol != 1);
        let (points, mut images) = (self.samples.clone(), self.samples.clone());
        rng.shuffle(&mut images);
        points.iter().zip(&images).for_each(|(u, v)| self.send(1, None, u, v));
    }

    pub fn image(&self, string: &[u32], word: &[usize]) -> Option<Digits> {
        word.iter().try_fold(string.to_vec(), |string, symbol| {
            let own = self.patterns.iter().filter(|pattern| pattern.symbol == *symbol);
            let mut instances = own.flat_map(|Pattern { repeated, pairs, .. }| {
                let counts = 0..=repeated.map_or(0, |_| string.len());
                counts.map(move |n| repeated.iter().cycle().take(n).chain(pairs).copied().unzip())
            });
            let found = instances.find(|(u, _): &(Digits, Digits)| trimmed(u.clone()) == string);
            found.map(|(_, v)| trimmed(v))
        })
    }

    /// The least power of the word that acts trivially, if that is short.
    pub fn relator(&self, word: &[usize]) -> Option<Letters> {
        let mut powers = (1..=LONGEST_RELATOR / word.len().max(1)).map(|n| word.repeat(n));
        powers.find(|power| self.samples.iter().all(|u| self.image(u, power).as_ref() == Some(u)))
    }

    /// With no product yet. If it `blinks`, the two generators have their ends at lengths of
    /// different parity, against U3, so that no composite of both has an end.
    pub fn multiplier(&self, blinks: bool) -> Automata {
        let start = (0..self.patterns.len()).map(|number| (number, 0, false)).collect();
        let subsets = Subsets::new(start, |&(number, place, is_odd): &(usize, usize, bool)| {
            let Pattern { repeated, pairs, .. } = &self.patterns[number];
            let next =
                pairs.get(place).map_or(((0, 0), pairs.len() + 1), |pair| (*pair, place + 1));
            let again = repeated.filter(|_| place == 0).map(|pair| (pair, 0));
            let edge = |(pair, place)| (pair, (number, place, is_odd != blinks));
            again.into_iter().chain([next]).map(edge).collect()
        });
        let ends = |symbol: usize| {
            subsets.ends(|&(number, place, is_odd)| {
                let pattern = &self.patterns[number];
                let is_shown = !blinks || symbol == POINTS || is_odd == (symbol >= 2);
                pattern.symbol == symbol && place >= pattern.pairs.len() && is_shown
            })
        };
        let (symbols, points) = ((0..2 * self.generators).map(ends).collect(), ends(POINTS));
        Automata::new(vec![subsets.automaton], symbols, points, Vec::new(), Vec::new())
    }
}
