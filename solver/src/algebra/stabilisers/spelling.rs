//! A chain of stabilisers whose elements have words in the given generators.
//!
//! It is built from the top, on the base of a finished chain. While a level's orbit is short of that
//! chain's, random products from the levels above are sifted down to it. Words would grow at each
//! level, and there are two ways to stop that: to keep many of the shortest, or to name each one.

use super::Stabilisers;
use super::spelt_level::{Edge, SpeltLevel};
use crate::algebra::{Generator, Letter, Monoid, Permutation, Symmetric, UnionFind, Word, letters};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

const MAX_LETTERS: usize = 1 << 17;
/// How many short generators a level keeps. Words grow more slowly with more, which matters for a long
/// base, but at a large degree they are dear.
const KEPT_PER_BASE_POINT: usize = 12;
const KEPT_POINTS: usize = 1 << 20;
const KEPT: RangeInclusive<usize> = 12..=320;
/// Many loops are the same element.
const LOOPS_PER_KEPT: usize = 16;
/// The random products from one level, before the one above it is tried.
const PRODUCTS_PER_LEVEL: usize = 6;
/// A product that is to be named may as well be long, which makes it likelier to be enough.
const NAMED_FACTORS: usize = 4;
const TICKS_PER_LOOP: u64 = 200;
const TICKS_PER_EDGE: u64 = 15;
const TICKS_PER_LETTER: u64 = 3;

/// A generator after the given ones, which names a word in those before it.
pub(crate) struct Definition {
    pub(crate) word: Word,
    pub(crate) permutation: Permutation,
    /// The word is in the generators of this level and of those below it.
    pub(crate) level: usize,
}

pub(crate) struct SpeltChain {
    pub(super) levels: Vec<SpeltLevel>,
    symmetric: Symmetric,
    /// How each letter's inverse is spelt. In short words an involution is its own.
    inverses: Vec<Letter>,
    is_naming: bool,
    pub(crate) definitions: Vec<Definition>,
}

