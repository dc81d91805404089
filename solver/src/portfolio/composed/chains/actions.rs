//! The search for a faithful action, mostly by enumerations over guessed subgroups.

use super::level::{Level, order_of};
use super::stabiliser::BLOCK_TRIES;
use crate::algebra::blocks::{coarsest, on_flags};
use crate::algebra::cycles::Cycles;
use crate::algebra::{Generator, Letter, Permutation, letters};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::cosets::{enumerate, normalising};
use crate::engines::quotients::{cyclic_lifts, projective_action, small_actions};
use crate::model::WordPresentation;
use crate::portfolio::composed::image::FiniteImage;
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

/// The most points in all the actions together.
const MAX_POINTS: usize = 1 << 18;
const MAX_LIFTED_POINTS: usize = 1 << 13;
/// How many cyclic factors of a stabiliser's abelianisation are lifted to.
const FACTORS: usize = 12;
const SMALL_ACTIONS: usize = 6;
/// How many of the roots of relators have their normalisers tried.
const NORMALISERS: usize = 3;
/// A normaliser is looked for with this fraction of the ticks of its enumeration.
const NORMALISER_DIVISOR: u64 = 16;
/// How many of its elements are used.
const NORMALISING: usize = 64;
/// The ticks for random subgroups are enough for many brief enumerations, and for a few long ones.
const RANDOM_SUBGROUPS: [u64; 2] = [40, 6];
const TICKS_PER_SUBGROUP: u64 = 5000;

/// A permutation for each generator.
type Action = Vec<Permutation>;

pub(super) struct ActionSearch<'a> {
    words: &'a WordPresentation,
    cycles: Cycles,
    /// The subgroups that the presentation suggests, until they are enumerated.
    parabolics: Vec<Vec<Vec<Letter>>>,
    normalisers: Vec<Vec<Letter>>,
    primes: Vec<u32>,
    /// Those that the image needs, and any that are new.
    actions: Vec<Action>,
    has_news: bool,
    unlifted: Vec<Action>,
    /// The degrees of the actions whose flags have been queued. The centre may lie in the derived
    /// subgroup of a point's stabiliser, and not in that of a flag's.
    paired: FxHashSet<usize>,
    /// The degree and the fixed points of each action so far.
    seen: FxHashSet<Vec<usize>>,
    pub(super) is_infinite: bool,
}

