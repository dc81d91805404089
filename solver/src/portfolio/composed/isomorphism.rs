//! Searches for an isomorphism, between the two groups after Tietze moves. The portfolio then
//! proves that the maps both ways respect the relations, and are inverse.

use super::image::{FiniteImage, least_word};
use super::oracle::Oracle;
use super::simplified::{MapTrial, Simplified};
use super::{Task, nielsen};
use crate::algebra::{CayleyGraph, Monoid, Permutation, Symmetric, Word, with_inverses};
use crate::budget::{Budget, Rounds, Stop};
use crate::proof::{GroupId, Isomorphism, NetworkBuilder};
use dehn_format::v2::{Argument, Finding, Presentation, Question};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The ticks for the search in one direction, and for each trial that it makes.
const ROUNDS: Rounds = Rounds::new(2_000_000, 3);
/// How many elements may be images in the first round. Each later one doubles it.
const FIRST_BALL: usize = 8;
/// The generators have to be among this many times as many products of their images.
const RETURN_FACTOR: usize = 16;

/// The two groups of the question.
pub(super) struct Pair<'a> {
    pub(super) given: [&'a Presentation; 2],
    pub(super) simplified: [Simplified; 2],
}

impl<'a> Pair<'a> {
    pub(super) fn of(task: &Task<'a>, budget: &mut Budget) -> Result<Pair<'a>, Stop> {
        let Question::Isomorphic(other) = task.question else {
            return Err(Stop::gave_up("the question is not about two groups"));
        };
        let simplified = [Simplified::new(task.group, budget)?, Simplified::new(other, budget)?];
        Ok(Pair { given: [task.group, other], simplified })
    }

    /// Tries a map between the simplified groups, as one between the given groups.
    fn prove(
        &self,
        map: &Isomorphism,
        first: usize,
        ticks: u64,
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<Result<Argument, MapTrial>, Stop> {
        let [source, target] = self.simplified.each_ref().map(|group| &group.isomorphism);
        let map = source.then(map, budget)?.then(&target.inverse(), budget)?;
        let mut network = NetworkBuilder::new(self.given[0].generators.len());
        let other = network.group(self.given[1].clone());
        let groups = [(GroupId::STATED, self.given[0]), (other, self.given[1])];
        Ok(match map.prove(groups, first, ticks, &mut network, oracle, budget)? {
            MapTrial::Holds => {
                Ok(network.finish(vec![Finding::Isomorphic { group: other.number() }]))
            }
            trial => Err(trial),
        })
    }
}

pub(super) fn by_moves(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let pair = Pair::of(task, budget)?;
    let Some(map) = nielsen::search(&pair.simplified, budget)? else { return Ok(None) };
    Ok(pair.prove(&map, 0, u64::MAX, oracle, budget)?.ok())
}

/// Tries short images that satisfy the relators and generate, as far as the actions so far can
/// tell. A wrong guess brings another action.
pub(super) fn by_images(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let pair = Pair::of(task, budget)?;
    let mut images = pair.given.map(|group| FiniteImage::trivial(group.generators.len()));
    for (ticks, ball) in ROUNDS.with_doubling(FIRST_BALL) {
        for target in [1, 0] {
            let mut tried = FxHashSet::default();
            let attempt = |budget: &mut Budget| loop {
                let mut search = ImageSearch::new(&pair, target, &images, ball, budget)?;
                let Some(map) = search.find(&mut tried, budget)? else { return Ok(None) };
                let map = if target == 1 { map } else { map.inverse() };
                match pair.prove(&map, target, ticks / 2, oracle, budget)? {
                    Ok(argument) => return Ok(Some(argument)),
                    Err(MapTrial::Fails(side, action)) => images[side].refine(&action, budget)?,
                    Err(_) => {}
                }
            };
            if let Some(argument) = budget.within(ticks, attempt)?.flatten() {
                return Ok(Some(argument));
            }
        }
    }
    Ok(None)
}

/// The homomorphisms from one simplified group to the image of the other.
struct ImageSearch<'a> {
    source: &'a Simplified,
    image: &'a FiniteImage,
    /// The target's generators, and the elements that are near 1.
    generators: Vec<Permutation>,
    ball: CayleyGraph,
    /// The same for the source, to test the map back.
    source_image: &'a FiniteImage,
    target: &'a Simplified,
}

impl<'a> ImageSearch<'a> {
    fn new(
        pair: &'a Pair,
        side: usize,
        images: &'a [FiniteImage; 2],
        size: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let [source, target] = [&pair.simplified[1 - side], &pair.simplified[side]];
        let [source_image, image] = [&images[1 - side], &images[side]];
        let generators = generators_in(image, target, budget)?;
        let mut ball = image.graph(&generators);
        ball.grow(size, budget)?;
        Ok(ImageSearch { source, image, generators, ball, source_image, target })
    }

