//! The step from a group to the stabiliser of a point, by Reidemeister–Schreier and Tietze moves.
//!
//! The stabiliser keeps only its shortest relators. If they are too few, the rest of the chain fails
//! or gives a weak bound, but never a wrong one.

use super::descent::Descent;
use super::lemmas::Lemmas;
use super::level::{Bound, Level, order_of};
use crate::algebra::blocks::{coarsest, on_orbits};
use crate::algebra::{Generator, Letter, Permutation, SchreierGraph, Word};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::presentation;
use crate::proof::{Builder, Consequence, Fact, NetworkBuilder, Relator, STATED, Simplifier};
use dehn_format::v2::Conclusion;
use itertools::Itertools;
use std::cmp::Reverse;

pub(super) const BLOCK_TRIES: usize = 24;
const ORBITS: usize = 8;
const FEW_POINTS: usize = 64;
/// The most spanning trees that are tried, in this fraction of the ticks that are left.
const TREES: usize = 6;
const TREE_DIVISOR: u64 = 64;
/// A guess at what the moves cost, for each letter that is rewritten.
const TICKS_PER_LETTER: u64 = 100;
/// From that cost on, each core rewrites along a tree of its own.
const SHARED_FROM: u64 = 500_000;
/// Eliminations stop before the relators have this many times the least letters that they have had.
const GROWTH: usize = 3;
/// The letters that are kept: some for the group, and some for each pair of generators.
const KEPT_LETTERS: usize = 1000;
const KEPT_LETTERS_PER_PAIR: usize = 30;
/// The tree runs along a generator that has a syllable as long as this.
const LONG_SYLLABLE: usize = 8;
const BYTES_PER_LETTER: usize = 16;

pub(super) fn bound(
    descent: &mut Descent,
    level: &Level,
    budget: &mut Budget,
) -> Result<Option<Bound>, Stop> {
    let Some(action) = choose_action(level, descent.round, budget)? else { return Ok(None) };
    let Some(mut found) = Stabiliser::find(descent, level, &action, budget)? else {
        return Ok(None);
    };
    let network = &mut found.network;
    let [whole, one] = [network.whole(STATED), network.one(STATED)];
    let inside = network.words(STATED, &found.generators);
    // Schreier's generators fold into the whole table, with no move.
    network.cosets([whole, inside, one], Vec::new());
    network.triangle(whole, inside, one);
    Ok(Some(Bound::new(found.order * action[0].len(), found.network)))
}

/// The primitive action that shows the most of the group. Its stabilisers tend to be presented as
/// the group is, and a normal subgroup is not. Every third round takes the smallest instead.
fn choose_action(
    level: &Level,
    round: u32,
    budget: &mut Budget,
) -> Result<Option<Vec<Permutation>>, Stop> {
    let mut actions = Vec::new();
    for orbit in on_orbits(level.image.points, &level.generators()).take(ORBITS) {
        let action = coarsest(orbit, BLOCK_TRIES, budget)?;
        let points = action[0].len();
        let is_weighed = round % 3 != 2 && points <= FEW_POINTS;
        let order = if is_weighed { order_of(&action, budget)? } else { 0u8.into() };
        actions.push(((Reverse(order), points), action));
    }
    Ok(actions.into_iter().min_by(|x, y| x.0.cmp(&y.0)).map(|(_, action)| action))
}

/// Schreier's generators of a stabiliser, and a network that shows them to generate at most so many
/// elements.
pub(super) struct Stabiliser {
    pub(super) generators: Vec<Word>,
    pub(super) order: num_bigint::BigUint,
    pub(super) network: NetworkBuilder,
}

