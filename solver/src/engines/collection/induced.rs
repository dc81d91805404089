//! Induced polycyclic sequences, by the non-commutative Gauss algorithm.

use crate::algebra::{Word, square_and_multiply};
use crate::budget::Stop;
use crate::proof::collector::Collector;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// Normal forms, each with something that products must keep up with.
pub(super) trait Tracker {
    type Element: Clone;

    fn value(element: &Self::Element) -> &Word;

    fn one(&mut self) -> Self::Element;

    fn multiply(
        &mut self,
        collector: &mut Collector,
        factors: [&Self::Element; 2],
    ) -> Result<Self::Element, Stop>;

    fn invert(
        &mut self,
        collector: &mut Collector,
        x: &Self::Element,
    ) -> Result<Self::Element, Stop>;

    fn power(
        &mut self,
        collector: &mut Collector,
        x: &Self::Element,
        n: &BigInt,
    ) -> Result<Self::Element, Stop> {
        if n.is_zero() {
            return Ok(self.one());
        }
        let base = if n.is_negative() { self.invert(collector, x)? } else { x.clone() };
        let multiply = |x: &_, y: &_| self.multiply(collector, [x, y]);
        square_and_multiply(base.clone(), &base, n.magnitude(), multiply)
    }
}

/// Elements of a subgroup, at most one of each depth. Once it is closed, each element of the
/// subgroup is a product of their powers in order.
pub(super) struct Sequence<T: Tracker> {
    pub(super) tracker: T,
    /// By the place of the first letter, whose exponent is positive.
    elements: BTreeMap<usize, T::Element>,
}

/// The place and the exponent of the first letter.
fn leading(collector: &Collector, word: &Word) -> Option<(usize, BigInt)> {
    let (letter, exponent) = word.syllables().first()?;
    Some((collector.rules.place(*letter)?, exponent.clone()))
}

impl<T: Tracker> Sequence<T> {
    pub(super) fn new(tracker: T) -> Self {
        Sequence { tracker, elements: BTreeMap::new() }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &T::Element> {
        self.elements.values()
    }

    /// Sifts an element in, and says whether the sequence has changed.
    pub(super) fn add(
        &mut self,
        collector: &mut Collector,
        mut new: T::Element,
    ) -> Result<bool, Stop> {
        let mut has_changed = false;
        while let Some((place, exponent)) = leading(collector, T::value(&new)) {
            let Some(old) = self.elements.get_mut(&place) else {
                let new = self.tracker.power(collector, &new, &exponent.signum())?;
                self.elements.insert(place, new);
                return Ok(true);
            };
            let (quotient, remainder) = exponent.div_mod_floor(&T::value(old).syllables()[0].1);
            let divisor = self.tracker.power(collector, old, &-quotient)?;
            new = self.tracker.multiply(collector, [&divisor, &new])?;
            if !remainder.is_zero() {
                std::mem::swap(old, &mut new);
                has_changed = true;
            }
        }
        Ok(has_changed)
    }

    /// Adds powers and conjugates until it is closed, or until that is enough.
    pub(super) fn close(
        &mut self,
        collector: &mut Collector,
        is_enough: impl Fn(&Self, &Collector) -> bool,
    ) -> Result<(), Stop> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let places = self.elements.keys().copied().collect_vec();
            for (&first, &second) in
                places.iter().cartesian_product(&places).filter(|(i, j)| i <= j)
            {
                if is_enough(self, collector) {
                    return Ok(());
                }
                let [x, y] = [first, second].map(|place| self.elements[&place].clone());
                let (letter, exponent) = &T::value(&x).syllables()[0];
                let new = if first < second {
                    let inverse = self.tracker.invert(collector, &x)?;
                    let product = self.tracker.multiply(collector, [&y, &x])?;
                    self.tracker.multiply(collector, [&inverse, &product])?
                } else if let Some(rule) = collector.rules.power(*letter) {
                    let n = rule.order.div_ceil(exponent);
                    self.tracker.power(collector, &x, &n)?
                } else {
                    continue;
                };
                has_changed |= self.add(collector, new)?;
            }
        }
        Ok(())
    }

    /// Whether it has each of the places from `first` on, with the exponent 1 wherever that can be.
    pub(super) fn is_whole(&self, collector: &Collector, first: usize) -> bool {
        let series = collector.rules.series().iter().enumerate();
        series.skip(first).all(|(place, letter)| match self.elements.get(&place) {
            Some(element) => T::value(element).syllables()[0].1.is_one(),
            None => collector.rules.power(*letter).is_some_and(|rule| rule.order.is_one()),
        })
    }

    /// The element with this normal form, if it is a product of powers of the sequence.
    pub(super) fn express(
        &mut self,
        collector: &mut Collector,
        word: &Word,
    ) -> Result<Option<T::Element>, Stop> {
        let mut product = self.tracker.one();
        let mut rest = word.clone();
        while let Some((place, exponent)) = leading(collector, &rest) {
            let Some(element) = self.elements.get(&place) else { return Ok(None) };
            let (quotient, remainder) = exponent.div_rem(&T::value(element).syllables()[0].1);
            if !remainder.is_zero() {
                return Ok(None);
            }
            let power = self.tracker.power(collector, element, &quotient)?;
            rest = collector.collect(&(&T::value(&power).inverse() * &rest))?.word;
            product = self.tracker.multiply(collector, [&product, &power])?;
        }
        // They can differ if the rules are inconsistent.
        Ok(Some(product).filter(|product| T::value(product) == word))
    }
}