impl<'a> ActionSearch<'a> {
    pub(super) fn new(
        level: &Level,
        words: &'a WordPresentation,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let generators = Generator::first(level.rank());
        let without = |dropped| {
            generators.clone().filter(|x| *x != dropped).map(|x| vec![x.letter()]).collect()
        };
        let powers = level.powers().map(|(_, root, exponent)| (root.to_vec(), exponent));
        let powers = powers.sorted_by_key(|(root, exponent)| (root.len(), *exponent)).collect_vec();
        // An element of PSL₂(p) has the order p, or one that divides (p ± 1)/2.
        let order = powers.iter().map(|(_, exponent)| *exponent as u32).max();
        Ok(ActionSearch {
            words,
            cycles: level.cycles(&[], budget)?,
            parabolics: generators.clone().rev().map(without).collect(),
            primes: order.into_iter().flat_map(|n| [n, 2 * n - 1, 2 * n + 1]).collect(),
            normalisers: powers.into_iter().map(|(root, _)| root).take(NORMALISERS).collect(),
            actions: Vec::new(),
            has_news: false,
            unlifted: vec![vec![Permutation::identity(1); level.rank() as usize]],
            paired: FxHashSet::default(),
            seen: FxHashSet::default(),
            is_infinite: false,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        let all = self.actions.iter().chain(&self.unlifted).flatten();
        all.map(|map| size_of_val(&map[..])).sum()
    }

    /// Tries each way for its share of about that many ticks.
    pub(super) fn search(
        &mut self,
        ticks: u64,
        random: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for maps in small_actions(self.words, &[], SMALL_ACTIONS, ticks / 16, budget)? {
            self.add(maps.of_generators().cloned().collect(), budget)?;
        }
        let primes = std::mem::take(&mut self.primes);
        self.primes = self.each(primes, ticks / 8, budget, |search, prime, _, budget| {
            projective_action(search.words, *prime, budget)
        })?;
        let parabolics = std::mem::take(&mut self.parabolics);
        self.parabolics =
            self.each(parabolics, ticks / 8, budget, |search, subgroup, _, budget| {
                Ok(Some(enumerate(&search.cycles, subgroup, budget)?.permutations))
            })?;
        self.try_normalisers(ticks / 2, budget)?;
        for count in RANDOM_SUBGROUPS {
            let until = budget.used().saturating_add(ticks / 4);
            while budget.used() < until {
                budget.spend(TICKS_PER_SUBGROUP)?;
                let subgroups = vec![self.random_subgroup(random)];
                self.each(subgroups, ticks / 4 / count, budget, |search, it, _, budget| {
                    Ok(Some(enumerate(&search.cycles, it, budget)?.permutations))
                })?;
            }
        }
        Ok(())
    }

    pub(super) fn try_regular(&mut self, ticks: u64, budget: &mut Budget) -> Result<(), Stop> {
        let regular = |search: &mut Self, _: &(), _, budget: &mut Budget| {
            Ok(Some(enumerate(&search.cycles, &[], budget)?.permutations))
        };
        self.each(vec![()], ticks, budget, regular).map(drop)
    }

    /// Each gets most of the ticks that those before it have left.
    fn try_normalisers(&mut self, mut ticks: u64, budget: &mut Budget) -> Result<(), Stop> {
        for root in std::mem::take(&mut self.normalisers) {
            let start = budget.used();
            let left =
                self.each(vec![root], ticks - ticks / 4, budget, |search, root, ticks, budget| {
                    search.on_normaliser(root, ticks / NORMALISER_DIVISOR, budget).map(Some)
                })?;
            self.normalisers.extend(left);
            ticks = ticks.saturating_sub(budget.used() - start);
        }
        Ok(())
    }

    /// The action on the cosets of as much of the root's normaliser as that many ticks show.
    fn on_normaliser(
        &self,
        root: &[Letter],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Action, Stop> {
        let mut subgroup = normalising(&self.cycles, root, ticks, budget)?;
        if subgroup.is_empty() {
            return Err(Stop::gave_up("no coset is fixed"));
        }
        subgroup.truncate(NORMALISING);
        subgroup.push(root.to_vec());
        Ok(enumerate(&self.cycles, &subgroup, budget)?.permutations)
    }

    /// Lifts the actions so far, which finds a centre that they do not show. The lifts that enlarge
    /// the level's image are lifted in turn.
    pub(super) fn lift(
        &mut self,
        level: &mut Level,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let until = budget.used().saturating_add(ticks);
        let mut left = Vec::new();
        while budget.used() < until {
            if self.unlifted.is_empty()
                && let Some(action) = self.actions.iter().find(|it| self.paired.insert(it[0].len()))
            {
                self.unlifted.extend(on_flags(action, MAX_LIFTED_POINTS, budget)?);
            }
            let unlifted = std::mem::take(&mut self.unlifted);
            if unlifted.is_empty() {
                break;
            }
            let ticks = until.saturating_sub(budget.used());
            left.extend(self.each(unlifted, ticks, budget, |search, action, _, budget| {
                let limit = MAX_POINTS / 2 / action.first().map_or(1, |map| map.len());
                let lifts =
                    cyclic_lifts(search.words, action.clone(), FACTORS, limit as u32, budget)?;
                search.is_infinite |= lifts.is_infinite;
                lifts.actions.into_iter().for_each(|action| search.keep(action));
                Ok(None)
            })?);
            self.update(level, budget)?;
            self.unlifted.retain(|lift| self.actions.contains(lift));
        }
        self.unlifted.extend(left);
        Ok(())
    }

    /// Shares the ticks among the tasks, adds the actions that they give, and gives back those that
    /// did not end.
    fn each<T>(
        &mut self,
        tasks: Vec<T>,
        ticks: u64,
        budget: &mut Budget,
        work: impl Fn(&mut Self, &T, u64, &mut Budget) -> Result<Option<Action>, Stop>,
    ) -> Result<Vec<T>, Stop> {
        let ticks = ticks / tasks.len().max(1) as u64;
        let mut left = Vec::new();
        for task in tasks {
            let held = self.bytes();
            let work = |budget: &mut Budget| budget.holding(held, |b| work(self, &task, ticks, b));
            match Attempt::within(ticks, budget, work)? {
                Attempt::Finished(Some(action)) => self.add(action, budget)?,
                Attempt::Finished(None) => {}
                Attempt::Unfinished | Attempt::Failed(_) => left.push(task),
            }
        }
        Ok(left)
    }

    /// A generator and a few words and conjugates, which often lie in one large subgroup.
    fn random_subgroup(&self, random: &mut fastrand::Rng) -> Vec<Vec<Letter>> {
        let cycles = &self.cycles;
        let word = |longest: usize, random: &mut fastrand::Rng| {
            let mut word: Vec<Letter> = Vec::new();
            for _ in 0..random.usize(1..=longest) {
                let letter = cycles.letter[random.usize(..cycles.columns())];
                let cancels =
                    |last: &Letter| cycles.column[last.inverse()] == cycles.column[letter];
                word.extend((!word.last().is_some_and(cancels)).then_some(letter));
            }
            word
        };
        let mut subgroup = vec![word(1, random)];
        if random.bool() {
            subgroup.push(word(24, random));
        }
        for _ in 0..if subgroup.len() == 1 { random.usize(2..6) } else { random.usize(..2) } {
            let by = word(9, random);
            let base = if random.bool() { subgroup[0].clone() } else { word(1, random) };
            subgroup.push(letters::reduce([letters::inverse(&by), base, by].concat()));
        }
        subgroup
    }

    /// Keeps a transitive action, and that on its largest blocks.
    fn add(&mut self, action: Action, budget: &mut Budget) -> Result<(), Stop> {
        if action.first().is_some_and(|map| map.len() > 1) {
            self.keep(coarsest(action.clone(), BLOCK_TRIES, budget)?);
            self.keep(action);
        }
        Ok(())
    }

    fn keep(&mut self, action: Action) {
        let points = action[0].len();
        let fixed = |map: &Permutation| (0..).zip(map.iter()).filter(|(p, q)| p == *q).count();
        let products = action.iter().circular_tuple_windows().map(|(x, y)| fixed(&x.then(y)));
        let mark = action.iter().map(fixed).chain(products).chain([points]).collect();
        if points <= MAX_POINTS && self.seen.insert(mark) {
            self.unlifted.extend((points <= MAX_LIFTED_POINTS).then(|| action.clone()));
            self.actions.push(action);
            self.has_news = true;
        }
    }

    /// Gives the level the smallest actions that together show the most.
    pub(super) fn update(&mut self, level: &mut Level, budget: &mut Budget) -> Result<(), Stop> {
        if !std::mem::take(&mut self.has_news) {
            return Ok(());
        }
        let mut image = FiniteImage::trivial(level.rank() as usize);
        let mut order = BigUint::from(1u8);
        self.actions.sort_by_key(|action| action[0].len());
        for action in std::mem::take(&mut self.actions) {
            if image.points + action[0].len() > MAX_POINTS {
                break;
            }
            let mut larger = image.clone();
            larger.add(&action);
            let shown = order_of(&larger.of_generators().cloned().collect_vec(), budget)?;
            if shown > order {
                (image, order) = (larger, shown);
                self.actions.push(action);
            }
        }
        (level.image, level.order) = (image, order);
        Ok(())
    }
}