impl Stabiliser {
    pub(super) fn find(
        descent: &mut Descent,
        level: &Level,
        action: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Option<Stabiliser>, Stop> {
        let letters = level.letters().saturating_mul(action[0].len());
        let along = long_generator(level);
        if along.is_none() && TICKS_PER_LETTER * letters as u64 > descent.ticks_left(budget) {
            return Ok(None);
        }
        let until = budget.used().saturating_add(descent.ticks_left(budget) / TREE_DIVISOR);
        let mut best: Option<Rewritten> = None;
        let mut trees = 0..if action[0].len() == 2 { 1 } else { TREES };
        let is_large = TICKS_PER_LETTER * letters as u64 >= SHARED_FROM;
        while !trees.is_empty() && (best.is_none() || budget.used() <= until) {
            let mut graphs = Vec::new();
            for tree in trees.by_ref().take(if is_large { budget.cores() } else { 1 }) {
                let mut points = Vec::from_iter(0..action[0].len() as u32);
                descent.random.shuffle(&mut points);
                // The generators that fix the root keep their relators.
                let movers = |p: &u32| action.iter().filter(|map| map.image(*p) != *p).count();
                let root = points.into_iter().min_by_key(movers).unwrap_or(0);
                let along = along.filter(|_| tree % 2 == 0);
                graphs.push(SchreierGraph::new(action, root, along, budget)?);
            }
            let (held, round) = (best.as_ref().map_or(0, Rewritten::bytes), descent.round);
            let rewrite = |graph, budget: &mut _| Rewritten::new(level, graph, round, budget);
            let others = budget.holding(held, |budget| budget.map(graphs, rewrite))?;
            best = best.into_iter().chain(others).min_by_key(|it| it.size);
        }
        let Some(rewritten) = best else { return Ok(None) };
        let below = rewritten.level(level, budget)?;
        tracing::debug!(
            generators = below.rank(),
            relators = below.relators.len(),
            "a stabiliser of index {}",
            rewritten.graph.points()
        );
        let lemmas = &mut Lemmas::new(&below)?;
        let bound =
            budget.holding(rewritten.bytes(), |budget| descent.bound(&below, lemmas, budget))?;
        bound.map(|bound| rewritten.carry(level, below, bound, budget)).transpose()
    }
}

fn long_generator(level: &Level) -> Option<Generator> {
    let syllables = level.relators.iter().flat_map(|relator| relator.chunk_by(|x, y| x == y));
    let longest = syllables.max_by_key(|syllable| syllable.len())?;
    (longest.len() >= LONG_SYLLABLE).then(|| longest[0].generator())
}

/// The presentation of a stabiliser, as Tietze moves have left it.
struct Rewritten {
    graph: SchreierGraph,
    /// Each relator from each point.
    lifted: Vec<Vec<Letter>>,
    simplifier: Simplifier,
    /// How many of the simplifier's eliminations count.
    eliminated: usize,
    kept: Vec<Generator>,
    relators: Vec<Relator>,
    /// The generators times the letters of all the relators, as a measure of how hard it is.
    size: usize,
}

impl Rewritten {
    fn new(
        level: &Level,
        graph: SchreierGraph,
        round: u32,
        budget: &mut Budget,
    ) -> Result<Rewritten, Stop> {
        let mut lifted = Vec::new();
        let mut bytes = 0;
        for (relator, point) in level.relators.iter().cartesian_product(0..graph.points()) {
            let word = graph.rewrite(relator, point, budget)?;
            bytes += BYTES_PER_LETTER * (4 + word.len());
            budget.hold(bytes)?;
            lifted.push(word);
        }
        let pinned = long_generator(level).and_then(|generator| graph.own(generator));
        let mut simplifier = Simplifier::new(graph.rank(), &lifted, pinned);
        let (eliminated, mut relators) =
            budget.holding(bytes, |budget| simplify(&mut simplifier, budget))?;
        let mut is_kept = vec![true; graph.rank() as usize];
        simplifier.eliminated[..eliminated].iter().for_each(|(gone, _)| is_kept[*gone] = false);
        let kept = Generator::first(graph.rank()).filter(|x| is_kept[*x]).collect_vec();
        let size = kept.len() * relators.iter().map(|it| it.word.len()).sum::<usize>();
        let mut room = KEPT_LETTERS + KEPT_LETTERS_PER_PAIR * kept.len().pow(2);
        room = room.saturating_mul(1 << (round / 4).min(16));
        // A few long powers may be all that bounds the orders of the generators.
        relators.retain(|relator| {
            room = room.saturating_sub(relator.word.iter().dedup().count());
            room > 0
        });
        Ok(Rewritten { graph, lifted, simplifier, eliminated, kept, relators, size })
    }

