//! The short elements of a group, as far as some rewriting rules can tell them apart.
//!
//! Words that the rules make equal are equal, but not the other way round. So what is found here
//! is true, and what is missed may turn up with more rules.

use crate::algebra::rotations::period;
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::describe::draft::Group;
use crate::engines::rewriting::Reducer;
use crate::model::plain::model;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const TICKS_PER_PRODUCT: u64 = 200;
/// Each power up to this one is tried, and those beyond it that the relators suggest.
const SMALL_ORDER: usize = 24;
const MAX_LETTERS: usize = 1 << 14;
/// How many products of some elements are looked through for the group's generators.
const MAX_PRODUCTS: usize = 600;

pub(super) type Element = Vec<Letter>;

pub(super) struct Ball {
    reducer: Reducer,
    rank: u32,
    /// The shortest first, and without 1.
    pub(super) elements: Vec<Element>,
    /// The exponents of the relators that are high powers.
    exponents: Vec<usize>,
}

impl Ball {
    /// With the rules that about that many ticks find, and at least that many elements.
    pub(super) fn new(
        group: &Group,
        ticks: u64,
        size: usize,
        budget: &mut Budget,
    ) -> Result<Ball, Stop> {
        let model = model(&group.presentation, budget)?;
        let spelt = group.relators.iter().filter_map(|it| it.core().1.spell_within(MAX_LETTERS));
        let exponents = spelt.filter(|it| !it.is_empty()).map(|it| it.len() / period(&it));
        let mut ball = Ball {
            reducer: Reducer::new(&model, ticks, budget)?,
            rank: group.rank() as u32,
            elements: vec![Vec::new()],
            exponents: exponents.filter(|n| *n > SMALL_ORDER).sorted().dedup().collect(),
        };
        let mut seen = FxHashSet::from_iter([Vec::new()]);
        let mut next = 0;
        while let Some(element) = ball.elements.get(next).filter(|_| seen.len() <= size).cloned() {
            for letter in Letter::all(ball.rank) {
                let product = ball.product(&[&element, &[letter]], budget)?;
                ball.elements.extend(seen.insert(product.clone()).then_some(product));
            }
            next += 1;
        }
        ball.elements.remove(0);
        Ok(ball)
    }

    pub(super) fn product(
        &mut self,
        factors: &[&[Letter]],
        budget: &mut Budget,
    ) -> Result<Element, Stop> {
        budget.spend(TICKS_PER_PRODUCT)?;
        self.reducer.reduce(factors.concat(), budget)
    }

    pub(super) fn is_one(&mut self, word: &Word, budget: &mut Budget) -> Result<bool, Stop> {
        let Some(word) = word.spell_within(MAX_LETTERS) else { return Ok(false) };
        Ok(self.product(&[&word], budget)?.is_empty())
    }

    pub(super) fn are_equal(
        &mut self,
        [left, right]: [&[&[Letter]]; 2],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let [left, right] = [self.product(left, budget)?, self.product(right, budget)?];
        Ok(left == right || self.product(&[&left, &letters::inverse(&right)], budget)?.is_empty())
    }

    pub(super) fn commute(
        &mut self,
        x: &[Letter],
        y: &[Letter],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        self.are_equal([&[x, y], &[y, x]], budget)
    }

    pub(super) fn is_central(&mut self, x: &[Letter], budget: &mut Budget) -> Result<bool, Stop> {
        for letter in Letter::all(self.rank).step_by(2) {
            if !self.commute(x, &[letter], budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The element's order, if it is seen to be finite.
    pub(super) fn order(
        &mut self,
        x: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let x = letters::core(x);
        let mut power = Vec::new();
        for n in 1..=SMALL_ORDER {
            power = self.product(&[&power, x], budget)?;
            if power.is_empty() {
                return Ok(Some(n));
            }
        }
        for n in self.exponents.clone() {
            if n * x.len() <= MAX_LETTERS && self.product(&[&x.repeat(n)], budget)?.is_empty() {
                return Ok(Some(n));
            }
        }
        Ok(None)
    }

    /// The group's generators as words in these elements, if the shortest products reach them.
    pub(super) fn spell_generators(
        &mut self,
        elements: &[Element],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Word>>, Stop> {
        let both = elements.iter().flat_map(|x| [x.clone(), letters::inverse(x)]);
        let mut factors =
            both.zip(Letter::all(elements.len() as u32).map(|x| vec![x])).collect_vec();
        let mut wanted = Vec::new();
        for letter in Letter::all(self.rank).step_by(2) {
            wanted.push((self.product(&[&[letter]], budget)?, None));
        }
        let mut seen = FxHashSet::default();
        let mut queue = BinaryHeap::from([Reverse((0, 0, Vec::new(), Vec::new()))]);
        for _ in 0..MAX_PRODUCTS {
            let Some(Reverse((_, _, element, word))) = queue.pop() else { break };
            for (_, spelling) in wanted.iter_mut().filter(|it| it.0 == element && it.1.is_none()) {
                *spelling = Some(Word::from_letters(&word));
                factors.push((element.clone(), word.clone()));
                factors.push((letters::inverse(&element), letters::inverse(&word)));
            }
            if wanted.iter().all(|(_, spelling)| spelling.is_some()) {
                return Ok(wanted.into_iter().map(|(_, spelling)| spelling).collect());
            }
            for (factor, spelling) in &factors {
                let product = self.product(&[&element, factor], budget)?;
                if seen.insert(product.clone()) {
                    let word = letters::product(&word, spelling);
                    queue.push(Reverse((product.len(), word.len(), product, word)));
                }
            }
        }
        Ok(None)
    }
}