    /// The first that is onto, has a likely inverse, and has not been tried. Those whose farthest
    /// image is the nearest come first.
    fn find(
        &mut self,
        tried: &mut FxHashSet<Vec<Word>>,
        budget: &mut Budget,
    ) -> Result<Option<Isomorphism>, Stop> {
        let mut bound = 1;
        loop {
            bound = self.ball.elements.len().min(2 * bound);
            let found = self.extend(&mut Vec::new(), &mut Vec::new(), bound, tried, budget)?;
            if found.is_some() || bound == self.ball.elements.len() {
                return Ok(found);
            }
        }
    }

    fn extend(
        &self,
        chosen: &mut Vec<usize>,
        letters: &mut Vec<Permutation>,
        bound: usize,
        tried: &mut FxHashSet<Vec<Word>>,
        budget: &mut Budget,
    ) -> Result<Option<Isomorphism>, Stop> {
        if chosen.len() == self.source.generators() {
            let forth = chosen.iter().map(|element| least_word(&self.ball, *element)).collect_vec();
            if tried.contains(&forth) {
                return Ok(None);
            }
            let back = self.inverse(&forth, letters, budget)?;
            tried.extend(back.is_some().then(|| forth.clone()));
            return Ok(back.map(|back| Isomorphism([forth, back])));
        }
        let count = chosen.len() as u32;
        let is_ready = |relator: &&Word| relator.is_within(count + 1) && !relator.is_within(count);
        let ready = self.source.relators.iter().filter(is_ready).collect_vec();
        for element in 0..bound {
            budget.spend(4 * Symmetric(self.image.points).ticks(&self.ball.elements[0]))?;
            chosen.push(element);
            letters.extend(with_inverses([&self.ball.elements[element]]));
            if hold(ready.iter().copied(), self.image.points, letters, budget)? {
                let found = crate::stack::with_stack(|| {
                    self.extend(chosen, letters, bound, tried, budget)
                })?;
                if found.is_some() {
                    return Ok(found);
                }
            }
            chosen.pop();
            letters.truncate(2 * chosen.len());
        }
        Ok(None)
    }

    /// The least words in the images for the target's generators, unless the source's own image
    /// shows that they are no inverse.
    fn inverse(
        &self,
        forth: &[Word],
        letters: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Word>>, Stop> {
        let mut products = CayleyGraph::new(self.image.points, letters.to_vec());
        let mut size = FIRST_BALL;
        let back = loop {
            let is_whole = products.grow(size, budget)?;
            let word = |generator| Some(least_word(&products, products.number(generator)?));
            match self.generators.iter().map(word).collect::<Option<Vec<Word>>>() {
                Some(back) => break back,
                None if is_whole || size >= RETURN_FACTOR * self.ball.elements.len() => {
                    return Ok(None);
                }
                None => size *= 2,
            }
        };
        let points = self.source_image.points;
        let own = generators_in(self.source_image, self.source, budget)?;
        let values = with_inverses(&own);
        let images: Vec<_> = back
            .iter()
            .map(|word| Symmetric(points).evaluate_word(word, &values, budget))
            .try_collect()?;
        let images = with_inverses(&images);
        for (word, generator) in forth.iter().zip(&own) {
            if Symmetric(points).evaluate_word(word, &images, budget)? != *generator {
                return Ok(None);
            }
        }
        Ok(hold(&self.target.relators, points, &images, budget)?.then_some(back))
    }
}

/// The generators of a simplified group, in the image of the given one.
fn generators_in(
    image: &FiniteImage,
    group: &Simplified,
    budget: &mut Budget,
) -> Result<Vec<Permutation>, Stop> {
    group.isomorphism.0[1].iter().map(|word| image.of_word(word, budget)).collect()
}

fn hold<'a>(
    relators: impl IntoIterator<Item = &'a Word>,
    points: usize,
    letters: &[Permutation],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    for relator in relators {
        if Symmetric(points).evaluate_word(relator, letters, budget)? != Symmetric(points).one() {
            return Ok(false);
        }
    }
    Ok(true)
}