impl SpeltChain {
    /// With short words in the generators of the chain. In a long chain they may still be too long.
    pub(crate) fn short(
        chain: &Stabilisers,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<SpeltChain, Stop> {
        SpeltChain::build(chain, generators, false, budget)
    }

    /// With a definition for each further element. Each level's own generators generate its group.
    pub(crate) fn named(
        chain: &Stabilisers,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<SpeltChain, Stop> {
        SpeltChain::build(chain, generators, true, budget)
    }

    fn build(
        chain: &Stabilisers,
        generators: &[Permutation],
        is_naming: bool,
        budget: &mut Budget,
    ) -> Result<SpeltChain, Stop> {
        let points = chain.ranking.len();
        let base = chain.base().collect_vec();
        let mut spelt = SpeltChain {
            levels: Vec::new(),
            symmetric: Symmetric(points),
            inverses: Vec::new(),
            is_naming,
            definitions: Vec::new(),
        };
        let mut given = Vec::new();
        for (generator, permutation) in Generator::after(0).zip(generators) {
            let [letter, inverse] = generator.letters();
            let is_own = !is_naming && permutation.inverse().as_ref() == Some(permutation);
            spelt.inverses.extend([if is_own { letter } else { inverse }, letter]);
            given.push((permutation.clone(), vec![letter]));
        }
        let mut random = fastrand::Rng::with_seed(1);
        for (depth, model) in chain.levels.iter().enumerate() {
            let generators = match depth {
                0 => std::mem::take(&mut given),
                _ if is_naming => spelt.inherited(),
                _ => spelt.shortest_loops(&base[depth..], budget)?,
            };
            let mut level = SpeltLevel::new(model.base, points);
            generators.into_iter().for_each(|(permutation, word)| level.push(permutation, word));
            level.grow_tree(budget)?;
            spelt.levels.push(level);
            while spelt.levels[depth].orbit.len() < model.orbit().len() {
                spelt.widen(&mut random, budget)?;
            }
            budget.hold(chain.bytes() + spelt.bytes())?;
        }
        Ok(spelt)
    }

    pub(crate) fn bytes(&self) -> usize {
        let named = self.definitions.iter().map(|it| self.symmetric.bytes(&it.permutation));
        self.levels.iter().map(SpeltLevel::bytes).chain(named).sum()
    }

    /// The generators of the last level that fix its base.
    fn inherited(&self) -> Vec<(Permutation, Vec<Letter>)> {
        let level = &self.levels[self.levels.len() - 1];
        let fixing = level.generators().filter(|(it, _)| it.image(level.base) == level.base);
        fixing.map(|(permutation, word)| (permutation.clone(), word.clone())).collect()
    }

    /// The shortest of Schreier's generators for the last level, which the rest of the base tells
    /// apart.
    fn shortest_loops(
        &self,
        base: &[u32],
        budget: &mut Budget,
    ) -> Result<Vec<(Permutation, Vec<Letter>)>, Stop> {
        let level = &self.levels[self.levels.len() - 1];
        let wanted = KEPT_PER_BASE_POINT * (self.levels.len() + base.len());
        let kept = wanted.min(KEPT_POINTS / self.symmetric.0).clamp(*KEPT.start(), *KEPT.end());
        budget.spend(TICKS_PER_EDGE * (level.orbit.len() * level.words.len()) as u64)?;
        let edges: Vec<Edge> = level.edges().k_smallest_relaxed(LOOPS_PER_KEPT * kept).collect();
        let mut seen = FxHashSet::from_iter([base.to_vec()]);
        let mut loops = Vec::new();
        for edge in edges {
            let path = level.loop_through(edge);
            budget.spend(TICKS_PER_LOOP + TICKS_PER_LETTER * (base.len() * path.len()) as u64)?;
            if !seen.insert(base.iter().map(|point| level.follow(*point, &path)).collect()) {
                continue;
            }
            let back = letters::inverse(&path);
            seen.insert(base.iter().map(|point| level.follow(*point, &back)).collect());
            let mut word = Vec::new();
            self.append(&mut word, level, &path, budget)?;
            loops.push((level.permutation_of(&path, budget)?, word));
            if loops.len() == kept {
                break;
            }
        }
        Ok(loops)
    }

    /// Finds an element that leads out of the last level's orbit. That level is not the first.
    fn widen(&mut self, random: &mut fastrand::Rng, budget: &mut Budget) -> Result<(), Stop> {
        let last = self.levels.len() - 1;
        for attempt in 0.. {
            let round = attempt / PRODUCTS_PER_LEVEL;
            let source = last - 1 - round % last;
            let level = &self.levels[source];
            let factors = 1 + round + if self.is_naming { NAMED_FACTORS } else { 0 };
            let mut pick = |count: usize| random.u32(..count as u32) as usize;
            let mut path = level.way_to(level.orbit[pick(level.orbit.len())]);
            path.extend((0..factors).map(|_| Letter::at(pick(level.permutations.len()))));
            let mut permutation = level.permutation_of(&path, budget)?;
            let mut word = Vec::new();
            self.append(&mut word, level, &path, budget)?;
            self.divide(&mut permutation, &mut word, &self.levels[source..last], budget)?;
            let level = &self.levels[last];
            if level.orbit.iter().all(|point| level.reaches(permutation.image(*point))) {
                continue;
            }
            if self.is_naming {
                word = self.name(&word, &permutation, source);
            }
            let levels = self.levels[source + 1..].iter_mut();
            levels.for_each(|level| level.push(permutation.clone(), word.clone()));
            break;
        }
        self.levels[last].grow_tree(budget)
    }

    fn name(&mut self, word: &[Letter], permutation: &Permutation, level: usize) -> Vec<Letter> {
        let letter = Letter::at(self.inverses.len());
        self.inverses.extend([letter.inverse(), letter]);
        let word = Word::from_letters(word);
        self.definitions.push(Definition { word, permutation: permutation.clone(), level });
        vec![letter]
    }

    /// Appends the words along a path of the level.
    pub(super) fn append(
        &self,
        word: &mut Vec<Letter>,
        level: &SpeltLevel,
        path: &[Letter],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for step in path {
            let factor = &level.words[step.generator()];
            budget.spend(TICKS_PER_LETTER * (1 + factor.len() as u64))?;
            let mut push = |letter: Letter| {
                if word.pop_if(|last| *last == self.inverses[letter]).is_none() {
                    word.push(letter);
                }
            };
            if step.is_inverse() {
                factor.iter().rev().for_each(|letter| push(self.inverses[*letter]));
            } else {
                factor.iter().copied().for_each(push);
            }
            if word.len() > MAX_LETTERS {
                return Err(Stop::TooLong);
            }
        }
        Ok(())
    }

    /// Multiplies an element and its word by the paths that make it fix the bases of these levels.
    fn divide(
        &self,
        element: &mut Permutation,
        word: &mut Vec<Letter>,
        levels: &[SpeltLevel],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for level in levels {
            let image = element.image(level.base);
            if !level.reaches(image) {
                return Err(incomplete());
            } else if image != level.base {
                let path = level.way_back(image);
                self.symmetric.append(element, &level.permutation_of(&path, budget)?);
                self.append(word, level, &path, budget)?;
            }
        }
        Ok(())
    }

    /// A word for an element of the group.
    pub(crate) fn spell(&self, element: &Permutation, budget: &mut Budget) -> Result<Word, Stop> {
        let mut rest = element.clone();
        let mut inverse = Vec::new();
        self.divide(&mut rest, &mut inverse, &self.levels, budget)?;
        if rest != self.symmetric.one() {
            return Err(incomplete());
        }
        let letters = inverse.iter().rev().map(|letter| self.inverses[*letter]);
        Ok(Word::from_letters(&letters.collect_vec()))
    }

    /// Each base point from the first, with few and short words that fix those before it. With the
    /// words of the later points they take it through its whole orbit.
    pub(crate) fn strong_generators(
        &self,
        budget: &mut Budget,
    ) -> Result<Vec<(u32, Vec<Word>)>, Stop> {
        let mut classes = UnionFind::new(self.symmetric.0);
        let mut strong = Vec::new();
        for level in self.levels.iter().rev() {
            let mut words = Vec::new();
            for (permutation, word) in level.generators().sorted_by_key(|(_, word)| word.len()) {
                budget.spend(TICKS_PER_EDGE * level.orbit.len() as u64)?;
                let mut joins = |x: &u32| classes.find(*x) != classes.find(permutation.image(*x));
                if level.orbit.iter().any(&mut joins) {
                    budget.spend(TICKS_PER_EDGE * permutation.len() as u64)?;
                    for (point, image) in (0..).zip(permutation.iter()) {
                        classes.union(point, *image);
                    }
                    words.push(Word::from_letters(word));
                }
            }
            strong.push((level.base, words));
        }
        strong.reverse();
        Ok(strong)
    }
}

pub(super) fn incomplete() -> Stop {
    Stop::gave_up("a random chain of stabilisers is incomplete")
}