    fn bytes(&self) -> usize {
        let lifted = self.lifted.iter().map(|word| size_of_val(word) + size_of_val(&word[..]));
        self.simplifier.bytes() + lifted.sum::<usize>()
    }

    fn level(&self, above: &Level, budget: &mut Budget) -> Result<Level, Stop> {
        budget.hold(self.bytes() + 3 * self.kept.len() * above.image.points * size_of::<u32>())?;
        let images = self.kept.iter().map(|x| above.image.of_word(&self.graph.element(*x), budget));
        let images: Vec<Permutation> = images.try_collect()?;
        let rename = |letter: &Letter| {
            let place = self.kept.partition_point(|kept| *kept < letter.generator());
            Generator::at(place).letter().inverse_if(letter.is_inverse())
        };
        let relators = self.relators.iter().map(|it| it.word.iter().map(rename).collect());
        Level::new(relators.collect(), &images, budget)
    }

    /// Carries a bound from the simplified group, through the one on all of Schreier's generators.
    fn carry(
        self,
        above: &Level,
        below: Level,
        bound: Bound,
        budget: &mut Budget,
    ) -> Result<Stabiliser, Stop> {
        let rank = self.graph.rank();
        // Each of these gives its generator in terms of those that the earlier ones have given.
        let definitions = self.simplifier.eliminated[..self.eliminated].iter().rev();
        let proved = definitions.map(|(_, relator)| relator).chain(&self.relators).collect_vec();
        let excerpt = self.simplifier.log.excerpt(proved.iter().copied());
        budget.poll()?;
        let mut network = above.network();
        let given = excerpt.given.iter().map(|at| Word::from_letters(&self.lifted[*at]));
        let full = network.group(presentation('s', rank as usize, &given.collect_vec()));
        let [whole, one] = [network.whole(full), network.one(full)];

        let mut builder = Builder::new(rank, excerpt.given.len(), &[]);
        for path in excerpt.paths {
            builder.path(&Word::one(), path);
        }
        let words = proved.iter().map(|relator| Word::from_letters(&relator.word)).collect_vec();
        let conclusions = excerpt.facts.into_iter().map(Conclusion::Equal).collect();
        let loops = network.words(full, &words);
        let facts = dehn_format::v2::Argument::Facts(builder.into_derivation(), conclusions);
        network.leaf([loops, one], facts)?;

        let order = bound.order.clone();
        let kept = self.kept.iter().copied().map(Word::generator).collect_vec();
        let kept = bound.carry(below.presentation, (full, &kept), &mut network)?;
        let first_loop = 2 * rank + excerpt.given.len() as u32;
        let moves = (first_loop..).take(self.eliminated).map(|what| (0, what)).collect();
        network.cosets([whole, kept, loops], moves);
        network.triangle(whole, kept, one);

        let points = self.graph.points() as usize;
        let relators = above.relators.iter().map(|it| Word::from_letters(it)).collect_vec();
        let conjugates = excerpt.given.iter().map(|at| {
            let (place, by) = (at / points, self.graph.transversal((at % points) as u32));
            (relators[place].left_conjugate(&by), Consequence::new(by, Fact::relator(place), false))
        });
        network.consequences(STATED, above.builder(), conjugates)?;
        budget.poll()?;
        let generators = Generator::first(rank).map(|x| self.graph.element(x)).collect_vec();
        let inclusion = network.homomorphism([full, STATED], &generators);
        network.transfer(inclusion, [whole, one]);
        Ok(Stabiliser { generators, order, network })
    }
}

/// Eliminates generators while that pays, and gives how many went, and the relators then.
fn simplify(
    simplifier: &mut Simplifier,
    budget: &mut Budget,
) -> Result<(usize, Vec<Relator>), Stop> {
    let mut least = usize::MAX;
    let mut best = Default::default();
    loop {
        simplifier.shorten(budget)?;
        if simplifier.letters() > least.saturating_mul(GROWTH) {
            return Ok(best);
        }
        least = least.min(simplifier.letters());
        best = (simplifier.eliminated.len(), simplifier.relators().to_vec());
        if !simplifier.eliminate(budget)? {
            return Ok(best);
        }
    }
}
